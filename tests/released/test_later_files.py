"""Kinds of saved file that the first release did not have."""

import json
import shutil
from pathlib import Path

import pytest

import verify
from tests.commands import main_in
from tests.released import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/rate"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def whole_lines(folder):
    return [json.loads(line) for line in (folder / "runs.jsonl").read_text().split("\n")[:-1]]


def test_a_json_set_of_version_2_is_the_set_that_was_saved(release):
    saved, source = verify.load(release / "domino.json"), surface.TESTS / "model" / "formats" / "data" / "domino.tiles"
    assert json.loads((release / "domino.json").read_text())["version"] == 2
    assert saved == verify.load(source) and saved.doubles


def test_a_saved_assembly_is_a_seed_from_which_growth_goes_on(release):
    grown = verify.grow(release / "weave.toml", 12, start=release / "weave.seed")
    assert len(grown.system.seed) == 36
    assert grown.labels() == json.loads((release / "surface.json").read_text())["weave"]


def test_a_half_finished_rate_keeps_its_stretches_and_goes_on(release, tmp_path):
    shutil.copytree(release / "rate", tmp_path / "rate")
    (point,) = json.loads(main_in(tmp_path, *surface.RATE, "--json").stdout)["rates"][0]["points"]
    saved, now = whole_lines(release / "rate"), whole_lines(tmp_path / "rate")
    assert (len(saved), now[:6], len({line["index"] for line in now})) == (6, saved, len(now))
    used = [line for line in now if line["index"] < point["repeats"]]
    assert len(used) == 16
    assert point["faults"]["value"] == pytest.approx(sum(s["faults"] for s in used) / sum(s["cells"] for s in used))
