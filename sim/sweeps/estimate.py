"""Rates, medians and exponents with 95% intervals. The run, never the tile, is the unit of sampling."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np
import scipy  # which loads `special` only when it is used
from numpy.typing import ArrayLike, NDArray

_TAIL = 0.025
_MISFIT = 0.04  # the variance of a log rate about any straight line; it stops one point outweighing the rest
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Estimate:
    """A value with its 95% interval. With no errors seen there is no value, only the bound `high`.

    >>> str(Estimate(0.0123, 0.01, 0.015)), str(Estimate(None, 0, 4e-5))
    ('0.0123 (0.01 to 0.015)', '< 4e-05')
    """

    value: float | None
    low: float | None = None
    high: float | None = None

    def __str__(self) -> str:
        if self.value is None:
            return f"< {self.high:.2g}" if self.high is not None else f"> {self.low:.2g}" if self.low else "-"
        interval = "" if self.low is None or self.high is None else f" ({_bound(self.low)} to {_bound(self.high)})"
        return _short(self.value) + interval

    def to_dict(self) -> dict[str, float | None]:
        """Plain data, as in `--json`."""
        return asdict(self)


def _short(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"


def _bound(number: float) -> str:
    return f"{number:.2g}" if abs(number) < 0.1 else _short(number)


class Tally(NamedTuple):
    """For each run at one point, its errors and the tiles that could have had one."""

    errors: Array
    tiles: Array

    @classmethod
    def of(cls, errors: ArrayLike, tiles: ArrayLike) -> Tally:
        return cls(np.asarray(errors, dtype=float), np.asarray(tiles, dtype=float))

    @property
    def dispersion(self) -> float:
        """How many times more the runs vary than independent errors would; at least 1."""
        runs, total = len(self.errors), self.errors.sum()
        if runs < 2 or not total or not self.tiles.sum():
            return 1.0
        residuals = self.errors - self.tiles * total / self.tiles.sum()
        return max(1.0, float(runs / (runs - 1) * (residuals**2).sum() / total))


def rate(tally: Tally, burst: float = 1.0) -> Estimate:
    """Errors per tile. The interval is Poisson's on the count shrunk by the spread between runs.

    With no errors, the bound allows for errors that come `burst` at a time.
    """
    runs, errors, tiles = len(tally.errors), float(tally.errors.sum()), float(tally.tiles.sum())
    if not tiles:
        return Estimate(None)
    if not errors:
        return Estimate(None, 0.0, -math.log(_TAIL) * burst / tiles)
    if runs < 2:
        return Estimate(errors / tiles)
    weight = tally.dispersion * (_student(runs - 1) / scipy.special.ndtri(1 - _TAIL)) ** 2
    low, high = scipy.special.gammaincinv([errors / weight, errors / weight + 1], [_TAIL, 1 - _TAIL]) * weight / tiles
    return Estimate(errors / tiles, float(low), float(high))


def chance(hits: int, trials: int) -> Estimate:
    """The share of independent trials that hit, with the exact interval of Clopper and Pearson."""
    low = float(scipy.special.betaincinv(hits, trials - hits + 1, _TAIL)) if hits else 0.0
    high = float(scipy.special.betaincinv(hits + 1, trials - hits, 1 - _TAIL)) if hits < trials else 1.0
    return Estimate(hits / trials or None, low, high)


def median(values: Sequence[float]) -> Estimate:
    """The median, between order statistics. Fewer than six runs give no interval."""
    ordered = sorted(map(float, values))
    outside = int(np.sum(scipy.special.bdtr(np.arange(len(ordered)), len(ordered), 0.5) <= _TAIL))
    bounds = (ordered[outside - 1], ordered[-outside]) if outside else (None, None)
    return Estimate(float(np.median(ordered)), *bounds)


def mean(values: Sequence[float]) -> Estimate:
    """The mean, with Student's interval."""
    if len(values) < 2:
        return Estimate(values[0] if values else None)
    centre = float(np.mean(values))
    margin = _student(len(values) - 1) * float(np.std(values, ddof=1)) / math.sqrt(len(values))
    return Estimate(centre, centre - margin, centre + margin)


def exponent(tallies: Sequence[Tally], epsilons: Sequence[Tally | float]) -> Estimate:
    """The n of rate = c * epsilon^n over the points of a sweep, with epsilon measured or given.

    Points without errors take part in the fit. The interval is the jackknife's, leaving out one run at a time.
    """
    points = [(y, x) for y, x in zip(tallies, epsilons, strict=True) if y.tiles.sum() and _usable(x)]
    if sum(1 for y, _ in points if y.errors.any()) < 2:
        return Estimate(None)
    # totals[point] holds the errors and tiles of the set, then those of epsilon.
    totals = np.array([[*map(np.sum, y), *(map(np.sum, x) if isinstance(x, Tally) else (x, 1))] for y, x in points])
    dispersions = np.array([y.dispersion for y, _ in points if y.errors.any()])
    spread = float(np.median(dispersions))
    slope = _slope(totals, spread)
    if not math.isfinite(slope):
        return Estimate(None)

    variances, freedoms = [], []
    for point, pair in enumerate(points):
        for column, tally in zip((0, 2), pair, strict=True):
            if not isinstance(tally, Tally):
                continue
            if (runs := len(tally.errors)) < 2:
                return Estimate(slope)
            slopes = []
            for run in zip(*tally, strict=True):
                fewer = totals.copy()
                fewer[point, column : column + 2] -= run
                slopes.append(_slope(fewer, spread))
            variances.append((runs - 1) * float(np.var(slopes)))
            freedoms.append(runs - 1)
    if not 0 < (variance := sum(variances)) < math.inf:
        return Estimate(slope)
    freedom = variance**2 / sum(v * v / n for v, n in zip(variances, freedoms, strict=True))  # Satterthwaite
    margin = _student(freedom) * math.sqrt(variance)
    return Estimate(slope, slope - margin, slope + margin)


def _usable(epsilon: Tally | float) -> bool:
    """Whether epsilon stays above 0 when any one run is left out."""
    if isinstance(epsilon, Tally):
        return int(np.count_nonzero(epsilon.errors)) >= min(2, len(epsilon.errors))
    return epsilon > 0


def _slope(totals: Array, spread: float) -> float:
    """A negative binomial regression of the counts on log epsilon, by reweighted least squares."""
    errors, tiles, *epsilon = totals[totals[:, 1] > 0].T
    x = np.log(epsilon[0] / epsilon[1])
    if len(set(x[errors > 0])) < 2:
        return math.nan
    fitted, slope = errors + 0.5, math.inf
    for _ in range(100):
        weights, response = fitted / (spread + _MISFIT * fitted), np.log(fitted / tiles) + errors / fitted - 1
        centred = x - np.average(x, weights=weights)
        previous, slope = slope, float((weights * centred) @ response / ((weights * centred) @ centred))
        line = np.average(response, weights=weights) + slope * centred
        fitted = tiles * np.exp(np.clip(line, -100, 10))
        if abs(slope - previous) < 1e-7:
            return slope
    return math.nan


def _student(freedom: float) -> float:
    return float(scipy.special.stdtrit(freedom, 1 - _TAIL))
