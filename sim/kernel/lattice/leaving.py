"""What can leave an assembly, and how fast: a tile, a double tile, or a chunk of two or four sites."""

import math
from typing import Any

import numpy as np

from sim.kernel.lattice.groups import group_for, move, relist
from sim.kernel.lattice.state import CHUNK, EMPTY, State, bond, face_of, fall_at, kind_of, near, site_at
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, called_for, inlined

NORTH, EAST, SOUTH, WEST = range(4)
ALONE, ROW, COLUMN, BLOCK = range(4)  # each belongs to the site in its north-west corner


@inlined
def fall_rate(state: State, held: Any) -> Any:
    if rarely(held >= state.tables.fall_count):
        return math.exp(state.model.gmc - state.model.gse * held)
    return fall_at(state, held).rate


@inlined
def fall_group(state: State, held: Any) -> Any:
    """The group of a tile or a double tile that is held so strongly."""
    if rarely(held >= state.tables.fall_count or not fall_at(state, held).group):
        return _first_fall(state, held)
    return fall_at(state, held).group


@called
def _first_fall(state: State, held: int) -> int:
    group = group_for(state, fall_rate(state, held), True)
    if held < state.tables.fall_count:
        fall_at(state, held).group = group
    return group


@inlined
def held_whole(state: State, site: Any) -> Any:
    """The strength that holds a tile, or both halves of a double one."""
    joint = kind_of(state, site.tile).joint
    return site.held + (site_at(state, near(site, joint)).held if joint >= 0 else 0)


@inlined
def in_piece(state: State, size: Any, index: Any) -> Any:
    found = False
    for i in range(size):
        found |= state.piece.sites[i] == index
    return found


@called_for("chunks")
def piece_rate(state: State, index: int, shape: int) -> float:
    """Put the sites of a shape in `state.piece.sites`, and give the rate at which they leave as one."""
    site = site_at(state, index)
    joint = kind_of(state, site.tile).joint
    if shape != ALONE and joint == shape:  # a row or a column that is one double tile
        return 0.0
    if shape == ALONE and joint in (EAST, SOUTH):
        shape = np.int64(joint)
    size = 1 if shape == ALONE else 4 if shape == BLOCK else 2
    state.piece.sites[0], state.piece.sites[1] = index, near(site, SOUTH if shape == COLUMN else EAST)
    state.piece.sites[2], state.piece.sites[3] = near(site, SOUTH), near(site_at(state, near(site, EAST)), SOUTH)
    held = np.int64(0)
    for i in range(size):
        part = site_at(state, state.piece.sites[i])
        if part.tile == EMPTY or part.fixed:
            return 0.0
        for side in range(4):
            inside = in_piece(state, size, near(part, side))
            if side == kind_of(state, part.tile).joint and not (inside and part.bonds >> side & 1):
                return 0.0
            if part.bonds >> side & 1 and not inside:
                other = site_at(state, near(part, side))
                held += bond(state, face_of(state, part.tile, side), face_of(state, other.tile, side ^ 2))
    state.piece.size = size
    return fall_rate(state, held)


@called_for("doubles", "chunks")
def leaving_rate(state: State, index: int) -> float:
    """The rate of all the pieces that belong to a site."""
    site, rate = site_at(state, index), 0.0
    if site.tile == EMPTY or site.fixed:
        return 0.0
    if state.model.fission == CHUNK:
        for shape in range(4):
            rate += piece_rate(state, index, shape)
        return rate
    joint = kind_of(state, site.tile).joint
    leads = joint < 0 or (joint in (EAST, SOUTH) and site.bonds >> joint & 1)
    return fall_rate(state, held_whole(state, site)) if leads else 0.0


@called_for("chunks")
def relist_chunks(state: State, index: int) -> None:
    """After a change at a site: every chunk that holds it or a neighbour has a new rate."""
    for side in range(5):
        at = near(site_at(state, index), side) if side < 4 else index
        site = site_at(state, at)
        for corner in (at, near(site, NORTH), near(site, WEST), near(site_at(state, near(site, NORTH)), WEST)):
            if site_at(state, corner).tile != EMPTY:
                relist(state, corner, leaving_rate(state, corner))


@called_for("doubles")
def relist_double(state: State, index: int) -> None:
    """Half of a double tile is held differently. If it is whole, its first half is listed for both."""
    site = site_at(state, index)
    joint = kind_of(state, site.tile).joint
    first = index if joint in (EAST, SOUTH) else near(site, joint)
    if site.bonds >> joint & 1 and not site_at(state, first).fixed:
        move(state, first, site_at(state, first), fall_group(state, held_whole(state, site)))
