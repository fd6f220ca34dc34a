"""The keys under which work is saved. If one of them changes, every folder that a user has kept is grown again."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.growth.analysis import analyse
from sim.runs.conditions import Conditions
from sim.runs.seeded_growth import Course
from sim.sweeps.rate_tasks import SeededTask
from tests.marks import slow

SQUARE = Path(__file__).parents[2] / "cases" / "seeded_square.yaml"


def saved(folder, name):
    """The settings of a folder, and the keys of its lines."""
    lines = (folder / "runs.jsonl").read_text().splitlines()
    return json.loads((folder / "settings.json").read_text()), {json.loads(line)[name] for line in lines}


@pytest.mark.parametrize(
    ("source", "options", "width", "keys"),
    [
        ("triangle", {"scheme": "plain", "gse": 4.9}, 32, {"ffe38f3259b51027 4.9 9.7 0 0bda58e8e5bc3525"}),
        ("ribbon", {"gse": 4}, 0, {"0339d818a9b619d1 4.0 7.9 0 2952620e19a67851"}),
        slow(SQUARE, {"gse": 5}, 0, {"3a37b3f5f399cc51 5.0 9.9 0 d047ba2b52d25e0e"}),
        slow(
            "triangle",
            {"scheme": "compact", "gse": 4.9, "method": "split"},
            32,
            {"d16772c122f3c7d0 4.9 9.7 2 5e5b4f655e97fe30"},
        ),
        slow(
            "triangle",
            {"scheme": "plain", "gse": 6, "facet": True},
            0,
            {"fe8eea24857d2d31 6.0 11.9 0 14de488beb38e644", "858cbcf8d0de08bd 6.0 11.9 0 ea1efeeecfdda072"},
        ),
    ],
)
def test_stretches_keep_their_keys(tmp_path, source, options, width, keys):
    verify.rate(source, precision=10, out=tmp_path, **options)
    assert saved(tmp_path, "spot") == ({"version": 1, "kind": "rate", "seed": 0, "width": width}, keys)


def test_a_ribbon_that_plentiful_tiles_make_fast_uses_no_stretch_that_a_ring_held_up():
    ribbon = verify.load("ribbon")
    plentiful = replace(ribbon, tiles=tuple(replace(t, concentration=5 * t.concentration) for t in ribbon.tiles))
    courses = (Course.repeating(each, analyse(each).kind.repeat) for each in (ribbon, plentiful))
    assert [SeededTask(each, Conditions(4, 7.9)).judgement()[-1] == "fast" for each in courses] == [False, True]


def test_repeats_of_nucleation_keep_their_keys(tmp_path):
    verify.nucleate("ribbon", gse=4, precision=0.5, out=tmp_path)
    settings = {"version": 1, "kind": "nucleate", "seed": 0}
    assert saved(tmp_path, "flask") == (settings, {"0339d818a9b619d1 4.0 7.5 1200"})
