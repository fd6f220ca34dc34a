"""A set's order and budget. Slips in turn give a first path, and the flood then looks at all that are lower."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from model.growth.lattice import Cell, Lattice
from model.growth.reference import assembly_of
from model.growth.repeats import Arm, Repeat
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.effort import CutShortError, Effort
from proofs.slips.blame import ReplayError, distinct, exchanges, is_lasting, weight
from proofs.slips.budget import Budget, Stall, Term, plain
from proofs.slips.clusters import Clusters
from proofs.slips.defects import Defect, SlipSearch
from proofs.slips.flood import Flood
from proofs.slips.limits import Limits
from proofs.slips.places import Place, Places, places_of
from proofs.smt.solver import Deadline
from proofs.verdict import Status

STEPS, _QUICK_STEPS = 900_000, 40_000  # the most for each part of a search, which is some seconds, and for a quick look
_LONG = 24  # tiles of a stall for each missing bond, beyond which the usual gap holds them. No status rests on it
_COUNTING_STEPS = 30_000
_MOST_HORIZON = 4_000  # tiles. A defect that is followed so far and neither ends nor repeats is not proved to last
_USUAL_GSE = 6.4  # of an ordinary bond, at which defects of unequal cost are weighed if the file has no Gse
_MOST_GSE = 30  # or if its own makes a bond stronger than any sticky end, so that the least cost would outweigh all
_CLOSE = 0.6  # of an ordinary bond: with wrong pairs, defects within so much of the order are counted too


class _Cheapest(NamedTuple):
    """The cheapest defects in the first `places`. With a `reason`, none costs less than `cost`, and that is all."""

    cost: float
    found: list[Defect]
    places: int = 0
    reason: str = ""


def usual_gse(system: TileSystem) -> float:
    """The file's own Gse, or else a usual one for bonds of its strength."""
    unit = system.strengths.ordinary
    if system.options.gse and system.options.gse * unit <= _MOST_GSE:
        return system.options.gse
    return _USUAL_GSE / unit if abs(unit - 1) > 0.05 else _USUAL_GSE


def error_budget(
    system: TileSystem,
    deadline: Deadline | None = None,
    *,
    choosers: frozenset[int] = frozenset(),
    unique: bool = True,
    quick: bool = False,
    steps: int = STEPS,
    horizon: int | None = None,
) -> Budget:
    """The budget of a set that has one result, which is proved if `unique`, or whose `choosers` draw a random input.

    A `quick` search of a quadrant looks at few sites, as is enough where the interior has a counted rate already.

    >>> import verify
    >>> [error_budget(verify.tileset("triangle", scheme)).order for scheme in ("plain", "compact")]
    [1, 2]
    """
    steps, deadline = min(steps, _QUICK_STEPS * system.scale**2) if quick else steps, deadline or Deadline()
    lattice, earlier, cost = Lattice(system), None, math.inf
    while True:
        limits, effort = Limits(), Effort(deadline, steps)
        places = places_of(lattice, effort, limits, choosers, quick, horizon)
        bulk, start, least = _searched(places, limits, steps)
        if not unique and not choosers:
            limits.may_miss.append("it has one result only as far as that was checked")
        horizon, exact = places.searches[0].horizon, not limits.may_miss
        try:
            bounded = places.kind in ("finite", "periodic")
            lasts = not bulk.found or (bounded and is_lasting(bulk.found, Effort(deadline, steps)))
        except CutShortError:  # and a further horizon would take longer still
            if earlier and bulk.cost == cost:
                return earlier
            lasts = exact = False
        if not lasts:
            limits.may_not_last.append(f"a defect is taken to last if {horizon} tiles follow it")
        budget = _budget(places, limits, bulk, start, least)
        if earlier and limits.stopped:
            return earlier
        if lasts or not exact or horizon >= _MOST_HORIZON:
            return budget
        earlier, cost, horizon = budget, bulk.cost, 4 * horizon


