"""The state of a run, and the two changes that keep it consistent: a tile becomes firm, or is lifted.

A site is empty, holds a *firm* tile, or holds a *weak* one. Firm tiles are listed by how strongly they
are held, and their open sides by how fast tiles attach there. A weak tile hangs by one weak bond from
a firm one. It is in no list: it is present until a time drawn as it arrives, so its fall costs nothing.
"""

from typing import Any, NamedTuple

import numpy as np

from sim.kernel.machine.compiled import inlined

FIRM = np.inf
SEED = -1  # the class of a tile that never detaches

# What the common event reads is kept apart from the rest, to stay in the cache.
SPOT = np.dtype([("until", np.float64), ("tile", np.int32)], align=True)
CELL = np.dtype(
    [
        ("held", np.float64),  # total strength of the bonds to firm tiles
        ("born", np.float64),  # when the tile became firm
        ("slots", np.int32, 4),  # each open side's place in its attachment class
        ("slot", np.int32),  # the tile's place in its detachment class
        ("group", np.int8),
        ("bonds", np.uint8),  # a bit for each side that is bonded to a firm tile
        ("company", np.uint8),  # a bit for each side that had a firm neighbour at birth,
        ("grip", np.uint8),  # and for each that was bonded then
    ],
    align=True,
)
CLOCK = np.dtype(
    [
        ("random", np.uint64),
        ("now", np.float64),
        ("events", np.int64),
        ("tiles", np.int64),  # firm ones
        ("record", np.int64),  # the most firm tiles so far,
        ("record_time", np.float64),  # and when that was
        ("alarms", np.int64),
        ("search", np.int64),  # the last mark used by a search for a split
    ],
    align=True,
)
ALARM = np.dtype([("time", np.float64), ("face", np.int64)], align=True)


class Lattice(NamedTuple):
    spots: Any  # SPOT for each site of the canvas and the wall round it; a tile is present while until > now
    cells: Any
    stride: int
    sides: Any  # [class, slot] -> 4 * site + side
    side_counts: Any
    loose: Any  # [class, slot] -> site
    loose_counts: Any
    alarms: Any  # a heap of the times at which a weak tile is offered a neighbour
    seeds: Any
    marks: Any
    queue: Any
    clock: Any


def empty_lattice(size: int, rates: Any, seeds: Any, random: int) -> Lattice:
    """A canvas with nothing on it. The lists are sized for the worst case, but untouched pages cost nothing."""
    stride = size + 2
    sites = stride * stride
    spots = np.zeros((stride, stride), dtype=SPOT)
    spots["until"], spots["tile"] = FIRM, len(rates.faces) // 4 - 1
    spots["until"][1:-1, 1:-1] = -1
    clock = np.zeros(1, dtype=CLOCK)
    clock["random"] = random
    attach, detach = len(rates.attach_rates), len(rates.detach_rates)
    return Lattice(
        spots.ravel(), np.zeros(sites, dtype=CELL), stride,
        np.empty((attach, 2 * sites), dtype=np.int32), np.zeros(attach, dtype=np.int64),
        np.empty((detach, sites), dtype=np.int32), np.zeros(detach, dtype=np.int64),
        np.empty(4096, dtype=ALARM), seeds, np.zeros(sites, dtype=np.int64), np.empty(sites, dtype=np.int32), clock,
    )  # fmt: skip


@inlined
def at(array: Any, index: Any) -> Any:
    """An element, without the test for a negative index."""
    return array[np.uint64(index)]


@inlined
def step(stride: Any, side: Any) -> Any:
    """From a site to its neighbour."""
    return (1 if side & 1 else stride) * (1 - (side & 2))


@inlined
def face_of(rates: Any, lattice: Any, site: Any, side: Any) -> Any:
    return at(rates.faces, 4 * at(lattice.spots, site).tile + side)


@inlined
def bond(rates: Any, face: Any, other: Any) -> Any:
    """The strength between two abutting sides."""
    if len(rates.extra_keys) and face.number != other.number:
        key = np.int64(face.number) << 32 | other.number
        low, high = 0, len(rates.extra_keys) - 1
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if rates.extra_keys[middle] < key else (low, middle)
        return rates.extra_strengths[low] if rates.extra_keys[low] == key else 0.0
    return face.strength if face.glue == other.glue else 0.0


@inlined
def bonded_sides(rates: Any, lattice: Any, site: Any, tile: Any, now: Any) -> Any:
    """A bit for each side on which this type at this site bonds with a tile that is present, firm or not."""
    mask = np.int64(0)
    for side in range(4):
        spot = at(lattice.spots, site + step(lattice.stride, side))
        face, other = at(rates.faces, 4 * tile + side), at(rates.faces, 4 * spot.tile + (side ^ 2))
        bonded = bond(rates, face, other) > 0 if len(rates.extra_keys) else face.glue == other.glue
        mask |= np.int64(bonded & (spot.until > now)) << side
    return mask


