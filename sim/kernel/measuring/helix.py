"""A steady front: the helix as a ring of cells. Cell n has n - width + 1 to its west and n - width to its south."""

from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import attachable, details
from sim.kernel.lattice.changes import place
from sim.kernel.lattice.groups import relist
from sim.kernel.lattice.keys import bonds_of, code_towards
from sim.kernel.lattice.leaving import SOUTH, WEST
from sim.kernel.lattice.state import EMPTY, State, index_row, kind_of, layout, near, site_at
from sim.kernel.machine.compiled import called, inlined
from sim.kernel.machine.memory import rows_of
from sim.kernel.measuring.front import GOING, NEEDS_RULE, TOO_ROUGH, Front, list_wrong
from sim.kernel.weak.hidden_tiles import is_taken, look_around, solidify, solidify_sides

MEMO_BITS = 18
DEFECT_REACH = 3  # in cells: a fault this near to the north-east of another belongs to its defect
_QUIET_ROWS = 8  # without a mismatch, after which a defect has been counted whole
# A site that the rule reads: so many cells back, at this place in the cell. Each corner is listed, and then
# the sites that it reads.
READ = layout(back=np.int64, place=np.int64)
read_row, word_row = rows_of(READ), rows_of(layout(word=np.uint64))


@inlined
def first_site(front: Front, cell: Any) -> Any:
    return cell % front.ring * front.area


@inlined
def _value(state: State, front: Front, index: Any) -> Any:
    """-1 for an empty site or a hole."""
    tile = site_at(state, index).tile
    return np.int64(index_row(front.values, state.model.wall if tile == EMPTY else tile).at)


@called
def _right_value(state: State, front: Front, cell: int, row: int) -> int:
    """What the rule gives for the corner in this row of the reads; -1 beside a hole, -2 if it must be asked for."""
    key = np.uint64(0)
    for turn in range(front.read_count):
        read = read_row(front.reads, row + 1 + turn)
        value = _value(state, front, first_site(front, cell - read.back) + read.place)
        if value < 0:
            return -1
        index_row(front.asked, turn).at = value
        key = (key + np.uint64(value + 1)) * np.uint64(0x9E3779B97F4A7C15)
        key ^= key >> np.uint64(29)
    # An entry is 47 bits of the key and the value plus one, in one word, since threads share the table.
    front.asked_key = np.int64(key >> np.uint64(17))
    word = word_row(front.memo, front.asked_key & (1 << MEMO_BITS) - 1).word
    known = np.int64(word >> np.uint64(17)) == front.asked_key
    return np.int64(word & np.uint64(0x1FFFF)) - 1 if known and word else -2


@called
def want(state: State, front: Front, cell: int) -> bool:
    """Note the tiles that error-free growth would give a cell after those wanted before it, if it would fill it."""
    first, found = first_site(front, cell), 0
    for turn in range(front.area * front.area):
        site, key = site_at(state, first + turn % front.area), np.uint64(0)
        if site.wanted != EMPTY:
            continue
        for side in range(4):
            other = site_at(state, near(site, side))
            if other.wanted != EMPTY and (side in (SOUTH, WEST) or not other.fixed):
                key |= code_towards(kind_of(state, other.wanted), side ^ 2)
        best = np.int64(details(state, attachable(state, key)).best)
        if key and best != EMPTY:
            site.wanted, site.inputs, found = best, bonds_of(state, key, best)[0], found + 1
    return found == front.area


@called
def watch_afresh(state: State, front: Front) -> None:
    """Take the frozen tiles as right, work out what should follow them, and list the tiles that differ."""
    start, end = front.frozen - front.behind, front.frozen - front.behind + front.ring
    for index in range(state.site_count - 1):
        site = site_at(state, index)
        site.wanted = site.tile if site.fixed and site.tile != state.model.wall else EMPTY
    state.watch.alarm, state.watch.wrong, front.held_for = True, 0, 0
    for cell in range(start + front.behind, end):
        if not want(state, front, cell):  # a defect lies across the frozen edge
            state.watch.on, front.hold = False, 2 * front.width
            return
    list_wrong(state)


