"""The forced count and the error distance, against brute force and against known values."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from proofs.resilience.boolean_arrays import audit_array, summary
from proofs.resilience.distance import error_distance
from proofs.resilience.forcing import forced_mismatches
from proofs.smt.cross_check import cross_checked
from proofs.smt.solver import Deadline
from tests.marks import slow
from tests.strategies import quadrant_sets, rules


def costs(system):
    """Whether a type mismatches another to its east, and to its north."""
    types = [system.tiles[i] for i in system.interior]
    east = np.array([[a.east.mismatches(b.west) for b in types] for a in types], dtype=np.int16)
    north = np.array([[a.north.mismatches(b.south) for b in types] for a in types], dtype=np.int16)
    return east, north, np.array([t.label for t in types])


def brute_forced(system):
    east, north, _ = costs(system)
    cell = np.reshape(np.array([*np.indices([len(east)] * 9, sparse=True), None], dtype=object)[:9], (3, 3))
    total = sum(
        east[cell[i, j], cell[i, j + 1]] + north[cell[j, i], cell[j + 1, i]] for i in range(3) for j in range(2)
    )
    faulty = np.broadcast_to(east[cell[1, 0], cell[1, 1]] + north[cell[0, 1], cell[1, 1]] > 0, total.shape)
    return int(total[faulty].min()) - 1 if faulty.any() else None


def brute_distance(system, radius):
    """For every south row and west column, the cheapest filling with each centre label, row by row."""
    east, north, labels = costs(system)
    lines = np.array(list(product(range(len(east)), repeat=2 * radius + 1)))
    along = east[lines[:, :-1], lines[:, 1:]].sum(axis=1)
    above = north[lines[:, None], lines[None, :]].sum(axis=2)
    columns, best = lines[north[lines[:, :-1], lines[:, 1:]].sum(axis=1) == 0], None
    for column, bottom in product(columns, np.flatnonzero(along == 0)):
        if lines[bottom, 0] != column[0]:
            continue
        cheapest = {}
        for label in set(labels):
            rows, cost = np.array([bottom]), np.array([0])
            for y in range(1, len(column)):
                allowed = np.flatnonzero(
                    (lines[:, 0] == column[y]) & ((labels[lines[:, radius]] == label) | (y != radius))
                )
                rows, cost = allowed, (cost[:, None] + above[np.ix_(rows, allowed)]).min(axis=0) + along[allowed]
            cheapest[label] = int(cost.min())
        ranked = sorted(cheapest.values())
        if len(ranked) > 1 and ranked[0] == 0:
            best = min(ranked[1], 99 if best is None else best)
    return best


@pytest.mark.slow
@settings(max_examples=40)
@given(quadrant_sets())
def test_the_solver_agrees_with_brute_force_on_arbitrary_sets(system):
    assert forced_mismatches(system, interior=True).value == brute_forced(system)
    assert error_distance(system, radius=1).value == brute_distance(system, 1)


@pytest.mark.slow
@settings(max_examples=15)
@given(quadrant_sets(most=3))
def test_the_distance_agrees_with_brute_force_at_radius_two(system):
    assert error_distance(system, radius=2).value == brute_distance(system, 2)


@pytest.mark.slow
@settings(max_examples=20)
@given(rules(((2, 2, 2),)), st.randoms(use_true_random=False))
def test_the_solver_agrees_with_brute_force_on_parts_of_compact_sets(rule, chance):
    system = verify.tileset(rule, tiles="all")
    dropped = chance.sample(system.interior, 3)
    system = replace(system, tiles=tuple(t for i, t in enumerate(system.tiles) if i not in dropped))
    assert forced_mismatches(system, interior=True).value == brute_forced(system)
    assert error_distance(system, radius=1).value == brute_distance(system, 1)


@pytest.mark.slow
@given(rules(), st.sampled_from(["all", "closed"]))
def test_a_compact_set_forces_at_least_one(rule, which):
    assert forced_mismatches(verify.tileset(rule, tiles=which)).value >= 1


@pytest.mark.parametrize("name", ["triangle", "carpet", "w"])
@pytest.mark.parametrize("which", ["all", "closed", "seen"])
def test_the_papers_sets_force_none_when_plain_and_one_when_compact(name, which):
    assert [forced_mismatches(verify.tileset(name, s, tiles=which)).value for s in ("plain", "compact")] == [0, 1]


@pytest.mark.parametrize(
    ("name", "scheme", "interior", "distance"),
    [
        ("triangle", "plain", 8, 1),
        ("triangle", "compact", 8, 2),
        ("triangle", "compact:3x2", 16, 3),
        slow("triangle", "compact:3x3", 32, 3),
        slow("carpet", "compact", 27, 2),
        slow("carpet", "compact:3x2", 81, 3),
    ],
)
def test_known_distances(name, scheme, interior, distance):
    system = verify.tileset(name, scheme)
    assert [error_distance(system, radius).value for radius in (2, 3)] == [distance] * 2
    assert (len(system.interior), forced_mismatches(system).value) == (interior, int(scheme != "plain"))


def test_one_altered_glue_loses_the_forcing():
    system = verify.tileset("triangle")
    tile = system.tiles[-1]
    other = next(t.south for t in system.tiles[3:] if t.south != tile.south)
    result = verify.audit(replace(system, tiles=(*system.tiles[:-1], replace(tile, south=other))), require_forced=1)
    check = result.tilesets[0].check("required-forced")
    assert (check.status, len(check.counterexample.patches[0].mismatches())) == ("refuted", 1)


def test_a_wider_patch_can_see_more_forced_mismatches():
    system = verify.tileset("triangle", "snake:2")
    assert [forced_mismatches(system, interior=True, radius=radius).value for radius in (1, 2)] == [0, 1]


def test_mirroring_changes_neither_count():
    system = verify.tileset("triangle", "compact:3x2").mirrored(True, True)
    assert (forced_mismatches(system).value, error_distance(system).value) == (1, 3)


def test_no_time_means_no_value():
    system = verify.tileset("triangle")
    checks = forced_mismatches(system, deadline=Deadline(0)), error_distance(system, 2, Deadline(0))
    assert [(check.status, check.value) for check in checks] == [("unknown", None)] * 2


def test_cvc5_confirms_both_bounds_of_each_count():
    system = verify.tileset("carpet")
    for check in (forced_mismatches(system), error_distance(system)):
        assert [each.expected for each in check.obligations] == ["unsat", "sat"]
        assert cross_checked(check, 60).status == "proved"


def test_boolean_arrays_are_tabulated_and_one_failure_refutes_the_family():
    audits = [audit_array(6, 6, 60), audit_array(6, 8, 60)]
    assert [(r["overlay_2x2_interior_types"], r["overlay_2x2_forced"], r["distance_3"]) for r, _ in audits] == [
        (16, 1, "overlay:2x2"),
        (16, 1, "overlay:3x2"),
    ]
    assert summary(audits).status == "proved"
    weak = verify.audit(verify.boolean_array(6, 6), require_forced=1).tilesets[0].check("required-forced")
    assert summary([*audits, (audits[0][0], weak)]).status == "refuted"
