"""The two changes that keep a run consistent: a tile is placed, or lifted.

Whatever the neighbouring sites hide must have been looked at first, since each starts afresh here.
"""

from typing import Any

import numpy as np

from sim.kernel.compiled import called, inlined
from sim.kernel.groups import cover, relist
from sim.kernel.leaving import cover_chunks_near, cover_double, fall_rate
from sim.kernel.prospects import prospect
from sim.kernel.state import CHUNK, EMPTY, LIGHT, State, bond, face_of, index_row, kind_of, near, site_at


@inlined
def reopen(state: State, index: Any, site: Any) -> None:
    """An empty site, known to hide nothing now, takes the rate of its key."""
    entry = prospect(state, site.key)
    state.veiled += np.int64(entry.veil) - np.int64(site.veil)
    site.veil, site.since = entry.veil, state.now
    cover(state, index, site, entry.rate)


@called
def place(state: State, index: int, tile: int) -> None:
    site, held, bonds, company = site_at(state, index), np.int64(0), np.int64(0), np.int64(0)
    site.compound = (state.fission == CHUNK) | (kind_of(state, tile).joint >= 0)
    for side in range(4):
        at, face = near(site, side), face_of(state, tile, side)
        other = site_at(state, at)
        other.key ^= face.code
        if other.tile == EMPTY:
            if other.veil != LIGHT:
                reopen(state, at, other)
            continue
        company |= 1 << side
        strength = bond(state, face, face_of(state, other.tile, side ^ 2))
        if strength >= 0:
            held, bonds = held + strength, bonds | 1 << side
            other.held, other.bonds = other.held + strength, other.bonds | 1 << (side ^ 2)
            if state.floors[np.uint64(other.group)] >= 1 and not (other.fixed | other.compound):
                relist(state, at, fall_rate(state, other.held))
    state.veiled -= site.veil
    state.tiles += 1
    site.tile, site.held, site.since, site.veil = tile, held, state.now, 0
    site.bonds, site.grip, site.company = bonds, bonds, company
    if not (site.fixed | site.compound):
        cover(state, index, site, fall_rate(state, held))
    if state.fission == CHUNK:
        cover_chunks_near(state, index)
    elif site.compound:
        cover_double(state, index)
    if state.watching:
        _watch(state, index, tile, 1)


@called
def lift(state: State, index: int) -> None:
    site = site_at(state, index)
    tile = np.int64(site.tile)
    for side in range(4):
        at, face = near(site, side), face_of(state, tile, side)
        other = site_at(state, at)
        other.key ^= face.code
        if other.tile == EMPTY:
            if other.veil != LIGHT:
                reopen(state, at, other)
        elif site.bonds >> side & 1:
            held = other.held - bond(state, face, face_of(state, other.tile, side ^ 2))
            other.held, other.bonds = held, other.bonds ^ 1 << (side ^ 2)
            if not (other.fixed | other.compound):
                cover(state, at, other, fall_rate(state, held))
            elif other.compound and state.fission != CHUNK:
                cover_double(state, at)
    state.tiles -= 1
    site.tile, site.fixed = EMPTY, False
    reopen(state, index, site)
    if state.fission == CHUNK:
        cover_chunks_near(state, index)
    if state.watching:
        _watch(state, index, tile, -1)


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
