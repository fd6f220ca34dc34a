"""A tile or a double tile arrives.

Placed tiles offer types through the prospects of the sites beside them, and weak tiles offer their own. A type that
would bond with several is offered by each, so all but one of those offers are refused.
"""

from typing import Any

import numpy as np

from sim.kernel.changes import place
from sim.kernel.compiled import called, inlined
from sim.kernel.keys import bonds_of, code_on, hangs, may_bond
from sim.kernel.leaving import EAST, SOUTH
from sim.kernel.light_tiles import is_light, make_light
from sim.kernel.offers import offered_type
from sim.kernel.state import State, bond, face_of, kind_of, near, site_at
from sim.kernel.weak_tiles import (
    bonded_lights,
    glance,
    is_taken,
    look_around,
    note_company,
    reveal,
    solidify,
    solidify_sides,
)


@inlined
def attach(state: State, index: Any, tile: Any, lights: Any) -> None:
    """Place a single tile, which has light ones on these sides, after those that it bonds with."""
    if lights:
        solidify_sides(state, index, bonded_lights(state, index, tile, lights))
    place(state, index, tile)
    if lights:
        note_company(state, index, lights)
    state.events += 1
    state.firm_events += site_at(state, index).held >= state.threshold


@called
def attach_double(state: State, index: int, tile: int, offering_side: int) -> None:
    """One half is offered at a free site: by a weak tile on `offering_side`, or if that is -1 by a placed one."""
    kind = kind_of(state, tile)
    second = near(site_at(state, index), kind.joint)
    if is_taken(state, second):
        return
    own = bonded_lights(state, index, tile, look_around(state, index, False))
    other = bonded_lights(state, second, kind.mate, look_around(state, second, False))
    rival = bonds_of(state, site_at(state, second).key, kind.mate)[0]
    if offering_side >= 0:
        if rival or bonds_of(state, site_at(state, index).key, tile)[0] or own & -own != 1 << offering_side:
            return
        rival = other
    if kind.joint in (EAST, SOUTH) or not rival:
        solidify_sides(state, index, own)
        solidify_sides(state, second, other)
        place(state, index, tile)
        place(state, second, kind.mate)
        state.events += 1
        state.firm_events += site_at(state, index).held + site_at(state, second).held >= state.threshold


@called
def offer_from_weak(state: State, index: int, point: float) -> None:
    """A light tile's open sides are laid end to end by their supply, and the one at `point` offers a type."""
    site = site_at(state, index)
    site.bonds = 1
    kind, side, end = kind_of(state, site.held), np.int64(0), 0.0
    for each in range(4):
        end += kind.supply[each] * np.int64((code_on(site.key, each) == 0) & (each != site.company))
        side += point >= end
    if side == 4:
        return
    at = near(site, side)
    if is_taken(state, at):
        return
    tile, uniform, side = offered_type(state, kind, side), kind.uniform >> side & 1, side ^ 2
    if uniform and not (may_bond(kind_of(state, tile), site_at(state, at).key, side) | state.watching):
        hang(state, at, tile, side)
    else:
        _take_offer(state, at, tile, side)


@inlined
def hang(state: State, index: Any, tile: Any, side: Any) -> None:
    """A type arrives that bonds weakly with the tile on one side, and with no placed one elsewhere."""
    others = glance(state, index, tile, side)
    if others:
        _join_weak(state, index, tile, side, others)
    else:
        make_light(state, index, tile, side)


@called
def _join_weak(state: State, index: int, tile: int, side: int, others: int) -> None:
    """It bonds with the weak tiles on the sides `others` too, unless those prove to be ghosts."""
    site = site_at(state, index)
    for other in range(4):
        if others >> other & 1 and not is_light(state, site_at(state, near(site, other))):
            others ^= (not reveal(state, near(site, other))) << other
    if code_on(site.key, side) or not others & (1 << side) - 1:
        make_light(state, index, tile, side)
        if others:
            solidify_sides(state, index, others)
            solidify(state, index)
            state.firm_events += site.held >= state.threshold


@called
def _take_offer(state: State, index: int, tile: int, side: int) -> None:
    """The light tile on one side of a free site offers any type."""
    site = site_at(state, index)
    if kind_of(state, tile).joint >= 0:
        attach_double(state, index, tile, side)
        return
    mask, held = bonds_of(state, site.key, tile)
    if mask and not (hangs(state, tile, mask, held) and site.veil):
        return  # it attaches here at its own rate already
    host = face_of(state, site_at(state, near(site, side)).held, side ^ 2)
    weak = bond(state, face_of(state, tile, side), host) == state.weak
    if weak and not mask and not state.watching:  # splitting must see a weak tile that holds another
        hang(state, index, tile, side)
        return
    lights = look_around(state, index, False)
    bonded = bonded_lights(state, index, tile, lights)
    if bonded & -bonded == 1 << side:
        attach(state, index, tile, lights)
