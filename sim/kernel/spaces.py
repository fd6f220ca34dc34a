"""A quick proof that a tile can leave without splitting the assembly, from the spaces between its bonds."""

from typing import Any

import numpy as np

from sim.kernel.bits import lowest_bit
from sim.kernel.compiled import called, inlined
from sim.kernel.keys import count_sides
from sim.kernel.memory import prefetch
from sim.kernel.state import State, near, site_at

_WALK = 24  # the most steps of a path round a space


@inlined
def _turned(sides: Any) -> Any:
    """The bit of each side, moved to the next one clockwise."""
    return (sides << 1 | sides >> 3) & 15


@inlined
def surely_whole(state: State, index: Any) -> Any:
    """Whether the sites near a tile show that its neighbours stay connected without it.

    Between each bond and the next lies a space. They stay connected if all those spaces but one are closed.
    """
    site = site_at(state, index)
    bonds, onward, back = np.int64(site.bonds), np.int64(0), np.int64(0)
    for side in range(4):
        theirs = np.int64(site_at(state, near(site, side)).bonds)
        onward, back = onward | theirs & 1 << ((side + 1) & 3), back | theirs & 1 << ((side - 1) & 3)
    # A corner is closed if its two neighbours are both bonded to the tile diagonally between.
    unknown = bonds & ~(onward & _turned(bonds & back))
    return bonds != 0 and (not unknown & unknown - 1 or _closed_but_one(state, index, unknown))


@called
def _closed_but_one(state: State, index: int, spaces: int) -> bool:
    """Walk round the spaces that lie anticlockwise of these bonds of a tile."""
    site, missed = site_at(state, index), 0
    for rows in range(-1, 2):  # the sites that a walk is likely to pass
        for columns in range(-3, 4):
            prefetch(site_at(state, index + rows * state.row + columns))
    bonds = np.int64(site.bonds)
    narrow = bonds & _turned(bonds)
    while count_sides(spaces) + missed > 1 and missed < 2:
        first = lowest_bit(spaces & narrow or spaces)  # a wide space is the likeliest to be the outside
        at, way, steps = near(site, first), first, 0
        while at != index and steps < _WALK:
            way, steps = _next_bond(np.int64(site_at(state, at).bonds), way ^ 2), steps + 1
            at = near(site_at(state, at), way)
        spaces, missed = spaces ^ 1 << first, missed + (at != index or _next_bond(bonds, way ^ 2) != first)
    return missed < 2


@inlined
def _next_bond(bonds: Any, side: Any) -> Any:
    """The first bonded side clockwise of this one."""
    return (side + 1 + lowest_bit(bonds * 17 >> side + 1)) & 3
