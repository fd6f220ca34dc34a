from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from benchmarks.laboratory import circuit, copier
from proofs.slips import blame
from proofs.slips.counting import error_budget
from proofs.slips.lattice import Lattice
from tests.hunt.systems import TUBE_WAYS, turned
from tests.proofs.slips import hunt
from tests.strategies import tiles

CASES = Path(__file__).parents[2] / "cases"
XOR = [(0, 0), (1, 1), (1, 1), (0, 0)]


@pytest.mark.parametrize(("name", "order", "column"), [("copier_plain", 1, 6), ("copier_proofread", 2, 10)])
def test_a_copier_has_four_defects_in_each_column(name, order, column):
    budget = error_budget(verify.load(CASES / f"{name}.yaml"))
    assert (budget.order, budget.per, budget.status) == (order, "site", "proved")
    assert budget.constant * column == pytest.approx(4, rel=1e-5)
    assert [(each.share, each.effect) for each in budget.defects] == [(0.125, "changes the pattern")] * 8


def test_a_defect_is_told_in_the_names_of_the_set():
    record = verify.audit(CASES / "copier_plain.yaml").to_dict()["tilesets"][0]["budget"]
    told = {"right": "up0_0", "wrong": "up0_1", "glues": ["a0_0", "a0_1"], "cost": 1, "share": 0.125}
    assert any(told.items() <= defect.items() for defect in record["defects"])


@pytest.mark.parametrize("rows", [1, 2, 3, 4])
def test_each_row_to_a_bit_adds_one_to_the_order(rows):
    budget = error_budget(copier([0, 1], rows))
    assert (budget.order, budget.slips, budget.status) == (rows, rows, "proved")
    assert budget.constant * (2 * rows + 2) == pytest.approx(2, rel=1e-5)
    right, wrong = budget.defects[0].witness.patches
    assert (len(right.mismatches()), len(wrong.mismatches())) == (0, rows)


def test_one_slip_corrupts_the_unary_square(samples):
    result = verify.audit(samples / "xgrow" / "UnarySquare.tiles")
    budget = result.tilesets[0].budget
    assert (budget.order, budget.constant, budget.per, budget.status) == (1, 4, "assembly", "proved")
    assert "unprotected" in str(result) and "is protected" not in str(result)


def test_a_slip_that_nothing_comes_to_hold_is_no_defect(samples):
    """Type 7 also fits (0, -3) by one bond, and leaves no site stalled. But it never gets a second, and so falls."""
    system = verify.load(samples / "xgrow" / "UnarySquare.tiles")
    assert {site for kind in error_budget(system).defects for site in kind.sites} == {
        (1, -1),
        (2, -1),
        (0, -2),
        (1, -2),
    }
    lattice = Lattice(system)
    slipped = verify.grow(replace(system, seed=(*system.seed, (0, -3, 6))))
    rows = enumerate(slipped.grid.tolist(), slipped.origin[1])
    grown = {lattice.cell(x, y): t for y, row in rows for x, t in enumerate(row, slipped.origin[0]) if t >= 0}
    assert len(grown) > 15 and lattice.bonding(grown, lattice.cell(0, -3))[6] == (lattice.unit, 0)


def test_a_wrong_tile_that_only_caps_a_shape_is_no_defect_until_a_second_bond_holds_it():
    rows = ["seed n2 e2 - -", "north - a1 n2 -", "east b1 - - e2", "corner - p2 b1 a1", "tip - - - p2"]
    assert error_budget(tiles(*rows, "cap - - b1 -")).order is None
    held = error_budget(tiles(*rows, "cap - q2 b1 -", "lock - - - q2"))
    assert (held.order, held.defects[0].wrong) == (1, "cap")


@pytest.mark.parametrize("system", [copier([1, 0]), circuit([1, 0, 0], XOR)], ids=["ribbon", "tube"])
def test_the_budget_is_the_same_whichever_way_a_set_grows(system):
    ways = TUBE_WAYS if system.options.tube_rows else (0, 1, 3, 6)
    budgets = [error_budget(turned(system, way), horizon=60) for way in ways]
    assert len({(each.order, each.constant, each.status) for each in budgets}) == 1 and budgets[0].order == 1


