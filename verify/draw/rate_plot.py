"""Measured rates of a steady front as points on their counted lines, or as a table."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from model.errors import InputError, excerpt
from sim.sweeps.front_rates import KINDS, Rate
from verify.draw import figures
from verify.draw.csv_text import csv_text
from verify.results import rate_records

SUFFIXES = (*figures.SUFFIXES, ".csv")


def rate_file(rates: Sequence[Rate], suffix: str) -> str | bytes:
    """The plot as `.png`, `.pdf` or `.svg`, or its numbers as `.csv`."""
    if suffix.lower() == ".csv":
        rows = rate_records(rates)
        return csv_text([list(rows[0]), *(list(row.values()) for row in rows)])
    return rate_plot(rates, suffix)


def rate_plot(rates: Sequence[Rate], suffix: str) -> bytes:
    """The plot's file."""
    if suffix.lower() not in figures.SUFFIXES:
        raise InputError(f"cannot draw rates as {excerpt(suffix)}", f"use {' or '.join(SUFFIXES)}")
    return figures.rendered(partial(_draw, rates), suffix.lower())


def _draw(rates: Sequence[Rate], figure: Figure) -> None:
    figure.set_figheight(3.6)
    series, panels = figures.styled(rates), figure.subplots(1, 2, sharex=True)
    for axes, kind in zip(panels, KINDS, strict=True):
        for rate, look in zip(rates, series, strict=True):
            gses = [point.gse for point in rate.points]
            figures.estimates(axes, gses, [getattr(point, kind) for point in rate.points], look)
            count, ends = getattr(rate, kind).count, (gses[0] - 0.15, gses[-1] + 0.15)
            if count.order is not None:
                axes.plot(ends, [count.at(gse) for gse in ends], color=look.colour, linewidth=0.9)
        figures.logarithmic(axes)
        axes.set(xlabel="$G_{se}$", ylabel=f"{kind} per cell")
    measured = [getattr(point, kind) for rate in rates for point in rate.points for kind in KINDS]
    counted = [figures.line_key("-", "counted from the tiles")] * any(each.predicted for each in measured)
    figures.legend(figure, [*map(figures.series_key, series), *counted, *figures.bound_keys(measured)])
