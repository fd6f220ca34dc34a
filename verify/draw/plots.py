"""The plots of a sweep, fit for a paper."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from sim.sweeps.estimate import Estimate
from verify.answers.curves import CAUSES, Curve, Point
from verify.draw import figures
from verify.draw.figures import StyledCurve, bound_keys, estimates, legend, line_key, logarithmic, series_key

_GSE = "$G_{se}$"
_MISMATCHES = "mismatches per cell"
_RATES = {"mismatch_rate": _MISMATCHES, "first_error_rate": "first errors per cell"}
_CAUSE_NAMES = ("growth error", "nucleation on a facet", "boundary tile in the interior")
_ACROSS = 3


def plots_of(curves: Sequence[Curve]) -> list[str]:
    """The names of those that these curves can fill."""
    return [name for name in PLOTS if name != "clean-rectangle" or any(curve.sheet for curve in curves)]


def is_sweep(curves: Iterable[Curve]) -> bool:
    """Whether there is more than one value of Gse to plot against."""
    return len({point.gse for curve in curves for point in curve.points}) > 1


def _error_rates(series: list[StyledCurve], figure: Figure) -> None:
    if is_sweep(s.curve for s in series):
        _rates_against_gse(series, figure)
    else:
        _rates_by_tile_set(series, figure)


def _rates_against_gse(series: list[StyledCurve], figure: Figure) -> None:
    patterns = _by_pattern(series)
    figure.set_figheight(0.6 + 2.5 * len(patterns) ** 0.9)
    rows = figure.subplots(len(patterns), 2, squeeze=False, sharex=True)
    for (name, group), row in zip(patterns.items(), rows, strict=True):
        for axes, (rate, title) in zip(row, _RATES.items(), strict=True):
            for s in group:
                estimates(axes, _values(s, "gse"), [getattr(p, rate) for p in s.curve.points], s)
            axes.set(ylabel=title, title=figures.literal(name, 36))
        for s in group:
            _line(row[0], s, "counted_rate", s.colour, "-")
            _line(row[1], s, "counted_fault_rate", s.colour, "-")
        weakest = min(group, key=lambda s: s.curve.proven_order or 1)
        _line(row[0], weakest, "predicted_epsilon", figures.GREY, ":")
        for axes in row:
            logarithmic(axes)
    for axes in rows[-1]:
        axes.set_xlabel(_GSE)
    points = [point for s in series for point in s.curve.points]
    keys = [series_key(s) for s in series] + _theory_keys(points)
    legend(figure, keys + bound_keys([getattr(p, rate) for p in points for rate in _RATES]))


def _rates_by_tile_set(series: list[StyledCurve], figure: Figure) -> None:
    """At a single Gse the tile sets take its place along the axis."""
    figure.set_figheight(4.4)
    axes, points = figure.subplots(), [s.curve.points[0] for s in series]
    for x, (s, point) in enumerate(zip(series, points, strict=True)):
        estimates(axes, [x], [point.mismatch_rate], s)
        for value, line in ((point.counted_rate, "-"), (point.predicted_epsilon, ":")):
            if value:
                axes.plot([x - 0.3, x + 0.3], [value, value], color=figures.GREY, linestyle=line)
    logarithmic(axes)
    axes.set(ylabel=f"{_MISMATCHES} at {_GSE} = {points[0].gse:g}", xlim=(-0.6, len(series) - 0.4))
    axes.set_xticks(range(len(series)), [s.label for s in series], rotation=30, ha="right", rotation_mode="anchor")
    if keys := _theory_keys(points) + bound_keys([p.mismatch_rate for p in points]):
        legend(figure, keys)


def _theory_keys(points: list[Point]) -> list[figures.Key]:
    counted = [line_key("-", "counted from the tiles")] if any(p.counted_rate for p in points) else []
    return [*counted, line_key(":", "ε by kinetic trapping")] if any(p.predicted_epsilon for p in points) else counted


def _exponent(series: list[StyledCurve], figure: Figure) -> None:
    """A panel for each curve, since each has its own fit and may have its own ε."""
    across = min(_ACROSS, len(series))
    down = math.ceil(len(series) / across)
    figure.set_figheight(down * (3.4 if across < _ACROSS else 2.5))
    for number, s in enumerate(series, 1):
        axes, curve = figure.add_subplot(down, across, number), s.curve
        epsilons = _values(s, "epsilon" if curve.against == "measured" else "predicted_epsilon")
        rates = [point.mismatch_rate for point in curve.points]
        estimates(axes, epsilons, rates, s)
        _slopes(axes, s, [(x, y) for x, y in zip(epsilons, rates, strict=True) if x])
        logarithmic(axes, x={1: 8, 2: 5}.get(across, 3), nothing="No value of ε")
        fit = "no fit" if curve.exponent.value is None else f"fit {curve.exponent}"
        proof = f", proven {curve.proven_order}" if curve.proven_order else ""
        axes.set_title(f"{s.label}\n{fit}{proof}", fontsize=9 if across < _ACROSS else 7.5)
        axes.set(xlabel=f"{curve.against} ε", ylabel="" if (number - 1) % across else _MISMATCHES)
    bounds = bound_keys([point.mismatch_rate for s in series for point in s.curve.points])
    legend(figure, [line_key("-", "fitted exponent"), line_key("--", "proven slope"), *bounds])


def _slopes(axes: Axes, series: StyledCurve, points: list[tuple[float, Estimate]]) -> None:
    """Both lines pass through the centre of the measurements, so that only their slopes differ."""
    seen = [(x, y.value) for x, y in points if y.value]
    if not seen:
        return
    x0, y0 = np.exp(np.log(seen).mean(axis=0))
    span = np.array([min(x for x, _ in points), max(x for x, _ in points)])
    curve = series.curve
    for slope, colour, line in (
        (curve.exponent.value, series.colour, "-"),
        (curve.proven_order, "black", "--"),
    ):
        if slope is not None:
            axes.plot(span, y0 * (span / x0) ** slope, color=colour, linestyle=line)


def _clean_rectangle(series: list[StyledCurve], figure: Figure) -> None:
    """The paper's linear scale, and under it a log scale with room for small areas and intervals."""
    figure.set_figheight(6)
    linear, log = figure.subplots(2, sharex=True)
    gses = sorted({point.gse for s in series for point in s.curve.points})
    dodge = min(np.diff(gses), default=0) * min(0.06, 0.4 / len(series))
    for number, s in enumerate(series):
        at, areas = [p.gse for p in s.curve.points], [p.clean_rectangle for p in s.curve.points]
        estimates(linear, at, [Estimate(area.value) for area in areas], s, _joining(s))
        shifted = [gse + dodge * (number - (len(series) - 1) / 2) for gse in at]
        estimates(log, shifted, [area if area.value else Estimate(None) for area in areas], s, _joining(s))
    logarithmic(log, nothing="No clean rectangle")
    if len(gses) <= 14:
        log.set_xticks(gses, [f"{gse:g}" for gse in gses])
    linear.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    linear.set(ylabel="median clean rectangle (cells)", ylim=(-0.02 * linear.get_ylim()[1], None))
    log.set(xlabel=_GSE, ylabel="the same, with 95% intervals")
    legend(figure, [series_key(s, _joining(s)) for s in series], handlelength=3)


