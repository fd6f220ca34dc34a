"""The conditions for an experiment: errors, spurious assemblies and time, each measured once and carried over Gse."""

from __future__ import annotations

import math
from dataclasses import dataclass

from model.errors import InputError, UnsuitableError
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.slips.budget import Budget
from sim.runs.concentrations import concentration_at
from sim.runs.conditions import Conditions
from sim.runs.growth_time import growth_time
from verify.api.auditing import Auditor
from verify.api.rating import rate
from verify.nucleation import Forecast, Nucleation, Window

_ANCHOR = 5  # the Gse of an ordinary bond at which errors and time are measured
_GSES = [tenths / 10 for tenths in range(40, 161)]
_SECONDS = 15


@dataclass(frozen=True)
class Experiment:
    """Assemblies of `size` tiles, from `seeds` mol per litre of the seed of `system`, within `hours`."""

    system: TileSystem
    budget: Budget
    size: int
    seeds: float
    hours: float

    @classmethod
    def of(cls, system: TileSystem, size: int, seeds: float, hours: float, timeout: float) -> Experiment:
        """Refuses a set that grows no such assembly."""
        audit = Auditor(timeout=timeout).budget(system)
        if audit.budget is None or audit.budget.constant is None:
            cause = f"{system.name} has no error budget to plan with: {audit.check('budget').detail}"
            raise UnsuitableError(cause, "leave out --size and --seeds, or see `verify audit`")
        whole = audit.inventory and audit.inventory.final_tiles
        if whole and size > (grown := whole - len(audit.system.seed)):
            raise InputError(f"{system.name} ends when {grown:,} tiles have attached", f"give a --size up to {grown}")
        return cls(audit.system, audit.budget, size, seeds, hours)

    def window(self, found: Nucleation, gap: float, seed: int, workers: int | None) -> Window:
        """At the gap of the last point that was measured."""
        system, unit = self.system, self.system.strengths.unit / UNITS
        last = next((point for point in reversed(found.points) if point.rate.value or point.rate.high), None)
        if found.points and not last:
            raise UnsuitableError("no rate of nucleation was measured to plan with", "raise --max-seconds")
        gap, anchor = found.gap(last) if last else gap, _ANCHOR / unit
        k = system.options.rate_constant or Conditions.rate_constant
        seconds = growth_time(system, Conditions(anchor, system.temperature * anchor - gap, k), self.size, seed)
        if seconds is None:
            raise UnsuitableError(f"{system.name} stalls before it has that size", "give a smaller --size or --gap")
        excess, types = self._excess(anchor, gap, seed, workers), math.fsum(system.supply)
        # A barrier that is not known counts as none, so the rate is taken to fall no faster than it must.
        slope = found.slope or 2 * system.temperature

        def forecast(gse: float) -> Forecast:
            gmc, time = (
                round(system.temperature * gse - gap, 9),
                seconds * math.exp(system.temperature * (gse - anchor)),
            )
            errors = excess * (self.budget.at(gse) or 0) * (self.size if self.budget.per == "site" else 1)
            starts = (last.rate.value or last.rate.high or 0) * math.exp(slope * (last.gse - gse)) if last else 0
            amount = concentration_at(system, gmc)
            used = self.seeds * self.size / (types * amount)
            return Forecast(gse, gmc, amount, math.exp(-errors), starts * time / self.seeds, time / 3600, used)

        # Without a barrier's slope, a rate says nothing of weaker bonds.
        gses = [round(g / unit, 6) for g in _GSES if found.slope or not last or g / unit >= last.gse]
        basis = f"Time and errors were measured at Gse {anchor:.3g}"
        basis += f", and nucleation at {last.gse:g}" if last else ""
        basis += ". Each is carried to other Gse by its order"
        return Window(self.size, self.seeds, self.hours, gap, tuple(map(forecast, gses)), basis + ".")

    def _excess(self, gse: float, gap: float, seed: int, workers: int | None) -> float:
        """How many times the counted defects come at this gap. If none is seen, as many as the interval allows."""
        if not (counted := self.budget.at(gse)):
            return 1.0
        found = rate(self.system, gse=gse, gap=gap, precision=0.3, max_seconds=_SECONDS, seed=seed, workers=workers)
        defects = found.rates[0].points[0].defects
        return ((defects.value or defects.high or counted) if defects else counted) / counted
