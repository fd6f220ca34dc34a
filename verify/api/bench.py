"""The window of `nucleate`: the holds that the search for a protocol tries, in the model's own terms."""

from __future__ import annotations

import math
from dataclasses import dataclass

from model.amounts import molar
from model.growth.analysis import analyse
from model.growth.kinds import Periodic
from model.protocols import Step, Thermodynamics
from model.tiles.system import TileSystem
from sim.runs.concentrations import concentration_at
from sim.runs.conditions import Conditions
from sim.runs.wanted import Wanted
from sim.sweeps.protocol_search import ProtocolSearch, Trial
from sim.sweeps.spurious import Spurious
from sim.sweeps.workers import pool
from sim.sweeps.yields import Bench
from verify.api.following import USUAL_CONCENTRATION
from verify.api.planning import USUAL_SHARE, require_enough_tiles
from verify.nucleation import CLEAN, BenchWindow, Forecast

_SIMULATED, _ASSEMBLIES = 4096, 192  # the most tiles of one, and how many of them for each hold
_LEAST_SECONDS, _MOST_SECONDS = 15, 60


@dataclass(frozen=True)
class WantedAssemblies:
    """Assemblies of `size` tiles within `hours`. If that is `times` as many as `bench` grows, it is scaled down."""

    bench: Bench
    size: int
    hours: float
    times: float

    @classmethod
    def of(cls, system: TileSystem, size: int, seeds: float, hours: float, gmc: float | None) -> WantedAssemblies:
        """Without a Gmc, the concentration is the usual one, or so high that the seeds take a tenth of the tiles."""
        few = size if analyse(system).extent else min(size, _SIMULATED)
        wanted, times, options = Wanted(system, few, seeds=True), size / few, system.options
        plenty = float(f"{seeds * times / wanted.most_seeds(wanted.needs) / USUAL_SHARE:.2g}")
        amount = max(molar(USUAL_CONCENTRATION), plenty) if gmc is None else concentration_at(system, gmc)
        require_enough_tiles(amount, seeds, amount * wanted.most_seeds(wanted.needs) / times, size)
        chemistry = Thermodynamics(options.alpha or 0, options.rate_constant or Conditions.rate_constant)
        return cls(Bench(wanted, chemistry, amount, seeds * times), size, hours, times)

    @property
    def slower(self) -> float:
        """The time grows in proportion to the size of a ribbon, and as the square root of a sheet's."""
        analysis = analyse(self.bench.wanted.system)
        narrow = self.times == 1 or analysis.tube or analysis.clash or isinstance(analysis.kind, Periodic)
        return self.times if narrow else math.sqrt(self.times)

    def window(self, most: int, max_seconds: float, seed: int, workers: int | None) -> BenchWindow:
        """`most` is the size at which an unseeded assembly counts."""
        bench, spurious = self.bench, Spurious(self.bench, most, seed, workers)
        seconds = min(max(max_seconds, _LEAST_SECONDS), _MOST_SECONDS)
        with pool(workers) as computer:
            search = ProtocolSearch(bench, self.hours / self.slower, spurious, seconds, seed, computer, lambda _: None)
            holds = search.holds(1, _ASSEMBLIES)
        forecasts = tuple(self._forecast(hold, spurious) for hold in holds)
        best = max(forecasts, key=lambda each: (each.is_good, each.clean))
        gap = round(bench.wanted.system.temperature * best.gse - best.gmc, 9)
        basis = "The window is from simulated holds, in which the seeds use tiles up. Nucleation was measured at"
        basis += " stronger bonds, and carried on to weaker ones, for which that overstates it"
        if self.times > 1:
            basis += f". The holds grew {bench.wanted.size:,} tiles, and the least yield that they allow is scaled up"
        return BenchWindow(self.size, (bench.seeds or 0) / self.times, self.hours, gap, forecasts, basis + ".")

    def _forecast(self, hold: Trial, spurious: Spurious) -> Forecast:
        """For as long as it takes to be clean, or else to be as clean as it gets."""
        bench, course, celsius = self.bench, hold.course, hold.steps[0].first
        marks = range(len(course.hours))
        shares = [course.share(m) if self.times == 1 else (course.estimate(m).low or 0) ** self.times for m in marks]
        grown = [tiles / course.assemblies / bench.wanted.size for tiles in course.tiles]
        settled = (m for m in marks if m and grown[m] >= 1 and shares[m] >= max(shares))
        mark = next((m for m in marks if shares[m] >= CLEAN), next(settled, -1))
        hours, at = min(course.hours[mark] * self.slower, self.hours), bench.conditions(celsius)
        count = spurious.during([Step(hours, celsius, celsius)])
        if mark < 0:
            hours /= min(grown[-1], 1)
        unseeded = self.times * ((count.high if count.value is None else count.value) or 0)
        used = (bench.seeds or 0) / bench.concentration / bench.wanted.most_seeds(bench.wanted.needs)
        return Forecast(at.gse, at.gmc, bench.concentration, shares[mark], unseeded, hours, used)
