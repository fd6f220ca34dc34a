from dataclasses import replace
from pathlib import Path

import pytest

import verify
from benchmarks.laboratory import circuit, copier, random_set
from proofs.effort import Effort
from proofs.slips import blame, counting
from proofs.slips.counting import error_budget
from proofs.smt.solver import Deadline
from tests.hunt.systems import TUBE_WAYS, turned
from tests.marks import slow
from tests.proofs.slips import brute_force, hunt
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


@pytest.mark.parametrize("rows", [1, 2, 3, slow(4)])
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
    budget = error_budget(verify.load(samples / "xgrow" / "UnarySquare.tiles"))
    assert {site for kind in budget.defects for site in kind.sites} == {(1, -1), (2, -1), (0, -2), (1, -2)}


@pytest.mark.parametrize(
    ("name", "order", "effect"),
    [
        ("out_of_turn.yaml", 1, "changes the pattern"),
        ("side_shoot.tiles", 1, "grows away from the assembly"),
        ("bare_shoot.tiles", 1, "grows away from the assembly"),
        ("lid.yaml", 1, "blocks growth"),
        ("side_rod.yaml", 2, "grows away from the assembly"),
    ],
)
def test_every_path_counts_and_not_only_slips_in_turn(name, order, effect):
    result = verify.audit(CASES / name)
    budget = result.tilesets[0].budget
    assert (budget.order, budget.status, budget.defects[0].effect) == (order, "proved", effect)
    assert max(step["energy"] for step in budget.to_dict()["defects"][0]["path"]) == order
    assert not budget.vouched and "at Gse" not in str(result) and "Most to blame" not in str(result)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rounds", "order"),
    [
        ("out_of_turn.yaml", (5, 20), 1),
        ("lid.yaml", (5, 20), 1),
        ("side_shoot.tiles", (3, 9), 1),
        ("side_rod.yaml", (3, 9), 2),
    ],
)
def test_a_plain_flood_gives_the_same_heights(name, rounds, order):
    assert brute_force.order(verify.load(CASES / name), 3, *rounds) == order


def test_the_flood_goes_on_from_wrong_tiles_that_a_further_slip_would_make_a_defect():
    """One more slip makes a defect of the first decoy, but the other decoys do so for nothing."""
    budget = hunt.by_the_flood_alone(verify.load(CASES / "out_of_turn.yaml"))
    assert (budget.order, budget.status) == (1, "proved")


def test_a_path_may_need_a_tile_to_leave():
    """A crane holds the hook where the rail does not, and must then make way for the spike."""
    rows = ("seed - r2 - -", "rail a1 r2 - r2", "crane c2 - a1 -", "jib - j2 c2 -", "hook - - h2 j2", "foot h2 f2 b1 -")
    system = tiles(*rows, "stand k2 - - f2", "top - m2 k2 -", "arm - m2 - m2")
    assert error_budget(system).order == brute_force.order(system, 2, 3, 12, followed=60) == 1


@pytest.mark.slow
def test_two_groups_of_wrong_tiles_that_start_apart_may_join():
    """Neither post can be built down from the lintel for less than both cost from the rail."""
    rail = ("seed - r2 - -", "even a1 s2 - r2", "middle - t2 - s2", "odd b1 r2 - t2")
    posts = ("left p2 - a1 -", "left2 - u1 p2 -", "right q2 - b1 -", "right2 - - q2 v1")
    budget = error_budget(tiles(*rail, *posts, "lintel w2 v1 - u1", "spike w2 - w2 -"))
    assert (budget.order, budget.slips, budget.status) == (2, 2, "proved")


def test_a_surplus_of_error_free_growth_is_named_as_a_limit():
    budget = error_budget(verify.load(CASES / "strong_turn.yaml"))
    assert (budget.order, budget.least, budget.status) == (2, 1, "checked") and "surplus" in budget.scope


def test_a_threshold_that_a_weak_bond_can_reach_makes_it_count(tmp_path):
    system = verify.load(CASES / "cross_bond.yaml")
    assert verify.audit(system).tilesets[0].check("unique-result").status == "refuted"
    with pytest.raises(verify.InputError, match="deterministic"):
        verify.certify(system, tmp_path)


def test_wrong_pairs_that_together_hold_a_tile_refute_determinism():
    seed = ("west - a1 - -", "south b1 - - -", "east - - - c1")
    system = tiles(
        *seed, "right - c1 b1 a1", "rival - z1 y1 a1", "spare y1 - - z1", seed=((0, 1, 0), (1, 0, 1), (2, 1, 2))
    )
    weak = tuple((verify.Glue(own, 1), verify.Glue(other, 1), 0.5) for own, other in ("by", "cz"))
    assert verify.audit(system).tilesets[0].check("unique-result").status == "proved"
    assert verify.audit(replace(system, bonds=weak)).tilesets[0].check("unique-result").status == "refuted"


