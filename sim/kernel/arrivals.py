"""A tile or a double tile arrives.

Placed tiles offer types through the prospects of the sites beside them, and weak tiles offer their own. A type that
would bond with several is offered by each, so all but one of those offers are refused.
"""

from typing import Any

from sim.kernel.changes import place
from sim.kernel.compiled import called, inlined
from sim.kernel.leaving import EAST, SOUTH
from sim.kernel.prospects import bonds_of, code_on, hangs, offered_type
from sim.kernel.state import State, bond, face_of, kind_of, near, site_at
from sim.kernel.weak_tiles import bonded_lights, is_taken, look_around, make_light, solidify_sides


@inlined
def attach(state: State, index: Any, tile: Any, lights: Any) -> None:
    """Place a single tile, after the light ones on these sides."""
    if lights:
        solidify_sides(state, index, lights)
    place(state, index, tile)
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
    site, side = site_at(state, index), -1
    while point >= 0:
        side += 1
        if side == 4:
            return
        point -= face_of(state, site.held, side).supply * ((code_on(site.key, side) == 0) & (side != site.company))
    at, face = near(site, side), face_of(state, site.held, side)
    if is_taken(state, at):
        return
    target, tile = site_at(state, at), offered_type(state, face)
    if kind_of(state, tile).joint >= 0:
        attach_double(state, at, tile, side ^ 2)
        return
    mask, held = bonds_of(state, target.key, tile) if target.key else (0, 0)
    if mask and not (hangs(state, tile, mask, held) and target.veil):
        return  # it attaches here at its own rate already
    lights = bonded_lights(state, at, tile, look_around(state, at, False))
    if lights & -lights != 1 << (side ^ 2):
        return
    alone = not mask and lights == 1 << (side ^ 2) and bond(state, face, face_of(state, tile, side ^ 2)) == state.weak
    if alone and not state.watching:  # splitting must see a weak tile that holds another
        make_light(state, at, tile, side ^ 2)
    else:
        attach(state, at, tile, lights)
