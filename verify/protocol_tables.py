"""The tables on a protocol, which take the place of those on other measurements."""

from __future__ import annotations

from collections.abc import Iterator

from verify import tables
from verify.answers.protocols import for_each_seed, percent
from verify.results import Result
from verify.tables import Table

_ROWS = 6


def measurements(result: Result) -> Iterator[Table]:
    """Of any result."""
    if not (plan := result.protocol):
        yield from tables.measurements(result)
        return
    bench, course = plan.bench, plan.course
    rows: list[tuple[str, ...]] = []
    for number, (hours, *ends) in enumerate(plan.steps, 1):
        degrees, gses = [f"{end:g}" for end in ends], [f"{bench.conditions(end).gse:.2f}" for end in ends]
        rows.append((str(number), f"{hours:g}", *(" to ".join(dict.fromkeys(each)) for each in (degrees, gses))))
    yield Table(f"The protocol, at Gmc {bench.conditions(0).gmc:.2f}", ("step", "hours", "°C", "Gse"), rows)
    last = len(course.hours) - 1
    rows = [
        (f"{course.hours[mark]:.3g}", f"{course.tiles[mark] / course.assemblies:,.1f}", percent(course.estimate(mark)))
        for mark in sorted({round(last * row / _ROWS) for row in range(1, _ROWS + 1)})
    ]
    caption = f"From {course.assemblies:,} assemblies, with 95% intervals."
    yield Table("Against time", ("hours", "mean tiles", "yield"), rows, caption)
    if plan.search:
        rows = []
        for kind, steps, own, spurious in plan.search.kinds:
            span = " to ".join(dict.fromkeys(f"{end:g}" for end in (steps[0].first, steps[-1].last)))
            rows.append((kind, span, percent(own.estimate()), for_each_seed(spurious) if bench.seeds else "-"))
        yield Table("The best of each kind", ("kind", "°C", "yield", "spurious"), rows)