def _searched(places: Places, limits: Limits, steps: int) -> tuple[_Cheapest, _Cheapest, float]:
    """The cheapest defects of the bulk and of the start, and a height that no path to one in the bulk is below."""
    first, repeat = places.searches[0], places.repeat
    lattice, effort, close = first.lattice, first.effort, _CLOSE * first.lattice.unit if first.lattice.uneven else 0
    bulk = _in_turn(places.bulk, lattice, math.inf)
    effort.limit = effort.steps + steps
    start = _in_turn(places.start, lattice, bulk.cost - close)
    doubts: dict[str, float] = {}
    if places.kind == "sheet":
        doubts["each slip comes where a tile is due, and rows on a straight edge have their own barrier"] = 0
    elif bulk.cost > lattice.step:
        effort.limit = effort.steps + (steps if bulk.found and places.kind != "open" else steps // 3)
        for search, arm, cells in _regions(places):
            search.doubts = {}
            lower = _flooded(search, arm, cells, bulk.cost, repeat)
            bulk = lower._replace(places=len(places.bulk)) if lower.found else bulk
            doubts |= {clause: min(height, doubts.get(clause, height)) for clause, height in search.doubts.items()}
            limits.stopped = limits.stopped or lower.reason
        if places.start and (below := min(start.cost, bulk.cost - close)) > lattice.step:
            effort.limit = effort.steps + (steps if bulk.found else steps // 10)
            lower = _flooded(first, None, [cell for _, cell in places.start], below, repeat)
            if lower.found or (lower.reason and not start.found):
                start = lower
    # A set with one result makes no error without a slip, so no doubt reaches below the least step of energy.
    doubts = {clause: max(height, lattice.step) for clause, height in doubts.items()}
    limits.may_miss += [clause for clause, height in doubts.items() if height < bulk.cost]
    limits.stopped = "" if bulk.found else bulk.reason or limits.stopped
    return bulk, start, min([bulk.cost, *doubts.values()])


def _regions(places: Places) -> Iterator[tuple[SlipSearch, Arm | None, list[Cell]]]:
    """The bulk of each draw of the input, or of each arm."""
    for search, arm in product(places.searches, places.repeat.arms if places.repeat else [None]):
        reference, near = search.reference, search.lattice.near
        cells = [cell for own, cell in places.bulk if own is search]
        filled = (next(c for c in (cell, *near[cell]) if c in reference.tiles) for cell in cells)
        on_arm = [cell for cell, at in zip(cells, filled, strict=True) if not arm or arm.repeats(reference, at)]
        yield search, arm, on_arm


def _in_turn(places: Sequence[Place], lattice: Lattice, below: float) -> _Cheapest:
    """Raise the bound until some defect is within it. Nothing that costs `below` or more is looked for."""
    searches, close = {search for search, _ in places}, round(_CLOSE * lattice.unit) if lattice.uneven else 0
    cleared = bound = 0
    while cleared < below:
        found, done = list[Defect](), 0
        for search in searches:
            search.dearer = math.inf
        try:
            for search, cell in places:
                found += [defect for defect in search.in_turn(cell, bound) if defect.cost < below]
                done += 1
        except CutShortError as error:
            # Defects at the least cost that was still open settle the order, if not the whole count.
            if not found or min(each.cost for each in found) > cleared:
                return _Cheapest(cleared, [], reason=str(error))
        if found:
            cleared = min(each.cost for each in found)
            if cleared + close <= bound or done < len(places):
                return _Cheapest(cleared, distinct(each for each in found if each.cost <= cleared + close), done)
            bound = cleared + close
        elif (dearer := min((search.dearer for search in searches), default=math.inf)) == math.inf:
            break
        else:
            cleared = round(dearer)
            bound = cleared + close
    return _Cheapest(math.inf, [], len(places))


def _flooded(search: SlipSearch, arm: Arm | None, cells: list[Cell], below: float, repeat: Repeat | None) -> _Cheapest:
    """The lowest defects under a height that begin in these cells. The search keeps what it could not rule out.

    A cluster on an arm is kept so far from the start that no cluster which it may join reaches back there. One at the
    start is followed only until it has left the start behind.
    """
    reference, effort, found, span = search.reference, search.effort, list[Defect](), 0
    clusters, end = Clusters(reference, effort, search.choosers, arm), max(map(reference.turn, cells), default=0)
    flood, reason = Flood(effort, clusters.key, below), ""
    has_surplus = any(map(reference.surplus, reference.held_by))
    try:
        flood.add(clusters.firsts(cells, below))
        for state in flood:
            near = (other for cell in state.tiles for other in (cell, *search.lattice.near[cell]))
            turns = [reference.round[cell] for cell in near if cell in reference.round] or [end]
            span = max(span, max(turns) - min(turns))
            short = max(0, repeat.steady + arm.lag + span - min(turns)) if repeat and arm else 0
            reference.reach(2 * (max(turns) + short + span))
            if arm and short:
                state = clusters.moved_on(state, short // arm.period + 1)
            elif repeat and not arm and min(turns) > end:
                continue
            if defects := list(search.from_cluster(clusters, state, flood.below - 1)):
                found += defects
                flood.below = min(flood.below, *(defect.cost + 1 for defect in defects))
                if flood.below <= state.height + 1:  # the order is settled, and the rest only adds to the count
                    effort.limit = min(effort.limit, effort.steps + _COUNTING_STEPS)
                    continue
            flood.add(clusters.following(state, flood.below))
            if state.energy < 0 or not clusters.is_dispensable(state.tiles):
                search.doubt("wrong tiles that do no harm alone might help others apart from them", state.height)
            if has_surplus:
                search.doubt("what error-free growth gains by a surplus is not set against a slip", 0)
    except CutShortError as error:
        reason = str(error)
        search.doubt(reason, flood.cleared)
    if not found:
        return _Cheapest(flood.cleared, [], reason=reason)
    cost = min(defect.cost for defect in found)
    return _Cheapest(cost, distinct(defect for defect in found if defect.cost == cost))


def _budget(places: Places, limits: Limits, bulk: _Cheapest, start: _Cheapest, least: float) -> Budget:
    lattice, reference = places.searches[0].lattice, places.searches[0].reference
    unit, gse = lattice.unit, usual_gse(lattice.system) * lattice.unit / UNITS
    try:
        kinds, weaker = exchanges(bulk.found, gse), exchanges(start.found, gse)
    except ReplayError:
        kinds, weaker, limits.stopped = (), (), "a witness did not replay"
    if 0 < bulk.places < len(places.bulk):
        limits.may_miss.append(f"defects were counted at {bulk.places:,} of these sites")
    scope = limits.scope(f"with every type in solution, on {places.words}")
    if least < bulk.cost and limits.may_miss and not limits.stopped:
        scope += f"; no path is lower than {least / unit:.3g}"
    if lattice.uneven:
        scope += f"; wrong pairs lessen a slip's cost, and defects within {_CLOSE:g} of the order are counted"
    cost = least if limits.stopped and places.kind != "sheet" else bulk.cost
    stalls = [Stall(plain(h / unit), n) for search in places.searches for h, n in search.stalls.items() if h < cost]
    budget = Budget(
        plain(cost / unit) if cost < math.inf else None, None, "assembly" if places.kind == "finite" else "site",
        limits.status, scope + "; the constant is a prediction for slow growth", unit=unit / UNITS,
        weaker=next(iter(weaker), None), start_cleared=plain(start.cost / unit) if start.reason else None,
        reason=limits.stopped, kind=places.kind, least=plain(least / unit) if least < math.inf else None,
        stall=max(stalls, key=lambda stall: stall.tiles / max(stall.height, 1), default=None),
    )  # fmt: skip
    budget = replace(budget, facets=bool(budget.stall and budget.stall.tiles > _LONG * max(budget.stall.height, 1)))
    budget = replace(budget, fringe=any(search.fringe < cost for search in places.searches))
    if limits.status == Status.UNKNOWN:
        return budget
    weights, each_for = defaultdict[int, float](float), places.stand_for(bulk.places)
    for defect in bulk.found:
        weights[defect.cost] += weight(defect) / each_for
    terms = tuple(Term(each / unit, weights[each]) for each in sorted(weights))
    constant = plain(math.fsum(term.weight * math.exp(-gse * (term.cost - cost / unit)) for term in terms))
    latest = max((reference.turn(cell) for search, cell in places.bulk if search.reference is reference), default=0)
    shown = {cell: tile for cell, tile in reference.tiles.items() if reference.round[cell] <= latest}
    return replace(budget, constant=constant, defects=kinds, terms=terms, assembly=assembly_of(lattice, shown))
