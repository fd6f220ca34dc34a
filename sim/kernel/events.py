"""The event loop of the kTAM, on any canvas: a site knows its neighbours, and nothing else of the geometry."""

from typing import Any

import numpy as np

from sim.kernel.changes import lift, place, reopen
from sim.kernel.compiled import called, inlined, kernel
from sim.kernel.draws import draw, exponential, uniform
from sim.kernel.fission import remove_piece, surely_whole
from sim.kernel.groups import pick, relist, reorder
from sim.kernel.hidden import chance_hidden, end_event, look_around, look_at, reveal, reveal_all
from sim.kernel.leaving import EAST, SOUTH, fall_rate, leaving_rate, piece_rate
from sim.kernel.prospects import arriving_type, code_on, hangs, offered_type, prospect
from sim.kernel.state import CHUNK, EMPTY, State, bond, face_of, kind_of, near, random_share, random_word, site_at

PAUSED, NEAR_TARGET, AT_TARGET, OUT_OF_TIME, ALARMED = range(5)


@called
def _bonded(state: State, index: int, tile: int, fresh: bool) -> int:
    """The sides on which a type would bond with tiles that are, or are not, freshly revealed, in the low four bits.

    The other bits hold the total strength.
    """
    site, mask, held = site_at(state, index), np.int64(0), np.int64(0)
    for side in range(4):
        other = site_at(state, near(site, side))
        if other.tile != EMPTY and other.fresh == fresh:
            strength = bond(state, face_of(state, tile, side), face_of(state, other.tile, side ^ 2))
            mask, held = mask | np.int64(strength > 0) << side, held + max(strength, 0)
    return held << 4 | mask


@called
def _attach_double(state: State, index: int, tile: int, offering_side: int) -> None:
    """Both halves may be offered, by several sides. Only the first of those offers counts."""
    kind = kind_of(state, tile)
    second, mate = near(site_at(state, index), kind.joint), np.int64(kind.mate)
    look_at(state, second)
    if site_at(state, second).tile != EMPTY:
        return
    look_around(state, index, False)
    look_around(state, second, False)
    leads, by_hidden = kind.joint in (EAST, SOUTH), offering_side >= 0
    if by_hidden:
        own = _bonded(state, index, tile, by_hidden) & 15
        drawn = _bonded(state, index, tile, not by_hidden) | _bonded(state, second, mate, not by_hidden)
        if drawn or own & -own != 1 << offering_side:
            return
    if leads or not _bonded(state, second, mate, by_hidden):
        place(state, index, tile)
        place(state, second, mate)
        state.events += 1
        state.firm_events += site_at(state, index).held + site_at(state, second).held >= state.threshold


@called
def _offer_from_hidden(state: State, index: int) -> None:
    """A site hides a tile, and that tile is offered a neighbour."""
    site = site_at(state, index)
    key = site.key
    point, side = random_share(state) * prospect(state, key).offered, -1
    reveal(state, index)
    if site.tile == EMPTY:
        return
    while point >= 0:
        side += 1
        if side == 4:
            return
        point -= face_of(state, site.tile, side).supply * (code_on(key, side) == 0)
    at, tile = near(site, side), offered_type(state, face_of(state, site.tile, side))
    target = site_at(state, at)
    if target.tile != EMPTY:
        return
    if kind_of(state, tile).joint >= 0:
        _attach_double(state, at, tile, side ^ 2)
        return
    bonds = _bonded(state, at, tile, False)
    if bonds and not (hangs(state, tile, bonds & 15, bonds >> 4) and _was_veiled(state, at)):
        return  # it attaches here at its own rate already
    look_around(state, at, False)
    own = _bonded(state, at, tile, True) & 15
    if own & -own == 1 << (side ^ 2):
        place(state, at, tile)
        state.events += 1
        state.firm_events += target.held >= state.threshold


@inlined
def _was_veiled(state: State, index: Any) -> Any:
    """Whether a site hid its weak tiles before this event revealed any."""
    site = site_at(state, index)
    key = site.key
    for side in range(4):
        other = site_at(state, near(site, side))
        if other.fresh:
            key ^= face_of(state, other.tile, side ^ 2).code
    return prospect(state, key).veil > 0


@inlined
def _at_empty_site(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    entry = prospect(state, site.key)
    if point >= entry.drawn:
        if point >= entry.rate:
            relist(state, index, entry.rate)
        elif point - entry.drawn < entry.offered * chance_hidden(state, entry, site.since):
            _offer_from_hidden(state, index)
        return
    tile = np.int64(entry.only) if entry.rivals == 1 else arriving_type(state, site.key, False)
    look_at(state, index)
    if site.tile != EMPTY:
        return
    if state.compound and kind_of(state, tile).joint >= 0:
        _attach_double(state, index, tile, -1)
        return
    look_around(state, index, True)
    place(state, index, tile)
    state.events += 1
    state.firm_events += site.held >= state.threshold


@called
def _piece_leaves(state: State, index: int, point: float) -> None:
    for shape in range(4 if state.fission == CHUNK else 1):
        rate = piece_rate(state, index, shape)
        if point < rate:
            done = remove_piece(state, state.piece_size) != 0
            state.events += done
            state.firm_events += done and rate <= fall_rate(state, state.threshold)
            return
        point -= rate


@inlined
def _at_tile(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    rate = leaving_rate(state, index) if state.compound else 0.0 if site.fixed else fall_rate(state, site.held)
    if point >= rate:
        relist(state, index, rate)
    elif state.compound:
        _piece_leaves(state, index, point)
    else:
        firm, done = site.held >= state.threshold, surely_whole(state, site)
        if done:
            look_around(state, index, True)
            done = not state.fresh_count or surely_whole(state, site)
        if done:
            lift(state, index)
        else:
            state.piece[0] = index
            done = remove_piece(state, 1) != 0
        state.events += done
        state.firm_events += done & firm


@called
def evolve(state: State, steps: int, end: float, target: int, exactly: bool) -> int:
    """Try up to `steps` events, and say why it stopped.

    Hidden tiles are not counted. So to stop `exactly` at the target, it stops while they cannot have reached it:
    there are three times their mean number, and 16 more, less than once in 10^12.
    """
    # The loop has a stream of random numbers to itself, and draws ahead, so that a step need not wait for them.
    random, wait = exponential(random_word(state))
    random, first = draw(random)
    random, second = draw(random)
    guarded = exactly and state.weak >= 0
    for _ in range(steps):
        if state.tiles > state.record:
            state.record, state.record_time = state.tiles, state.now
        if state.tiles + ((3 * state.veiled >> 16) + 16) * guarded >= target:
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
        if index >= 0 and site_at(state, index).tile == EMPTY:
            _at_empty_site(state, index, point)
        elif index >= 0:
            _at_tile(state, index, point)
        end_event(state)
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
    """Reveal every hidden tile, and from now on draw them all. `prospects` is the cache, as words."""
    reveal_all(state)
    state.weak, state.most_hidden = -1, 0.0
    for word in range(len(prospects)):
        prospects[word] = 0
    for index in range(state.site_count):
        if site_at(state, index).veil:
            reopen(state, index, site_at(state, index))
