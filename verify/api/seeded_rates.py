"""The corrupting defects of a ribbon, a tube, a finite shape or other growth from a seed, beside its budget."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from model.errors import UnsuitableError
from model.growth.analysis import analyse
from model.growth.kinds import Finite, Periodic
from model.growth.lattice import Lattice
from model.growth.reference import Arrival, Reference
from model.power_law import PowerLaw
from model.tiles.system import Site, TileSystem, with_only
from proofs.slips.budget import Budget
from proofs.slips.defects import LOW_EFFECTS, NARROWING, OUTGROWTH
from proofs.slips.facets import edges, facet_barriers
from proofs.smt.solver import Deadline
from proofs.verdict import Status
from sim.runs.conditions import Conditions, require_engine
from sim.runs.seeded_growth import Course, retreat
from sim.sweeps.defect_rates import blamed, defect_point, defect_tally
from sim.sweeps.front_rates import Law, RatePoint, law
from sim.sweeps.rate_tasks import SeededTask, Stretches, levels_for
from verify.answers.rates import Rate
from verify.api.sheet_rates import FROM_SEED

_RARE = 3e-4  # counted defects per site, below which splitting is quicker than waiting
_DRAWS = 4  # of a random input, as in the budget
_LEAST_SITES = 240  # that are counted of growth that neither ends nor repeats
_AXIS, _PATCH = 6, 48  # in cells: how far a patch keeps from the axes, and its side
_EDGE, _ROW = 64, 40  # tiles along a straight edge, and on it once a row has started
_RARE_ROWS = 11  # Gse times the barrier, from which a row takes far longer to start than to grow
_LEAST_GSE = 6  # below it, the many paths to a row that are a little higher still count
_NOT_MEASURED = Law(None, None, None, "only a steady front of interior tiles has this rate")


@dataclass(frozen=True)
class Seeded:
    """A tile set that is measured against its error-free assembly, or a straight `edge` on which rows start."""

    system: TileSystem
    scheme: str
    course: Course
    grown: str  # in words
    count: PowerLaw
    budget: Budget | None = None
    edge: str = ""  # the way that it faces

    @classmethod
    def of(cls, system: TileSystem, scheme: str, budget: Budget, choosers: frozenset[int], gap: float) -> Seeded:
        course, grown = _course(system, budget, choosers, gap)
        if course.turns and not all(order.fills_by(course.turns[0]) for order in course.orders):
            cause = f"{system.name} ({scheme}) has no site to count: all that it grows first is its random input"
            raise UnsuitableError(cause, FROM_SEED)
        return cls(system, scheme, course, grown, budget.count._replace(unit=budget.unit), budget)

    @classmethod
    def patch(cls, system: TileSystem, scheme: str, faults: PowerLaw) -> Seeded:
        """A square inside a quadrant's own pattern, of which the half nearer the seed is laid and the rest grows.

        Its defects are set beside the counted `faults` of a cell.
        """
        (x0, y0, _), near, side = system.seed[0], _AXIS * system.scale, _PATCH * system.scale
        rounds, laid, counted = analyse(system).rounds(), 2 * near + side, side // 3
        rounds.reach(laid + side + 2)

        def turn(x: int, y: int, number: int) -> int:
            least, most = sorted((abs(x - x0) - near, abs(y - y0) - near))
            if least < 0 or most >= side or number < laid - 1:
                return side + 1  # a wall
            # At the rim a wrong tile has fewer neighbours to disagree with, so defects do not count there.
            return 0 if number <= laid else max(number - laid, counted + 1 if most >= side - near else 0)

        turns = {site: (each, turn(*site, each.round)) for site, each in rounds.arrivals().items()}
        tiles = {site: Arrival(each.tile, each.inputs if own else 0, own) for site, (each, own) in turns.items()}
        seed = tuple((*site, each.tile) for site, each in tiles.items() if not each.round)
        inner = with_only(system, {*system.interior, *(each.tile for each in tiles.values() if each.round <= side)})
        course = Course.from_seed(replace(inner, seed=seed), [tiles], (counted, side // 2, side))
        per_site = faults._replace(constant=faults.constant and faults.constant / system.scale**2)
        return cls(system, scheme, course, "a patch of its pattern", per_site)

    @classmethod
    def edges(cls, system: TileSystem, scheme: str, timeout: float) -> list[Seeded]:
        """Both edges of a sheet, each held fixed, with the interior types in solution."""
        if not (facet := facet_barriers(system, Deadline(timeout))):
            cause = f"{system.name} ({scheme}) is no sheet that grows from one corner, so it has no facets"
            raise UnsuitableError(cause, "leave out --facet")
        found, reason = [], "" if facet.status == Status.PROVED else "its barrier is only a lower bound"
        interior = with_only(system, set(system.interior))
        for edge in edges(system, _EDGE):
            inner = replace(interior, seed=tuple((*site, edge.pattern[site]) for site in edge.row))
            barrier = PowerLaw(facet.barriers[edge.name], None, reason, system.strengths.ordinary)
            course, grown = Course.on_an_edge(inner, edge.ahead, _ROW), f"rows on a straight {edge.name} edge"
            found.append(cls(inner, scheme, course, grown, barrier, edge=edge.name))
        return found

    @property
    def slips(self) -> int:
        """The fewest that make a defect, if that is known."""
        if self.budget:
            return self.budget.slips or 0
        return 0 if self.edge else math.ceil(self.count.order or 0)

    @property
    def is_slow(self) -> bool:
        """Whether its defects are so rare that the default is a quick look at weak bonds."""
        return self.slips > 1

    @property
    def own_gses(self) -> list[float]:
        """Only an edge has any. The higher its barrier, the weaker the bonds at which rows can be waited for."""
        barrier = max(self.count.order or 1, 1)
        first = max(_RARE_ROWS / barrier, _LEAST_GSE)
        return [round((first + 2 * n / barrier) / self.count.unit, 2) for n in range(3)] if self.edge else []

    def task(self, conditions: Conditions, method: str = "auto", engine: str = "fast") -> SeededTask:
        """How to measure it at one Gse. The budget chooses the method and the levels, and nothing else."""
        if not (budget := self.budget):
            return SeededTask(
                self.course, conditions, levels_for(method, self.slips or 1, False), require_engine(engine)
            )
        rare = (budget.at(conditions.gse) or 0) < _RARE * (self.course.tiles if self.course.per == "assembly" else 1)
        # The levels of splitting count the bonds that a front lacks, which does not foretell a spike or a lid.
        rare &= not any(each.effect in (OUTGROWTH, *LOW_EFFECTS) for each in budget.defects[:1])
        levels = levels_for(method, _slips(budget), rare)
        return SeededTask(self.course, conditions, levels, require_engine(engine), expected=budget.order is not None)

    def rate(self, tasks: Sequence[SeededTask], found: Sequence[Stretches]) -> Rate:
        """What the stretches of its tasks come to."""
        system, per = self.system, self.course.per
        points = tuple(map(self._point, tasks, found))
        defects = law(self.count, [defect_tally(f.stretches, f.factors, per) for f in found], points, "defects")
        return Rate(
            system.name, self.scheme, None, _NOT_MEASURED, _NOT_MEASURED, points, system.scale, len(system.tiles),
            defects, per, self.grown, self.edge,
        )  # fmt: skip

    def _point(self, task: SeededTask, found: Stretches) -> RatePoint:
        energies, work = (task.conditions.gse, task.conditions.gmc), (found.stretches, found.factors)
        point = defect_point(*work, energies, self.count, self.course.per, self.course.tiles, found.wall_seconds)
        if not self.budget:
            return point
        shares = [((kind.right, kind.wrong), kind.share) for kind in self.budget.defects]
        return replace(point, exchanges=blamed(*work, self.system, shares))


def _course(system: TileSystem, budget: Budget, choosers: frozenset[int], gap: float) -> tuple[Course, str]:
    """What is grown, and the same in words."""
    analysis, slip_cost = analyse(system), (budget.order or 1) / _slips(budget)
    if isinstance(kind := analysis.kind, Periodic):
        lids = any(each.effect in (*LOW_EFFECTS, NARROWING) for each in budget.defects)
        course = Course.repeating(system, kind.repeat, slip_cost, _has_sticky_sides(budget), lids)
        return course, f"an endless {'tube' if analysis.tube else 'ribbon'}"
    lattice = Lattice(system)
    references = [Reference(lattice, draw) for draw in range(_DRAWS if choosers else 1)]
    turns = None if isinstance(kind, Finite) else _turns(references[0], budget, gap)
    for reference in references:
        reference.reach(turns[2] + 4 * system.scale if turns else 2**62)
    course = Course.from_seed(system, [_arrivals(each, choosers) for each in references], turns, slip_cost)
    grown = f"a shape of {course.tiles:,} tiles"
    if turns:
        grown = f"the first {references[0].sizes[min(turns[0], references[0].last)] - len(system.seed):,} sites"
    return course, grown + (", with its input laid first" if choosers else "")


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
    tiles = reference.arrivals(own_round=False)
    return {site: Arrival(each.tile, 0, 0) if each.tile in choosers else each for site, each in tiles.items()}
