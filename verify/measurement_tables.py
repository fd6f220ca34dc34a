"""The tables on simulated runs, rates and protocols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from proofs.verdict import counted
from verify.answers.measurements import ceiling
from verify.answers.protocols import for_each_seed, percent
from verify.answers.resistance import by_interior
from verify.plans import Plan
from verify.results import Result
from verify.tables import Table, number

if TYPE_CHECKING:
    from sim.sweeps.front_rates import Measured
    from verify.answers.curves import Curve
    from verify.answers.rates import Rate

_MOST_RUNS, _MOST_EXCHANGES, _ROWS = 20, 8, 6


def measurements(result: Result) -> Iterator[Table]:
    """Of any result."""
    if result.protocol:
        yield from _protocol(result.protocol)
    elif result.command == "simulate":
        yield _runs(result)
    elif result.command == "rate":
        for rate in result.rates:
            yield _front(rate)
            yield from _exchanges(rate)
        if len(result.rates[0].points) > 1:
            yield _laws(result.rates)
    elif result.command in ("all-tilesets", "schemes") and result.curves:
        yield _brief_rates(result)
        if result.rates:
            yield _fronts(result.rates) if result.command == "all-tilesets" else _at_one_speed(result.rates)
    elif result.curves:
        yield from map(_curve, result.curves)
        yield _exponents(result.curves)
        yield from _first_errors(result.curves)


def _protocol(plan: Plan) -> Iterator[Table]:
    bench, course = plan.bench, plan.course
    rows: list[tuple[str, ...]] = []
    for count, (hours, *ends) in enumerate(plan.steps, 1):
        degrees, gses = [f"{end:g}" for end in ends], [f"{bench.conditions(end).gse:.2f}" for end in ends]
        rows.append((str(count), f"{hours:g}", *(" to ".join(dict.fromkeys(each)) for each in (degrees, gses))))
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


def _runs(result: Result) -> Table:
    first = result.runs[0]
    columns = ("run", "outcome", "tiles", "time (s)", "events", "mismatches", "clean rectangle")
    rows = [
        (str(r.index), r.outcome, *map(number, (r.tiles, r.time, r.events, r.mismatches, r.clean_rectangle)))
        for r in result.runs[:_MOST_RUNS]
    ]
    title = f"{first.name} ({first.scheme}) at Gse {first.gse:g}, Gmc {first.gmc:g}, {result.settings['canvas']}"
    caption = f"The first {_MOST_RUNS} of {len(result.runs)} runs; --json has all." if result.runs[_MOST_RUNS:] else ""
    table = Table(title, columns, rows, caption)
    return table if result.settings.get("sheet", True) else table.without("clean rectangle")


def _order(curve: Curve) -> str:
    return "-" if curve.proven_order is None else f"ε^{curve.proven_order}"


def _brief_rates(result: Result) -> Table:
    columns = ("pattern", "scheme", "order", "mismatches per cell", "cells/s")
    points = [(curve, curve.points[0]) for curve in result.curves]
    rows = [(c.name, c.scheme, _order(c), str(p.mismatch_rate), number(p.speed.value)) for c, p in points]
    least, most = (extreme(point.runs for _, point in points) for extreme in (min, max))
    runs, size = counted(most, "run") if least == most else f"{least} to {most} runs", result.settings["size"]
    caption = f"Gse {points[0][1].gse:g}, {runs} each on a canvas of {size}, with 95% intervals."
    if not any(by_interior(audit) for audit in result.tilesets):  # its defects have the order
        return Table("From a seed", columns, rows, caption).without("order")
    caption += " The order is a theorem of the independent error model, not of the kTAM."
    return Table("From a seed", columns, rows, caption)


def _curve(curve: Curve) -> Table:
    columns = ("Gse", "runs", "mismatches per cell", "counted", "clean area", "cells/s")
    rows = [
        (
            f"{p.gse:g}",
            str(p.runs) + ("*" if p.unfinished else ""),
            str(p.mismatch_rate),
            number(p.counted_rate),
            f"{p.clean_rectangle.value:,.0f}" if curve.sheet else "-",
            number(p.speed.value),
        )
        for p in curve.points
    ]
    unfilled = ", ".join(f"{p.unfinished} at Gse {p.gse:g}" for p in curve.points if p.unfinished)
    return Table(
        f"{curve.name} ({curve.scheme})", columns, rows, unfilled and f"* Runs that did not finish: {unfilled}."
    )


def _exponents(curves: Sequence[Curve]) -> Table:
    rows = [(c.name, c.scheme, number(c.proven_order), str(c.exponent), f"{c.against} ε") for c in curves]
    caption = "Intervals are 95%. The measured ε is the same rate in the unprotected set."
    return Table("Exponents of mismatches", ("pattern", "scheme", "proven", "fitted", "against"), rows, caption)


def _first_errors(curves: Sequence[Curve]) -> Iterator[Table]:
    rates = [(c.name, c.scheme, f"{p.gse:g}", str(p.first_error_rate)) for c in curves for p in c.points]
    yield Table("First errors", ("pattern", "scheme", "Gse", "per cell"), rates, detail=True)
    rows = []
    for c in curves:
        total = sum(c.causes.values())
        shares = " / ".join(f"{n / total:.0%}" for n in c.causes.values()) + f" of {total}" if total else "-"
        rows.append((c.name, c.scheme, str(c.first_error_exponent), shares))
    columns = ("pattern", "scheme", "exponent", "growth / facet / boundary")
    yield Table("The exponents and causes of first errors", columns, rows, detail=True)


def _beside(measured: Measured) -> tuple[str, str, str]:
    return str(measured), number(measured.predicted), "-" if measured.ratio is None else f"{measured.ratio:.2f}"


def _front(rate: Rate) -> Table:
    rows = [
        (f"{point.gse:g}", f"{kind}/{per}", *_beside(getattr(point, kind)), point.method)
        for kind, per in rate.units.items()
        for point in rate.points
    ]
    rows += [(f"{p.gse:g}", "yield", *_beside(p.yield_)[:2], "-", p.method) for p in rate.points if p.yield_]
    title = f"{rate.name} ({rate.scheme}), {rate.grown}"
    return Table(title, ("Gse", "of", "measured (95% interval)", "counted", "ratio", "method"), rows)


def _exchanges(rate: Rate) -> Iterator[Table]:
    point = rate.points[-1]
    kinds = sorted(point.exchanges, key=lambda kind: -max(kind.share.value or 0, kind.share.predicted or 0))
    rows = [(kind.right or "-", kind.wrong, *_beside(kind.share)[:2]) for kind in kinds[:_MOST_EXCHANGES]]
    title = f"How defects began at Gse {point.gse:g}"
    if len(kinds) > len(rows):
        title += f": the first {len(rows)} of {len(kinds):,} kinds"
    if any(kind.share.value for kind in kinds):
        yield Table(title, ("right tile", "wrong tile", "share (95% interval)", "counted"), rows)


def _laws(rates: Sequence[Rate]) -> Table:
    laws = [(rate.scheme, kind, getattr(rate, kind)) for rate in rates for kind in rate.units]
    rows = [(scheme, kind, str(law.count), number(law.order), str(law.exponent)) for scheme, kind, law in laws]
    unit = max(law.unit for _, _, law in laws)
    caption = "ε is e^(-Gse)." if unit == 1 else f"ε is e^(-{unit:.3g}·Gse)."
    return Table("Exponents", ("scheme", "of", "counted", "order", "fitted (95% interval)"), rows, caption)


def _fronts(rates: Sequence[Rate]) -> Table:
    rows = [(r.name, r.scheme, str(r.faults.count), *_beside(r.points[0].faults)) for r in rates]
    title = f"Faults per cell on a steady front at Gse {rates[0].points[0].gse:g}"
    return Table(title, ("pattern", "scheme", "law", "measured (95% interval)", "counted", "ratio"), rows)


def _at_one_speed(rates: Sequence[Rate]) -> Table:
    ranked = sorted(rates, key=lambda rate: ceiling(rate.points[0].faults))
    rows = [
        (r.scheme, str(r.scale), number(r.tile_types), f"{p.gse:g}", number(p.speed), str(p.faults))
        for r in ranked
        for p in r.points
    ]
    columns = ("scheme", "scale", "types", "Gse", "speed", "faults per cell")
    return Table("Steady fronts at one speed, the best first", columns, rows, "Speed is in diagonals a second.")
