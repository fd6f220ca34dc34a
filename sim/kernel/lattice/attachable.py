"""What can attach at an empty site, worked out from the glues that face it and kept in a cache."""

import math
from typing import Any

import numpy as np

from sim.kernel.lattice.groups import group_for
from sim.kernel.lattice.keys import bonds_of, code_on, count_sides, counts_at, facing, hangs, is_slight, may_bond
from sim.kernel.lattice.state import (
    ATTACHABLE,
    CERTAIN,
    EMPTY,
    RIVALS,
    SPREAD,
    State,
    Word,
    attachable_at,
    detail_at,
    index_row,
    kind_of,
    offer_at,
)
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, inlined
from sim.kernel.machine.memory import address_of, prefetch

NEGLECTED = 0.03  # a site hides its weak tiles only if the term that this neglects is below this share
_BYTES = np.uint64(ATTACHABLE.itemsize)


@inlined
def _first_slot(state: State, key: Any) -> Any:
    return 2 * np.int64(key * SPREAD >> np.uint64(state.tables.attachable_shift))


@inlined
def fetch_attachable(state: State, key: Any) -> None:
    """Have the processor fetch what a key will need."""
    slot = _first_slot(state, key)
    prefetch(attachable_at(state, slot))
    for way in range(2):
        prefetch(detail_at(state, slot + way))
        prefetch(index_row(address_of(detail_at(state, slot + way)), 16))


@inlined
def attachable(state: State, key: Any) -> Any:
    """The entry for a key, good until the next look-up. Its two slots share a line of the processor's cache."""
    slot = _first_slot(state, key)
    slot += attachable_at(state, slot).key != key
    entry = attachable_at(state, slot)
    return attachable_at(state, _entered(state, key, slot)) if rarely(entry.key != key) else entry


@inlined
def details(state: State, entry: Any) -> Any:
    return detail_at(state, np.int64(np.uint64(address_of(entry) - address_of(attachable_at(state, 0))) // _BYTES))


@inlined
def _note_supplies(detail: Any, supplies: Any) -> None:
    """Keep in `reach`, for the time being, the most that a hanging type is offered on each side."""
    for side in range(4):
        detail.reach[side] = max(detail.reach[side], supplies[side])


@inlined
def _note_faces(state: State, key: Any, detail: Any) -> Any:
    """Give a bit for each side whose types it holds weakly, all alike.

    The longest of those lists need not be read: its types that bond twice are in another list too.
    """
    supply, longest, uniform, detail.bulk = 0.0, 0, 0, 0
    for side in range(4):
        face = facing(state, key, side)
        supply, detail.reach[side] = supply + face.supply, 0.0
        if face.uniform and state.weak.strength >= 0:
            uniform |= 1 << side
            if face.count > longest:
                detail.bulk, longest = 1 << side, np.int64(face.count)
    end = 0.0
    for side in range(3 * (supply > 0)):
        end += facing(state, key, side).supply
        detail.ends[side] = end / supply * 2.0**31
    return uniform


@inlined
def _shortlist(state: State, key: Any, face: Any, side: Any, uniform: Any) -> Any:
    """Put the types of a face in `state.tables.shortlist`, but for those that surely hang, and give their number."""
    count = 0
    for offer in range(face.first, face.first + face.count):
        tile = np.int64(offer_at(state, offer).tile)
        index_row(state.tables.shortlist, count).at = tile
        count += may_bond(kind_of(state, tile), key, side) | (not uniform)
    return count


@inlined
def _sort_types(state: State, entry: Any, detail: Any, uniform: Any) -> Any:
    """Note the types that do not hang, and give the supply of those that do."""
    key, bulk = entry.key, np.int64(detail.bulk)
    rivals, drawn, most, least, best_held, detail.best = 0, 0.0, 0.0, math.inf, state.model.threshold - 1, EMPTY
    hanging, left = 0.0, 0  # a uniform list counts as hanging, until a type of it is found not to
    for side in range(4):
        face = facing(state, key, side)
        if uniform >> side & 1:
            hanging, left = hanging + face.supply, left + face.count
            _note_supplies(detail, face.onward)
        for turn in range(0 if 1 << side == bulk else _shortlist(state, key, face, side, uniform >> side & 1)):
            tile = np.int64(index_row(state.tables.shortlist, turn).at)
            (mask, held), kind = bonds_of(state, key, tile), kind_of(state, tile)
            if not counts_at(mask, side, bulk) or is_slight(state, tile, held):
                continue
            listed = count_sides(mask & uniform)
            hanging, left = hanging - listed * kind.concentration, left - listed
            if hangs(state, tile, mask, held):
                hanging, left = hanging + kind.concentration, left + 1
                _note_supplies(detail, kind.supply)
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
    return max(hanging, 0.0) * (left > 0)


@inlined
def _nearly_independent(state: State, key: Any, detail: Any) -> Any:
    """Whether a site and a neighbour, along a facet or across a gap, seldom hide two tiles that would bond."""
    across = 0.0
    for side in range(4):
        across = max(across, state.weak.across[side & 1] * (code_on(key, side) != 0 and code_on(key, side ^ 2) == 0))
    return detail.chance * max(state.weak.along * state.weak.life, across / detail.decay) <= NEGLECTED


@inlined
def _hide(state: State, entry: Any, detail: Any, hanging: Any) -> None:
    """Let a site hide its weak tiles, if it may.

    While nothing happens, the odds x that it hides one obey x' = hanging - pull x - fall x^2. A tile that can be
    offered nothing is not even drawn when it blocks an attachment, so there the lack of one makes it likelier too.
    """
    fall, offered = state.weak.fall, 0.0
    for side in range(4):
        offered += detail.reach[side] * (code_on(entry.key, side) == 0)
        detail.reach[side] = offered
    pull = fall - hanging + (offered or -entry.drawn)
    detail.decay = math.sqrt(pull * pull + 4 * fall * hanging)
    odds = 2 * hanging / (detail.decay + pull)
    detail.chance, detail.bend = odds / (1 + odds), (odds * odds * fall / hanging - odds) / (1 + odds)
    for side in range(4):
        detail.reach[side] *= detail.chance
    if hanging <= 2 * fall and (_nearly_independent(state, entry.key, detail) if offered else 2 * entry.drawn <= fall):
        entry.hiding, entry.rate = int(detail.chance * CERTAIN) + 1, entry.drawn + detail.reach[3]


@called
def _entered(state: State, key: Word, slot: int) -> int:
    """Work out a new entry, in the second of its slots if that is free, and else in either."""
    slot -= state.steps & 1 if attachable_at(state, slot).key else 0
    entry, detail = attachable_at(state, slot), detail_at(state, slot)
    entry.key = key
    hanging = _sort_types(state, entry, detail, _note_faces(state, key, detail))
    entry.hiding, entry.rate = 0, entry.drawn + hanging
    if hanging:
        _hide(state, entry, detail, hanging)
    entry.group = group_for(state, entry.rate, False)
    return slot
