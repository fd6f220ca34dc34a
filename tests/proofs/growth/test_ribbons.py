"""Verdicts on the whole length of a ribbon or a tube, and the ways in which a repeat could mislead."""

from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.growth.analysis import analyse
from model.growth.kinds import Periodic
from tests.strategies import tiles
from verify.api.auditing import Auditor

TESTS = Path(__file__).parents[2]
ROD = ("start - r2 - -", "rod - r2 - r2")


def verdicts(system):
    _, local, unique = Auditor().determinism(system)
    return local, unique


def statuses(system):
    return tuple(check.status for check in verdicts(system))


def test_a_zig_zag_ribbon_of_double_tiles_is_proved_for_its_whole_length():
    local, unique = verdicts(verify.load(TESTS / "cases/zigzag.yaml"))
    assert (local.status, unique.status) == ("proved", "proved")
    assert unique.scope == "the whole infinite ribbon, whose front repeats every 6 rounds of growth"


@pytest.mark.slow
def test_a_ring_is_proved_on_its_tube_and_ends_on_the_plane():
    ring = TESTS / "model/formats/data/ring.yaml"
    on_tube, on_plane = (verify.audit(ring, canvas=kind).tilesets[0] for kind in (None, "square"))
    assert on_tube.check("unique-result").status == "proved"
    assert "whole infinite length of a tube of 4 rows" in on_tube.check("unique-result").scope
    assert (on_tube.inventory.final_tiles, on_tube.pattern.tile_count, on_plane.inventory.final_tiles) == (None, 120, 6)
    assert "meet itself" in on_tube.check("error-distance").detail


def test_each_of_four_arms_is_followed():
    cross = tiles("start n2 e2 s2 w2", "N n2 - n2 -", "E - e2 - e2", "S s2 - s2 -", "W - w2 - w2")
    assert "4 fronts repeat" in verdicts(cross)[1].scope


def test_a_rival_that_waits_far_ahead_of_a_steady_front_is_found():
    system = tiles(*ROD, "trap - - t2 -", "rival t2 - - -", seed=((0, 0, 0), (900, 1, 2)))
    assert statuses(system) == ("refuted", "refuted")
    harmless = replace(system, seed=((0, 0, 0), (900, 2, 2)))
    assert statuses(harmless) == ("proved", "proved") and analyse(harmless).kind.repeat.steady > 900


def test_a_rival_that_comes_after_a_long_run_up_is_found():
    steps = [f"step{n} - c{n + 1}_2 - c{n}_2" for n in range(700)]
    system = tiles("start - c0_2 - -", *steps, "rod - c700_2 - c700_2")
    assert statuses(system) == ("proved", "proved")
    forked = replace(system, tiles=(*system.tiles, replace(system.tiles[-1], name="fork", label="fork")))
    assert statuses(forked) == ("refuted", "refuted")


def test_arms_that_will_cross_are_not_taken_to_repeat_before_they_do():
    slope = ("high - a2 - -", "A - b2 - a2", "B - c2 - b2", "C - - d2 c2", "D d2 a2 - -")
    assert statuses(tiles(*ROD, *slope, seed=((0, 0, 0), (0, 200, 2)))) == ("refuted", "refuted")
    assert statuses(tiles(*ROD, *slope, seed=((0, 0, 0), (0, -3, 2)))) == ("proved", "proved")


def test_growth_that_turns_back_is_judged_where_it_meets_the_seed():
    out = [f"out{n} - c{n + 1}_2 - c{n}_2" for n in range(600)]
    rows = ("start q1 c0_2 - -", *out, "turn u2 - - c600_2", "corner - - u2 w2", "back - w2 - w2")
    assert statuses(tiles(*rows)) == ("proved", "proved")
    assert statuses(tiles(*rows, "rival - w2 q1 -")) == ("refuted", "refuted")


def test_a_ribbon_that_binds_too_strongly_still_has_one_result_all_along():
    assert statuses(tiles("start - r3 - -", "rod - r3 - r3")) == ("refuted", "proved")


def test_a_rival_that_only_a_chain_of_tiles_keeps_out_leaves_the_verdict_bounded():
    loop = ("start - r2 - -", "A - b2 - r2", "B c2 r2 - b2", "C - - c2 d2", "D - d2 x2 -", "rival x2 - - -")
    local, unique = verdicts(tiles(*loop))
    assert (local.status, unique.status) == ("refuted", "checked")


def test_a_front_that_widens_has_no_repeat():
    analysis = analyse(verify.load(TESTS / "cases/staircase.tiles"))
    assert not isinstance(analysis.kind, Periodic) and analysis.clash is None
    ruler = tiles("start - r2 - -", "rod t2 r2 - r2", "tooth t2 - t2 -")
    assert statuses(ruler) == ("checked", "checked")
