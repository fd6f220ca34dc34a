"""The corrupting defects of a ribbon, a tube, a finite shape or other growth from a seed, beside its budget."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from model.errors import UnsuitableError
from model.growth.analysis import analyse
from model.growth.kinds import Finite, Periodic
from model.growth.lattice import Lattice
from model.growth.reference import Reference
from model.growth.rounds import Arrival
from model.tiles.system import SIDES, Site, TileSystem
from proofs.slips.budget import Budget
from proofs.slips.defects import LOW_EFFECTS, NARROWING, OUTGROWTH
from sim.runs.conditions import Conditions, require_engine
from sim.runs.seeded_growth import Course, retreat
from sim.sweeps.defect_rates import Names, blamed, defect_point, defect_tally
from sim.sweeps.estimate import exponent
from sim.sweeps.front_rates import NOT_MEASURED, Law, Rate, RatePoint
from sim.sweeps.rate_tasks import SeededTask, Stretches, levels_for

_RARE = 3e-4  # counted defects per site, below which splitting is quicker than waiting
_DRAWS = 4  # of a random input, as in the budget
_LEAST_SITES = 240  # that are counted of growth that neither ends nor repeats


@dataclass(frozen=True)
class Seeded:
    """A tile set that is measured against its error-free assembly."""

    system: TileSystem
    scheme: str
    budget: Budget
    course: Course
    grown: str  # in words

    @classmethod
    def of(cls, system: TileSystem, scheme: str, budget: Budget, choosers: frozenset[int], gap: float) -> Seeded:
        analysis, slip_cost = analyse(system), (budget.order or 1) / _slips(budget)
        sticky, lids = (
            _has_sticky_sides(budget),
            any(each.effect in (*LOW_EFFECTS, NARROWING) for each in budget.defects),
        )
        if isinstance(kind := analysis.kind, Periodic):
            grown = f"an endless {'tube' if analysis.tube else 'ribbon'}"
            return cls(system, scheme, budget, Course.repeating(system, kind.repeat, slip_cost, sticky, lids), grown)
        lattice = Lattice(system)
        references = [Reference(lattice, draw) for draw in range(_DRAWS if choosers else 1)]
        turns = None if isinstance(kind, Finite) else _turns(references[0], budget, gap)
        for reference in references:
            reference.reach(turns[2] + 4 * system.scale if turns else 2**62)
        course = Course.from_seed(system, [_arrivals(each, choosers) for each in references], turns, slip_cost)
        grown = f"a shape of {course.tiles:,} tiles"
        if turns:
            grown = f"the first {references[0].sizes[min(turns[0], references[0].last)] - len(system.seed):,} sites"
        return cls(system, scheme, budget, course, grown + (", with its input laid first" if choosers else ""))

    def task(self, conditions: Conditions, method: str = "auto", engine: str = "fast") -> SeededTask:
        """How to measure it at one Gse. The budget chooses the method and the levels, and nothing else."""
        budget = self.budget
        rare = (budget.at(conditions.gse) or 0) < _RARE * (self.course.tiles if self.course.per == "assembly" else 1)
        # The levels of splitting count the bonds that a front lacks, which does not foretell a spike or a lid.
        rare &= not any(each.effect in (OUTGROWTH, *LOW_EFFECTS) for each in budget.defects[:1])
        levels = levels_for(method, _slips(budget), rare)
        return SeededTask(self.course, conditions, levels, require_engine(engine), expected=budget.order is not None)

    def rate(self, tasks: Sequence[SeededTask], found: Sequence[Stretches]) -> Rate:
        """What the stretches of its tasks come to."""
        system, count, per = self.system, self.budget.count, self.course.per
        if not all(any(stretch.cells for stretch in each.stretches) for each in found):
            cause = f"{system.name} ({self.scheme}) has no site to count: all that it grows first is its random input"
            raise UnsuitableError(cause, "`verify simulate` grows it from its seed")
        points = tuple(map(self._point, tasks, found))
        tallies = [defect_tally(each.stretches, each.factors, per) for each in found]
        epsilons = [0 if point.merged else math.exp(-point.gse * self.budget.unit) for point in points]
        fit = exponent(tallies, epsilons) if points[1:] else None
        return Rate(
            system.name, self.scheme, None, NOT_MEASURED, NOT_MEASURED, points, system.scale, len(system.tiles),
            Law(count.order, count.constant, fit, count.reason, self.budget.unit), per, self.grown,
        )  # fmt: skip

    def _point(self, task: SeededTask, found: Stretches) -> RatePoint:
        energies, course, shares = (task.conditions.gse, task.conditions.gmc), self.course, Counter[Names]()
        for kind in self.budget.defects:
            shares[kind.right, kind.wrong] += kind.share  # type: ignore[assignment]
        work, count = (found.stretches, found.factors), self.budget.count
        point = defect_point(*work, energies, count, course.per, course.tiles, found.wall_seconds)
        return replace(point, exchanges=blamed(*work, self.system, shares))


def _has_sticky_sides(budget: Budget) -> bool:
    """Whether any tile can stick beside the error-free assembly, behind its front."""
    if budget.assembly is None:
        return False
    lattice = Lattice(budget.assembly.system, wrong_pairs=False)
    reference = Reference(lattice)
    reference.reach(size=2 * budget.assembly.tile_count)
    beside = (cell for cell in reference.cells(reference.last // 4, reference.last // 2) if cell not in reference.tiles)
    return any(next(lattice.attachments(reference.tiles, cell), None) for cell in beside)


def _slips(budget: Budget) -> int:
    return budget.slips or math.ceil(budget.order or 1) or 1


def _turns(reference: Reference, budget: Budget, gap: float) -> tuple[int, int, int]:
    """The round up to which the budget was counted, one from which the front will not return there, and room after."""
    counted = max(_LEAST_SITES + len(reference.lattice.seed), budget.assembly.tile_count if budget.assembly else 0)
    settled, rounds = 2 * counted + retreat(gap), []
    for size in (counted, settled, 2 * settled):
        reference.reach(size=size)
        rounds.append(reference.last)
    return rounds[0], rounds[1], rounds[2]


def _arrivals(reference: Reference, choosers: frozenset[int]) -> Mapping[Site, Arrival]:
    """The types that draw a random input are laid beforehand, so that the same input is read every time."""
    lattice, arrivals = reference.lattice, {}
    for cell, tile in reference.tiles.items():
        turn, piece = reference.round[cell] * (tile not in choosers), reference.piece(cell)
        held_by = {*reference.held_by.get(piece, ()), *dict(piece)}
        inputs = sum(1 << side for side in SIDES if turn and lattice.near[cell][side] in held_by)
        arrivals[lattice.site(cell)] = Arrival(tile, inputs, turn)
    return arrivals