def _speed(series: list[StyledCurve], figure: Figure) -> None:
    axes = figure.subplots()
    for s in series:
        points = s.curve.points
        estimates(axes, [p.speed.value or None for p in points], [p.mismatch_rate for p in points], s, _joining(s))
    logarithmic(axes, x=8)
    axes.set(xlabel="growth speed (cells per second)", ylabel=_MISMATCHES)
    bounds = bound_keys([point.mismatch_rate for s in series for point in s.curve.points])
    legend(figure, [*(series_key(s, _joining(s)) for s in series), *bounds], handlelength=3)


def _causes(series: list[StyledCurve], figure: Figure) -> None:
    figure.set_figheight(0.8 + 0.36 * len(series))
    axes, totals = figure.subplots(), [sum(s.curve.causes.values()) for s in series]
    for row, (s, total) in enumerate(zip(series, totals, strict=True)):
        start = 0.0
        for cause, colour in zip(CAUSES, figures.COLOURS, strict=False):
            if share := total and s.curve.causes[cause] / total:
                axes.barh(row, share, 0.7, start, color=colour, edgecolor="white")
            if share >= 0.08:
                axes.text(start + share / 2, row, f"{share:.0%}", color="white", ha="center", va="center")
            start += share
        axes.text(1.015, row, f"of {total:,}" if total else "none seen", color=figures.GREY, va="center")
    axes.set_yticks(range(len(series)), [s.label for s in series])
    axes.set(xlim=(0, 1), ylim=(len(series) - 0.5, -0.5), xlabel="share of first errors")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(False)
    legend(
        figure,
        [(Patch(color=c), name) for c, name in zip(figures.COLOURS, _CAUSE_NAMES, strict=False)],
        ncols=3,
    )


def _by_pattern(series: list[StyledCurve]) -> dict[str, list[StyledCurve]]:
    return {s.curve.name: [other for other in series if other.curve.name == s.curve.name] for s in series}


def _values(series: StyledCurve, field: str) -> list[float | None]:
    """None stands for 0 too, which a log scale cannot show."""
    return [getattr(point, field) or None for point in series.curve.points]


def _line(axes: Axes, series: StyledCurve, field: str, colour: str, line: str) -> None:
    if pairs := [(x, y) for x, y in zip(_values(series, "gse"), _values(series, field), strict=True) if y]:
        axes.plot(*zip(*pairs, strict=True), color=colour, linestyle=line, marker=("_" if len(pairs) == 1 else ""))


def _joining(series: StyledCurve) -> figures.Line:
    return "--" if series.hollow else "-"


PLOTS: dict[str, Callable[[list[StyledCurve], Figure], None]] = {
    "error-rates": _error_rates,
    "exponent": _exponent,
    "clean-rectangle": _clean_rectangle,
    "speed": _speed,
    "causes": _causes,
}
