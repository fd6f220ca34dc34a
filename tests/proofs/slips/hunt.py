"""The order and the barrier of random sound sets with a few random types added, against a plain flood.

`python -m tests.proofs.slips.hunt MINUTES [FIRST]` tries one number after another, and prints those that fail.
"""

import math
import random
import sys
from functools import partial
from itertools import count
from unittest import mock

from benchmarks.laboratory import random_set
from proofs.slips.barrier import nucleation_barrier
from proofs.slips.counting import error_budget
from proofs.slips.defects import SlipSearch
from tests.hunt import properties
from tests.proofs.slips import brute_force


def _lowest(flood, most):
    """What a flood finds up to the greatest height, from `most` down, at which it does not drown; and that height."""
    for height in range(most, -1, -1):
        try:
            return flood(height), height
        except brute_force.Drowned:
            continue
    return None, -1


def by_the_flood_alone(system, **options):
    """A defect that comes in turn would hide one as low that the flood misses, and the flood is the proof."""
    with mock.patch.object(SlipSearch, "in_turn", return_value=()):
        return error_budget(system, **options)


def order_agrees(number):
    """Every number gives a set with one result, and so an assertion."""
    system, kind, rounds = random_set(number)
    expected, searched = _lowest(lambda most: brute_force.order(system, most, *rounds, limit=6_000), 3)
    assert searched >= 0
    for budget in (by_the_flood_alone(system, steps=300_000), error_budget(system, steps=300_000)):
        found = math.inf if budget.order is None else budget.order
        if expected is None:
            assert found > searched or budget.status == "unknown", (budget, searched)
        elif budget.status == "proved":
            assert found == expected, (budget, expected)
        else:
            assert (budget.least or math.inf) <= expected, (budget, expected)
            assert expected <= found or not budget.defects, (budget, expected)
    return [f"order of {kind}, {budget.status}: {f'above {searched}' if expected is None else expected}"]


def barrier_agrees(number):
    """Shapes are left out, since their goal is not a size that a plain flood knows; so are sets that drown it."""
    for draw in count():
        system, kind, _ = random_set(random.Random(f"{number} {draw}").randrange(10**6))
        if "shape" not in kind:
            expected, searched = _lowest(partial(brute_force.barrier, system, passes=40, limit=3_000), 3)
            if searched >= 0:
                break
    found = nucleation_barrier(system, steps=60_000)
    cost = math.inf if found.cost is None else found.cost
    if found.status == "unknown":
        assert expected is None or cost <= expected <= (found.at_most or math.inf), (found, expected)
        assert expected is not None or (found.at_most or math.inf) > searched, (found, searched)
    else:
        assert cost > searched if expected is None else cost == expected, (found, expected, searched)
    return [f"barrier {found.status}: {f'above {searched}' if expected is None else expected}"]


if __name__ == "__main__":
    raise SystemExit(
        properties.hunt(lambda number: [order_agrees, barrier_agrees][: 1 + (number % 3 == 0)], *sys.argv[1:])
    )
