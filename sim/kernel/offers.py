"""Which type arrives. Each is drawn in proportion to its concentration."""

from typing import Any

import numpy as np

from sim.kernel.compiled import called, inlined
from sim.kernel.keys import bonds_of, facing, hangs, may_bond
from sim.kernel.prospects import details, prospect
from sim.kernel.state import State, Word, kind_of, offer_row, random_share, random_word


@inlined
def offered_type(state: State, lists: Any, side: Any) -> Any:
    """One of the types in the list that a kind, or the details of a prospect, has for a side."""
    word, side = random_word(state), np.uint64(side)
    offer = offer_row(state.offers, lists.first[side] + (np.int64(word >> np.uint64(32)) * lists.count[side] >> 32))
    tile, other = np.int64(offer.tile), np.int64(offer.other)
    return tile if np.uint32(word) < offer.keep else other


@inlined
def _offering_side(state: State, detail: Any) -> Any:
    point = np.int64(random_word(state) >> np.uint64(33))
    return np.int64(point >= detail.ends[0]) + np.int64(point >= detail.ends[1]) + np.int64(point >= detail.ends[2])


@inlined
def hanging_type(state: State, entry: Any) -> tuple[Any, Any]:
    """A type that hangs at such a site, and the side that it hangs by."""
    detail = details(state, entry)
    while True:
        side = _offering_side(state, detail)
        tile = offered_type(state, detail, side)
        if detail.uniform >> side & 1 and not may_bond(kind_of(state, tile), entry.key, side):
            return tile, side
        if _hangs_at(state, entry.key, tile):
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


@called
def drawn_type(state: State, key: Word) -> int:
    """A type that attaches at such a site and does not hang."""
    entry = prospect(state, key)
    detail = details(state, entry)
    if detail.rival_count:
        return _listed_rival(state, entry, detail)
    supply = 0.0
    for side in range(4):
        supply += facing(state, key, side).supply
    while 16 * entry.drawn > supply:
        side = _offering_side(state, detail)
        tile = offered_type(state, detail, side)
        mask, held = bonds_of(state, key, tile)
        # A type that bonds on several sides is offered by each, so only the first may have it.
        if mask & -mask == 1 << side and not hangs(state, tile, mask, held):
            return tile
    point, chosen = random_share(state) * entry.drawn, -1
    for side in range(4):
        face = facing(state, key, side)
        for offer in range(face.first, face.first + face.count * (1 << side != detail.bulk)):
            tile = np.int64(offer_row(state.offers, offer).tile)
            mask, held = bonds_of(state, key, tile)
            read = mask & ~np.int64(detail.bulk)
            if point >= 0 and read & -read == 1 << side and not hangs(state, tile, mask, held):
                point, chosen = point - kind_of(state, tile).concentration, tile
    return chosen
