"""Counting a set's cheapest corrupting defects on its real assembly, with every type in solution."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from model.tiles.analysis import analyse
from model.tiles.repeats import Repeat
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.slips.blame import Found, ReplayError, distinct, exchanges, weight
from proofs.slips.budget import Budget, Term, plain
from proofs.slips.defects import Search
from proofs.slips.effort import CutShortError, Effort
from proofs.slips.lattice import Cell, Lattice
from proofs.slips.reference import Reference, assembly_of
from proofs.smt.solver import Deadline
from proofs.verdict import Status, counted

STEPS, _QUICK_STEPS = 900_000, 40_000  # the most for one set, which is some seconds, and for a quick look
HORIZON, _SAMPLE_HORIZON, _QUADRANT_HORIZON = 240, 100, 20  # tiles that must follow a defect
USUAL_GSE = 6.4  # of an ordinary bond, at which defects of unequal cost are weighed if the file has no Gse
_MOST_GSE = 30  # or if its own makes a bond stronger than any sticky end, so that the least cost would outweigh all
_WHOLE = 4_000  # sites; a larger finite assembly is sampled
_SAMPLE, _DRAWS = 240, 4
_MARGIN, _DEPTH, _QUICK_DEPTH = 3, 16, 8  # in cells of a quadrant: the first rows, and the diagonals that are searched
_CLOSE = 0.6  # of an ordinary bond: with wrong pairs, defects within so much of the order are counted too

Place = tuple[Search, Cell]


@dataclass(frozen=True)
class _Ground:
    """Where defects are counted, and where they are only looked for in case they are cheaper there."""

    bulk: list[Place]
    start: list[Place]
    per: str
    words: str
    complete: bool  # whether `bulk` stands for every site
    facets: bool = False  # see Budget


class _Cheapest(NamedTuple):
    """The cheapest defects in the first `places`. With a `reason`, none costs less than `cost`, and that is all."""

    cost: float
    found: list[Found]
    places: int = 0
    reason: str = ""


def error_budget(
    system: TileSystem,
    deadline: Deadline | None = None,
    *,
    choosers: frozenset[int] = frozenset(),
    quick: bool = False,
    steps: int = STEPS,
    horizon: int | None = None,
) -> Budget:
    """The budget of a set that has one result, or whose `choosers` draw a random input that decides it.

    A `quick` search of a quadrant looks at few sites, as is enough where the interior has a counted rate already.

    >>> import verify
    >>> [error_budget(verify.tileset("triangle", scheme)).order for scheme in ("plain", "compact")]
    [1, 2]
    """
    steps = min(steps, _QUICK_STEPS * system.scale**2) if quick else steps
    lattice, effort = Lattice(system), Effort(deadline or Deadline(), steps)
    ground, unit = _ground(lattice, effort, choosers, horizon, quick), lattice.unit
    searches = list(dict.fromkeys(search for search, _ in ground.bulk + ground.start))
    own = (system.options.gse or math.inf) * unit / UNITS
    gse = own if own <= _MOST_GSE else USUAL_GSE
    bulk = _cheapest(ground.bulk, lattice, math.inf)
    effort.limit = effort.steps + steps
    start = _cheapest(ground.start, lattice, bulk.cost - (_CLOSE * unit if lattice.uneven else 0))
    complete = ground.complete and bulk.places == len(ground.bulk) and all(search.exhaustive for search in searches)
    where = ground.words + f", at {bulk.places:,} of its sites" * (0 < bulk.places < len(ground.bulk))
    order = plain(bulk.cost / unit) if bulk.cost < math.inf else None
    status = Status.UNKNOWN if bulk.reason else Status.PROVED if complete else Status.CHECKED
    budget = Budget(order, None, ground.per, status, _scope(where, lattice, searches), unit=unit / UNITS)
    budget = replace(budget, facets=ground.facets)
    try:
        kinds, weaker = exchanges(bulk.found, gse), exchanges(start.found, gse)
    except ReplayError:
        return replace(budget, status=Status.UNKNOWN, reason="a witness did not replay")
    cleared = plain(start.cost / unit) if start.reason else None
    budget = replace(budget, weaker=next(iter(weaker), None), start_cleared=cleared, reason=bulk.reason)
    if bulk.reason:
        return budget
    searched = ground.bulk[: bulk.places]
    each = _filled(searched) if ground.per == "site" else len(searches) * len(searched) / _places(ground, searches)
    weights = Counter[int]()
    for found in bulk.found:
        weights[found.defect.cost] += weight(found) / each  # type: ignore[assignment]
    terms = tuple(Term(cost / unit, weights[cost]) for cost in sorted(weights))
    constant = plain(math.fsum(term.weight * math.exp(-gse * (term.cost - bulk.cost / unit)) for term in terms))
    reference = searches[0].reference if searches else Reference(lattice)
    latest = max((reference.turn(cell) for search, cell in ground.bulk if search.reference is reference), default=0)
    shown = assembly_of(
        lattice, {cell: tile for cell, tile in reference.tiles.items() if reference.round[cell] <= latest}
    )
    return replace(budget, constant=constant, defects=kinds, terms=terms, assembly=shown)


def _filled(places: Sequence[Place]) -> int:
    return max(1, sum(cell in search.reference.tiles for search, cell in places))


def _places(ground: _Ground, searches: Sequence[Search]) -> int:
    """How many there are in the whole of the finite assemblies."""
    return max(1, sum(len(search.reference.cells(1, search.reference.last + 1)) for search in searches))


def _cheapest(places: Sequence[Place], lattice: Lattice, below: float) -> _Cheapest:
    """Raise the bound until some defect is within it. Nothing that costs `below` or more is looked for."""
    searches, close = {search for search, _ in places}, round(_CLOSE * lattice.unit) * lattice.uneven
    cleared = bound = 0
    while cleared < below:
        found, done = list[Found](), 0
        for search in searches:
            search.dearer = math.inf
        try:
            for search, cell in places:
                found += [Found(search, defect) for defect in search.defects(cell, bound) if defect.cost < below]
                done += 1
        except CutShortError as error:
            # Defects at the least cost that was still open settle the order, if not the whole count.
            if not found or min(each.defect.cost for each in found) > cleared:
                return _Cheapest(cleared, [], reason=str(error))
        if found:
            cleared = min(each.defect.cost for each in found)
            if cleared + close <= bound or done < len(places):
                return _Cheapest(cleared, distinct(each for each in found if each.defect.cost <= cleared + close), done)
            bound = cleared + close
        elif (dearer := min((search.dearer for search in searches), default=math.inf)) == math.inf:
            break
        else:
            cleared = round(dearer)
            bound = cleared + close
    return _Cheapest(math.inf, [], len(places))


def _ground(lattice: Lattice, effort: Effort, choosers: frozenset[int], horizon: int | None, quick: bool) -> _Ground:
    system, analysis = lattice.system, analyse(lattice.system)
    full = bool(analysis.shape and (quick or not analysis.shape.stalls))
    course = None if full or choosers else analysis.course
    quadrant = bool(analysis.shape and not analysis.extent and not isinstance(course, Repeat))
    period = _period_tiles(course) if isinstance(course, Repeat) else 0
    usual = max(HORIZON, 2 * period) if period or analysis.extent else _SAMPLE_HORIZON * system.scale
    horizon = horizon or (_QUADRANT_HORIZON * system.scale if quadrant else usual)
    references = [Reference(lattice, draw) for draw in range(_DRAWS if choosers else 1)]
    searches = [Search(reference, horizon, effort, choosers, narrow=bool(period)) for reference in references]
    draws = f", averaged over {len(searches)} draws of its input" * bool(choosers)
    if analysis.extent:
        return _finite(searches, draws)
    if isinstance(course, Repeat):
        return _periodic(searches[0], course)
    if quadrant:
        return _quadrant(searches, draws, _QUICK_DEPTH if quick or system.scale > 2 else _DEPTH)
    places = []
    for search in searches:
        search.reference.reach(size=len(lattice.seed) + _SAMPLE // len(searches))
        last = search.reference.last
        search.reference.reach(3 * last)
        places += [(search, cell) for cell in search.reference.cells(1, last)]
    return _Ground(
        places, [], "site", f"the first {_filled(places) // len(searches):,} sites{draws}", False, facets=True
    )


def _finite(searches: list[Search], draws: str) -> _Ground:
    places = []
    for search in searches:
        search.reference.reach(size=2**62)
        places += [(search, cell) for cell in search.reference.cells(1, search.reference.last + 1)]
    stride = 1 if len(places) <= _WHOLE else len(places) // _SAMPLE | 1
    whole = f"the whole assembly of {counted(len(searches[0].reference.tiles), 'tile')}{draws}"
    whole += f", at one site in {stride}" * (stride > 1)
    return _Ground(places[::stride], [], "assembly", whole, stride == 1 and not draws, facets=True)


def _period_tiles(repeat: Repeat) -> int:
    return sum(
        repeat.steady < at.round <= repeat.steady + arm.period for arm in repeat.arms for at in arm.tiles.values()
    )


def _periodic(search: Search, repeat: Repeat) -> _Ground:
    """Fronts of unequal periods are counted over a time in which all of them repeat."""
    period, reference = math.lcm(*(arm.period for arm in repeat.arms)), search.reference
    reference.reach(2 * (repeat.settled + period))
    bulk = [(search, cell) for cell in reference.cells(repeat.settled + 1, repeat.settled + period)]
    start = [(search, cell) for cell in reference.cells(1, repeat.settled)]
    kind = "tube" if search.lattice.tube else "ribbon"
    return _Ground(bulk, start, "site", f"one period of the endless {kind}, {counted(_filled(bulk), 'site')}", True)


def _quadrant(searches: list[Search], draws: str, depth: int) -> _Ground:
    lattice, bulk, start = searches[0].lattice, list[Place](), list[Place]()
    system, (x0, y0, _) = lattice.system, lattice.system.seed[0]
    for search in searches:
        search.reference.reach(2 * depth * system.scale)
        for cell in search.reference.cells(1, (depth + 2) * system.scale + depth * (system.scale > 1)):
            x, y = lattice.site(cell)
            steps, tile = (abs(x - x0) // system.scale, abs(y - y0) // system.scale), search.reference.tiles.get(cell)
            inner = min(steps) >= _MARGIN and tile is not None and system.roles[tile] != "margin"
            if sum(steps) <= (depth if inner else depth - 2):
                (bulk if inner else start).append((search, cell))
    words = f"{_filled(bulk) // len(searches)} sites inside the quadrant, and its first {_MARGIN} rows near the seed"
    return _Ground(bulk, start, "site", words + draws, False) if bulk else _Ground(start, [], "site", words, False)


def _scope(where: str, lattice: Lattice, searches: Sequence[Search]) -> str:
    parts = [f"every slip of every type in solution on {where}"]
    parts.append("a first slip where a tile is due or none will come, and later ones where growth has stalled")
    parts.append("no slip ahead of its turn, and no fringe that stops, is counted")
    if searches and not (searches[0].reference.ended and len(searches[0].reference.tiles) <= searches[0].horizon):
        parts.append(f"a defect lasts if {searches[0].horizon} tiles follow it")
    if not all(search.exhaustive for search in searches):
        parts.append("not every way in which growth goes on after a slip was followed")
    if lattice.uneven:
        parts.append(f"wrong pairs lessen a slip's cost, and defects within {_CLOSE:g} of the order are counted")
    return "; ".join([*parts, "a prediction for slow growth, not a theorem of the kTAM"])
