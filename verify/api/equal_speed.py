"""A designer's question: at the same speed of growth, which set makes the fewest faults?"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from model.errors import UnsuitableError
from model.patterns.rules import Rule
from model.tiles.system import TileSystem
from sim.kernel.machine.clock import clock
from sim.runs.conditions import GAP, sweep_at
from sim.sweeps.driver import Stopping
from sim.sweeps.workplace import Workplace
from verify.answers import measurements, reservations
from verify.answers.rates import Rate
from verify.answers.statements import of_each
from verify.api.calls import Progress, seconds_left
from verify.api.rating import measured_rates
from verify.api.sheet_rates import Interior

_PRECISION = 0.2
_TIMED_STRETCHES = 4


def at_equal_speed(
    systems: Mapping[str, TileSystem],
    source: Rule | TileSystem,
    gse: float,
    seconds: float,
    spent: float,
    timeout: float,
    seed: int,
    workers: int | None,
    progress: Progress,
) -> tuple[tuple[Rate, ...], list[str]]:
    """Each set's steady front at the Gse that makes it as fast as the first is at `gse`, and what that shows.

    The gap stays the same, so speed goes with the concentration e^(-Gmc), and so with e^(-temperature x Gse).
    Each set has `seconds`, less its share of those `spent` already.
    """
    interiors, tasks, unsteady, began = list[Interior](), [], {}, clock()
    place = Workplace(workers=workers, progress=partial(progress, "Measuring"))
    for name, system in systems.items():
        try:
            interior = replace(Interior.of(system, source, name), timeout=timeout)
            timing = [interior.task(at, "direct") for at in sweep_at(system, gse, GAP)]
            (timed,) = measured_rates([interior], [timing], Stopping(0, seconds / 4, _TIMED_STRETCHES), seed, place)
        except UnsuitableError as error:
            _, named, predicate = error.cause.partition(f"{system.name} ({name}) ")
            unsteady[name] = predicate if named else f"has no steady rate: {error.cause}"
            continue
        if not interiors:
            wanted = timed.points[0].speed
        interiors.append(interior)
        as_fast = round(gse + math.log(timed.points[0].speed / wanted) / system.temperature, 2 if gse > 2 else 3)
        tasks.append([interior.task(at) for at in sweep_at(system, as_fast, GAP)])
    notes = of_each(unsteady)
    if not interiors:
        return (), notes
    left = seconds_left(seconds, spent + clock() - began, len(interiors))
    try:
        rates = measured_rates(interiors, tasks, Stopping(_PRECISION, left), seed, place)
    except UnsuitableError as error:
        return (), [*notes, f"No set has a steady rate: {error.cause}."]
    warnings = (f"{warning}." for warning in reservations.of_rates(rates))
    return rates, [measurements.fewest_at_one_speed(rates), *notes, *warnings]
