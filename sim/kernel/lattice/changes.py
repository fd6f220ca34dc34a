"""The two changes that keep a run consistent: a tile is placed, or lifted.

Whatever the neighbouring sites hide must have been looked at first, since each starts afresh here.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import attachable
from sim.kernel.lattice.groups import UNLISTED, move
from sim.kernel.lattice.keys import code_towards, matches
from sim.kernel.lattice.leaving import fall_group, relist_chunks, relist_double
from sim.kernel.lattice.state import CHUNK, EMPTY, State, bond, face_of, index_row, kind_of, near, site_at
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, called_for, inlined


@inlined
def reopen(state: State, index: Any, site: Any) -> None:
    """An empty site, known to hide nothing now, takes the rate of its key."""
    entry = attachable(state, site.key)
    hiding, group = np.int64(entry.hiding), np.int64(entry.group)
    state.unplaced.hiding_sum += hiding - np.int64(site.hiding)
    site.hiding, site.since = hiding, max(site.since, state.now)
    move(state, index, site, group)


@inlined
def _tell(state: State, site: Any, tile: Any, side: Any, sign: Any, told: Any) -> tuple[Any, Any, Any]:
    """Tell one neighbour that a tile comes (sign 1) or goes (-1).

    `told` sums up the sides so far: the strength of the bonds, a bit for each side that is bonded, and one for
    each that has a tile.
    """
    held, bonds, company = told
    at, kind = near(site, side), kind_of(state, tile)
    other = site_at(state, at)
    other.key ^= code_towards(kind, side)
    if other.tile == EMPTY:
        reopen(state, at, other)
        return held, bonds, company
    joined = matches(kind, site.key, side)
    strength = kind.strength[side] * joined
    if rarely(state.model.intricate):
        strength = bond(state, face_of(state, tile, side), face_of(state, other.tile, side ^ 2))
        joined, strength = np.int64(strength >= 0), max(strength, 0)
    total = other.held + sign * strength
    other.held, other.bonds = total, other.bonds ^ joined << (side ^ 2)
    if not rarely(other.fixed | other.compound):
        move(state, at, other, fall_group(state, total))
    return held + strength, bonds | joined << side, company | 1 << side


@inlined
def _tell_all(state: State, site: Any, tile: Any, sign: Any) -> Any:
    told = _tell(state, site, tile, 0, sign, (0, 0, 0))  # written out, since the compiler would keep a loop
    told = _tell(state, site, tile, 1, sign, told)
    told = _tell(state, site, tile, 2, sign, told)
    return _tell(state, site, tile, 3, sign, told)


@inlined
def place_inline(state: State, index: Any, tile: Any) -> None:
    """`place`, for the one caller that is busy enough to have its own copy."""
    site = site_at(state, index)
    held, bonds, company = _tell_all(state, site, tile, 1)
    state.unplaced.hiding_sum -= site.hiding
    state.tiles += 1
    if state.tiles > state.record:
        state.record, state.record_time = state.tiles, state.now
    site.tile, site.held, site.since, site.hiding = tile, held, state.now, 0
    site.bonds, site.grip, site.company = bonds, bonds, company
    if rarely(state.model.compounds):
        site.compound = state.model.fission == CHUNK or kind_of(state, tile).joint >= 0
    move(state, index, site, UNLISTED if rarely(site.fixed | site.compound) else fall_group(state, held))
    _finish(state, index, tile, 1)


@inlined
def lift_inline(state: State, index: Any) -> None:
    """`lift`, likewise."""
    site = site_at(state, index)
    tile, site.tile, site.bonds = np.int64(site.tile), EMPTY, 0
    site.fixed = site.compound = False
    _tell_all(state, site, tile, -1)
    state.tiles -= 1
    reopen(state, index, site)
    _finish(state, index, tile, -1)


@called
def place(state: State, index: int, tile: int) -> None:
    place_inline(state, index, tile)


@called
def lift(state: State, index: int) -> None:
    lift_inline(state, index)


@inlined
def _finish(state: State, index: Any, tile: Any, sign: Any) -> None:
    site = site_at(state, index)
    if rarely(state.model.compounds):
        if state.model.fission == CHUNK:
            relist_chunks(state, index)
        else:
            for side in range(4):  # a half that has just come is its mate's neighbour
                if site_at(state, near(site, side)).compound:
                    relist_double(state, near(site, side))
    if rarely(state.watch.on):
        state.watch.changed = index
        if state.watch.wrong or tile != site.wanted:
            _watch(state, index, tile, sign)
        if state.watch.inputs:
            _watch_inputs(state, index)


@inlined
def is_wrong(site: Any) -> Any:
    """On a watched front: whether a site holds a tile, free to leave, that error-free growth would not place."""
    return (site.tile != EMPTY) & (site.tile != site.wanted) & (not site.fixed)


@inlined
def is_early(state: State, site: Any) -> Any:
    """Where inputs are watched: whether a site holds its right tile firmly, though without one of its inputs."""
    lacks = (site.inputs & ~site.bonds != 0) & (site.tile == site.wanted) & (not site.fixed)
    return state.watch.inputs & lacks & (site.held >= state.model.threshold)


@called_for("splitting")
def _watch_inputs(state: State, index: int) -> None:
    state.watch.alarm |= state.watch.suspect_count > state.watch.wrong
    for side in range(5):
        at = near(site_at(state, index), side) if side < 4 else index
        if rarely(is_early(state, site_at(state, at))):
            index_row(state.tables.suspects, state.watch.suspect_count).at = at
            state.watch.suspect_count, state.watch.alarm = state.watch.suspect_count + 1, True


@called_for("splitting")
def _watch(state: State, index: int, tile: int, change: int) -> None:
    site = site_at(state, index)
    if tile != site.wanted:
        state.watch.wrong, state.watch.alarm = state.watch.wrong + change, True
        if change > 0:
            index_row(state.tables.suspects, state.watch.suspect_count).at = index
            state.watch.suspect_count += 1
    else:
        for side in range(4):
            state.watch.alarm |= is_wrong(site_at(state, near(site, side)))
