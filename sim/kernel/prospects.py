"""What can attach at an empty site, worked out from the glues that face it and kept in a small cache."""

import math
from typing import Any

import numpy as np

from sim.kernel.compiled import called, inlined
from sim.kernel.memory import copy_bytes
from sim.kernel.state import (
    LIGHT,
    PROSPECT,
    State,
    Word,
    bond,
    face_of,
    face_row,
    index_row,
    kind_of,
    offer_row,
    prospect_row,
    random_share,
    random_word,
)

_SPREAD = np.uint64(0x9E3779B97F4A7C15)
_BYTES = PROSPECT.itemsize


@inlined
def prospect(state: State, key: Any) -> Any:
    """The entry for a key. It is good until the next look-up."""
    slot = np.int64(key * _SPREAD >> np.uint64(state.prospect_shift))
    entry = prospect_row(state.prospects, slot)
    return entry if entry.key == key else prospect_row(state.prospects, _entered(state, key, slot))


@inlined
def code_on(key: Any, side: Any) -> Any:
    """0 where a site has no neighbour."""
    return np.int64(key >> np.uint64(16 * side)) & 0xFFFF


@inlined
def facing(state: State, key: Any, side: Any) -> Any:
    """A face with the glue that meets a site on this side; the wall's if there is none."""
    return face_row(state.faces, index_row(state.facing, side * state.codes + code_on(key, side)).at)


@inlined
def bonds_of(state: State, key: Any, tile: Any) -> tuple[Any, Any]:
    """A bit for each side on which a type would bond at such a site, and the total strength."""
    mask, held = np.int64(0), np.int64(0)
    misfit = key ^ kind_of(state, tile).key
    for side in range(4):
        if state.extra_count:
            strength = bond(state, face_of(state, tile, side), facing(state, key, side))
        else:
            strength = face_of(state, tile, side).strength * (code_on(misfit, side) == 0)
        mask, held = mask | np.int64(strength > 0) << side, held + max(strength, 0)
    return mask, held


@inlined
def hangs(state: State, tile: Any, mask: Any, held: Any) -> Any:
    """Whether this is a single tile on one weak bond, which a site may hide."""
    return (held == state.weak) & (mask & (mask - 1) == 0) & (kind_of(state, tile).joint < 0)


@inlined
def offered_type(state: State, face: Any) -> Any:
    """One of the types that bond with a face, in proportion to its concentration."""
    word = random_word(state)
    offer = offer_row(state.offers, face.first + (np.int64(word >> np.uint64(32)) * face.count >> 32))
    return np.int64(offer.tile if np.int64(np.uint32(word)) < offer.keep else offer.other)


@inlined
def _first(mask: Any) -> Any:
    return mask & -mask


@called
def arriving_type(state: State, key: Word, hidden: bool) -> int:
    """A type that attaches at such a site, in proportion to its concentration: a hidden one, or one that is not.

    It comes times four, plus a side on which it bonds.
    """
    entry = prospect(state, key)
    while hidden or 4 * entry.drawn > entry.supply:
        point, side = random_share(state) * entry.supply, 0
        while side < 3 and point >= facing(state, key, side).supply:
            point, side = point - facing(state, key, side).supply, side + 1
        if facing(state, key, side).count:
            tile = offered_type(state, facing(state, key, side))
            if hidden and facing(state, key, side).uniform and facing(state, key, side).supply == entry.supply:
                return 4 * tile + side  # no other side offers anything
            mask, held = bonds_of(state, key, tile)
            # A type that bonds on several sides is offered by each, so only the first may have it.
            if _first(mask) == 1 << side and (hangs(state, tile, mask, held) & (entry.veil > 0)) == hidden:
                return 4 * tile + side
    point, chosen = random_share(state) * entry.drawn, -1
    skipped = entry.bulk if entry.veil else 0
    for side in range(4):
        face = facing(state, key, side)
        for offer in range(face.first, face.first + face.count * (1 << side != skipped)):
            tile = np.int64(offer_row(state.offers, offer).tile)
            mask, held = bonds_of(state, key, tile)
            if (
                point >= 0
                and _first(mask & ~skipped) == 1 << side
                and not (hangs(state, tile, mask, held) and entry.veil)
            ):
                point, chosen = point - kind_of(state, tile).concentration, 4 * tile + side
    return chosen


@called
def _entered(state: State, key: Word, slot: int) -> int:
    """Each key has two slots. A new entry takes the first, and moves what was there to the second."""
    if prospect_row(state.prospects, slot ^ 1).key == key and key:
        return slot ^ 1
    copy_bytes(state.prospects + (slot ^ 1) * _BYTES, state.prospects + slot * _BYTES, _BYTES)
    entry, hidden, weak_types = prospect_row(state.prospects, slot), 0.0, 0
    entry.key, entry.drawn, entry.rivals, entry.best_held, entry.supply, entry.offered = key, 0.0, 0, 0, 0.0, 0.0
    # The longest list of weak tiles need not be read: those of its types that bond twice are in another list too.
    bulk, skipped, left, left_supply = -1, 0, 0, 0.0
    for side in range(4):
        face = facing(state, key, side)
        entry.supply += face.supply
        if face.uniform and face.count > left:
            bulk, skipped, left, left_supply = side, 1 << side, np.int64(face.count), face.supply
    for side in range(4):
        face = facing(state, key, side)
        for offer in range(face.first, face.first + face.count * (side != bulk)):
            tile = np.int64(offer_row(state.offers, offer).tile)
            mask, held = bonds_of(state, key, tile)
            if _first(mask & ~skipped) != 1 << side:
                continue
            if mask & skipped:
                left, left_supply = left - 1, left_supply - kind_of(state, tile).concentration
            if held > entry.best_held:
                entry.best, entry.best_held = tile, held
            if hangs(state, tile, mask, held):
                offered = 0.0
                for other in range(4):
                    offered += face_of(state, tile, other).supply * (code_on(key, other) == 0)
                hidden, weak_types = hidden + kind_of(state, tile).concentration, weak_types + 1
                entry.offered = max(entry.offered, offered)
            else:
                entry.drawn += kind_of(state, tile).concentration
                entry.only, entry.rivals = tile, entry.rivals + 1

    entry.bulk = skipped
    if left:
        offered = 0.0
        for side in range(4):
            offered += facing(state, key, bulk).onward[side] * (code_on(key, side) == 0)
        hidden, weak_types, entry.offered = hidden + left_supply, weak_types + left, max(entry.offered, offered)

    fall = state.weak_fall
    if not (0 < hidden <= state.most_hidden and hidden + entry.offered <= fall):
        entry.rate = entry.drawn = entry.drawn + hidden
        entry.veil, entry.odds, entry.rivals = 0, 0.0, entry.rivals + 2 * weak_types
        return slot
    # While no offer comes, the odds x of hiding a tile obey x' = hidden - pull x - fall x^2.
    pull = fall + entry.offered - hidden
    entry.decay = math.sqrt(pull * pull + 4 * fall * hidden)
    entry.odds = 2 * hidden / (entry.decay + pull)
    entry.bend = 2 * fall * entry.odds / (entry.decay + pull)
    chance = entry.odds / (1 + entry.odds)
    entry.rate, entry.veil = entry.drawn + chance * entry.offered, int(chance * LIGHT) + 1
    return slot
