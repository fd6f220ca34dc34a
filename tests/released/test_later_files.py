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


def resumed(release, tmp_path, command):
    """The one point of a half-finished folder that is taken up again, and its lines before and after."""
    if not (release / command[-1]).exists():
        pytest.skip("the measurement came later")
    shutil.copytree(release / command[-1], tmp_path / command[-1])
    printed = json.loads(main_in(tmp_path, *command, "--json").stdout)
    saved, now = whole_lines(release / command[-1]), whole_lines(tmp_path / command[-1])
    assert (len(saved), now[:6], len({line["index"] for line in now})) == (6, saved, len(now))
    (point,) = (printed["rates"] or printed["nucleation"])[0]["points"]
    return point, saved, [line for line in now if line["index"] < point["repeats"]]


def test_a_half_finished_rate_keeps_its_stretches_and_goes_on(release, tmp_path):
    point, _, used = resumed(release, tmp_path, surface.RATE)
    assert len(used) == 16
    assert point["faults"]["value"] == pytest.approx(sum(s["faults"] for s in used) / sum(s["cells"] for s in used))


def test_a_half_finished_rate_of_a_ribbon_keeps_its_stretches_and_goes_on(release, tmp_path):
    point, saved, used = resumed(release, tmp_path, surface.RIBBON)
    assert len(used) >= 16 and {line["spot"] for line in used} == {saved[0]["spot"]}
    assert point["defects"]["value"] == pytest.approx(sum(s["bursts"] for s in used) / sum(s["cells"] for s in used))


def test_a_half_finished_nucleation_keeps_its_repeats_and_its_stages(release, tmp_path):
    point, saved, used = resumed(release, tmp_path, surface.NUCLEATE)
    assert len(used) >= 16 and {(line["flask"], line["stages"]) for line in used} == {
        (saved[0]["flask"], saved[0]["stages"])
    }
    assert point["rate"]["value"] == pytest.approx(4.45e-4, rel=0.4)
