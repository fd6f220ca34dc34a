"""A quick proof that a tile can leave without splitting the assembly, from the spaces between its bonds."""

from typing import Any

import numpy as np

from sim.kernel.lattice.keys import count_sides
from sim.kernel.lattice.state import State, near, site_at
from sim.kernel.machine.bits import lowest_bit, rarely
from sim.kernel.machine.compiled import called, inlined

_WALK = 24  # the most steps of a path round a space


def _doubtful_spaces(code: int) -> int:
    """For a code as `surely_whole` makes it: the bonds whose anticlockwise space may be open, or 0 if at most one is.

    A corner is closed if the two neighbours that flank it are both bonded to the tile diagonally between.
    """
    bonds, theirs = code >> 8, (code & 0b1010, code & 0b0101, code >> 4 & 0b1010, code >> 4 & 0b0101)
    if not bonds:
        return 15
    doubtful = 0
    for side in range(4):
        following = (side + 1) % 4
        if not theirs[side] >> following & theirs[following] >> side & 1:
            doubtful |= 1 << next(each % 4 for each in range(side + 1, side + 5) if bonds >> each % 4 & 1)
    return doubtful * (doubtful.bit_count() > 1)


_DOUBTFUL = np.array([_doubtful_spaces(code) for code in range(4096)], np.uint8)


@inlined
def surely_whole(state: State, index: Any) -> Any:
    """Whether the sites near a tile show that its neighbours stay connected without it.

    Between each bond and the next lies a space. They stay connected if all those spaces but one are closed.
    """
    site = site_at(state, index)
    code = np.int64(site.bonds) << 8
    for side in range(4):
        code |= (np.int64(site_at(state, near(site, side)).bonds) & 0b1010 >> (side & 1)) << 2 * (side & 2)
    spaces = np.int64(_DOUBTFUL[np.uint64(code)])
    return not rarely(spaces != 0) or (site.bonds != 0 and _closed_but_one(state, index, spaces) != 0)


@called
def _closed_but_one(state: State, index: int, spaces: int) -> bool:
    """Walk round the spaces that lie anticlockwise of these bonds of a tile."""
    site, missed = site_at(state, index), 0
    bonds = np.int64(site.bonds)
    narrow = bonds & (bonds << 1 | bonds >> 3)  # the side before is bonded too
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
