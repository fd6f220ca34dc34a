"""Saved work is used only for the question that it answers."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from sim.runs.conditions import sweep_at
from verify.api.sheet_rates import Interior

TESTS = Path(__file__).parents[2]
RELEASE, PARTNERS = TESTS / "released" / "6c98990", TESTS / "cases" / "star_xor.yaml"


def measured(source, out=None, **options):
    point = verify.rate(source, gse=4.9, precision=0.5, out=out, workers=1, **options).rates[0].points[0]
    return replace(point, wall_seconds=0)


def with_options(system, **options):
    return replace(system, options=replace(system.options, **options))


@pytest.fixture(scope="module")
def exported():
    """The tiles of the rule `tall` with no rule, and what they give."""
    system = verify.tileset("tall", "plain")
    return system, measured(system)


@pytest.mark.slow
def test_a_rule_and_its_exported_tiles_share_a_folder_but_no_stretch(tmp_path, exported):
    of_rule = measured("tall", tmp_path, scheme="plain")
    assert measured(exported[0], tmp_path) == exported[1]
    assert of_rule.faults.low > exported[1].faults.high
    saved = (tmp_path / "runs.jsonl").read_bytes()
    assert (measured("tall", tmp_path, scheme="plain"), (tmp_path / "runs.jsonl").read_bytes()) == (of_rule, saved)


@pytest.mark.slow
def test_released_stretches_of_the_rule_are_kept_but_not_taken_for_the_exported_tiles(tmp_path, exported):
    shutil.copytree(RELEASE / "rate", tmp_path / "rate")
    assert measured(exported[0], tmp_path / "rate") == exported[1]
    whole = (RELEASE / "rate" / "runs.jsonl").read_text().rpartition("\n")[0]
    assert (tmp_path / "rate" / "runs.jsonl").read_text().startswith(whole)


def test_all_that_decides_a_stretch_is_in_its_key():
    def identity(system, source=None, width=None):
        return Interior.of(system, source or system, "plain", width).task(*sweep_at(system, 5, 0.1)).identity

    rule = verify.load("triangle")
    system = verify.tileset(rule, "plain")
    # These differ in one window of 2^15, and so are told apart by their words.
    cells = [f"P(x-{dx},y-{dy})" for dx in range(4) for dy in range(4)][1:]
    rare = [verify.rule(f"P(x-1,y) xor P(x,y-1) xor ({' and '.join(cells)} and {n})", 2) for n in "01"]
    found = [
        identity(system, rule),
        identity(system, rule, width=16),
        identity(system, verify.rule("P(x-1,y) or P(x,y-1)")),
        identity(with_options(system, rate_constant=5), rule),
        identity(replace(system, temperature=1.9), rule),
        *(identity(system, source) for source in rare),
    ]
    assert len(set(found)) == len(found) and found[0] == identity(verify.tileset("triangle", "plain"), rule)


@pytest.mark.slow
def test_miscounted_runs_of_a_release_are_set_aside_whole_and_grown_again(tmp_path):
    out, options = tmp_path / "partners", {"gse": [5], "size": 16, "runs": 3}
    shutil.copytree(RELEASE / "partners", out)
    old = [json.loads(line) for line in (out / "runs.jsonl").read_text().splitlines()]
    result = verify.compare(PARTNERS, out=out, **options)
    fresh = verify.compare(PARTNERS, **options).runs
    assert [replace(run, wall_seconds=0) for run in result.runs] == [replace(run, wall_seconds=0) for run in fresh]
    assert not any(run in old for run in result.records("runs")) and "earlier release" in result.warnings[-1]
    assert len((out / "runs.jsonl").read_text().splitlines()) == 3
    assert verify.compare(PARTNERS, out=out, **options).runs == result.runs
    for name in ("runs.jsonl", "settings.json"):
        assert (out / "earlier" / name).read_bytes() == (RELEASE / "partners" / name).read_bytes()


def test_a_released_folder_of_another_sweep_is_refused_and_left_alone(tmp_path):
    shutil.copytree(RELEASE / "partners", tmp_path / "out")
    with pytest.raises(verify.InputError, match="size is 16, not 20"):
        verify.compare(PARTNERS, gse=[5], size=20, runs=1, out=tmp_path / "out")
    assert not (tmp_path / "out" / "earlier").exists()


@pytest.mark.slow
@pytest.mark.parametrize("change", [lambda s: with_options(s, gmc=7), lambda s: replace(s, temperature=1.9)])
def test_a_sweep_is_refused_if_what_decides_its_partners_has_changed(tmp_path, change):
    system, options = verify.load(PARTNERS), {"gse": [5], "size": 8, "runs": 1, "out": tmp_path}
    verify.compare(system, **options)
    with pytest.raises(verify.InputError, match="other settings"):
        verify.compare(change(system), **options)
