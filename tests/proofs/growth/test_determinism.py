from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from model.growth.sequence import grow
from model.tiles.assembly import Box
from model.tiles.system import STEPS
from proofs.growth.determinism import local_determinism
from proofs.growth.uniqueness import unique_result
from proofs.resilience.block_inputs import needs_both_inputs
from proofs.smt.solver import Deadline
from tests.strategies import tiles
from verify.api.auditing import Auditor

FRAME = ("seed y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -")


def verdicts(system, **options):
    return Auditor(**options).determinism(system)


def results(system, size):
    """Every terminal assembly in the box, by trying every order of growth."""
    seen, ends, pending = set(), set(), [frozenset({((0, 0), 0)})]
    while pending:
        state = pending.pop()
        placed, after = dict(state), []
        for x, y in {(x, y) for x in range(size) for y in range(size)} - set(placed):
            for index, tile in enumerate(system.tiles):
                near = [(side, placed.get((x + dx, y + dy))) for side, (dx, dy) in enumerate(STEPS)]
                glues = [(tile.glues[s], system.tiles[t].glues[s ^ 2]) for s, t in near if t is not None]
                if sum(own.strength for own, met in glues if own == met) >= 2:
                    after.append(state | {((x, y), index)})
        ends |= set() if after else {state}
        pending += set(after) - seen
        seen.update(after)
        if len(ends) > 1:
            break
    return ends


@settings(max_examples=300)
@given(st.lists(st.tuples(*[st.sampled_from(["-", "a1", "a1", "b1", "c2", "d2"])] * 4), min_size=1, max_size=4))
def test_uniqueness_agrees_with_trying_every_order(rows):
    system = tiles("seed c2 d2 - -", *(f"t{i} {' '.join(row)}" for i, row in enumerate(rows)))
    growth = grow(system, Box(0, 0, 3, 3))
    check = unique_result(growth, local_determinism(growth), None, Deadline())
    assert (check.status == "refuted") == (len(results(system, 3)) > 1)


def test_rivals_are_named_with_their_site_and_both_results_are_shown():
    _, local, unique = verdicts(tiles(*FRAME, "A a1 a1 a1 a1", "B b1 b1 a1 a1"))
    assert (local.status, local.counterexample.site, local.counterexample.values["tiles"]) == (
        "refuted",
        (1, 1),
        ["A", "B"],
    )
    assert [patch.tile_at(1, 1).name for patch in unique.counterexample.patches] == ["A", "B"]


def test_binding_too_strongly_fails_local_determinism_but_not_uniqueness():
    _, local, unique = verdicts(tiles("seed y3 x2 - -", "X a1 x2 - x2", "Y y3 a1 y3 -", "A a1 a1 a1 a1"))
    assert (local.status, local.counterexample.values["strength"]) == ("refuted", 3)
    assert (unique.status, unique.scope) == ("proved", "the whole quadrant")


def test_a_race_that_the_first_order_of_growth_hides_is_found():
    # R can take the site east of the seed, but only from the end of a path that has to get there first.
    race = tiles("seed p2 a2 - -", "A - - - a2", "P - q2 p2 -", "Q - - r2 q2", "R r2 - - -")
    _, _, unique = verdicts(race)
    assert (unique.status, unique.counterexample.site, unique.counterexample.values["tiles"]) == (
        "refuted",
        (1, 0),
        ["A", "R"],
    )


def test_a_finite_assembly_is_decided_exactly_even_beyond_the_canvas():
    rod = tiles("t0 - g0_2 - -", *(f"t{i} - g{i}_2 - g{i - 1}_2" for i in range(1, 200)))
    _, local, unique = verdicts(rod)
    assert (local.status, unique.status) == ("proved", "proved")
    assert "200 tiles" in unique.scope


def test_an_infinite_assembly_that_is_not_rectilinear_is_only_checked():
    form, local, unique = verdicts(verify.tileset("triangle", "snake:2"), size=20)
    assert (form.status, local.status, unique.status) == ("not-applicable", "checked", "checked")
    assert "20x20" in local.scope


@pytest.mark.slow
def test_a_rival_far_beyond_the_canvas_is_never_proved_away():
    axis = [f"X{i} {'b1' if i == 99 else 'a1'} x{i + 1}_2 - x{i}_2" for i in range(100)]
    system = tiles("seed y2 x0_2 - -", *axis, "Y y2 a1 y2 -", "A a1 a1 a1 a1", "B a1 a1 b1 a1", "C a1 a1 b1 a1")
    assert [check.status for check in verdicts(system)[1:]] == ["refuted", "refuted"]
    assert [check.status for check in verdicts(system, size=128)[1:]] == ["refuted", "refuted"]


def test_unused_tiles_lonely_glues_and_stalls_are_listed():
    system = tiles(*FRAME, "A b1 a1 a1 a1", "U - - u1 u1")
    found = Auditor(slips=False).audit(system, system).inventory
    assert (found.direction, found.never_placed, found.stalls[0]) == ("north-east", ("U",), (1, 2))
    assert found.unpartnered_glues == ("b (north)", "u (south)", "u (west)")


@pytest.mark.parametrize("scheme", ["snake:2", "snake:4", "snake:6", "proofread:3"])
def test_no_block_grows_from_one_input_side(scheme):
    assert needs_both_inputs(verify.tileset("triangle", scheme)).status == "proved"


def test_a_block_glued_too_firmly_does_grow_from_one_side():
    system = verify.tileset("triangle", "proofread:2")

    def firm(glue):
        return glue._replace(strength=2) if glue.colour.startswith("b") else glue

    strong = (verify.Tile(t.name, t.label, *map(firm, t.glues), role=t.role) for t in system.tiles[12:])
    check = needs_both_inputs(replace(system, tiles=(*system.tiles[:12], *strong)))
    assert (check.status, "fills" in check.detail) == ("refuted", True)
