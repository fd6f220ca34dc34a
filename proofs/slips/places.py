"""Where on an error-free assembly defects are looked for, and for how much of it those places stand."""

from __future__ import annotations

import math
from dataclasses import dataclass

from model.growth.analysis import analyse
from model.growth.kinds import Finite, Kind, Periodic, Quadrant
from model.growth.lattice import Cell, Lattice
from model.growth.reference import Reference
from model.growth.repeats import Repeat
from proofs.effort import Effort
from proofs.slips.defects import SlipSearch
from proofs.slips.facets import edges
from proofs.slips.limits import Limits
from proofs.verdict import counted

_HORIZON, _SAMPLE_HORIZON, _QUADRANT_HORIZON = 240, 100, 20  # tiles that must follow a defect before it is counted
_WHOLE = 4_000  # sites; a larger finite assembly is sampled
_SAMPLE, _DRAWS = 240, 4
_MARGIN, _DEPTH, _QUICK_DEPTH = 3, 16, 8  # in cells of a quadrant: the first rows, and the diagonals that are searched

Place = tuple[SlipSearch, Cell]


@dataclass(frozen=True)
class Places:
    """Defects are counted in the `bulk`, and looked for at the `start` only in case they are cheaper there."""

    searches: list[SlipSearch]
    bulk: list[Place]
    start: list[Place]
    kind: str  # "finite", "periodic", "open", or "sheet" for a quadrant and for open growth that has straight edges
    words: str
    repeat: Repeat | None = None

    def stand_for(self, searched: int) -> float:
        """For how many sites, or whole assemblies, the first of the bulk stand."""
        if self.kind != "finite":
            return max(1, sum(cell in search.reference.tiles for search, cell in self.bulk[:searched]))
        cells = sum(len(search.reference.cells(1, search.reference.last + 1)) for search in self.searches)
        return len(self.searches) * searched / max(1, cells)


def places_of(
    lattice: Lattice, effort: Effort, limits: Limits, choosers: frozenset[int], quick: bool, horizon: int | None
) -> Places:
    """A `quick` look at a quadrant takes few sites."""
    system, analysis = lattice.system, analyse(lattice.system)
    kind = analysis.rough_kind if quick else analysis.kind
    references = [Reference(lattice, draw) for draw in range(_DRAWS if choosers else 1)]
    horizon = horizon or _usual_horizon(kind, system.scale)
    searches = [SlipSearch(each, horizon, effort, choosers, isinstance(kind, Periodic)) for each in references]
    if choosers:
        limits.may_miss.append(f"averaged over {len(searches)} draws of its input")
    if isinstance(kind, Finite):
        return _finite(searches, limits)
    if isinstance(kind, Periodic):
        return _periodic(searches[0], kind.repeat)
    limits.may_miss.append("these sites are a sample of an endless assembly")
    if isinstance(kind, Quadrant):
        return _quadrant(searches, _QUICK_DEPTH if quick or system.scale > 2 else _DEPTH)
    return _open(searches)


def _usual_horizon(kind: Kind, scale: int) -> int:
    if isinstance(kind, Periodic):
        steady, arms = kind.repeat.steady, kind.repeat.arms
        return max(_HORIZON, 2 * sum(0 < at.round - steady <= arm.period for arm in arms for at in arm.tiles.values()))
    if isinstance(kind, Finite):
        return _HORIZON
    return scale * (_QUADRANT_HORIZON if isinstance(kind, Quadrant) else _SAMPLE_HORIZON)


def _finite(searches: list[SlipSearch], limits: Limits) -> Places:
    places = []
    for search in searches:
        search.reference.reach(size=2**62)
        places += [(search, cell) for cell in search.reference.cells(1, search.reference.last + 1)]
    stride = 1 if len(places) <= _WHOLE else len(places) // _SAMPLE | 1
    if stride > 1:
        limits.may_miss.append(f"one site in {stride} was searched")
    words = f"the whole assembly of {counted(len(searches[0].reference.tiles), 'tile')}"
    return Places(searches, places[::stride], [], "finite", words)


def _periodic(search: SlipSearch, repeat: Repeat) -> Places:
    """Fronts of unequal periods are counted over a time in which all of them repeat."""
    period, reference = math.lcm(*(arm.period for arm in repeat.arms)), search.reference
    settled = repeat.settled + max(arm.lag for arm in repeat.arms)
    reference.reach(2 * (settled + period))
    start = reference.cells(1, settled if repeat.arms[1:] else min(settled, _onset(reference, repeat) + period))
    bulk = reference.cells(settled + 1, settled + period)
    sites = counted(sum(cell in reference.tiles for cell in bulk), "site")
    words = f"one period of the endless {'tube' if search.lattice.tube else 'ribbon'}, {sites}"
    return Places(
        [search], [(search, cell) for cell in bulk], [(search, cell) for cell in start], "periodic", words, repeat
    )


def _onset(reference: Reference, repeat: Repeat) -> int:
    """The last round in which a tile of the one arm, or a tile near it, is not repeated one period later."""
    lattice, (arm,), turns = reference.lattice, repeat.arms, reference.round

    odd = {cell for cell, n in turns.items() if n <= repeat.settled and not (n and arm.repeats(reference, cell))}
    near = {other for cell in odd for beside in lattice.near[cell] for other in (beside, *lattice.near[beside])}
    return max(turns.get(cell, 0) for cell in near)


def _quadrant(searches: list[SlipSearch], depth: int) -> Places:
    lattice, bulk, start = searches[0].lattice, list[Place](), list[Place]()
    system, (x0, y0, _) = lattice.system, lattice.system.seed[0]
    for search in searches:
        search.reference.reach(2 * depth * system.scale)
        for cell in search.reference.cells(1, (depth + 2) * system.scale + (depth if system.scale > 1 else 0)):
            x, y = lattice.site(cell)
            steps, tile = (abs(x - x0) // system.scale, abs(y - y0) // system.scale), search.reference.tiles.get(cell)
            inner = min(steps) >= _MARGIN and tile is not None and system.roles[tile] != "margin"
            if sum(steps) <= (depth if inner else depth - 2):
                (bulk if inner else start).append((search, cell))
    words = f"{len(bulk) // len(searches)} sites inside the quadrant, and its first {_MARGIN} rows near the seed"
    return Places(searches, bulk or start, start if bulk else [], "sheet", words)


def _open(searches: list[SlipSearch]) -> Places:
    places = []
    for search in searches:
        search.reference.reach(size=len(search.lattice.seed) + _SAMPLE // len(searches))
        last = search.reference.last
        search.reference.reach(3 * last)
        places += [(search, cell) for cell in search.reference.cells(1, last)]
    filled = sum(cell in search.reference.tiles for search, cell in places) // len(searches)
    kind = "sheet" if edges(searches[0].lattice.system) else "open"
    return Places(searches, places, [], kind, f"the first {filled:,} sites")
