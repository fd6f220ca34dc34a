"""The two changes that keep a run consistent: a tile is placed, or lifted.

Whatever the neighbouring sites hide must have been looked at first, since each starts afresh here.
"""

from typing import Any

import numpy as np

from sim.kernel.compiled import called, inlined
from sim.kernel.groups import UNLISTED, move
from sim.kernel.keys import code_towards, plain_strength
from sim.kernel.leaving import fall_group, relist_compounds
from sim.kernel.prospects import fetch_details, prospect
from sim.kernel.state import CHUNK, EMPTY, State, bond, face_of, index_row, kind_of, near, site_at


@inlined
def reopen(state: State, index: Any, site: Any) -> Any:
    """An empty site, known to hide nothing now, takes the rate of its key, whose entry is returned."""
    entry = prospect(state, site.key)
    state.veiled += np.int64(entry.veil) - np.int64(site.veil)
    site.veil, site.since = entry.veil, max(site.since, state.now)
    move(state, index, site, entry.group)
    return entry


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
    strength = plain_strength(kind, site.key, side)
    joined = np.int64(strength > 0)
    if state.intricate:
        strength = bond(state, face_of(state, tile, side), face_of(state, other.tile, side ^ 2))
        joined, strength = np.int64(strength >= 0), max(strength, 0)
    other.held, other.bonds = other.held + sign * strength, other.bonds ^ joined << (side ^ 2)
    if not other.fixed | other.compound:
        move(state, at, other, fall_group(state, other.held))
    return held + strength, bonds | joined << side, company | 1 << side


@inlined
def _tell_all(state: State, site: Any, tile: Any, sign: Any) -> Any:
    told = _tell(state, site, tile, 0, sign, (0, 0, 0))  # written out, since the compiler would keep a loop
    told = _tell(state, site, tile, 1, sign, told)
    told = _tell(state, site, tile, 2, sign, told)
    return _tell(state, site, tile, 3, sign, told)


@called
def place(state: State, index: int, tile: int) -> None:
    site = site_at(state, index)
    held, bonds, company = _tell_all(state, site, tile, 1)
    state.veiled -= site.veil
    state.tiles += 1
    if state.tiles > state.record:
        state.record, state.record_time = state.tiles, state.now
    site.tile, site.held, site.since, site.veil = tile, held, state.now, 0
    site.bonds, site.grip, site.company = bonds, bonds, company
    site.compound = state.compounds and (state.fission == CHUNK or kind_of(state, tile).joint >= 0)
    move(state, index, site, UNLISTED if site.fixed | site.compound else fall_group(state, held))
    _finish(state, index, tile, 1)


@called
def lift(state: State, index: int) -> None:
    site = site_at(state, index)
    tile, site.tile, site.fixed = np.int64(site.tile), EMPTY, False
    _tell_all(state, site, tile, -1)
    state.tiles -= 1
    fetch_details(state, reopen(state, index, site))
    _finish(state, index, tile, -1)


@inlined
def _finish(state: State, index: Any, tile: Any, sign: Any) -> None:
    if state.compounds:
        relist_compounds(state, index)
    if state.watching:
        _watch(state, index, tile, sign)


@inlined
def is_wrong(site: Any) -> Any:
    """On a watched front: whether a site holds a tile, free to leave, that error-free growth would not place."""
    return (site.tile != EMPTY) & (site.tile != site.wanted) & (not site.fixed)


@called
def _watch(state: State, index: int, tile: int, change: int) -> None:
    site = site_at(state, index)
    if tile != site.wanted:
        state.wrong, state.alarm = state.wrong + change, True
        if change > 0:
            index_row(state.suspects, state.suspect_count).at = index
            state.suspect_count += 1
    elif state.wrong:
        for side in range(4):
            state.alarm |= is_wrong(site_at(state, near(site, side)))