def test_a_defect_weighs_its_concentration_over_that_of_the_right_type():
    system = copier([0])
    scarce = tuple(replace(t, concentration=0.25) if t.label == "1" else t for t in system.tiles)
    assert error_budget(replace(system, tiles=scarce)).constant == pytest.approx(1 / 12, rel=1e-5)
    assert error_budget(system).constant == pytest.approx(1 / 3, rel=1e-5)


def test_a_search_that_is_cut_short_gives_a_bound_and_no_constant():
    budget = error_budget(copier([0, 1], 4), steps=2_500)
    assert (budget.status, budget.constant, budget.at(6)) == ("unknown", None, None) and 1 <= budget.order <= 4
    assert budget.check().detail.startswith(f"the order is at least {budget.order}, but the search passed its limit")


def test_a_witness_that_does_not_replay_proves_nothing(monkeypatch):
    monkeypatch.setattr(blame, "replayed_cost", lambda *_: None)
    assert error_budget(copier([0])).status == "unknown"


RAIL = ("seed u2 r2 - -", "post - a1 u2 -", "rail b1 r2 - r2")


def effects(*rows, **options):
    return {each.effect for each in error_budget(tiles(*rows), **options).defects}


def test_a_defect_may_widen_a_ribbon():
    assert effects(*RAIL, "top c1 a1 b1 a1", "more - d1 c1 d1") == {"widens the ribbon"}


def test_a_fringe_that_stops_is_no_defect():
    budget = error_budget(tiles(*RAIL, "top c1 a1 b1 a1", "fringe f2 - c1 -", "tip - - f2 -"))
    assert (budget.order, budget.status, budget.defects) == (None, "proved", ())


def test_a_defect_may_narrow_a_ribbon():
    seed = ("seed u2 r2 - -", "post v2 a1 u2 -", "cap - e1 v2 -", "rail b1 r2 - r2")
    assert effects(*seed, "middle d1 a1 b1 a1", "top - e1 d1 e1", "low - c1 b1 c1") == {"narrows the ribbon"}


def test_a_defect_that_lasts_may_yet_end_a_ribbon():
    zigzag = copier([0])
    assert "ends it" in {each.effect for each in error_budget(countdown(zigzag, 16), horizon=24).defects}
    assert error_budget(countdown(zigzag, 16), horizon=200).order == 2


def countdown(system, columns):
    """A copier of one bit in which a 1 is handed on for so many columns only."""
    ones = [tile for tile in system.tiles if tile.label == "1"]
    kept = tuple(replace(tile, concentration=0) if tile in ones else tile for tile in system.tiles)
    fuse = (
        replace(ones[n % 2], name=f"fuse{n}", west=verify.Glue(f"fuse{n}", 1), east=verify.Glue(f"fuse{n + 1}", 1))
        for n in range(columns)
    )
    return replace(system, tiles=(*kept, *fuse))


def test_a_sheet_says_where_its_boundary_is_weaker_than_its_interior():
    protected = verify.tileset("triangle", "proofread:2")
    assert "is protected" in str(verify.audit(protected))
    # The axis now has a sticky underside, along which a further row grows after one slip.
    outer, along = verify.Glue("outer", 1), verify.Glue("along", 1)
    sticky = (replace(t, south=outer) if t.east.strength == 2 and not t.south.strength else t for t in protected.tiles)
    under = verify.Tile("under", "0", north=outer, east=along, west=along)
    result = verify.audit(replace(protected, tiles=(*sticky, under)))
    assert (result.tilesets[0].budget.order, result.tilesets[0].budget.weaker.slips) == (2, 1)
    assert "partly protected" in str(result) and "near its boundary 1 slip will do" in str(result)


@pytest.mark.slow
@settings(max_examples=12)
@given(st.integers(0, 10**6))
def test_budgets_agree_with_brute_force(number):
    hunt.budget_agrees(number)


def test_a_shape_is_not_called_protected_without_a_word_on_its_straight_edges(samples):
    shape = verify.audit(samples / "xgrow" / "UnarySquare.tiles", scheme="proofread:2")
    assert shape.tilesets[0].budget.order == 2 and "out of turn were not counted" in str(shape)
    assert "out of turn" not in str(verify.audit("ribbon", scheme="proofread:2"))
