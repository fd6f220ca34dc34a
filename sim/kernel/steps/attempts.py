"""What a step tries at its site: an attachment, a fall, or an offer to a weak tile.

`point` is a rate, uniform below the bound by which the site was picked, and chooses among the site's events. Where a
shown tile is to make an offer, the answer is the side of that offer.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import attachable, details
from sim.kernel.lattice.changes import lift_inline
from sim.kernel.lattice.leaving import fall_rate, leaving_rate, piece_rate
from sim.kernel.lattice.offers import drawn_type, hanging_type
from sim.kernel.lattice.state import CERTAIN, CHUNK, OFF, State, kind_of, near, random_share, site_at
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, called_for, inlined
from sim.kernel.steps.arrivals import attach, hang_any
from sim.kernel.steps.fission import remove_piece
from sim.kernel.steps.spaces import surely_whole
from sim.kernel.weak.hidden_tiles import below_chance, blocks, bonded_shown, look_around, solidify, would_pair
from sim.kernel.weak.shown_tiles import appear, is_shown, offer_rate, plan_offer

NOTHING, NO_OFFER = -2, -1  # the other answers; with the second a hidden tile has appeared all the same


@inlined
def at_empty_site(state: State, index: Any, point: Any) -> Any:
    site = site_at(state, index)
    if is_shown(state, site):
        return NOTHING
    entry = attachable(state, site.key)
    drawn, only = entry.drawn, np.int64(entry.only)
    if point < drawn:
        if not (rarely(point * CERTAIN < drawn * site.hiding) and blocks(state, index, point / drawn)):
            site.since = state.now
            attach(state, index, only if only >= 0 else drawn_type(state, site.key))
    elif point < entry.rate:
        if not rarely(site.hiding == 0):
            return _at_hidden_tile(state, index, entry, point - drawn)
        hang_any(state, index)
    return NOTHING


@inlined
def _at_hidden_tile(state: State, index: Any, entry: Any, point: Any) -> Any:
    """If the site hides a tile, that appears, and `point` chooses the side of its offer."""
    detail = details(state, entry)
    if not below_chance(state, detail, site_at(state, index).since, random_share(state) * detail.chance):
        return NOTHING
    reach = detail.reach
    side = np.uint64(point >= reach[0]) + np.uint64(point >= reach[1]) + np.uint64(point >= reach[2])
    tile, held_by = hanging_type(state, entry)
    offers = 0 < reach[side] - point <= detail.chance * kind_of(state, tile).supply[side]
    if rarely(would_pair(state, index, tile, held_by)):
        return NOTHING
    appear(state, index, tile, held_by)
    return np.int64(side) if offers else NO_OFFER


@inlined
def at_shown_tile(state: State, index: Any) -> Any:
    """Its entry in the agenda is due."""
    site = site_at(state, index)
    site.booked, point = 0, random_share(state) * offer_rate(state, site) - state.weak.tear
    plan_offer(state, index, state.now, site.since - state.now)
    if rarely(point < 0):
        _tear_off(state, index, (point + state.weak.tear) * state.weak.life)
        return NOTHING
    supply, side = kind_of(state, site.weak_tile).supply, np.uint64(site.hung_by)
    first, second = supply[side ^ np.uint64(1)], supply[side ^ np.uint64(2)]
    side ^= np.uint64(1) + np.uint64(point >= first) + np.uint64(point >= first + second)
    return np.int64(side) if supply[side] else NOTHING


@called_for("fission")
def _tear_off(state: State, index: int, share: float) -> None:
    if _holds_another(state, index):
        solidify(state, index)
        state.piece.sites[0] = index
        if remove_piece(state, 1, share):
            state.events += 1


@inlined
def _holds_another(state: State, index: Any) -> Any:
    found = False
    for side in range(4):
        other = site_at(state, near(site_at(state, index), side))
        found |= is_shown(state, other) and other.hung_by == side ^ 2
    return found


@called
def _piece_leaves(state: State, index: int, point: float, rate: float) -> None:
    """`point` lies within the `rate` of all the pieces that belong to a site."""
    if state.model.fission == CHUNK:
        shape, rate = 0, piece_rate(state, index, 0)
        while point >= rate and shape < 3:
            shape, point, rate = shape + 1, point - rate, piece_rate(state, index, shape + 1)
    else:
        site = site_at(state, index)
        joint = kind_of(state, site.tile).joint
        state.piece.size, state.piece.sites[0], state.piece.sites[1] = 1 + (joint >= 0), index, near(site, joint & 3)
    if point < rate and remove_piece(state, state.piece.size, point / rate):
        state.events += 1


@inlined
def at_tile(state: State, index: Any, point: Any) -> None:
    site = site_at(state, index)
    rate = leaving_rate(state, index) if rarely(site.compound) else fall_rate(state, site.held)
    if point >= rate:
        return
    if rarely(site.compound or not surely_whole(state, index)):
        _piece_leaves(state, index, point, rate)
    elif not rarely(bonded_shown(state, index, site.tile, look_around(state, index, True)) != 0):
        state.events += 1
        lift_inline(state, index)
    elif state.model.fission != OFF:
        _piece_leaves(state, index, point, rate)
