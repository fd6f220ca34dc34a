"""Measured rates as points on their counted lines, or as a table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from verify.answers.rates import Rate
from verify.draw import figures
from verify.results import rate_records

_MOST_KINDS = 24


def numbers(rates: Sequence[Rate]) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns of a table, and its rows."""
    rows = rate_records(rates)
    return list(dict.fromkeys(column for row in rows for column in row if column != "exchanges")), rows


def draw(rates: Sequence[Rate], figure: Figure) -> None:
    """A panel for each kind of error, and one for the shares of the exchanges if those were measured."""
    figure.set_figheight(3.6)
    units = {kind: per for rate in rates for kind, per in rate.units.items()}
    kinds, blamed = sorted(units, key="defects".__eq__), any(rate.points[-1].exchanges for rate in rates)
    named = [replace(rate, scheme=f"{rate.scheme}, {rate.edge}") if rate.edge else rate for rate in rates]
    series, panels = figures.styled(named), figure.subplots(1, len(kinds) + blamed, squeeze=False)[0]
    for axes, kind in zip(panels, kinds, strict=False):
        for rate, look in zip(rates, series, strict=True):
            _against_gse(axes, rate, kind, look)
        figures.logarithmic(axes)
        axes.set(xlabel="$G_{se}$", ylabel=f"{'rows' if rates[0].edge else kind} per {units[kind]}")
    if blamed:
        _shares(panels[-1], series)
    measured = [getattr(point, kind) for rate in rates for point in rate.points for kind in kinds]
    counted = [figures.line_key("-", "counted from the tiles")] if any(each.predicted for each in measured) else []
    figures.legend(figure, [*map(figures.series_key, series), *counted, *figures.bound_keys(measured)])


def _against_gse(axes: Axes, rate: Rate, kind: str, look: figures.StyledCurve) -> None:
    gses, measured = [point.gse for point in rate.points], [getattr(point, kind) for point in rate.points]
    figures.estimates(axes, gses, measured, look)
    law, counted = getattr(rate, kind), [each.predicted for each in measured]
    if law.order is not None and all(counted):
        more, fall = 0.15 / law.unit, math.exp(-0.15 * law.order)
        line = [gses[0] - more, *gses, gses[-1] + more], [counted[0] / fall, *counted, counted[-1] * fall]
        axes.plot(*line, color=look.colour, linewidth=0.9)


def _shares(axes: Axes, series: Sequence[figures.StyledCurve]) -> None:
    """Each kind at the highest Gse, in the order of its counted share."""
    for look in series:
        shares = [kind.share for kind in look.curve.points[-1].exchanges]
        shares = sorted(shares, key=lambda share: -(share.predicted or 0))[:_MOST_KINDS]
        ranks = range(1, len(shares) + 1)
        figures.estimates(axes, ranks, shares, look)
        counted = [share.predicted or 0 for share in shares]
        axes.stairs(counted, [rank + 0.5 for rank in (0, *ranks)], baseline=None, color=look.colour, linewidth=0.9)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    gse = series[0].curve.points[-1].gse
    axes.set(xlabel="kind of exchange, the heaviest first", ylabel=f"share at $G_{{se}}$ {gse:g}", ylim=(0, None))
