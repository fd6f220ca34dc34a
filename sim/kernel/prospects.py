"""What can attach at an empty site, worked out from the glues that face it and kept in a cache."""

import math
from typing import Any

import numpy as np

from sim.kernel.compiled import called, inlined
from sim.kernel.groups import group_for
from sim.kernel.keys import bonds_of, code_on, count_sides, facing, hangs, may_bond
from sim.kernel.memory import address_of, prefetch
from sim.kernel.state import (
    CERTAIN,
    EMPTY,
    PROSPECT,
    RIVALS,
    State,
    Word,
    detail_row,
    index_row,
    kind_of,
    offer_row,
    prospect_row,
)

NEGLECTED = 0.03  # a site hides its weak tiles only if the term that this neglects is below this share
_SPREAD = np.uint64(0x9E3779B97F4A7C15)
_BYTES = np.uint64(PROSPECT.itemsize)


@inlined
def _first_slot(state: State, key: Any) -> Any:
    return 2 * np.int64(key * _SPREAD >> np.uint64(state.prospect_shift))


@inlined
def fetch_prospect(state: State, key: Any) -> None:
    """Have the processor fetch what a key will need."""
    slot = _first_slot(state, key)
    prefetch(prospect_row(state.prospects, slot))
    prefetch(detail_row(state.details, slot + 1))
    prefetch(detail_row(state.details, slot))


@inlined
def fetch_details(state: State, entry: Any) -> None:
    start = address_of(details(state, entry))
    prefetch(index_row(start, 0))
    prefetch(index_row(start, 16))


@inlined
def prospect(state: State, key: Any) -> Any:
    """The entry for a key, good until the next look-up. Its two slots share a line of the processor's cache."""
    slot = _first_slot(state, key)
    slot += prospect_row(state.prospects, slot).key != key
    entry = prospect_row(state.prospects, slot)
    return entry if entry.key == key else prospect_row(state.prospects, _entered(state, key, slot))


@inlined
def details(state: State, entry: Any) -> Any:
    return detail_row(state.details, np.int64(np.uint64(address_of(entry) - state.prospects) // _BYTES))


@inlined
def _on_open_sides(key: Any, supplies: Any) -> Any:
    total = 0.0
    for side in range(4):
        total += supplies[side] * (code_on(key, side) == 0)
    return total


@inlined
def _note_faces(state: State, key: Any, detail: Any) -> None:
    """The longest list of weak tiles need not be read: those of its types that bond twice are in another list too."""
    supply, longest = 0.0, 0
    detail.uniform = detail.bulk = 0
    for side in range(4):
        face = facing(state, key, side)
        detail.first[side], detail.count[side], supply = face.first, face.count, supply + face.supply
        if face.uniform and state.weak >= 0:
            detail.uniform |= 1 << side
            if face.count > longest:
                detail.bulk, longest = 1 << side, np.int64(face.count)
    end = 0.0
    for side in range(3 * (supply > 0)):
        end += facing(state, key, side).supply
        detail.ends[side] = end / supply * 2.0**31


@inlined
def _shortlist(state: State, key: Any, face: Any, side: Any, uniform: Any) -> Any:
    """Put the types of a face in `state.shortlist`, but for those that surely hang, and give their number."""
    count = 0
    for offer in range(face.first, face.first + face.count):
        tile = np.int64(offer_row(state.offers, offer).tile)
        index_row(state.shortlist, count).at = tile
        count += may_bond(kind_of(state, tile), key, side) | (not uniform)
    return count


@inlined
def _sort_types(state: State, entry: Any, detail: Any) -> tuple[Any, Any]:
    """Note the types that do not hang. Give the supply of those that do, and the most that one of them is offered."""
    key, bulk, uniform = entry.key, np.int64(detail.bulk), np.int64(detail.uniform)
    rivals, drawn, most, least, best_held, detail.best = 0, 0.0, 0.0, math.inf, state.threshold - 1, EMPTY
    hanging, left, most_offered = 0.0, 0, 0.0  # a uniform list counts as hanging, until a type of it is found not to
    for side in range(4):
        face = facing(state, key, side)
        if uniform >> side & 1:
            hanging, left = hanging + face.supply, left + face.count
            most_offered = max(most_offered, _on_open_sides(key, face.onward))
        for turn in range(0 if 1 << side == bulk else _shortlist(state, key, face, side, uniform >> side & 1)):
            tile = np.int64(index_row(state.shortlist, turn).at)
            (mask, held), kind = bonds_of(state, key, tile), kind_of(state, tile)
            if mask & ~bulk & -(mask & ~bulk) != 1 << side:  # an earlier list has it
                continue
            listed = count_sides(mask & uniform)
            hanging, left = hanging - listed * kind.concentration, left - listed
            if hangs(state, tile, mask, held):
                hanging, left = hanging + kind.concentration, left + 1
                most_offered = max(most_offered, _on_open_sides(key, kind.supply))
                continue
            detail.best, best_held = tile if held > best_held else detail.best, max(held, best_held)
            detail.rivals[np.uint64(min(rivals, RIVALS - 1))], rivals = tile, rivals + 1
            drawn, most, least = (
                drawn + kind.concentration,
                max(most, kind.concentration),
                min(least, kind.concentration),
            )
    entry.drawn, entry.only = drawn, np.int64(detail.rivals[0]) if rivals == 1 else -1
    detail.rival_count, detail.even = rivals * (rivals <= RIVALS), most == least
    return max(hanging, 0.0) * (left > 0), most_offered


@inlined
def _nearly_independent(state: State, key: Any, detail: Any) -> Any:
    """Whether a site and a neighbour, along a facet or across a gap, seldom hide two tiles that would bond."""
    across = 0.0
    for side in range(4):
        across = max(across, state.across[side & 1] * (code_on(key, side) != 0 and code_on(key, side ^ 2) == 0))
    return detail.chance * max(state.along * state.weak_life, across / detail.decay) <= NEGLECTED


@called
def _entered(state: State, key: Word, slot: int) -> int:
    """Work out a new entry, in the second of its slots if that is free, and else in either."""
    slot -= state.steps & 1 if prospect_row(state.prospects, slot).key else 0
    entry, detail = prospect_row(state.prospects, slot), detail_row(state.details, slot)
    entry.key = key
    _note_faces(state, key, detail)
    hanging, most_offered = _sort_types(state, entry, detail)
    entry.veil, entry.rate = 0, entry.drawn + hanging
    if hanging:
        # While no offer comes, the odds x of hiding a tile obey x' = hanging - pull x - fall x^2.
        fall = state.weak_fall
        pull = fall + most_offered - hanging
        detail.decay = math.sqrt(pull * pull + 4 * fall * hanging)
        odds = 2 * hanging / (detail.decay + pull)
        detail.chance = odds / (1 + odds)
        if hanging <= 2 * fall and (most_offered == 0 or _nearly_independent(state, key, detail)):
            entry.veil, entry.rate = int(detail.chance * CERTAIN) + 1, entry.drawn + detail.chance * most_offered
    entry.group = group_for(state, entry.rate, False)
    return slot
