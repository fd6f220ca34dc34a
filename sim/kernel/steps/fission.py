"""Whether tiles that leave would split the graph of bonds, and what is then lost. Fixed tiles are one rigid piece."""

import math

import numpy as np

from sim.kernel.lattice.changes import lift
from sim.kernel.lattice.leaving import in_piece
from sim.kernel.lattice.state import EMPTY, KEEP_LARGEST, OFF, State, index_row, near, site_at
from sim.kernel.machine.compiled import called, called_for
from sim.kernel.weak.hidden_tiles import bonded_shown, look_around, solidify_sides

_ONE, _OTHER, _LEAVING = 1, 2, 4


@called
def _cut_off(state: State, one: int, other: int) -> int:
    """Which of two tiles is cut off from the other and from the seed, or -1.

    The search runs from both in turn, so it costs as much as the smaller piece. The two queues fill one array from
    its two ends.
    """
    end = state.site_count - 1
    mark, head, tail, way, anchored = _ONE, 0, 1, 1, site_at(state, one).fixed
    waiting = (_OTHER, end, end - 1, -1, site_at(state, other).fixed)
    index_row(state.tables.queue, 0).at, index_row(state.tables.queue, end).at = one, other
    site_at(state, one).mark, site_at(state, other).mark = _ONE, _OTHER
    met = False
    while not met and not (anchored and waiting[4]) and (anchored or head != tail):
        if not anchored:
            here, head = site_at(state, index_row(state.tables.queue, head).at), head + way
            for side in range(4):
                there = site_at(state, near(here, side))
                if here.bonds >> side & 1:
                    met |= there.mark == mark ^ 3
                    if not there.mark:
                        there.mark, anchored = mark, anchored | there.fixed
                        index_row(state.tables.queue, tail).at, tail = near(here, side), tail + way
        (mark, head, tail, way, anchored), waiting = waiting, (mark, head, tail, way, anchored)
    low, high = (tail, waiting[2]) if way > 0 else (waiting[2], tail)
    for turn in range(low + end - high):
        site_at(state, index_row(state.tables.queue, turn if turn < low else end + low - turn).at).mark = 0
    state.search.found = low if way > 0 else end - high
    return -1 if met or anchored else one if way > 0 else other


@called
def _hanging(state: State, index: int) -> int:
    """The sides of a tile on which a weak one hangs that is not placed."""
    return bonded_shown(state, index, site_at(state, index).tile, look_around(state, index, False))


@called
def gather(state: State, index: int) -> int:
    """Mark and queue the tiles connected to one. Give their number, and note the lowest site."""
    index_row(state.tables.queue, 0).at, site_at(state, index).mark = index, _ONE
    turn, size, lowest = 0, 1, index
    while turn < size:
        at = np.int64(index_row(state.tables.queue, turn).at)
        solidify_sides(state, at, _hanging(state, at))
        site, turn = site_at(state, at), turn + 1
        lowest = -1 if site.fixed else min(lowest, at)
        for side in range(4):
            if site.bonds >> side & 1 and not site_at(state, near(site, side)).mark:
                index_row(state.tables.queue, size).at, site_at(state, near(site, side)).mark = near(site, side), _ONE
                size += 1
    state.search.lowest = lowest
    return size


@called
def release(state: State, size: int, dropped: bool) -> None:
    """Unmark the first so many sites of the queue, and lift their tiles if they are `dropped`."""
    for turn in range(size):
        at = np.int64(index_row(state.tables.queue, turn).at)
        site_at(state, at).mark = 0
        if dropped:
            lift(state, at)


@called
def _keep_largest(state: State, count: int) -> None:
    """Of equal pieces the seed's stays, or else the one that has the lowest site."""
    seeded, best, best_size = state.tiles, np.int64(-1), 0
    for turn in range(count):
        if site_at(state, state.piece.around[turn]).tile != EMPTY:
            size = gather(state, state.piece.around[turn])
            lowest, anchored = state.search.lowest, state.search.lowest < 0
            larger = not anchored and (size > best_size or (size == best_size and lowest < best))
            release(state, size, not anchored and not larger and lowest != best)
            seeded -= size * (not anchored and lowest != best)
            if larger:
                if best >= 0:
                    release(state, gather(state, best), True)
                best, best_size = lowest, size
    size = gather(state, best)
    for index in range(state.site_count if best_size > seeded else 0):
        site = site_at(state, index)
        if site.tile != EMPTY and site.tile != state.model.wall and not site.mark:
            lift(state, index)
    release(state, size, best_size <= seeded)


@called
def remove_piece(state: State, size: int, share: float) -> bool:
    """Take away the sites in `state.piece.sites` unless that is refused, and say whether it was done.

    `share` is uniform between 0 and 1. It decides whether the bonds of weak tiles, which the rate left out, hold.
    """
    count, leaving = 0, (state.piece.sites[0], state.piece.sites[1], state.piece.sites[2], state.piece.sites[3])
    for part in range(size if state.weak.strength >= 0 else 0):
        sides = _hanging(state, leaving[part])
        if sides:
            for side in range(4):
                share *= math.exp(state.model.gse * state.weak.strength) if sides >> side & 1 else 1.0
            if state.model.fission == OFF or share >= 1:
                return False
            solidify_sides(state, leaving[part], sides)
    for part in range(size):
        site = site_at(state, leaving[part])
        for side in range(4):
            if site.bonds >> side & 1 and not in_piece(state, size, near(site, side)):
                state.piece.around[count], count = near(site, side), count + 1
    allowed = count > 0  # an assembly that has lost its seed keeps its last tile
    if state.model.fission == OFF:
        for part in range(size):
            site_at(state, leaving[part]).mark = _LEAVING
        first = np.int64(state.piece.around[0])
        for turn in range(1, count):
            other = np.int64(state.piece.around[turn])
            allowed = allowed and (other == first or _cut_off(state, first, other) < 0)
        for part in range(size):
            site_at(state, leaving[part]).mark = 0
    if allowed:
        for part in range(size):
            lift(state, np.int64(leaving[part]))
        if state.model.fission != OFF:
            _drop_cut_off(state, count)
    return allowed


@called_for("fission")
def _drop_cut_off(state: State, count: int) -> None:
    kept = np.int64(state.piece.around[0])
    for turn in range(1, count):
        other = np.int64(state.piece.around[turn])
        if other == kept or site_at(state, other).tile == EMPTY:
            continue
        loose = _cut_off(state, kept, other)
        if loose < 0:
            continue
        large = 8 * state.search.found >= state.tiles  # a smaller piece cannot be the largest
        if large and state.model.fission == KEEP_LARGEST:
            _keep_largest(state, count)
            return
        release(state, gather(state, loose), True)
        kept = other if loose == kept else kept
