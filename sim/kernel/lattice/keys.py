"""How a type would bond at a site, read from the site's key: the codes of the four glues that face it."""

from typing import Any

import numpy as np

from sim.kernel.lattice.state import State, bond, face_at, face_of, facing_at, kind_of
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import inlined

_LANES = np.uint64(0x0001000100010001)  # the lowest bit of each side
_BELOW_TOP = np.uint64(0x7FFF7FFF7FFF7FFF)
_GATHER = np.uint64(0x0000200040008001)  # a factor that moves the top bit of each side to the top of the word


@inlined
def code_on(key: Any, side: Any) -> Any:
    """0 where a site has no neighbour."""
    return np.int64(key >> np.uint64(16 * side)) & 0xFFFF


@inlined
def count_sides(sides: Any) -> Any:
    """Of a bit for each side, how many are set."""
    return 0x4332322132212110 >> 4 * sides & 15


@inlined
def code_towards(kind: Any, side: Any) -> Any:
    """What a type adds to the key of the site on one of its sides."""
    return kind.codes & np.uint64(0xFFFF) << np.uint64(16 * (side ^ 2))


@inlined
def glue_facing(state: State, key: Any, side: Any) -> Any:
    """The glue that meets a site on this side; the wall's if there is none."""
    return facing_at(state, 4 * code_on(key, side) + side)


@inlined
def facing(state: State, key: Any, side: Any) -> Any:
    """A face with that glue."""
    return face_at(state, glue_facing(state, key, side).face)


@inlined
def matches(kind: Any, key: Any, side: Any) -> Any:
    """1 if a type's glue on one side meets its equal, and is one that binds; else 0."""
    return np.int64(code_on(key ^ kind.key, side) == 0)


@inlined
def bonds_of(state: State, key: Any, tile: Any) -> tuple[Any, Any]:
    """A bit for each side on which a type would bond at such a site, and the total strength."""
    kind, mask, held = kind_of(state, tile), np.int64(0), np.int64(0)
    if rarely(state.tables.extra_slots > 0):
        for side in range(4):
            strength = max(bond(state, face_of(state, tile, side), facing(state, key, side)), 0)
            mask, held = mask | np.int64(strength > 0) << side, held + strength
        return mask, held
    misfit = key ^ kind.key
    fits = ~((misfit & _BELOW_TOP) + _BELOW_TOP | misfit | _BELOW_TOP)  # the top bit of each side that is 0
    mask = np.int64(fits * _GATHER >> np.uint64(60))
    for side in range(4):
        held += kind.strength[side] * (mask >> side & 1)
    return mask, held


@inlined
def may_bond(kind: Any, key: Any, ignored: Any) -> Any:
    """False if no glue of a type meets its equal at such a site, but for the side `ignored`. All are read at once."""
    misfit = key ^ kind.key | np.uint64(1) << np.uint64(16 * ignored)
    return (misfit - _LANES) & ~misfit & _LANES << np.uint64(15) != 0


@inlined
def counts_at(mask: Any, side: Any, unread: Any) -> Any:
    """A type that bonds on several sides is in the list of each, and counts in the first one that is read."""
    read = mask & ~unread
    return read & -read == 1 << side


@inlined
def is_slight(state: State, tile: Any, held: Any) -> Any:
    """Whether a type would be held so slightly that it is left out. Half of a double tile may have half as much."""
    return held << np.int64(kind_of(state, tile).joint >= 0) <= state.weak.slight


@inlined
def on_weak_bond(state: State, mask: Any, held: Any) -> Any:
    return (held == state.weak.strength) & (mask & (mask - 1) == 0)


@inlined
def hangs(state: State, tile: Any, mask: Any, held: Any) -> Any:
    """Whether this is a single tile on one weak bond, which its site may hide."""
    return on_weak_bond(state, mask, held) & (kind_of(state, tile).joint < 0)
