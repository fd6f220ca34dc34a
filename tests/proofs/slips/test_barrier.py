from dataclasses import replace
from pathlib import Path

import pytest

import verify
from benchmarks.laboratory import copier
from proofs.slips import barrier
from proofs.slips.barrier import cheapest_start, nucleation_barrier
from proofs.verdict import Status
from tests.marks import slow
from tests.proofs.slips import brute_force, hunt
from tests.strategies import addressed, tiles

CASES = Path(__file__).parents[2] / "cases"


@pytest.mark.parametrize("rows", [3, 4, slow(5), slow(6), slow(10)])
def test_a_zig_zag_ribbon_has_a_barrier_of_its_rows_less_one(rows):
    found = nucleation_barrier(copier([0] * (rows - 2)))
    assert (found.cost, found.at_most, found.status) == (rows - 1, rows - 1, "proved")
    assert len(found.witness.values["slips"]) == rows - 1 and found.witness.patches[0].tile_count == len(found.nucleus)


def test_the_plain_copier_has_a_barrier_of_five():
    assert nucleation_barrier(verify.load(CASES / "copier_plain.yaml")).check().value == 5


@pytest.mark.parametrize(("name", "cost"), [("zig-zag-3w.tiles", 2), slow("zig-zag-5w-2.5-4.9.tiles", 4)])
def test_the_zig_zag_samples_are_audited_from_their_cheapest_start(samples, name, cost):
    result = verify.audit(samples / "xgrow" / name)
    audit, unique = result.tilesets[0], result.tilesets[0].check("unique-result")
    assert nucleation_barrier(result.source).cost == audit.check("cheapest-start").value == cost
    assert result.ok and unique.status == "proved" and "infinite ribbon" in unique.scope
    assert f"that took {cost} missing bonds" in unique.scope


def test_the_boundary_of_the_papers_sets_grows_with_no_seed():
    assert nucleation_barrier(verify.tileset("triangle")).check().value == 0


def test_a_sheet_has_no_barrier_but_a_critical_size():
    found = nucleation_barrier(tiles("a a1 a1 a1 a1"))
    assert (found.cost, found.sheet, found.status, found.critical_side(5, 0.5)) == (None, True, "proved", 10)
    assert "each new row needs a slip" in str(verify.audit(tiles("a a1 a1 a1 a1")))


def test_a_set_that_runs_out_of_tiles_never_grows_on():
    for strength in "12":
        found = nucleation_barrier(tiles(f"a - x{strength} - -", f"b - - - x{strength}"))
        assert (found.cost, found.sheet, found.status) == (None, False, "proved")


def test_a_small_shape_has_started_once_it_is_as_large_as_what_grows_from_the_seed():
    system = addressed(4)
    found = nucleation_barrier(system)
    assert (found.cost, found.status) == (0, "proved") and found.detail.startswith("the shape is whole")
    # Without the corner, one edge grows by itself and a slip begins each of the two columns that bring in the other.
    unsupplied = replace(system, tiles=(replace(system.tiles[0], concentration=0), *system.tiles[1:]))
    assert nucleation_barrier(unsupplied).check().value == brute_force.barrier(unsupplied, 3, passes=14) == 2


def test_arms_that_only_the_seed_joins_never_make_the_shape():
    system = tiles("hub n2 e2 - -", "a m2 - n2 -", "b - - m2 -", "c - f2 - e2", "d - - - f2")
    assert nucleation_barrier(system).cost == 0
    found = nucleation_barrier(replace(system, tiles=(replace(system.tiles[0], concentration=0), *system.tiles[1:])))
    assert found.detail == "no assembly gets to the 4 tiles of the shape, whatever slips"


def test_a_slip_may_come_before_the_tile_that_would_block_it():
    system = tiles("seed - a2 - -", "cap - - - a2", "link - r2 - b1", "rod - r2 - r2")
    system = replace(system, bonds=((verify.Glue("a", 2), verify.Glue("b", 1), 1),))
    assert cheapest_start(system).cost == 1


@pytest.mark.parametrize("steps", [5, 50])
def test_a_search_that_is_cut_short_is_never_proved(steps):
    found = nucleation_barrier(verify.load(CASES / "strong_turn.yaml"), steps=steps)
    assert (found.status, found.cost, found.check().value) == ("unknown", 0, None)
    assert found.detail.startswith("it takes at least 0 missing bonds")
    assert nucleation_barrier(copier([0, 0]), steps=5).status == "unknown"


def test_a_nucleus_that_does_not_replay_proves_nothing(monkeypatch):
    monkeypatch.setattr(barrier, "replayed", lambda *_: None)
    assert nucleation_barrier(copier([0])).status == "unknown"


def test_a_surplus_pays_for_the_next_slip():
    found = nucleation_barrier(verify.load(CASES / "strong_turn.yaml"))
    assert (found.cost, found.status) == (0, "proved")


@pytest.mark.slow
def test_a_sheet_whose_bonds_give_a_surplus_has_a_fixed_barrier():
    found = nucleation_barrier(tiles("a a2 a2 a2 a2", temperature=3))
    assert (found.cost * found.unit, found.sheet, found.status) == (2, False, "proved")


def test_a_sheet_of_unequal_bonds_and_an_addressed_square_form_with_no_seed():
    assert nucleation_barrier(verify.load(CASES / "weak_sheet.yaml")).sheet
    square = nucleation_barrier(verify.load(CASES / "addressed_square.yaml"))
    assert (square.cost, square.status) == (6, "proved")


def test_a_chain_that_needs_a_slip_for_each_pair_never_starts():
    result = verify.audit(CASES / "pairs_only.yaml", size=16)
    start = result.tilesets[0].start
    assert (start.cost, start.sheet, start.status, result.ok) == (None, False, "proved", True)


def test_a_start_that_is_larger_than_the_canvas_is_audited():
    links = [f"link{n} - {'w' if n == 5 else 's'}{n + 1}.{1 if n == 5 else 2} - s{n}.2" for n in range(1, 6)]
    system = tiles("seed - a1 - -", "first - s1.2 - a1", *links, "last - r2 - w6.1", "rod - r2 - r2")
    assert verify.audit(system, size=4).tilesets[0].start.cost == 2


def test_growth_that_is_long_but_never_repeats_is_only_checked():
    rod = tiles(
        *(f"t{n} - g{n + 1}.2 - g{n}.2" for n in range(450)), "seed - w1 - -", "first - g0.2 - w1", seed=((0, 0, 450),)
    )
    found = cheapest_start(rod)
    assert (found.cost, found.status) == (1, "checked") and "is taken to go on" in found.scope


@pytest.mark.slow
def test_a_tube_starts_when_its_first_ring_closes():
    assert nucleation_barrier(verify.load("tube")).check().value == 8


@pytest.mark.slow
@pytest.mark.parametrize("number", range(4))
def test_barriers_agree_with_a_plain_flood(number):
    assert hunt.barrier_agrees(number)


@pytest.mark.parametrize("cost", [0, 2])
def test_the_answer_calls_no_barrier_proved_that_is_only_checked(cost):
    found = replace(nucleation_barrier(system := copier([0])), cost=cost, status=Status.CHECKED, scope="400 tiles")
    told = str(verify.Result("nucleate", nucleation=(verify.Nucleation(system, found),)))
    assert "(checked: 400 tiles)" in told and "proved" not in told
