"""The event loop of the kTAM, on any canvas: a site knows its neighbours, and nothing else of the geometry."""

from typing import Any

import numpy as np

from sim.kernel.arrivals import attach, attach_double, offer_from_weak
from sim.kernel.changes import lift, place, reopen
from sim.kernel.compiled import called, inlined, kernel
from sim.kernel.draws import draw, exponential, uniform
from sim.kernel.fission import remove_piece, surely_whole
from sim.kernel.groups import pick, relist, reorder
from sim.kernel.leaving import fall_rate, leaving_rate, piece_rate
from sim.kernel.prospects import arriving_type, prospect
from sim.kernel.state import CHUNK, EMPTY, LIGHT, OFF, State, kind_of, near, random_word, site_at
from sim.kernel.weak_tiles import (
    bonded_lights,
    chance_hidden,
    drop_light,
    is_taken,
    look_around,
    reveal,
    solidify,
    solidify_all,
)

PAUSED, NEAR_TARGET, AT_TARGET, OUT_OF_TIME, ALARMED = range(5)


@inlined
def _at_empty_site(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    entry = prospect(state, site.key)
    if point < entry.drawn:
        tile = np.int64(entry.only) if entry.rivals == 1 else arriving_type(state, site.key, False) >> 2
        if is_taken(state, index):
            return
        if state.doubles and kind_of(state, tile).joint >= 0:
            attach_double(state, index, tile, -1)
        else:
            attach(state, index, tile, bonded_lights(state, index, tile, look_around(state, index, True)))
    elif point >= entry.rate:
        relist(state, index, entry.rate)
    else:
        point = (point - entry.drawn) / chance_hidden(state, entry, site.since)
        if point < entry.offered:  # it hides a tile, which is offered a neighbour
            reveal(state, index)
            if site.veil == LIGHT:
                offer_from_weak(state, index, point)


@inlined
def _at_light_tile(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    if point >= state.weak_fall:
        offer_from_weak(state, index, point - state.weak_fall)
    elif not site.grip:
        drop_light(state, index)
    elif state.fission != OFF:
        solidify(state, index)
        state.piece[0] = index
        state.events += remove_piece(state, 1, point / state.weak_fall)


@called
def _piece_leaves(state: State, index: int, point: float, rate: float) -> None:
    """`point` lies within the `rate` of all the pieces that belong to a site."""
    if state.fission == CHUNK:
        shape, rate = 0, piece_rate(state, index, 0)
        while point >= rate and shape < 3:
            shape, point, rate = shape + 1, point - rate, piece_rate(state, index, shape + 1)
    else:
        site = site_at(state, index)
        joint = kind_of(state, site.tile).joint
        state.piece_size, state.piece[0], state.piece[1] = 1 + (joint >= 0), index, near(site, joint & 3)
    if point < rate and remove_piece(state, state.piece_size, point / rate):
        state.events += 1
        state.firm_events += rate <= fall_rate(state, state.threshold)


@inlined
def _at_tile(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    rate = leaving_rate(state, index) if site.compound else 0.0 if site.fixed else fall_rate(state, site.held)
    if point >= rate:
        relist(state, index, rate)
    elif site.compound or not surely_whole(state, site):
        _piece_leaves(state, index, point, rate)
    elif not bonded_lights(state, index, site.tile, look_around(state, index, True)):
        state.events += 1
        state.firm_events += site.held >= state.threshold
        lift(state, index)
    elif state.fission != OFF:
        _piece_leaves(state, index, point, rate)


@called
def evolve(state: State, steps: int, end: float, target: int, exactly: bool) -> int:
    """Try up to `steps` events, and say why it stopped.

    Hidden and light tiles are not counted. So to stop `exactly` at the target, it stops while they cannot have
    reached it: there are three times their mean number, and 16 more, less than once in 10^12.
    """
    # The loop has a stream of random numbers to itself, and draws ahead, so that a step need not wait for them.
    random, wait = exponential(random_word(state))
    random, first = draw(random)
    random, second = draw(random)
    guarded = exactly and state.weak >= 0
    for _ in range(steps):
        if state.tiles > state.record:
            state.record, state.record_time = state.tiles, state.now
        if state.tiles + ((3 * state.veiled >> 15) + 16) * guarded >= target:
            return NEAR_TARGET if guarded else AT_TARGET
        index, point = pick(state, uniform(first) * state.total, second)
        state.now += wait / state.total
        if not state.now < end:
            state.now = end
            return OUT_OF_TIME
        random, wait = exponential(random)
        random, first = draw(random)
        random, second = draw(random)
        state.steps += 1
        if index < 0:
            pass
        elif site_at(state, index).tile != EMPTY:
            _at_tile(state, index, point)
        elif site_at(state, index).veil == LIGHT:
            _at_light_tile(state, index, point)
        else:
            _at_empty_site(state, index, point)
        if not state.steps & 1023:
            reorder(state)
        if state.alarm:
            return ALARMED
    return PAUSED


@kernel
def advance(state: State, steps: int, end: float, target: int) -> int:
    """`evolve`, for a run that stops at exactly its target."""
    return evolve(state, steps, end, target, True)


@kernel
def lay(state: Any, sites: Any, tiles: Any) -> None:
    """Place the tiles that a run starts with."""
    for turn in range(len(sites)):
        place(state, sites[turn], tiles[turn])


@kernel
def stop_hiding(state: State, prospects: Any) -> None:
    """Place every weak tile, and from now on draw them all. `prospects` is the cache, as words."""
    solidify_all(state)
    state.weak, state.most_hidden = -1, 0.0
    for word in range(len(prospects)):
        prospects[word] = 0
    for index in range(state.site_count):
        if site_at(state, index).veil:
            reopen(state, index, site_at(state, index))