@inlined
def _open_side(lattice: Any, site: Any, side: Any, group: Any) -> None:
    if group >= 0:
        count = at(lattice.side_counts, group)
        lattice.sides[np.uint64(group), np.uint64(count)] = 4 * site + side
        at(lattice.cells, site).slots[side] = count
        lattice.side_counts[np.uint64(group)] = count + 1


@inlined
def _close_side(lattice: Any, site: Any, side: Any, group: Any) -> None:
    if group >= 0:
        count, slot = at(lattice.side_counts, group) - 1, at(lattice.cells, site).slots[side]
        last = lattice.sides[np.uint64(group), np.uint64(count)]
        lattice.sides[np.uint64(group), np.uint64(slot)] = last
        at(lattice.cells, last >> 2).slots[last & 3] = slot
        lattice.side_counts[np.uint64(group)] = count


@inlined
def _list(rates: Any, lattice: Any, site: Any) -> None:
    cell = at(lattice.cells, site)
    cell.group = group = min(int(cell.held / rates.width), len(rates.detach_rates) - 1)
    cell.slot = count = at(lattice.loose_counts, group)
    lattice.loose[np.uint64(group), np.uint64(count)] = site
    lattice.loose_counts[np.uint64(group)] = count + 1


@inlined
def unlist(lattice: Any, site: Any) -> None:
    cell = at(lattice.cells, site)
    group = np.uint64(cell.group)
    count = lattice.loose_counts[group] - 1
    last = lattice.loose[group, np.uint64(count)]
    lattice.loose[group, np.uint64(cell.slot)] = last
    at(lattice.cells, last).slot = cell.slot
    lattice.loose_counts[group] = count


@inlined
def _rebond(rates: Any, lattice: Any, site: Any, side: Any, change: Any) -> None:
    cell = at(lattice.cells, site)
    cell.bonds ^= 1 << side
    cell.held += change
    if cell.group != SEED:
        unlist(lattice, site)
        _list(rates, lattice, site)


@inlined
def make_firm(rates: Any, lattice: Any, site: Any, now: Any) -> None:
    """Enter the tile at a site in the lists."""
    held, bonds, company = 0.0, 0, 0
    for side in range(4):
        neighbour, face = site + step(lattice.stride, side), face_of(rates, lattice, site, side)
        if at(lattice.spots, neighbour).until != FIRM:
            _open_side(lattice, site, side, face.group)
            continue
        other = face_of(rates, lattice, neighbour, side ^ 2)
        _close_side(lattice, neighbour, side ^ 2, other.group)
        company |= 1 << side
        strength = bond(rates, face, other)
        if strength > 0:
            held, bonds = held + strength, bonds | 1 << side
            _rebond(rates, lattice, neighbour, side ^ 2, strength)
    cell = at(lattice.cells, site)
    cell.held, cell.born, cell.bonds, cell.grip, cell.company = held, now, bonds, bonds, company
    at(lattice.spots, site).until = FIRM
    _list(rates, lattice, site)
    lattice.clock[0].tiles += 1


@inlined
def lift(rates: Any, lattice: Any, site: Any) -> None:
    """Take away a firm tile."""
    bonds = at(lattice.cells, site).bonds
    for side in range(4):
        neighbour, face = site + step(lattice.stride, side), face_of(rates, lattice, site, side)
        if at(lattice.spots, neighbour).until != FIRM:
            _close_side(lattice, site, side, face.group)
            continue
        other = face_of(rates, lattice, neighbour, side ^ 2)
        _open_side(lattice, neighbour, side ^ 2, other.group)
        if bonds >> side & 1:
            _rebond(rates, lattice, neighbour, side ^ 2, -bond(rates, face, other))
    unlist(lattice, site)
    at(lattice.spots, site).until = -1.0
    lattice.clock[0].tiles -= 1


@inlined
def set_alarm(lattice: Any, time: Any, face: Any) -> None:
    heap, clock = lattice.alarms, lattice.clock[0]
    hole = clock.alarms
    clock.alarms += 1
    while hole and at(heap, (hole - 1) >> 1).time > time:
        heap[hole] = at(heap, (hole - 1) >> 1)
        hole = (hole - 1) >> 1
    at(heap, hole).time, at(heap, hole).face = time, face


@inlined
def drop_first_alarm(lattice: Any) -> None:
    heap, clock = lattice.alarms, lattice.clock[0]
    clock.alarms -= 1
    last, hole = clock.alarms, 0
    while 2 * hole + 1 < last:
        child = 2 * hole + 1
        child += child + 1 < last and at(heap, child + 1).time < at(heap, child).time
        if at(heap, child).time >= at(heap, last).time:
            break
        heap[hole] = at(heap, child)
        hole = child
    heap[hole] = at(heap, last)
