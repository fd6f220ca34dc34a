"""The helix, direct counting and splitting, against a front that is small enough to solve."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import sparse, stats

import verify
from model.schemes.sheet import Sheet, sheet
from model.tiles.matching import matching_of
from sim.runs.conditions import Conditions
from sim.runs.exchanges import exchange_errors
from sim.runs.steady_front import SteadyFront
from sim.runs.stretches import StretchRun
from sim.sweeps.front_rates import estimate
from tests.marks import slow
from tests.strategies import tiles

# Each column copies its bit north, and any two tiles bond side by side. On a helix of width 2, site n has n - 1 to
# its west and n - 2 to its south.
COPIERS = tiles("0 a1 h1 a1 h1", "1 b1 h1 b1 h1")
BITS = np.arange(2, dtype=np.int32)
COPYING = Sheet(
    COPIERS, 1, BITS, np.ones(2, bool), ((0, -1),), {(0,): 0, (1,): 1}.get, True, matching_of(COPIERS).classes,
    BITS[:, None, None], (False, False), COPIERS,
)  # fmt: skip
GSE, GMC = 8.0, 14.0  # errors are so rare that pairs, which go on healing behind the window, hardly count
WINDOW, BURIED = 12, 8  # the front returns past so many tiles less than once in a thousand times
MOST_MISSING = 3  # bonds; states that lack more are rarer than that too


def bonded(sites, n, bit):
    side_by_side = [m for m in (n - 1, n + 1) if 0 <= m < len(sites) and sites[m] is not None]
    return side_by_side + [m for m in (n - 2, n + 2) if 0 <= m < len(sites) and sites[m] == bit]


def connected(sites):
    reached = [0, 1]
    for n in reached:
        reached += [m for m in bonded(sites, n, sites[n]) if m not in reached]
    return len(reached) == sum(site is not None for site in sites)


def missing_bonds(sites):
    return sum(
        (sites[n - 1] is None) + (sites[n - 2] != bit) for n, bit in enumerate(sites) if n > 1 and bit is not None
    )


def moves(sites):
    for n in range(2, len(sites)):
        if sites[n] is None:
            yield from (((*sites[:n], bit, *sites[n + 1 :]), 1) for bit in (0, 1) if bonded(sites, n, bit))
        elif connected(after := (*sites[:n], None, *sites[n + 1 :])):
            yield after, math.exp(GMC - GSE * len(bonded(sites, n, sites[n])))


@cache
def solved():
    """Faults per site, and sites per unit of time. A state is two fixed sites, both 0 by symmetry, and a window."""
    states = [(0, 0, *[None] * WINDOW)]
    numbers, entries, gains = {states[0]: 0}, [], []
    for i, state in enumerate(states):
        gains.append(np.zeros(2))
        for after, rate in moves(state):
            if missing_bonds(after) > MOST_MISSING:
                continue
            while None not in after[2 : 2 + BURIED]:
                flipped = after[2]
                gains[i] += (rate * flipped, rate)
                after = (*(s if s is None or n % 2 == 0 else s ^ flipped for n, s in enumerate(after[1:])), None)
            if after not in numbers:
                numbers[after] = len(states)
                states.append(after)
            entries += [(numbers[after], i, rate), (i, i, -rate)]
    rows, columns, rates = zip(*entries, strict=True)
    q = sparse.csc_array((rates, (rows, columns)))
    usual = numbers[(0, 0, *[0] * (BURIED - 1), *[None] * (WINDOW - BURIED + 1))]
    others = np.arange(len(states)) != usual
    chances = np.ones(len(states))
    chances[others] = sparse.linalg.spsolve(q[others][:, others], -q[others][:, [usual]].toarray().ravel())
    faults, sites = chances @ np.array(gains) / chances.sum()
    return faults / sites, sites


def stretches(front, conditions, count, rows, factors=(), engine="fast", first_seed=0):
    runs = (StretchRun(front, conditions, rows, first_seed + seed, factors, engine) for seed in range(count))
    return [run.stretch() for run in runs if run.go(math.inf, None)]


@pytest.mark.slow
@pytest.mark.parametrize(("factors", "engine"), [((), "fast"), ((), "exact"), ((4,), "fast"), ((2, 5), "fast")])
def test_direct_counting_and_splitting_give_the_rate_of_a_front_solved_exactly(factors, engine):
    conditions, (faults, speed) = Conditions(GSE, GMC), solved()
    found = stretches(SteadyFront(COPYING, 2), conditions, 60, 12_000 if factors else 24_000, factors, engine)
    rates = [each.faults / each.cells for each in found]
    assert {each.engine for each in found} == {engine}
    assert abs(np.mean(rates) - faults) < 3.5 * stats.sem(rates) < 0.05 * faults
    assert sum(s.cells for s in found) / sum(s.time for s in found) == pytest.approx(
        speed * conditions.attach_rate, 0.01
    )


def front_of(scheme, width, name="triangle"):
    rule = verify.load(name)
    return SteadyFront(sheet(verify.tileset(rule, scheme), rule), width)


@pytest.mark.slow
@pytest.mark.parametrize("factors", [(), (2, 3)])
def test_intervals_cover_the_rate_although_errors_come_in_bursts(factors):
    found = stretches(front_of("compact", 8), Conditions(4.6, 8.9), 16 * 50, 60, factors)
    for kind in ("mismatches", "faults"):
        truth = estimate(found, kind, factors).value
        intervals = [estimate(found[start : start + 16], kind, factors, burst=3) for start in range(0, len(found), 16)]
        assert sum(each.low <= truth <= each.high for each in intervals) >= 44
        assert np.median([each.high for each in intervals]) < 2 * truth


@pytest.mark.slow
@pytest.mark.parametrize(("scheme", "factors"), [("compact", (3, 2)), ("compact:3x2", (2, 3, 2)), ("snake:2", (2, 2))])
def test_splitting_agrees_with_direct_counting(scheme, factors):
    front, conditions = front_of(scheme, 8), Conditions(4.8, 9.1)
    direct, split = (
        stretches(front, conditions, 40, 5000),
        stretches(front, conditions, 40, 1500, factors, first_seed=99),
    )
    for kind in ("mismatches", "faults"):
        rates = [[getattr(each, kind) / each.cells for each in found] for found in (direct, split)]
        assert stats.ttest_ind(*rates, equal_var=False).pvalue > 1e-3
        assert max(map(stats.sem, rates)) < 0.15 * np.mean(rates[0])


@pytest.mark.parametrize(
    ("scheme", "gse", "sites", "mismatches", "faults"),
    [("plain", 4.9, 99_616, 3654, 2916), slow("plain", 6.9, 99_616, 478, 393), slow("compact", 4.9, 299_616, 491, 268)],
)
def test_the_counts_are_those_of_an_independent_simulator(scheme, gse, sites, mismatches, faults):
    found = stretches(front_of(scheme, 32), Conditions(gse, 2 * gse - 0.1), 16, 1000)
    for kind, count in (("mismatches", mismatches), ("faults", faults)):
        # Errors come up to three at a time, and our own count has noise too.
        assert abs(estimate(found, kind, ()).value * sites - count) < 3.5 * math.sqrt(3 * count * (1 + sites / 512_000))


@pytest.mark.parametrize("factors", [(), (3, 2)])
def test_a_stretch_is_the_same_whether_or_not_the_rule_had_to_be_looked_up(factors):
    front = front_of("snake:2", 8, "carpet")
    first, second = (replace(stretches(front, Conditions(4.8, 9.1), 1, 3000, factors)[0], wall_seconds=0) for _ in "12")
    assert first == second
    assert first.faults > 0


def test_memory_does_not_depend_on_the_length_of_a_stretch():
    front, conditions = front_of("plain", 32), Conditions(6, 11.9)
    short, long = (StretchRun(front, conditions, rows, 0, (), "fast") for rows in (10, 10**9))
    assert short.board.sites.nbytes == long.board.sites.nbytes < 200_000


def test_exchanged_tiles_are_the_defects_of_one_site():
    mismatches, faults = exchange_errors(front_of("compact:3x2", 8).sheet, 12)
    assert (mismatches * math.exp(24), faults * math.exp(36)) == pytest.approx((2, 6), rel=1e-3)
