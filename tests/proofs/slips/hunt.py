"""The budget and the barrier of random small systems, against brute force.

`python -m tests.proofs.slips.hunt MINUTES [FIRST]` tries one number after another, and prints those that fail.
"""

import math
import random
import sys
from dataclasses import replace

import pytest

from benchmarks.laboratory import circuit, copier
from model.tiles.analysis import analyse
from model.tiles.repeats import Repeat
from proofs.slips.barrier import nucleation_barrier, shape_size
from proofs.slips.counting import error_budget
from tests.hunt import properties
from tests.hunt.systems import random_case, with_glues
from tests.proofs.slips import brute_force
from verify import Glue, Tile, TileSystem
from verify.api.auditing import Auditor

_MOST = 2


def with_decoys(system, chance):
    """A few more types, each like one of the set's but for a glue or two, and in other amounts."""
    singles = [tile for i, tile in enumerate(system.tiles) if i not in system.joints and tile.concentration]
    tiles = list(system.tiles)
    for number in range(chance.randint(1, 3) if singles else 0):
        glues = list((model := chance.choice(singles)).glues)
        for side in chance.sample(range(4), chance.choice([1, 2, 2])):
            glues[side] = chance.choice(system.outer_glues)[side]
        tiles.append(replace(with_glues(model, glues), name=f"decoy{number}", label=chance.choice("01")))
    return replace(system, tiles=tuple(tiles))


def framed(chance):
    """A rectangle that a random table fills, between the two arms of its seed."""
    glues, none = [Glue(name, 1) for name in "abc"[: chance.choice([2, 2, 3])]], Glue("", 0)
    inputs = [(south, west) for south in glues for west in glues if chance.random() < 0.9]
    table = [Tile(f"t{n}", chance.choice("01"), *chance.choices(glues, k=2), *pair) for n, pair in enumerate(inputs)]
    arms = {(x, 0): (chance.choice(glues), none) for x in range(1, chance.randint(3, 5))}
    arms |= {(0, y): (none, chance.choice(glues)) for y in range(1, chance.randint(3, 4))}
    posts = [Tile(f"post{n}", "s", *shown, concentration=0) for n, shown in enumerate(arms.values())]
    return TileSystem("framed", (*posts, *table), tuple((*site, n) for n, site in enumerate(arms)))


def random_system(number):
    """A small ribbon with double tiles, a circuit on a tube, a rectangle, or any system of the general hunt."""
    chance = random.Random(number)
    if number % 4 == 0:
        system = copier([chance.randrange(2) for _ in range(chance.randint(1, 2))], chance.choice([1, 1, 2]))
    elif number % 4 == 1:
        table = [(chance.randrange(2), chance.randrange(2)) for _ in range(4)]
        system = circuit([chance.randrange(2) for _ in range(chance.randint(2, 3))], table)
    elif number % 4 == 2:
        system = framed(chance)
    else:
        system = replace(random_case(number)[0], bonds=())
    return with_decoys(system, chance) if chance.random() < 0.7 else system


def budget_agrees(number):
    system = random_system(number)
    (_, growth, checks), analysis = Auditor(16).determinism(system), analyse(system)
    if checks[-1].status != "proved" or growth.assembly.tile_count == len(system.seed):
        return ["no one assembly"]
    period = length = None
    if not analysis.extent:
        if not isinstance(course := analysis.course, Repeat) or analysis.shape:
            return ["no period"]
        rounds = math.lcm(*(arm.period for arm in course.arms))
        period, length = range(course.settled + 1, course.settled + rounds + 1), course.settled + 3 * rounds + 40
    elif growth.assembly.tile_count > 60:
        return ["too large"]
    try:
        expected = brute_force.budget(system, most := _MOST * system.strengths.unit / 1e9, period, length)
    except brute_force.Clash:
        return ["rivals after a slip"]
    budget = error_budget(system)
    if expected is None:
        assert budget.order is None or budget.order * budget.unit > most + 1e-6, budget
    else:
        assert (budget.order * budget.unit, budget.constant) == pytest.approx(expected, rel=1e-4), (budget, expected)
    kind = "tube" if system.options.tube_rows else "ribbon" if period else "shape"
    return [f"budget of a {kind}{' with double tiles' * bool(system.doubles)}: order {expected and budget.order}"]


def barrier_agrees(number):
    system = random_system(number)
    most, passes = _MOST * system.strengths.unit / 1e9, shape - 1 if 0 < (shape := shape_size(system)) <= 400 else 60
    try:
        expected = brute_force.barrier(system, most, 1500, passes)
    except brute_force.Clash:
        return ["too many assemblies"]
    found = nucleation_barrier(system, steps=30_000)
    cost = math.inf if found.cost is None else found.cost * found.unit
    if found.status == "unknown":
        assert expected is None or cost <= expected + 1e-6, (found, expected)
    else:
        assert cost > most + 1e-6 if expected is None else cost == pytest.approx(expected, rel=1e-4), (found, expected)
    return [f"barrier {found.status}: {found.cost if expected is not None else 'beyond brute force'}"]


if __name__ == "__main__":
    raise SystemExit(properties.hunt(lambda number: [budget_agrees, barrier_agrees], *sys.argv[1:]))