@inlined
def _follows_a_fault(state: State, front: Front, cell: Any) -> Any:
    """The first site of a frozen cell says whether the cell is `faulty`."""
    found = False
    for west in range(DEFECT_REACH + 1):
        for south in range(0 if west else 1, DEFECT_REACH + 1):
            found |= site_at(state, first_site(front, cell - west * (front.width - 1) - south * front.width)).faulty > 0
    return found


@called
def _recycled(state: State, front: Front, cell: int) -> bool:
    """Empty the rearmost cell, unless the front has come right round to it."""
    first = first_site(front, cell)
    for index in range(first, first + front.area):
        site = site_at(state, index)
        for side in (SOUTH, WEST):
            if site_at(state, near(site, side)).tile != EMPTY:
                return False
        site.tile, site.wanted, site.key, site.bonds = EMPTY, EMPTY, 0, 0
        site.fixed = site.compound = False
    return True


@called
def freeze(state: State, front: Front) -> int:
    """Count the errors of the next cell and fix its tiles. If the rule is needed first, it can be called again."""
    cell, first = front.frozen, first_site(front, front.frozen)
    corner = first + front.area - 1
    for index in range(first, first if front.asking else first + front.area):
        if site_at(state, index).tile == EMPTY:  # a hole, which is about to become a wall
            is_taken(state, index)
            solidify(state, index)
            solidify_sides(state, index, look_around(state, index, False))
    while front.judged < front.corners:
        row = front.judged * (front.read_count + 1)
        at = first + read_row(front.reads, row).place
        tile = site_at(state, at).tile
        if tile != EMPTY and index_row(front.anchors, tile).at:
            right = _right_value(state, front, cell, row)
            front.asking = right == -2
            if front.asking:
                return NEEDS_RULE
            front.found += right >= 0 and right != _value(state, front, at)
        front.judged += 1
    faults, fault, mismatches, wrong = front.found, front.found > 0, 0, False
    front.judged, front.found = 0, 0
    for index in range(first, first + front.area):
        site = site_at(state, index)
        wrong |= site.tile != site.wanted and site.tile != EMPTY
        site.fixed = True
        if site.tile == EMPTY:
            place(state, index, state.model.wall)
            front.holes += front.born == 0
        else:
            relist(state, index, 0.0)
        for side in (SOUTH, WEST):
            other = site_at(state, near(site, side)).tile
            if site.tile != state.model.wall and other != state.model.wall and other != EMPTY:
                own = index_row(front.classes, 4 * site.tile + side).at
                mismatches += own != index_row(front.classes, 4 * other + (side ^ 2)).at
    site_at(state, first).faulty = fault
    if cell >= front.first:
        weight = front.weights[front.level]
        front.mismatches += weight * mismatches
        front.faults += weight * faults
        front.defects += weight * (fault and not _follows_a_fault(state, front, cell))
        before = first_site(front, cell - front.width) + front.area - 1
        beside = first_site(front, cell - front.width + 1) + front.area - 1
        own = _value(state, front, corner)
        alike = own == _value(state, front, before) == _value(state, front, beside)
        for turn in range(front.corners - 1):
            inner = read_row(front.reads, turn * (front.read_count + 1)).place
            alike &= own == _value(state, front, first + inner)
        front.changes += front.corners * (front.born == 0 and not alike)
    if not _recycled(state, front, cell - front.behind):
        return TOO_ROUGH
    front.frozen, front.moved_at = cell + 1, state.now
    if front.frozen == front.first:
        front.counted_from = state.now
    if front.top:
        _keep_watch(state, front, wrong, mismatches > 0 or fault)
    return GOING


@called
def _keep_watch(state: State, front: Front, wrong: bool, flawed: bool) -> None:
    """While a defect passes the frozen edge its level is held, so that all of it is counted with one weight."""
    if state.watch.on and not wrong:
        want(state, front, front.frozen - 1 - front.behind)
        return
    if state.watch.on or (flawed and front.held_for < 3 * front.depth):
        state.watch.on, front.hold = False, max(front.hold, _QUIET_ROWS * front.width)
    front.hold, front.held_for = front.hold - 1, front.held_for + 1
    if front.hold <= 0:
        watch_afresh(state, front)
