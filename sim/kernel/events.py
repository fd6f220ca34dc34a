"""The event loop of the kTAM, on any canvas: a site knows its neighbours, and nothing else of the geometry."""

from typing import Any

import numpy as np

from sim.kernel.agenda import take_due
from sim.kernel.arrivals import attach, attach_double, hang, offer_from_weak
from sim.kernel.changes import lift, place, reopen
from sim.kernel.compiled import called, inlined, kernel
from sim.kernel.draws import uniform
from sim.kernel.fission import remove_piece
from sim.kernel.groups import UNLISTED, lay_out, member, pick, reorder, shorten
from sim.kernel.leaving import fall_rate, leaving_rate, piece_rate
from sim.kernel.light_tiles import appear, count_lights, is_light, keep, moment, offer_rate, plan_offer
from sim.kernel.memory import prefetch
from sim.kernel.offers import drawn_type, hanging_type
from sim.kernel.prospects import details, fetch_prospect, prospect
from sim.kernel.spaces import surely_whole
from sim.kernel.state import (
    CERTAIN,
    CHUNK,
    EMPTY,
    OFF,
    State,
    kind_of,
    near,
    random_share,
    random_wait,
    site_at,
)
from sim.kernel.weak_tiles import (
    below_chance,
    bonded_lights,
    is_ghost,
    is_taken,
    look_around,
    solidify,
    solidify_all,
)

PAUSED, NEAR_TARGET, AT_TARGET, OUT_OF_TIME, ALARMED = range(5)


@inlined
def _at_empty_site(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    if is_light(state, site):
        return
    entry = prospect(state, site.key)
    detail = details(state, entry)
    if point < entry.drawn:
        tile = np.int64(entry.only) if entry.only >= 0 else drawn_type(state, site.key)
        if is_taken(state, index):
            return
        if state.doubles and kind_of(state, tile).joint >= 0:
            attach_double(state, index, tile, -1)
        else:
            attach(state, index, tile, look_around(state, index, True))
    elif point >= entry.rate:
        return
    elif not site.veil:
        tile, side = hanging_type(state, entry)
        hang(state, index, tile, side)
    elif below_chance(state, detail, site.since, random_share(state) * detail.chance):
        point = (point - entry.drawn) / detail.chance  # it hides a tile, which is offered a neighbour
        tile, side = hanging_type(state, entry)
        if not is_ghost(state, index, tile, side):
            appear(state, index, tile, side)
            offer_from_weak(state, index, point)
            if site.since == moment(state):
                keep(state, index, moment(state))


@called
def _at_light_tile(state: State) -> None:
    """The first entry of the agenda is due."""
    index = take_due(state)
    site = site_at(state, index)
    site.grip, point = 0, random_share(state) * offer_rate(state, site) - state.tear
    plan_offer(state, index, state.now, site.since - state.now)
    if point >= 0:
        offer_from_weak(state, index, point)
    elif _holds_another(state, index):
        solidify(state, index)
        state.piece[0] = index
        state.events += remove_piece(state, 1, (point + state.tear) * state.weak_life)


@inlined
def _holds_another(state: State, index: Any) -> Any:
    found = False
    for side in range(4):
        other = site_at(state, near(site_at(state, index), side))
        found |= is_light(state, other) and other.company == side ^ 2
    return found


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
    rate = leaving_rate(state, index) if site.compound else fall_rate(state, site.held)
    if point >= rate:
        return
    if site.compound or not surely_whole(state, index):
        _piece_leaves(state, index, point, rate)
    elif not bonded_lights(state, index, site.tile, look_around(state, index, True)):
        state.events += 1
        state.firm_events += site.held >= state.threshold
        lift(state, index)
    elif state.fission != OFF:
        _piece_leaves(state, index, point, rate)


@inlined
def _fetch(state: State, index: Any) -> None:
    """Have the processor fetch a site, and those that are likely to be its neighbours."""
    prefetch(site_at(state, index))
    prefetch(site_at(state, index + state.row))
    prefetch(site_at(state, index + 1))
    prefetch(site_at(state, index - state.row))
    prefetch(site_at(state, index - 1))


@inlined
def _unplaced(state: State, eighths: Any) -> Any:
    """A bound on the light tiles, and so many eighths of the mean number of hidden ones."""
    return np.int64(np.uint64(eighths * state.veiled) // np.uint64(8 * CERTAIN)) + state.lit


@called
def evolve(state: State, steps: int, end: float, target: int, exactly: bool) -> int:
    """Try up to `steps` events, and say why it stopped.

    Hidden and light tiles are not counted. So to stop `exactly` at the target, it stops while they cannot have
    reached it. If m is the mean number of hidden ones, they exceed 3 m + 16, or 9 m / 8 + 120, less than once in 10^12.
    """
    guarded = exactly and state.weak >= 0
    eighths, spare = (24, 16) if state.veiled < 56 * CERTAIN else (9, 120)
    target, last = target - spare * guarded, state.steps + steps
    ahead, state.resized = (0, 0, np.uint64(0)), True
    while state.steps < last:
        if state.tiles + guarded * _unplaced(state, eighths) >= target:
            count_lights(state)
            if state.tiles + guarded * _unplaced(state, eighths) >= target:
                return NEAR_TARGET if guarded else AT_TARGET
        if state.resized:
            lay_out(state)
            ahead = pick(state)
        then = state.now + random_wait(state) * state.mean_wait
        if not (then < end or state.due < end):
            state.now = end
            return OUT_OF_TIME
        state.steps += 1
        if not then < state.due:
            state.now = state.due
            _at_light_tile(state)
        else:
            state.now = then
            (group, slot, word), ahead = ahead, pick(state)
            _fetch(state, np.int64(member(state, ahead[1]).at))
            index, point = np.int64(member(state, slot).at), uniform(word) * state.bounds[np.uint64(group)]
            if group == UNLISTED:
                pass
            elif index < 0:
                shorten(state, group)
            elif site_at(state, index).tile != EMPTY:
                _at_tile(state, index, point)
            else:
                _at_empty_site(state, index, point)
        if state.many_keys:
            fetch_prospect(state, site_at(state, max(np.int64(member(state, ahead[1]).at), 0)).key)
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
def stop_hiding(state: State, prospects: int) -> None:
    """Place every weak tile, and from now on draw them all. `prospects` is the address of an empty cache."""
    solidify_all(state)
    state.weak, state.prospects = -1, prospects
    for index in range(state.site_count):
        if site_at(state, index).veil:
            reopen(state, index, site_at(state, index))
