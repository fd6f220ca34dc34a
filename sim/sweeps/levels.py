"""Choosing the factors of splitting, in a trial that the estimate never uses."""

import threading

from sim.kernel.machine.clock import clock
from sim.runs.conditions import Conditions
from sim.runs.stretches import Geometry, StretchRun

_STEPS, _MOST_ROUNDS = 500_000, 80
_ENOUGH = 200  # arrivals at a level, after which its factor is known well enough
_MOST_COPIES = 100_000
_STRETCH_STEPS = 2_000_000


def plan(
    front: Geometry,
    conditions: Conditions,
    levels: int,
    seed: int,
    engine: str,
    seconds: float,
    stop: threading.Event | None,
) -> tuple[tuple[int, ...], int]:
    """Factors with which each level takes about as much work as the one below, and the rows for one stretch."""
    factors, most = (1,) * levels, [*[min(front.most_factor, _MOST_COPIES)] * (levels - 1), _MOST_COPIES]
    run = StretchRun(front, conditions, 2**40, seed, factors, engine)
    work, entries, trials = (run.front[name] for name in ("work", "entries", "trials"))
    run.go(1, stop)
    end, start = clock() + seconds, int(run.front["frozen"])
    for round_ in range(round(_MOST_ROUNDS / front.effort)):
        run.go(front.effort * _STEPS, stop)
        # A unit of work at one level leads to entries / work arrivals at the next, and each copy there has its cost.
        ratios = (work[k - 1] / (entries[k] + 1) * trials[k] / max(work[k], 1) for k in range(1, levels + 1))
        enough = entries[1 : levels + 1] >= 4
        factors = tuple(min(max(1, round(r)), m) if ok else 1 for r, m, ok in zip(ratios, most, enough, strict=True))
        run.split(factors)
        if (round_ >= 2 * levels and entries[1 : levels + 1].min() >= front.effort * _ENOUGH) or clock() > end:
            break
    steps_per_row = work[0] * front.round / max(int(run.front["frozen"]) - start, front.round)
    return factors, max(
        front.least_rows, round(front.effort * _STRETCH_STEPS / (levels + 1) / max(steps_per_row, front.round))
    )
