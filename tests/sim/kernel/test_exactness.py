"""The simulator against the kTAM solved as a Markov chain, written here from its definition."""

import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats
from scipy.sparse.linalg import expm_multiply

from model.tiles.assembly import Box
from model.tiles.system import NULL, STEPS, Glue, Tile, TileSystem
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator

a, b, c, strong = Glue("a", 1), Glue("b", 1), Glue("c", 0.7), Glue("s", 2)

# Rings of bonds, and bridges whose loss would split the assembly.
RINGS = TileSystem(
    "rings",
    (Tile("seed", "s", a, a, concentration=0), Tile("A", "A", a, a, a, a), Tile("B", "B", b, a, a, b, 0.5)),
)
# Unequal concentrations, a fractional strength, an extra bond and a strong one.
UNEVEN = TileSystem(
    "uneven",
    (
        Tile("seed", "s", a, strong, concentration=0),
        Tile("X", "X", c, NULL, NULL, strong, 0.3),
        Tile("A", "A", NULL, a, a, b, 2),
        Tile("B", "B", b, c, c, a, 0.6),
        Tile("C", "C", a, b, a, a, 0.1),
        Tile("D", "D", a, b, b, b),
    ),
    bonds=((b, c, 0.4),),
)
# Two seed tiles that are not bonded to each other.
TWO_SEEDS = TileSystem(
    "two seeds",
    (Tile("seed", "s", a, NULL, concentration=0), Tile("A", "A", NULL, a, a, a)),
    seed=((0, 0, 0), (2, 0, 0)),
)


def strength(system, tile, side, other):
    own, met = system.tiles[tile].glues[side], system.tiles[other].glues[side ^ 2]
    if own == met:
        return own.strength
    return next((s for one, two, s in system.bonds if {one, two} == {own, met}), 0)


def bonds_at(system, state, site, tile):
    near = [(side, (site[0] + dx, site[1] + dy)) for side, (dx, dy) in enumerate(STEPS)]
    found = {at: strength(system, tile, side, state[at]) for side, at in near if at in state}
    return {at: value for at, value in found.items() if value}


def moves(system, state, size, conditions):
    seeds = [(x, y) for x, y, _ in system.seed]
    graph = nx.path_graph(seeds)
    graph.add_edges_from((s, at) for s, tile in state.items() for at in bonds_at(system, state, s, tile))
    cuts = set(nx.articulation_points(graph))
    for site in np.ndindex(size, size):
        if site not in state:
            for index, tile in enumerate(system.tiles):
                if tile.concentration and bonds_at(system, state, site, index):
                    yield {**state, site: index}, tile.concentration * math.exp(-conditions.gmc)
        elif site not in seeds and site not in cuts:
            total = sum(bonds_at(system, state, site, state[site]).values())
            yield {s: t for s, t in state.items() if s != site}, math.exp(-total * conditions.gse)


def generator(system, size, conditions, absorbing=math.inf):
    states = [frozenset(((x, y), tile) for x, y, tile in system.seed)]
    numbers, entries = {states[0]: 0}, []
    for i, state in enumerate(states):
        for after, rate in moves(system, dict(state), size, conditions) if len(state) < absorbing else ():
            key = frozenset(after.items())
            if key not in numbers:
                numbers[key] = len(states)
                states.append(key)
            entries += [(i, numbers[key], rate), (i, i, -rate)]
    rows, columns, rates = zip(*entries, strict=True)
    return states, sparse.csr_array((rates, (rows, columns)), shape=(len(states),) * 2)


def simulate(system, size, conditions, runs):
    simulator = Simulator(system, Box(0, 0, size, size))
    return [simulator.run(conditions, seed) for seed in range(runs)]


def p_value(states, probabilities, ends):
    seen = Counter(
        frozenset(((x, y), int(t)) for (y, x), t in np.ndenumerate(end.assembly.grid) if t >= 0) for end in ends
    )
    assert set(seen) <= set(states)
    observed, expected = [0], [0.0]
    for i in np.argsort(-probabilities):  # rare states are pooled
        if expected[-1] >= 20:
            observed.append(0)
            expected.append(0.0)
        observed[-1] += seen[states[i]]
        expected[-1] += probabilities[i] * len(ends)
    observed[-2:], expected[-2:] = [sum(observed[-2:])], [sum(expected[-2:])]
    return stats.chisquare(observed, np.array(expected) * len(ends) / sum(expected)).pvalue


def within_error(samples, expected):
    return abs(np.mean(samples) - expected) < 4 * stats.sem(samples)


CASES = [(RINGS, 3, 2.0, 3.6), (UNEVEN, 2, 2.2, 4.0), (TWO_SEEDS, 3, 1.5, 2.8)]


@pytest.mark.parametrize(("system", "size", "gse", "gmc"), CASES, ids=lambda v: getattr(v, "name", v))
def test_the_state_at_a_fixed_time_has_the_exact_distribution(system, size, gse, gmc):
    duration = 6 * math.exp(gmc)
    conditions = Conditions(gse, gmc, rate_constant=1, max_tiles=1000, max_time=duration)
    states, q = generator(system, size, conditions)
    course = expm_multiply(q.T, np.eye(1, len(states))[0], start=0, stop=duration, num=400)
    ends = simulate(system, size, conditions, 6000)

    assert p_value(states, course[-1], ends) > 1e-3
    events = (course @ -q.diagonal()).tolist()
    assert within_error([end.events for end in ends], duration * (sum(events) - (events[0] + events[-1]) / 2) / 399)


def test_the_comparison_notices_a_slightly_wrong_bond_energy():
    duration = 6 * math.exp(4.0)
    states, q = generator(UNEVEN, 2, Conditions(2.2, 4.0))
    exact = expm_multiply(q.T * duration, np.eye(1, len(states))[0])
    ends = simulate(UNEVEN, 2, Conditions(2.3, 4.0, 1, max_tiles=1000, max_time=duration), 6000)
    assert p_value(states, exact, ends) < 1e-3


def test_a_run_stops_exactly_when_it_first_reaches_its_size():
    conditions = Conditions(2.0, 3.6, rate_constant=1, max_tiles=7)
    states, q = generator(RINGS, 3, conditions, absorbing=7)
    live = np.array([len(state) < 7 for state in states])
    dwell = sparse.linalg.spsolve(-q[live][:, live].T.tocsc(), np.eye(1, live.sum())[0])
    ends = simulate(RINGS, 3, conditions, 4000)

    assert within_error([end.time for end in ends], dwell.sum())
    assert p_value(states, np.where(live, 0, dwell @ q[live]), ends) > 1e-3
