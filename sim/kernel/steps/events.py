"""The event loop of the kTAM, on any canvas: a site knows its neighbours, and nothing else of the geometry."""

from typing import Any

import numpy as np

from sim.kernel.lattice.changes import place, reopen
from sim.kernel.lattice.groups import UNLISTED, is_gap, reorder, shorten
from sim.kernel.lattice.state import CERTAIN, EMPTY, State, member, random_wait, site_at
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, inlined, kernel
from sim.kernel.steps.arrivals import offer_from_weak
from sim.kernel.steps.attempts import NO_OFFER, NOTHING, at_empty_site, at_shown_tile, at_tile
from sim.kernel.steps.picks import draw_first, lay_out, next_pick
from sim.kernel.weak.agenda import take_due
from sim.kernel.weak.shown_tiles import count_shown, keep, moment

PAUSED, NEAR_TARGET, AT_TARGET, OUT_OF_TIME, ALARMED = range(5)
_BRIEF = 16  # the gap of a tile that falls at a higher rate is closed at once, since it would soon be picked


@inlined
def _unplaced(state: State, eighths: Any) -> Any:
    """A bound on the shown tiles, and so many eighths of the mean number of hidden ones."""
    hidden = np.uint64(eighths * state.unplaced.hiding_sum) // np.uint64(8 * CERTAIN)
    return np.int64(hidden) + state.unplaced.shown_count


@called
def evolve(state: State, steps: int, end: float, target: int, exactly: bool) -> int:
    """Try up to `steps` events, and say why it stopped.

    Hidden and shown tiles are not counted. So to stop `exactly` at the target, it stops while they cannot have
    reached it. If m is the mean number of hidden ones, they exceed 3 m + 16, or 9 m / 8 + 120, less than once in 10^12.
    """
    guarded = exactly and state.weak.strength >= 0
    eighths, spare = (24, 16) if state.unplaced.hiding_sum < 56 * CERTAIN else (9, 120)
    target, last = target - spare * guarded, state.steps + steps
    state.groups.resized = True
    while state.steps < last:
        if rarely(state.tiles + guarded * _unplaced(state, eighths) >= target):
            if not guarded:
                return AT_TARGET
            count_shown(state)
            if state.tiles + _unplaced(state, eighths) >= target:
                return NEAR_TARGET
        if rarely(state.groups.resized):
            lay_out(state)
        then, state.picks.wait = state.now + state.picks.wait * state.picks.mean_wait, random_wait(state)
        if rarely(not (then < end or state.unplaced.due < end)):
            state.now = end
            return OUT_OF_TIME
        state.steps += 1
        if not then < state.unplaced.due:
            state.now = state.unplaced.due
            index = np.int64(take_due(state))
            side = at_shown_tile(state, index)
        else:
            state.now, side = then, NOTHING
            group, slot, point = next_pick(state)
            index = np.int64(member(state, slot).at)
            if rarely(group == UNLISTED):
                pass
            elif rarely(is_gap(state, index)):
                shorten(state, group)
            elif site_at(state, index).tile != EMPTY:
                at_tile(state, index, point)
                if rarely(state.groups.bounds[np.uint64(group)] > _BRIEF) and is_gap(state, member(state, slot).at):
                    shorten(state, group)
            else:
                side = at_empty_site(state, index, point)
        if side != NOTHING:
            if side != NO_OFFER:
                offer_from_weak(state, index, side)
            if site_at(state, index).since == moment(state):
                keep(state, index, moment(state))
        if rarely(not state.steps & 1023):
            reorder(state)
        if rarely(state.watch.alarm | (state.tiles <= state.floor)):
            return ALARMED
    return PAUSED


@kernel
def advance(state: State, steps: int, end: float, least: int, most: int, exactly: bool) -> int:
    """`evolve`, which stops as soon as the placed tiles are as few as `least` or as many as `most`."""
    state.floor = least
    return evolve(state, steps, end, most, exactly)


@kernel
def lay(state: Any, sites: Any, tiles: Any) -> None:
    """Place the tiles that a run starts with."""
    draw_first(state)
    for turn in range(len(sites)):
        place(state, sites[turn], tiles[turn])


@kernel
def stop_hiding(state: State) -> None:
    """From now on draw every weak tile. They must have been placed, and the cache of attachable types emptied."""
    state.weak.strength, state.weak.slight, left_out = -1, 0, state.weak.slight > 0
    for index in range(state.site_count):
        site = site_at(state, index)
        if site.hiding or (left_out and site.key and site.tile == EMPTY):
            reopen(state, index, site)
