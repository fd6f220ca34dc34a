"""Verdicts that depend on which way a set grows."""

from dataclasses import replace
from pathlib import Path

import pytest

import verify
from tests.hunt.systems import turned, with_glues
from tests.marks import mostly_slow, slow
from tests.strategies import tiles

CASES = Path(__file__).parents[2] / "cases"
CLOCKWISE = ["north-west", "north-east", "south-east", "south-west"]


def audit(system, **options):
    return verify.audit(system, **options).tilesets[0]


@pytest.mark.parametrize("way", mostly_slow(range(8), 5))
def test_a_sheet_on_a_staircase_grows_away_from_its_inputs(way):
    system = turned(verify.load(CASES / "staircase.tiles"), way)
    found = audit(system)
    assert (found.inventory.direction, found.error_distance) == (CLOCKWISE[(way + way // 4) % 4], 1)
    assert 0.45 < verify.grow(system).tile_count / 64**2 < 0.55
    assert 0.4 < max(run.tiles for run in verify.simulate(system, runs=2).runs) / 64**2 < 0.55


@pytest.mark.slow
def test_a_scope_names_its_reach_and_what_was_only_observed():
    found = audit(CASES / "staircase.tiles", size=16)
    assert found.check("unique-result").scope.endswith("8 north, 8 east, 8 south and 8 west of the seed")
    for words in ("inputs on the south and east", "input sides are as observed", "interior if all four glues bind"):
        assert words in found.check("error-distance").scope
    assert "observed" not in audit("triangle").check("error-distance").scope


def test_inputs_that_do_not_fix_the_label_give_no_distance():
    check = audit(CASES / "coin.tiles").check("error-distance")
    assert (check.status, check.value) == ("not-applicable", None)
    assert check.detail.startswith("the inputs do not fix the label")
    assert [patch.mismatches() for patch in check.witness.patches] == [[], []]


@pytest.mark.parametrize("size", [8, slow(16), slow(64)])
@pytest.mark.parametrize("way", mostly_slow([0, 1, 6, 7], 6))
def test_a_rival_three_steps_from_the_seed_is_found_on_a_small_canvas(way, size):
    assert audit(turned(verify.load(CASES / "spur.tiles"), way), size=size).check("unique-result").status == "refuted"


@pytest.mark.slow
def test_a_public_set_with_a_diagonal_boundary(samples):
    found = audit(samples / "xgrow" / "Rule110Drandom.tiles")
    assert (found.inventory.direction, found.error_distance) == ("north-west", 1)
    assert 0.45 < verify.grow(found.system, 64).tile_count / 64**2 < 0.55


@pytest.mark.slow
def test_the_strips_that_build_a_wide_boundary_do_not_hide_the_sheet(samples):
    found = audit(samples / "xgrow" / "sierpinski3x3_wb.tiles")
    assert (found.inventory.direction, found.forced_mismatches, found.error_distance) == ("north-west", 1, 2)
    assert "strips" in found.check("error-distance").scope


def back_to_back(first, second):
    """Two quadrant sets on one seed, with no glue in common. The second is turned half round."""
    sets = [
        [with_glues(tile, [glue._replace(colour=mark + glue.colour) for glue in tile.glues]) for tile in system.tiles]
        for mark, system in (("1", first), ("2", turned(second, 2)))
    ]
    (one, *ones), (other, *others) = sets
    return replace(first, tiles=(replace(one, south=other.south, west=other.west), *ones, *others))


@pytest.mark.slow
@pytest.mark.parametrize(("other", "distance"), [("plain", 1), ("compact", 2)])
def test_regions_that_grow_different_ways_are_each_judged_and_the_worst_counts(other, distance):
    found = audit(back_to_back(verify.tileset("triangle"), verify.tileset("triangle", other)), cross_check=True)
    check = found.check("error-distance")
    assert (found.inventory.direction, check.status, check.value) == (None, "proved", distance)
    assert found.check("forced-mismatches-interior").value == distance - 1
    assert ("north-east, it takes 2" in check.detail and "south-west, it takes 1" in check.detail) == (other == "plain")


def test_a_type_that_fills_a_gap_from_both_sides_has_no_distance():
    gap = tiles("wall - a1 - a1", "A b1 a1 b1 a1", "B c1 d1 c1 d1", seed=((0, 0, 0), (2, 0, 0)))
    check = audit(gap).check("error-distance")
    assert (check.status, "'A' takes its inputs from the east and west" in check.detail) == ("not-applicable", True)


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["snake:2", "proofread:2", "compact:3x2"])
def test_a_turned_scheme_keeps_its_statuses_and_numbers(scheme):
    system = verify.tileset("triangle", scheme)
    found = [[(c.status, c.value) for c in audit(turned(system, way)).checks] for way in (0, 1, 3, 5)]
    assert found[1:] == found[:1] * 3


def test_a_set_with_several_results_has_no_one_size_or_pattern():
    found = audit(tiles("seed - a2 - -", "stop - - - a2", "go - b2 - a2", "end - - - b2"), expect="triangle")
    assert (found.inventory.final_tiles, found.check("pattern").status) == (None, "unknown")


@pytest.mark.parametrize("way", range(4))
def test_a_line_is_not_taken_for_a_pattern_because_its_canvas_ends_at_the_seed(way):
    line = turned(tiles("seed a2 - - -", "A a2 - a2 -", labelled=False), way)
    assert audit(line, expect=verify.rule("1", 2)).check("pattern").status == "refuted"
