"""Corrupting defects, read off the tiles where error-free growth is known beforehand.

A defect is a connected group of sites that do not hold what is wanted. It corrupts as it does in an audit: a tile that
its inputs hold has a wrong label, a site is gained or lost for good, or it lies lower than error-free growth. Growth
beside the assembly is for good only if it does not stop, which here is if it reaches the wall.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.changes import is_wrong, lift
from sim.kernel.lattice.keys import bonds_of
from sim.kernel.lattice.leaving import held_whole
from sim.kernel.lattice.state import EMPTY, State, bond, face_of, index_row, kind_of, layout, near, site_at
from sim.kernel.machine.compiled import called, inlined
from sim.kernel.machine.memory import rows_of
from sim.kernel.measuring.front import RIBBON, Front, list_wrong
from sim.kernel.steps.fission import release

MOST_EXCHANGES = 1024  # further kinds are counted in the total alone
_ENDLESS = 24  # wrong labels that run on past a stall, which would go on for ever if the ring had room
PAUSE = 0.001  # of the patience: after so long with no growth, lids and rows are looked for
LASTING = 0.05  # of the patience: where growth has stopped, a defect counts only if it is so old
EXCHANGE = layout(right=np.int32, wrong=np.int32, weight=np.float64)
exchange_row = rows_of(EXCHANGE)


@inlined
def site_number(front: Front, place: Any) -> Any:
    """Of the site that is so many past the frozen edge."""
    return (front.frozen + place) % front.ring if front.geometry == RIBBON else place


@inlined
def _place(front: Front, index: Any) -> Any:
    return (index - front.frozen) % front.ring if front.geometry == RIBBON else index


@inlined
def is_firm(state: State, front: Front, site: Any) -> Any:
    return site.tile != EMPTY and (site.tile == site.wanted or held_whole(state, site) >= front.threshold)


@called
def is_filled(state: State, front: Front, start: int, end: int) -> bool:
    """Whether every awaited site in these places has a firm tile."""
    for place in range(end - 1, start - 1, -1):
        index = site_number(front, place)
        if index_row(front.awaited, index).at and not is_firm(state, front, site_at(state, index)):
            return False
    return True


@called
def _matches_inputs(state: State, front: Front, index: int) -> bool:
    site = site_at(state, index)
    for side in range(4):
        other = np.int64(site_at(state, near(site, side)).tile)
        if site.inputs >> side & 1:
            if other == EMPTY or not site.bonds >> side & 1:
                return False
            own, met = index_row(front.classes, 4 * site.tile + side), index_row(front.classes, 4 * other + (side ^ 2))
            strength = bond(state, face_of(state, site.tile, side), face_of(state, other, side ^ 2))
            if own.at != met.at and strength < front.least_bond:
                return False
    return site.wanted != EMPTY


@inlined
def _did_not_slip(state: State, front: Front, index: Any) -> Any:
    joint = kind_of(state, site_at(state, index).tile).joint
    mate = near(site_at(state, index), joint) if joint >= 0 else index
    return _matches_inputs(state, front, index) != 0 and _matches_inputs(state, front, mate) != 0


@called
def _twice_the_energy(state: State, front: Front, index: int) -> int:
    """A wrong tile's share. A right neighbour that has it as an input gains no more by their bond than it lost."""
    site = site_at(state, index)
    joint = kind_of(state, site.tile).joint
    energy = front.threshold * (1 if joint >= 0 else 2)
    for side in range(4):
        other = site_at(state, near(site, side))
        if side != joint and site.bonds >> side & 1:
            strength = bond(state, face_of(state, site.tile, side), face_of(state, other.tile, side ^ 2))
            if is_wrong(other):
                energy -= strength
            elif not other.inputs >> (side ^ 2) & 1:
                energy -= 2 * strength
    return energy


@called
def _corrupts(state: State, front: Front, start: int, followed: int, before: float) -> bool:
    """Judge the defect at a site. Its sites are marked, and added to the `state.search.found` that are in the queue."""
    head = state.search.found
    index_row(state.tables.queue, head).at, site_at(state, start).mark, state.search.found = start, 1, head + 1
    old = exchanged = relabelled = passed_on = gained = lost = onward = False
    energy = wrong_labels = 0
    while head < state.search.found:
        index, head = np.int64(index_row(state.tables.queue, head).at), head + 1
        site = site_at(state, index)
        firm = is_firm(state, front, site)
        old |= firm and site.since <= before
        if front.lids and site.tile != EMPTY:
            energy += _twice_the_energy(state, front, index)
        if site.tile == EMPTY:
            lost |= bonds_of(state, site.key, site.wanted)[1] < front.threshold
        elif firm and site.wanted == EMPTY:
            gained = True
        elif firm:
            differs = index_row(front.values, site.tile).at != index_row(front.values, site.wanted).at
            exchanged, relabelled = True, relabelled or differs
            wrong_labels += differs
            passed_on |= differs and _did_not_slip(state, front, index)
        for side in range(4):
            at = near(site, side)
            other = site_at(state, at)
            onward |= firm and site.wanted == EMPTY and at == state.site_count - 1
            if other.tile != other.wanted and not (other.fixed or other.mark):
                if _place(front, at) < followed:
                    index_row(state.tables.queue, state.search.found).at, other.mark = at, 1
                    state.search.found += 1
                else:
                    onward = True
    if energy < 0 or (front.lids and wrong_labels > _ENDLESS):
        return True
    return old and (passed_on or (exchanged and (gained or lost)) or (onward and (gained or relabelled)))


@called
def first_defect(state: State, front: Front, counted: int, followed: int, before: float) -> int:
    """The first of so many places at which a corrupting defect begins that has a tile from `before`; or -1."""
    state.search.found, first = 0, -1
    for place in range(counted):
        index = site_number(front, place)
        site = site_at(state, index)
        begins = is_wrong(site) and not site.mark and is_firm(state, front, site)
        if begins and _corrupts(state, front, index, followed, before):
            first = place
            break
    release(state, state.search.found, False)
    return first


@called
def count_defect(state: State, front: Front, place: int) -> None:
    """Add the defect that begins there to the total, and to its kind."""
    site, weight, row = site_at(state, site_number(front, place)), front.weights[front.level], 0
    front.defects += weight
    while row < front.exchange_count:
        known = exchange_row(front.exchanges, row)
        if known.right == site.wanted and known.wrong == site.tile:
            break
        row += 1
    if row < MOST_EXCHANGES:
        exchange = exchange_row(front.exchanges, row)
        exchange.right, exchange.wrong, exchange.weight = site.wanted, site.tile, exchange.weight + weight
        front.exchange_count = max(front.exchange_count, row + 1)


@inlined
def is_overdue(state: State, front: Front) -> Any:
    """Whether growth has reached no new size for all of the patience."""
    if state.tiles > front.most_tiles:
        front.most_tiles, front.moved_at = state.tiles, state.now
    return state.now >= front.moved_at + front.patience


@called
def start_again(state: State, front: Front) -> None:
    """Take away every tile that is not fixed, the weak ones too."""
    state.watch.on, state.unplaced.booked, state.unplaced.due = False, 0, np.inf
    for index in range(state.site_count - 1):
        site = site_at(state, index)
        site.since = min(site.since, state.now)
        if site.tile != EMPTY and not site.fixed:
            front.grown += front.born == 0
            lift(state, index)
    front.most_tiles, front.moved_at = state.tiles, state.now
    if front.top:
        list_wrong(state)
