"""How many assemblies start with no seed during a protocol, from the rate of nucleation at a few temperatures."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from model.protocols import Step
from sim.runs import levels
from sim.runs.concentrations import with_alpha
from sim.runs.nucleation import LEAST_SIZE
from sim.sweeps.estimate import Estimate
from sim.sweeps.nucleation_rates import NucleationTask, nucleation_rates
from sim.sweeps.workplace import Workplace
from sim.sweeps.yields import Bench

NEGLIGIBLE = 1e-3  # unseeded assemblies for each seed
_PRECISION, _WIDE = 0.4, 4


class Spurious:
    """The rate is taken at the first concentration, and to fall as it gets warmer. `most` is as in a `NucleationTask`.

    Its logarithm is drawn straight between the measured points, and beyond them as between the last two. Since the
    critical nucleus grows with the temperature, the true line bends downwards. So a straight one through the ends of
    two intervals bounds all that is warmer. It is never above the rate of dimers.
    """

    def __init__(self, bench: Bench, most: int, seed: int, workers: int | None) -> None:
        self.bench, self.most, self.seed, self.place = bench, most, seed, Workplace(None, workers)
        self.system = with_alpha(bench.wanted.system, bench.chemistry.alpha)
        self.rates: dict[float, Estimate] = {}  # by Gse, in mol per litre and second
        self._too_rare = 0.0
        cold = bench.conditions(0)
        self._dimers = NucleationTask(self.system, cold).solution().dimer_rate * cold.attach_rate * bench.concentration
        # Each has at least so many tiles, and the tiles are all that there is.
        self.limit = math.fsum(self.system.supply) * bench.concentration / max(1, min(most, LEAST_SIZE))

    def measure(self, celsius: float, seconds: float) -> None:
        """Add a point, unless a colder one was already too rare to measure well."""
        conditions = replace(self.bench.conditions(celsius), fission="off")
        if conditions.gse in self.rates or conditions.gse <= self._too_rare:
            return
        tasks = [NucleationTask(self.system, conditions, self.most)]
        rate = self.rates[conditions.gse] = nucleation_rates(tasks, _PRECISION, seconds, self.seed, self.place)[0].rate
        if not rate.value or (rate.high or math.inf) > _WIDE * rate.value:
            self._too_rare = conditions.gse

    def during(self, steps: Sequence[Step]) -> Estimate:
        """For each seed. With no measured rate there is only a bound."""
        if not self.most or not self.bench.seeds:
            return Estimate(0.0, 0.0, 0.0)
        untils, gses = np.array(levels.of_steps(steps, self.bench.chemistry, self.bench.unit)).T
        seconds = np.diff(untils, prepend=0)
        value, low, high = (min(float(seconds @ rates), self.limit) / self.bench.seeds for rates in self._at(gses))
        return Estimate(value if any(rate.value for rate in self.rates.values()) else None, min(low, value), high)

    def _at(self, gses: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        points = sorted(self.rates.items())
        high = np.full(len(gses), self._dimers)
        for gse, rate in points:  # a colder point bounds every warmer one
            high = np.where(gses <= gse + 1e-9, np.minimum(high, rate.high or math.inf), high)
        for (gse, warm), (colder, cold) in pairwise(points):
            if warm.high and cold.low and cold.low > warm.high:
                line = warm.high * (cold.low / warm.high) ** (np.minimum(gses - gse, 0) / (colder - gse))
                high = np.where(gses <= gse, np.minimum(high, line), high)
        if not (seen := [(gse, rate.value, rate.low or 0) for gse, rate in points if rate.value]):
            return high, 0 * high, high
        xs, *columns = np.array(seen, dtype=float).T
        logs, lows = (np.interp(gses, xs, np.log(np.maximum(column, 1e-300))) for column in columns)
        if len(xs) > 1:
            warm, cold = np.maximum(np.diff(np.log(columns[0])) / np.diff(xs), 0)[[0, -1]]
            logs += warm * np.minimum(gses - xs[0], 0) + cold * np.maximum(gses - xs[-1], 0)
        value = np.minimum(np.exp(np.minimum(logs, 0)), high)
        return value, np.exp(lows) * (gses >= xs[0] - 1e-9), high
