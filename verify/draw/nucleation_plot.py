"""The rate of nucleation beside the slope that the barrier gives, and the window for an experiment."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from verify.draw import figures
from verify.nucleation import CLEAN, SPURIOUS, BenchWindow, Nucleation
from verify.results import flat


def numbers(sets: Sequence[Nucleation]) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns of a table, and its rows."""
    columns = ["gse", "gmc", "concentration", "rate", "rate_low", "rate_high", "size", "repeats"]
    return columns, [flat(point.to_dict()) for point in sets[0].points]


def draw(sets: Sequence[Nucleation], figure: Figure) -> None:
    """Of the first set."""
    found = sets[0]
    figure.set_figheight(3.6 if found.window else 3.2)
    panels = figure.subplots(1, 1 + bool(found.window), squeeze=False)[0]
    keys = _rates(panels[0], found)
    if found.window:
        _window(panels[1], found.window)
    if keys:
        figures.legend(figure, keys)


def _rates(axes: Axes, found: Nucleation) -> list[figures.Key]:
    series, gses = figures.StyledCurve(found, figures.COLOURS[0], "o", False), [point.gse for point in found.points]
    figures.estimates(axes, gses, [point.rate for point in found.points], series)
    keys = [figures.series_key(series)] if gses else []
    last = next((point for point in reversed(found.points) if point.rate.value), None)
    if last and last.rate.value and found.slope and (found.measured_slope or len(gses) == 1):
        ends = (gses[0] - 0.15, gses[-1] + 0.15)
        line = [last.rate.value * math.exp(found.slope * (last.gse - gse)) for gse in ends]
        axes.plot(ends, line, color=figures.GREY, linewidth=0.9)
        keys.append(figures.line_key("-", f"the barrier's slope, {found.slope:.3g}, through the last point"))
    figures.logarithmic(axes, nothing="Nothing starts without the seed")
    axes.set(xlabel="$G_{se}$", ylabel="unseeded assemblies (mol/l/s)")
    return keys


def _window(axes: Axes, window: BenchWindow) -> None:
    """Each curve is over its limit, so the window is where all three lie below 1."""
    gses = [each.gse for each in window.forecasts]
    curves = {
        f"flawed / {1 - CLEAN:.0%}": [(1 - each.clean) / (1 - CLEAN) for each in window.forecasts],
        f"spurious / {SPURIOUS:.0%}": [each.spurious / SPURIOUS for each in window.forecasts],
        f"time / {window.hours:g} h": [each.hours / window.hours for each in window.forecasts],
    }
    for (label, values), colour, line in zip(curves.items(), figures.COLOURS[1:], ("-", "--", ":"), strict=False):
        axes.plot(gses, values, color=colour, linestyle=line, linewidth=1.4, label=label)
    axes.axhline(1, color=figures.GREY, linewidth=0.7)
    if window.open:
        half = 0.05
        axes.axvspan(window.open[0].gse - half, window.open[-1].gse + half, color="#d9ecd9", zorder=0, label="window")
    shown = [gse for gse, *values in zip(gses, *curves.values(), strict=True) if max(values) < 1e4] or gses
    axes.set(yscale="log", ylim=(1e-3, 1e3), xlabel="$G_{se}$", ylabel="share of the limit")
    axes.set_xlim(max(gses[0], shown[0] - 0.5), shown[-1] + 0.5)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