@pytest.mark.slow
def test_no_figure_is_printed_for_defects_that_meet_rivals_or_for_blocks_with_inert_edges():
    """Simulation gives 20 and 15 times the count for these."""
    assert not error_budget(random_set(0)[0]).vouched
    assert "at Gse" not in verify.audit("triangle", scheme="snake:2").answer.remarks[0].text


@pytest.mark.slow
def test_blocks_of_a_shape_with_sticky_sides_are_only_partly_protected(samples):
    result = verify.audit(samples / "xgrow" / "UnarySquare.tiles", scheme="proofread:2")
    assert result.tilesets[0].budget.order == 2 and "partly protected" in str(result)
    assert "glues that face outwards" in str(result) and "at Gse" not in result.answer.remarks[0].text


def test_a_rate_is_quoted_at_the_files_own_gse():
    system = copier([0, 1])
    result = verify.audit(replace(system, options=replace(system.options, gse=8)))
    assert "at Gse 8, 1 in 6,000 sites" in result.answer.remarks[0].text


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
    assert error_budget(copier([0, 1], 4), steps=8_000).status == "checked"
    budget = error_budget(copier([0, 1], 4), steps=500)
    assert (budget.status, budget.constant, budget.at(6)) == ("unknown", None, None) and budget.order <= 4
    assert budget.check().detail.startswith(f"the order is at least {budget.order}, but the search passed its limit")


def test_a_witness_that_does_not_replay_proves_nothing(monkeypatch):
    monkeypatch.setattr(blame, "replayed", lambda *_: None)
    assert error_budget(copier([0])).status == "unknown"


RAIL = ("seed u2 r2 - -", "post - a1 u2 -", "rail b1 r2 - r2")


def effects(*rows, **options):
    return {each.effect for each in error_budget(tiles(*rows), **options).defects}


def test_a_defect_may_widen_a_ribbon():
    assert effects(*RAIL, "top c1 a1 b1 a1", "more - d1 c1 d1") == {"widens the ribbon"}


def test_a_fringe_that_stops_is_no_defect():
    budget = error_budget(tiles(*RAIL, "top c1 a1 b1 a1", "fringe f2 - c1 -", "tip - - f2 -"), steps=100_000)
    assert (budget.order, budget.defects) == (None, ()) and budget.least >= 2


def test_an_order_is_only_checked_if_time_runs_out_before_its_defect_is_seen_to_repeat(monkeypatch):
    ribbon, lasting = verify.load("ribbon"), counting.is_lasting

    def too_late(defects, effort):
        return lasting(defects, Effort(Deadline(1e-9), effort.limit))

    assert error_budget(ribbon).status == "proved"
    monkeypatch.setattr(counting, "is_lasting", too_late)
    budget = error_budget(ribbon)
    assert (budget.order, budget.status) == (1, "checked") and "last if 240 tiles follow" in budget.scope


def test_a_defect_may_narrow_a_ribbon():
    seed = ("seed u2 r2 - -", "post v2 a1 u2 -", "cap - e1 v2 -", "rail b1 r2 - r2")
    assert effects(*seed, "middle d1 a1 b1 a1", "top - e1 d1 e1", "low - c1 b1 c1") == {"narrows the ribbon"}


@pytest.mark.slow
@pytest.mark.parametrize(("columns", "horizon"), [(16, 24), (16, 200)])
def test_the_order_does_not_depend_on_the_horizon(columns, horizon):
    budget = error_budget(countdown(copier([0]), columns), horizon=horizon)
    assert (budget.order, budget.status) == (2, "proved")


@pytest.mark.slow
def test_a_defect_that_outlasts_the_first_horizon_and_then_ends_is_not_counted():
    """The flood cannot visit every piece of so long a fuse, so the order is found but not proved."""
    budget = error_budget(countdown(copier([0]), 80), Deadline(600))
    assert (budget.order, budget.least, budget.status) == (2, 1, "checked")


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
@pytest.mark.parametrize("number", [*range(6), 90])
def test_orders_agree_with_a_plain_flood(number):
    """In set 90 the second slip is that of a right tile, which steps over the hole that the first has left."""
    assert hunt.order_agrees(number)


@pytest.mark.slow
def test_a_shape_with_a_long_edge_says_that_its_order_is_for_very_slow_growth():
    told = " ".join(str(verify.audit(CASES / "running_xor.yaml", scheme="proofread:4")).split())
    assert "protected only in very slow growth" in told and "32 tiles can run along an edge after 1 missing" in told
    assert "along an edge" not in str(verify.audit("ribbon", scheme="proofread:2"))
