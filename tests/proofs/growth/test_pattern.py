from dataclasses import replace

import pytest
from hypothesis import given, settings

import verify
from model.growth.analysis import analyse
from model.growth.rectilinear import rectilinear
from model.growth.sequence import grow
from proofs.growth import induction
from proofs.growth.pattern import produces
from proofs.smt.cross_check import cross_checked
from proofs.smt.solver import Deadline, solve
from tests.marks import slow
from tests.strategies import rules, tiles


def pattern_check(system, rule, **options):
    return produces(
        grow(system, analyse(system).canvas(8)), rule, rectilinear(system), Deadline(), scale=system.scale, **options
    )


@settings(max_examples=15)
@given(rules())
def test_both_constructions_are_proved_on_the_whole_quadrant(rule):
    for scheme in ("plain", "compact"):
        check = pattern_check(verify.tileset(rule, scheme), rule)
        assert (check.status, check.scope, len(check.obligations)) == ("proved", "the whole quadrant", 1)


@pytest.mark.parametrize("scheme", ["minimal", "overlay:2x1", slow("overlay:3x2"), "compact:3x3", "proofread:3"])
def test_other_rectilinear_schemes_are_proved_too(scheme):
    assert (
        cross_checked(pattern_check(verify.tileset("triangle", scheme), verify.load("triangle")), 60).status == "proved"
    )


@pytest.mark.parametrize("scheme", ["compact", "compact:3x2", "overlay:2x2", "proofread:2"])
def test_a_seen_set_is_proved_by_a_substitution(scheme):
    check = pattern_check(verify.tileset("carpet", scheme, tiles="seen"), verify.load("carpet"))
    assert (check.status, check.scope) == ("proved", "the whole quadrant")


def test_a_seen_set_is_only_checked_if_no_substitution_is_found(monkeypatch):
    monkeypatch.setattr("model.schemes.substitution._MOST_STEPS", 0)
    check = pattern_check(verify.tileset("carpet", tiles="seen"), verify.load("carpet"))
    assert (check.status, check.scope) == ("checked", "the 256x256 cells at the seed")


@pytest.mark.slow
def test_a_set_that_lacks_a_window_from_beyond_the_square_is_refuted():
    rule = verify.rule("(P(x-1,y) + P(x,y-1) + P(x-2,y-1)) mod 3", x_axis=[1], y_axis=[1])
    whole = verify.tileset(rule, "compact:4x3", tiles="seen")
    check = pattern_check(replace(whole, tiles=whole.tiles[:-1]), rule)
    assert check.status == "refuted" and "stays empty" in check.detail
    assert max(check.counterexample.values["cell"]) >= 256


def test_every_altered_label_and_every_missing_tile_is_refuted():
    rule, system = verify.load("triangle"), verify.tileset("triangle")
    for index, tile in enumerate(system.tiles[3:], 3):
        for altered in ((replace(tile, label="10"[int(tile.label)]),), ()):
            broken = replace(system, tiles=(*system.tiles[:index], *altered, *system.tiles[index + 1 :]))
            check = pattern_check(broken, rule)
            assert check.status == "refuted"
            assert verify.grow(system, 32).tile_at(*check.counterexample.site) == tile


def test_a_difference_beyond_every_canvas_is_never_proved():
    axis = [f"X{i} a1 x{i + 1}_2 - x{i}_2" for i in range(300)]
    system = tiles("seed y2 x0_2 - -", *axis, "Y y2 a1 y2 -", "A a1 a1 a1 a1")
    assert pattern_check(system, verify.rule("1", 2), literal=False).status == "checked"


def test_the_solver_rejects_an_invariant_with_any_case_missing():
    rule, shape = verify.load("triangle"), rectilinear(verify.tileset("triangle"))
    meanings = {"0": "0", "1": "1"}
    cases = induction.invariant(shape, rule, 1, meanings).cases
    for index in range(len(cases)):
        step = induction.obligation(shape, rule, cases[:index] + cases[index + 1 :], meanings)
        assert solve(step.script, Deadline()).status == "sat"


def test_a_file_without_labels_may_map_its_tiles_to_symbols():
    frame = ("seed y2 - - x2", "X b1 x2 - x2", "Y y2 - y2 b1")
    xor = tiles(*frame, "A a1 a1 a1 a1", "B a1 b1 b1 a1", "C b1 a1 b1 b1", "D b1 b1 a1 b1", labelled=False)
    assert verify.audit(xor, expect="triangle").tilesets[0].check("pattern").status == "proved"
    assert verify.audit(xor, expect="pascal3").tilesets[0].check("pattern").status == "refuted"


def test_the_first_cell_that_differs_is_shown():
    check = verify.audit("pascal3", scheme="plain", expect="triangle").tilesets[0].check("expected-pattern")
    assert check.counterexample.values == {"cell": [1, 1], "label": "2", "expected": "0"}
