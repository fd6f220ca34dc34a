"""A tile or a double tile arrives.

Placed tiles offer types through what is attachable at the sites beside them, and weak tiles offer their own. A type
that would bond with several is offered by each, so all but one of those offers are refused.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import attachable
from sim.kernel.lattice.changes import place, place_inline
from sim.kernel.lattice.keys import bonds_of, code_on, hangs, is_slight, may_bond, on_weak_bond
from sim.kernel.lattice.leaving import EAST, SOUTH
from sim.kernel.lattice.offers import hanging_type, offered_type
from sim.kernel.lattice.state import EMPTY, OFF, State, bond, face_of, kind_of, near, site_at
from sim.kernel.machine.bits import lowest_bit, rarely
from sim.kernel.machine.compiled import called, called_for, inlined
from sim.kernel.weak.hidden_tiles import (
    bonded_shown,
    is_taken,
    look_around,
    note_company,
    reveal,
    solidify,
    solidify_sides,
    weak_partners,
)
from sim.kernel.weak.shown_tiles import appear, is_shown, show


@inlined
def attach(state: State, index: Any, tile: Any) -> None:
    """A type that placed tiles offer arrives at a free site."""
    if rarely(state.model.doubles) and kind_of(state, tile).joint >= 0:
        _attach_double(state, index, tile, -1)
        return
    shown = look_around(state, index, True)
    if rarely(shown != 0):
        _attach_among(state, index, tile, shown)
    else:
        place_inline(state, index, tile)
        state.events += 1


@called
def _attach_among(state: State, index: int, tile: int, shown: int) -> None:
    """Place a single tile, which has shown ones on these sides, after those that it bonds with."""
    solidify_sides(state, index, bonded_shown(state, index, tile, shown))
    place(state, index, tile)
    note_company(state, index, shown)
    state.events += 1


@called_for("doubles")
def _attach_double(state: State, index: int, tile: int, offering_side: int) -> None:
    """One half is offered at a free site: by a weak tile on `offering_side`, or if that is -1 by a placed one."""
    kind = kind_of(state, tile)
    second = near(site_at(state, index), kind.joint)
    if site_at(state, second).tile != EMPTY:
        return
    mask, held = bonds_of(state, site_at(state, index).key, tile)
    mate_mask, mate_held = bonds_of(state, site_at(state, second).key, kind.mate)
    sure, leads = offering_side < 0, kind.joint in (EAST, SOUTH)
    # Of all the offers of one double tile, those of placed tiles count first, and then those of its leading half.
    if mate_mask and not is_slight(state, kind.mate, mate_held) and not (sure and leads):
        return
    if (not sure and mask and not is_slight(state, tile, held)) or is_taken(state, second):
        return
    weak = sure and not mate_mask and on_weak_bond(state, mask, held) and state.model.fission == OFF
    own = bonded_shown(state, index, tile, look_around(state, index, sure and not weak))
    other = bonded_shown(state, second, kind.mate, look_around(state, second, sure and not (weak or own)))
    if weak and not own | other:
        appear(state, second, kind.mate, kind.joint ^ 2)
        show(state, index, tile, lowest_bit(mask))
        state.events -= 1  # the two halves are one
    elif sure or (own & -own == 1 << offering_side and (leads or not other)):
        solidify_sides(state, index, own)
        solidify_sides(state, second, other)
        place(state, index, tile)
        place(state, second, kind.mate)
        state.events += 1


@inlined
def offer_from_weak(state: State, index: Any, side: Any) -> None:
    """A shown tile offers a type on one of its sides."""
    site, side = site_at(state, index), np.uint64(side)
    kind, at, site.offered = kind_of(state, site.weak_tile), near(site, side), True
    if is_taken(state, at):
        return
    tile, uniform = offered_type(state, kind.first[side], kind.count[side]), kind.uniform >> side & np.uint64(1)
    back = np.int64(side) ^ 2
    if rarely(not uniform or may_bond(kind_of(state, tile), site_at(state, at).key, back) or state.watch.on):
        _take_offer(state, at, tile, back)
    else:
        _hang(state, at, tile, back)


@called
def hang_any(state: State, index: int) -> None:
    """A weak tile arrives at a site that does not hide them."""
    tile, side = hanging_type(state, attachable(state, site_at(state, index).key))
    _hang(state, index, tile, side)


@inlined
def _hang(state: State, index: Any, tile: Any, side: Any) -> None:
    """A type arrives that bonds weakly with the tile on one side, and with no placed one elsewhere."""
    others = weak_partners(state, index, tile, side)
    if rarely(others != 0):
        _join_weak(state, index, tile, side, others)
    else:
        show(state, index, tile, side)


@called
def _join_weak(state: State, index: int, tile: int, side: int, others: int) -> None:
    """It bonds with the weak tiles on the sides `others` too, unless those would pair with yet others."""
    site = site_at(state, index)
    for other in range(4):
        if others >> other & 1 and not is_shown(state, site_at(state, near(site, other))):
            others ^= (not reveal(state, near(site, other))) << other
    if code_on(site.key, side) or not others & (1 << side) - 1:
        show(state, index, tile, side)
        if others:
            solidify_sides(state, index, others)
            solidify(state, index)


@called
def _take_offer(state: State, index: int, tile: int, side: int) -> None:
    """The shown tile on one side of a free site offers any type."""
    site = site_at(state, index)
    if kind_of(state, tile).joint >= 0:
        _attach_double(state, index, tile, side)
        return
    mask, held = bonds_of(state, site.key, tile)
    if mask and not (hangs(state, tile, mask, held) and site.hiding) and not is_slight(state, tile, held):
        return  # it attaches here at its own rate already
    host = face_of(state, site_at(state, near(site, side)).weak_tile, side ^ 2)
    weak = bond(state, face_of(state, tile, side), host) == state.weak.strength
    if weak and not mask and not state.watch.on:  # splitting must see a weak tile that holds another
        _hang(state, index, tile, side)
        return
    shown = look_around(state, index, False)
    bonded = bonded_shown(state, index, tile, shown)
    if bonded & -bonded == 1 << side:
        _attach_among(state, index, tile, shown)
