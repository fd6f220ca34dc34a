"""The kernels against the kTAM solved as a Markov chain."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.sparse.linalg import expm_multiply

from model.tiles.assembly import Box
from model.tiles.canvases import Canvas, Torus
from model.tiles.system import NULL, Double, Glue, Tile, TileSystem
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator
from tests.marks import slow
from tests.sim.kernel.chains import Chain, p_value, within_error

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
# A horizontal and a vertical double tile, and a single one.
DOUBLES = TileSystem(
    "doubles",
    (
        Tile("seed", "s", a, a, concentration=0),
        Tile("A", "A", a, a, a, a, 0.5),
        Tile("W", "W", a, Glue("j", 1), a, a),
        Tile("E", "E", b, b, a, Glue("j", 1)),
        Tile("N", "N", NULL, a, Glue("k", 1), a, 0.7),
        Tile("S", "S", Glue("k", 1), NULL, a, b, 0.7),
    ),
    doubles=(Double(2, 3), Double(4, 5, vertical=True)),
)
ONE_TYPE = replace(RINGS, name="one type", tiles=RINGS.tiles[:2])
# A strong floor, and tiles that need two bonds to stay: they nucleate on it in pairs.
FACET = TileSystem(
    "facet",
    (
        Tile("floor", "f", a, concentration=0),
        Tile("A", "A", b, Glue("x", 1), a, Glue("y", 1)),
        Tile("B", "B", NULL, Glue("y", 1), a, Glue("x", 1), 0.8),
        Tile("C", "C", NULL, Glue("z", 1), b, Glue("z", 1), 0.6),
    ),
    seed=((0, 0, 0), (1, 0, 0), (2, 0, 0)),
)
WALL = Tile("wall", "w", NULL, a, NULL, a, concentration=0)
# Weak tiles that hang on each other in a row, and are there a third of the time. The last has nothing to offer.
CHAINS = TileSystem(
    "chains", (WALL, *(Tile(f"A{n}", "A", NULL, a if n else NULL, NULL, a, 1 - n / 20) for n in range(10)))
)
# The same with double tiles, which hang by either half, and on which singles and other doubles hang in turn.
HALVES = [(Tile(f"W{n}", "W", NULL, b, NULL, a), Tile(f"E{n}", "E", NULL, a, NULL, b)) for n in range(5)]
DOUBLE_CHAINS = TileSystem(
    "double chains",
    (WALL, Tile("A", "A", NULL, a, NULL, a), *(half for halves in HALVES for half in halves)),
    doubles=tuple(Double(n, n + 1) for n in range(2, 12, 2)),
)
BETWEEN_WALLS = replace(DOUBLE_CHAINS, name="doubles between walls", seed=((0, 0, 0), (6, 0, 0)))
# One site between two walls, where most of what comes hangs by one bond.
HOLE = TileSystem(
    "hole",
    (
        WALL,
        Tile("both", "b", NULL, a, NULL, a, 0.3),
        *(Tile(f"W{n}", "W", NULL, NULL, NULL, a) for n in range(16)),
        *(Tile(f"E{n}", "E", NULL, a, NULL, NULL, 0.5) for n in range(16)),
    ),
    seed=((0, 0, 0), (2, 0, 0)),
)
# The same with many types that fill it, so that the longer it stays open, the likelier it is to be blocked.
BUSY_HOLE = replace(
    HOLE, name="busy hole", tiles=(*HOLE.tiles, *(Tile(f"B{n}", "b", NULL, a, NULL, a) for n in range(10)))
)
KERNELS = ["exact", "general"]


def simulate(system, canvas, conditions, runs, kernel):
    simulator = Simulator(system, canvas)
    if kernel == "general":
        return [
            simulator.finish(simulator.on_board(conditions, s, False), conditions, None, "exact") for s in range(runs)
        ]
    engine = "fast" if kernel == "hiding" else "exact"
    assert simulator.engine_for(conditions, engine) == engine
    return [simulator.run(conditions, seed, engine=engine) for seed in range(runs)]


def square(size):
    return Canvas(Box(0, 0, size, size))


def for_a_while(gse, gmc, fission="off", waits=6):
    return Conditions(gse, gmc, rate_constant=1, max_tiles=1000, max_time=waits * math.exp(gmc), fission=fission)


def assert_exact_at_a_fixed_time(chain, ends):
    states, q = chain.generator()
    duration = chain.conditions.max_time
    course = expm_multiply(q.T, np.eye(1, len(states))[0], start=0, stop=duration, num=400)
    assert p_value(states, course[-1], ends) > 1e-3
    events = (course @ -q.diagonal()).tolist()
    assert within_error([end.events for end in ends], duration * (sum(events) - (events[0] + events[-1]) / 2) / 399)


def name(value):
    return getattr(value, "name", value)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(
    ("system", "size", "gse", "gmc"),
    [slow(RINGS, 3, 2.0, 3.6), (UNEVEN, 2, 2.2, 4.0), slow(TWO_SEEDS, 3, 1.5, 2.8)],
    ids=name,
)
def test_the_state_at_a_fixed_time_has_the_exact_distribution(system, size, gse, gmc, kernel):
    conditions = for_a_while(gse, gmc)
    ends = simulate(system, square(size), conditions, 6000, kernel)
    assert_exact_at_a_fixed_time(Chain(system, size, size, conditions), ends)


@pytest.mark.slow
@pytest.mark.parametrize("fission", ["off", "keep-seeded", "keep-largest", "chunk"])
@pytest.mark.parametrize(("system", "width", "height"), [(ONE_TYPE, 3, 3), (DOUBLES, 3, 2)], ids=name)
def test_double_tiles_and_each_kind_of_fission_are_exact(system, width, height, fission):
    conditions = for_a_while(1.6, 2.2, fission)
    ends = simulate(system, Canvas(Box(0, 0, width, height)), conditions, 4000, "general")
    assert_exact_at_a_fixed_time(Chain(system, width, height, conditions), ends)


@pytest.mark.slow
@pytest.mark.parametrize("fission", ["off", "chunk"])
def test_a_torus_is_exact(fission):
    conditions = for_a_while(1.2, 2.4, fission)
    ends = simulate(ONE_TYPE, Torus(Box(0, 0, 3, 3)), conditions, 4000, "general")
    assert_exact_at_a_fixed_time(Chain(ONE_TYPE, 3, 3, conditions, wrap=True), ends)


@pytest.mark.slow
@pytest.mark.parametrize("fission", ["off", "keep-seeded"])
@pytest.mark.parametrize(("system", "gse", "gmc"), [(FACET, 4.0, 7.5), (DOUBLES, 3.5, 6.6)], ids=name)
def test_leaving_weak_tiles_undrawn_keeps_the_distribution(system, gse, gmc, fission):
    conditions = for_a_while(gse, gmc, fission, waits=12)
    states, q = Chain(system, 3, 2, conditions).generator()
    exact = linalg.expm(q.T.toarray() * conditions.max_time)[:, 0]
    ends = simulate(system, Canvas(Box(0, 0, 3, 2)), conditions, 12_000, "hiding")
    assert p_value(states, exact, ends) > 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("fission", ["off", "keep-seeded"])
@pytest.mark.parametrize(
    ("system", "width", "waits"),
    [(CHAINS, 4, 0.1), (CHAINS, 4, 1), (HOLE, 3, 2), (BUSY_HOLE, 3, 0.3), (DOUBLE_CHAINS, 6, 1), (BETWEEN_WALLS, 7, 1)],
    ids=name,
)
def test_plentiful_weak_tiles_keep_the_distribution_in_a_chain_and_in_a_hole(system, width, waits, fission):
    conditions = for_a_while(1.5, 4.6, fission, waits)
    states, q = Chain(system, width, 1, conditions).generator()
    exact = expm_multiply(q.T * conditions.max_time, np.eye(1, len(states))[0])
    ends = simulate(system, Canvas(Box(0, 0, width, 1)), conditions, 6000, "hiding")
    assert p_value(states, exact, ends) > 1e-3
    sizes = np.array([len(state) for state in states])
    assert within_error([end.assembly.tile_count for end in ends], exact @ sizes)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "concentration"), [(20, 0.5), (70, 0.5), (70, 0.005)])
def test_each_of_many_rivals_for_a_site_wins_by_its_concentration(count, concentration):
    """A short list of rivals is kept. A long one is sampled if it is much of the supply, and else read through."""
    rivals = [Tile(f"R{n}", "R", NULL, strong, NULL, a, concentration * (1 + n % 2)) for n in range(count)]
    weak = [Tile(f"W{n}", "W", NULL, NULL, NULL, a) for n in range(12)]
    walls = (WALL, Tile("other", "o", NULL, NULL, NULL, strong, concentration=0))
    system = TileSystem("rivals", (*walls, *rivals, *weak), seed=((0, 0, 0), (2, 0, 1)))
    conditions = for_a_while(8, 14, waits=40)
    ends = simulate(system, Canvas(Box(0, 0, 3, 1)), conditions, 3000, "hiding")
    states = [frozenset({((0, 0), 0), ((2, 0), 1), ((1, 0), 2 + n)}) for n in range(count)]
    shares = np.array([rival.concentration for rival in rivals])
    assert p_value(states, shares / shares.sum(), [end for end in ends if end.assembly.grid[0, 1] >= 2]) > 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("kernel", KERNELS)
def test_the_comparison_notices_a_slightly_wrong_bond_energy(kernel):
    states, q = Chain(UNEVEN, 2, 2, Conditions(2.2, 4.0)).generator()
    exact = expm_multiply(q.T * 6 * math.exp(4.0), np.eye(1, len(states))[0])
    assert p_value(states, exact, simulate(UNEVEN, square(2), for_a_while(2.3, 4.0), 6000, kernel)) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("kernel", KERNELS)
def test_a_run_stops_exactly_when_it_first_reaches_its_size(kernel):
    conditions = Conditions(2.0, 3.6, rate_constant=1, max_tiles=7)
    states, q = Chain(RINGS, 3, 3, conditions).generator(absorbing=7)
    live = np.array([len(state) < 7 for state in states])
    dwell = sparse.linalg.spsolve(-q[live][:, live].T.tocsc(), np.eye(1, live.sum())[0])
    ends = simulate(RINGS, square(3), conditions, 4000, kernel)

    assert within_error([end.time for end in ends], dwell.sum())
    assert p_value(states, np.where(live, 0, dwell @ q[live]), ends) > 1e-3
