"""The mismatches and faults of a sheet's interior on a steady front, beside their counted rates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from model import limits
from model.errors import UnsuitableError
from model.patterns.rules import Rule
from model.power_law import PowerLaw
from model.schemes.sheet import Sheet, sheet
from model.tiles.system import TileSystem
from proofs.resilience.counted_rate import CountedRates
from proofs.resilience.counting import counted_rates
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from sim.runs.conditions import Conditions, require_engine
from sim.runs.steady_front import DEFAULT_WIDTH, MOST_WIDTH
from sim.sweeps.front_rates import KINDS, RatePoint, law, rate_point, tally
from sim.sweeps.rate_tasks import SheetTask, Stretches, levels_for
from verify.answers.rates import Rate

FROM_SEED = "`verify simulate` grows it from its seed"
_RARE = 3e-5  # counted faults per cell, below which splitting is quicker than waiting
_USUAL_LEVELS = 3
_UNCOUNTED = PowerLaw(None, None, "its budget was not asked for")


@dataclass(frozen=True)
class Interior:
    """The part of a tile set that grows on a helix."""

    system: TileSystem
    scheme: str
    sheet: Sheet
    asked_width: int | None
    rule: str = ""
    defects: PowerLaw = _UNCOUNTED  # its budget
    timeout: float = DEFAULT_TIMEOUT  # for its counts

    is_slow = False  # the usual values of Gse and the usual time suit every steady front
    own_gses = ()

    @classmethod
    def of(cls, system: TileSystem, source: Rule | TileSystem, scheme: str, width: int | None = None) -> Interior:
        try:
            found = sheet(system, source)
        except UnsuitableError as error:
            cause = f"{system.name} ({scheme}) has no steady front: {error.cause}"
            raise UnsuitableError(cause, error.mend or FROM_SEED) from None
        rule = source.normal_form if isinstance(source, Rule) else ""
        return cls(system, scheme, found, width, rule)

    @cached_property
    def width(self) -> int:
        """Of a helix round which the set closes."""
        asked = self.asked_width
        try:
            if asked is None:
                return self.sheet.width_from(DEFAULT_WIDTH)
            self.sheet.period(limits.require_between("the width", asked, 2, MOST_WIDTH))
        except UnsuitableError as error:
            mend = FROM_SEED if asked is None else "leave out --width, and one that suits the set is sought"
            cause = f"{self.system.name} ({self.scheme}) has no steady front: {error.cause}"
            raise UnsuitableError(cause, mend) from None
        return asked

    @cached_property
    def counts(self) -> tuple[PowerLaw, PowerLaw]:
        """Of mismatches and of faults."""
        return counts_of(counted_rates(self.sheet, Deadline(self.timeout)), self.system)

    def task(self, conditions: Conditions, method: str = "auto", engine: str = "fast") -> SheetTask:
        """How to measure it at one Gse. The counted rate chooses the method and the levels, and nothing else."""
        faults = self.counts[1]
        rare = (faults.at(conditions.gse) or 0) < _RARE and not faults.reason.startswith("all cells are alike")
        levels = levels_for(method, math.ceil(faults.order or _USUAL_LEVELS), rare)
        return SheetTask(self.sheet, conditions, levels, require_engine(engine), self.width, rule=self.rule)

    def rate(self, tasks: Sequence[SheetTask], found: Sequence[Stretches]) -> Rate:
        """What the stretches of its tasks come to."""
        points = tuple(map(self._point, tasks, found))
        mismatches, faults = (
            law(count, [tally(f.stretches, kind, f.factors) for f in found], points, kind)
            for kind, count in zip(KINDS, self.counts, strict=True)
        )
        sizes = (self.sheet.scale, len(self.system.tiles))
        defects = law(self.defects, [tally(f.stretches, "defects", f.factors) for f in found], points, "defects")
        grown = f"a steady front of width {self.width}"
        return Rate(self.system.name, self.scheme, self.width, mismatches, faults, points, *sizes, defects, grown=grown)

    def _point(self, task: SheetTask, found: Stretches) -> RatePoint:
        energies, cells = (task.conditions.gse, task.conditions.gmc), self.width // self.sheet.scale
        counts = (self.counts, task.unseen, self.defects, self.sheet.scale)
        return rate_point(found.stretches, found.factors, energies, *counts, cells, found.wall_seconds)


def counts_of(rates: CountedRates, system: TileSystem) -> tuple[PowerLaw, PowerLaw]:
    """Of mismatches and of faults."""
    unit = system.strengths.ordinary  # a rate that could not be counted has none of its own
    return rates.mismatches.count._replace(unit=unit), rates.faults.count._replace(unit=unit)
