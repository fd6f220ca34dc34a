"""Which type arrives. Each is drawn in proportion to its concentration."""

from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import attachable, details
from sim.kernel.lattice.keys import bonds_of, counts_at, facing, glue_facing, hangs, is_slight, may_bond
from sim.kernel.lattice.state import State, Word, kind_of, offer_at, random_share, random_word
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, inlined


@inlined
def offered_type(state: State, first: Any, count: Any) -> Any:
    """One of the types in a list of offers."""
    word = random_word(state)
    offer = offer_at(state, first + (np.int64(word >> np.uint64(32)) * count >> 32))
    tile, other = np.int64(offer.tile), np.int64(offer.other)
    return tile if np.uint32(word) < offer.keep else other


@inlined
def _offering_side(state: State, detail: Any) -> Any:
    point = np.int64(random_word(state) >> np.uint64(33))
    return np.int64(point >= detail.ends[0]) + np.int64(point >= detail.ends[1]) + np.int64(point >= detail.ends[2])


@inlined
def hanging_type(state: State, entry: Any) -> tuple[Any, Any]:
    """A type that hangs at such a site, and the side that it hangs by."""
    detail, key = details(state, entry), entry.key
    while True:
        side = _offering_side(state, detail)
        glue = glue_facing(state, key, side)
        tile = offered_type(state, glue.first, glue.count)
        if not rarely(not glue.uniform or may_bond(kind_of(state, tile), key, side)) or _hangs_at(state, key, tile):
            return tile, side


@called
def _hangs_at(state: State, key: Word, tile: int) -> bool:
    mask, held = bonds_of(state, key, tile)
    return hangs(state, tile, mask, held)


@inlined
def _listed_rival(state: State, entry: Any, detail: Any) -> Any:
    if detail.even:
        return np.int64(detail.rivals[np.uint64(random_share(state) * detail.rival_count)])
    point = random_share(state) * entry.drawn
    for turn in range(detail.rival_count - 1):
        point -= kind_of(state, detail.rivals[turn]).concentration
        if point < 0:
            return np.int64(detail.rivals[turn])
    return np.int64(detail.rivals[detail.rival_count - 1])


@inlined
def _read_supply(state: State, key: Any, side: Any, bulk: Any) -> Any:
    return facing(state, key, side).supply * (1 << side != bulk)


@inlined
def _is_rival(state: State, key: Any, tile: Any, side: Any, bulk: Any) -> Any:
    """Whether a type in a side's list attaches without hanging, and counts there."""
    mask, held = bonds_of(state, key, tile)
    return counts_at(mask, side, bulk) & (not hangs(state, tile, mask, held)) & (not is_slight(state, tile, held))


@called
def drawn_type(state: State, key: Word) -> int:
    """A type that attaches at such a site and does not hang."""
    entry = attachable(state, key)
    detail = details(state, entry)
    if detail.rival_count:
        return _listed_rival(state, entry, detail)
    bulk = np.int64(detail.bulk)
    north = _read_supply(state, key, 0, bulk)
    east = north + _read_supply(state, key, 1, bulk)
    south = east + _read_supply(state, key, 2, bulk)
    supply = south + _read_supply(state, key, 3, bulk)
    while 16 * entry.drawn > supply:
        point = random_share(state) * supply
        side = np.int64(point >= north) + np.int64(point >= east) + np.int64(point >= south)
        glue = glue_facing(state, key, side)
        tile = offered_type(state, glue.first, glue.count)
        if _is_rival(state, key, tile, side, bulk):
            return tile
    point, chosen = random_share(state) * entry.drawn, -1
    for side in range(4):
        glue = glue_facing(state, key, side)
        for offer in range(glue.first, glue.first + glue.count * (1 << side != bulk)):
            tile = np.int64(offer_at(state, offer).tile)
            if point >= 0 and _is_rival(state, key, tile, side, bulk):
                point, chosen = point - kind_of(state, tile).concentration, tile
    return chosen
