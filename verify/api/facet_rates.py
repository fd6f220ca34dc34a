"""How often a row starts on a straight edge of a sheet, beside its facet barrier."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from model.errors import UnsuitableError
from model.power_law import PowerLaw
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.slips.facets import edges, facet_barriers
from proofs.smt.solver import Deadline
from proofs.verdict import Status
from sim.runs.conditions import Conditions, require_engine
from sim.runs.seeded_growth import Course
from sim.sweeps.defect_rates import defect_point
from sim.sweeps.front_rates import NOT_MEASURED, Rate, law, tally
from sim.sweeps.rate_tasks import SeededTask, Stretches

_EDGE, _ROW = 64, 40  # tiles along the edge, and on it once a row has started
_RARE = 11  # Gse times the barrier, from which a row takes far longer to start than to grow
_LEAST_GSE = 6  # below it, the many paths that are a little higher still count


@dataclass(frozen=True)
class StraightEdge:
    """One edge of a sheet, held fixed, with the interior types in solution."""

    system: TileSystem
    scheme: str
    name: str  # the way that it faces
    barrier: PowerLaw
    course: Course

    @classmethod
    def both(cls, system: TileSystem, scheme: str, timeout: float) -> list[StraightEdge]:
        if not (facet := facet_barriers(system, Deadline(timeout))):
            cause = f"{system.name} ({scheme}) is no sheet that grows from one corner, so it has no facets"
            raise UnsuitableError(cause, "leave out --facet")
        amounts = (amount * (role == "interior") for amount, role in zip(system.supply, system.roles, strict=True))
        tiles = tuple(replace(tile, concentration=own) for tile, own in zip(system.tiles, amounts, strict=True))
        found, unit = [], system.strengths.unit / UNITS
        for edge in edges(system, _EDGE):
            inner = replace(system, tiles=tiles, seed=tuple((*site, edge.pattern[site]) for site in edge.row))
            reason = "" if facet.status == Status.PROVED else "its barrier is only a lower bound"
            barrier = PowerLaw(facet.barriers[edge.name], None, reason, unit)
            found.append(cls(inner, scheme, edge.name, barrier, Course.on_an_edge(inner, edge.ahead, _ROW)))
        return found

    @property
    def usual_gses(self) -> list[float]:
        """The higher its barrier, the weaker the bonds at which rows can be waited for."""
        barrier = max(self.barrier.order or 1, 1)
        return [round((max(_RARE / barrier, _LEAST_GSE) + 2 * n / barrier) / self.barrier.unit, 2) for n in range(3)]

    def task(self, conditions: Conditions, method: str = "auto", engine: str = "fast") -> SeededTask:
        return SeededTask(self.course, conditions, 0, require_engine(engine))

    def rate(self, tasks: Sequence[SeededTask], found: Sequence[Stretches]) -> Rate:
        """What the stretches of its tasks come to."""
        energies = ((task.conditions.gse, task.conditions.gmc) for task in tasks)
        points = tuple(
            defect_point(each.stretches, (), pair, self.barrier, "site", 1, each.wall_seconds)
            for pair, each in zip(energies, found, strict=True)
        )
        rows = law(self.barrier, [tally(each.stretches, "bursts", ()) for each in found], points, "defects")
        sizes, grown = (self.system.scale, len(self.system.tiles)), f"rows on a straight {self.name} edge"
        unmeasured = (None, NOT_MEASURED, NOT_MEASURED)
        return Rate(self.system.name, self.scheme, *unmeasured, points, *sizes, rows, grown=grown, edge=self.name)
