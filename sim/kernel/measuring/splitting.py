"""A stretch of growth, with multilevel splitting (RESTART) if it has levels.

When a run first rises to a level it is copied, and each extra copy ends when it falls below that level again. An
error counted at a level weighs one over the product of the factors up to it. The sum is unbiased whatever the
levels and the factors are; they decide only how noisy it is.

The level of a steady front is the largest number of missing bonds in any connected group of wrong tiles. In a ribbon, a
tube or a shape it is that of all groups together, and right tiles that lack an input count too.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.changes import is_early, is_wrong
from sim.kernel.lattice.groups import add_up, is_gap
from sim.kernel.lattice.leaving import EAST, SOUTH, held_whole
from sim.kernel.lattice.state import (
    BOOKING,
    CHANGING_BYTES,
    EMPTY,
    OFF,
    SITE,
    State,
    bond,
    face_of,
    index_row,
    kind_of,
    layout,
    member,
    near,
    site_at,
)
from sim.kernel.machine.compiled import called, inlined, kernel
from sim.kernel.machine.memory import address_of, copy_bytes, rows_of
from sim.kernel.measuring.assemblies import judge_assembly
from sim.kernel.measuring.front import COPIED_BYTES, DONE, GOING, HELIX, PAUSED, RIBBON, STALLED, Front, list_wrong
from sim.kernel.measuring.helix import freeze, watch_afresh
from sim.kernel.measuring.ribbon import freeze_ribbon
from sim.kernel.steps.events import AT_TARGET, OUT_OF_TIME, evolve
from sim.kernel.steps.fission import release

COPY = layout(level=np.int64, parent=np.int64, left=np.int64)
copy_row = rows_of(COPY)
STRIDE = 64  # steps between looks at a ribbon or an assembly
_SITE_BYTES, _BOOKING_BYTES = SITE.itemsize, BOOKING.itemsize
_BURIED = 48  # wrong tiles; a defect with so many is followed until it has been counted


@inlined
def _lacking(state: State, front: Front, site: Any) -> Any:
    """What a tile's inputs lack of their wanted bonds. Beside the assembly it is what the tile lacks to stay."""
    lacking, joint = 0, kind_of(state, site.tile).joint
    for side in range(4):
        other, face = site_at(state, near(site, side)), face_of(state, site.tile, side)
        if front.geometry == HELIX:
            lacking += face.strength * ((site.inputs & ~site.bonds) >> side & 1)
            continue
        made = bond(state, face, face_of(state, other.tile, side ^ 2)) if site.bonds >> side & 1 else 0
        if site.inputs >> side & 1:
            wanted = bond(state, face_of(state, site.wanted, side), face_of(state, other.wanted, side ^ 2))
            lacking += max(0, wanted - made)
        elif site.wanted == EMPTY and (other.wanted != EMPTY or side in (EAST, SOUTH)):  # so each bond counts once
            lacking -= made
    return lacking + state.model.threshold * (site.wanted == EMPTY and (joint < 0 or joint in (EAST, SOUTH)))


@called
def level_of(state: State, front: Front) -> int:
    """The largest bond deficit of a connected group of wrong tiles and their neighbours.

    The deficit is the strength of the inputs that are not bonded. A tile held below the temperature is about to
    fall, so what it lacks is taken off again.

    Off the helix, right tiles that are early count too, and all groups together: the cheapest way to a defect is often
    to fill a gap between right tiles. Only groups with no weak tile rise to the top, and stay whatever weak tiles come.
    """
    kept = 0
    for turn in range(state.watch.suspect_count):
        index = index_row(state.tables.suspects, turn).at
        site = site_at(state, index)
        if (is_wrong(site) or is_early(state, site)) and not site.mark:
            index_row(state.tables.suspects, kept).at, site_at(state, index).mark, kept = index, 1, kept + 1
    state.watch.suspect_count = kept
    worst, lasting, head, tail = 0, 0, 0, 0
    for turn in range(kept):
        start, missing, deficit, firm = index_row(state.tables.suspects, turn).at, 0, 0, True
        if site_at(state, start).mark == 1:
            index_row(state.tables.queue, tail).at, site_at(state, start).mark, tail = start, 2, tail + 1
        while head < tail:
            site, head = site_at(state, index_row(state.tables.queue, head).at), head + 1
            lacking, weakness = _lacking(state, front, site), max(0, state.model.threshold - held_whole(state, site))
            if site.compound:  # its other half may be the one that lacks a bond
                weakness = min(weakness, max(lacking, 0))
            missing, deficit = missing + lacking, deficit + lacking - weakness
            firm &= held_whole(state, site) >= front.threshold
            for side in range(4):
                other = site_at(state, near(site, side))
                if other.mark == 1 or (is_wrong(site) and not (other.mark or other.fixed) and other.tile != EMPTY):
                    index_row(state.tables.queue, tail).at, other.mark, tail = near(site, side), 2, tail + 1
        worst = max(worst, deficit) if front.geometry == HELIX else worst + max(deficit, 0)
        lasting += missing * (firm or front.level == front.top)
    release(state, tail, False)
    if front.geometry == HELIX:
        return min(worst // front.unit, front.top)
    if state.watch.wrong and lasting // front.unit >= front.top:
        return front.top
    return min(worst // front.unit, front.top - 1)


@inlined
def _move(snapshot: Any, live: Any, count: Any, saving: Any) -> Any:
    copy_bytes(snapshot if saving else live, live if saving else snapshot, count)
    return snapshot + count


@inlined
def _restore_site(state: State, snapshot: Any, index: Any) -> None:
    copy_bytes(state.tables.sites + index * _SITE_BYTES, snapshot + index * _SITE_BYTES, _SITE_BYTES)


@inlined
def _restore_after_fall(state: State, snapshot: Any, fallen: Any) -> None:
    """The fall of one tile changes the sites within two steps of it, and the slots of those that were in its list."""
    for side in range(4):
        beside = near(site_at(state, fallen), side)
        _restore_site(state, snapshot, beside)
        for onward in range(4):
            _restore_site(state, snapshot, near(site_at(state, beside), onward))
    _restore_site(state, snapshot, fallen)
    group = np.int64(site_at(state, fallen).group)
    for slot in range(group * state.site_count, state.lists.ends[group]):
        if not is_gap(state, member(state, slot).at):
            site_at(state, member(state, slot).at).slot = slot


@called
def _transfer(state: State, front: Front, saving: bool) -> None:
    """Save the run in the topmost snapshot, or restore it. The random numbers go on either way.

    Most copies end at their first step, when a weak tile falls. Then few sites need to be restored.
    """
    snapshot = front.snapshots + (front.copy_count - 1) * front.snapshot_bytes
    fell = not saving and front.undoable and state.steps == front.steps_then + 1
    fell = fell and state.events == front.events_then + 1 and state.tiles == front.tiles_then - 1
    at, fallen = snapshot + state.site_count * _SITE_BYTES, state.watch.changed
    if not fell:
        _move(snapshot, state.tables.sites, state.site_count * _SITE_BYTES, saving)
    at = _move(at, address_of(state), CHANGING_BYTES, saving)
    at = _move(at, address_of(front), COPIED_BYTES, saving)
    at = _move(at, state.tables.suspects, 4 * state.watch.suspect_count, saving)
    at = _move(at, state.tables.agenda, _BOOKING_BYTES * (state.unplaced.booked + 1), saving)
    for group in range(state.groups.count):
        first = group * state.site_count
        at = _move(at, state.tables.members + 4 * first, 4 * (state.lists.tops[group] - first), saving)
    if fell:
        _restore_after_fall(state, snapshot, fallen)
    add_up(state)
    front.steps_then, front.events_then, front.tiles_then = state.steps, state.events, state.tiles
    front.undoable = state.watch.on and state.model.fission == OFF


@inlined
def _next_copy(state: State, front: Front) -> None:
    """The present copy has ended. The last one to start from a snapshot is the run that made it."""
    copy = copy_row(front.copies, front.copy_count - 1)
    _transfer(state, front, False)
    copy.left -= 1
    front.trials[copy.level] += 1
    if not copy.left:
        front.born, front.copy_count, front.undoable = copy.parent, front.copy_count - 1, False
    state.watch.alarm = True


@inlined
def _rise(state: State, front: Front) -> None:
    front.level += 1
    front.entries[front.level] += 1
    front.trials[front.level] += 1
    if front.factors[front.level] > 1:
        copy = copy_row(front.copies, front.copy_count)
        copy.level, copy.parent, copy.left = front.level, front.born, front.factors[front.level] - 1
        front.born, front.copy_count = front.level, front.copy_count + 1
        _transfer(state, front, True)


@called
def _freeze_row(state: State, front: Front) -> int:
    answer = freeze(state, front)
    while answer == GOING and front.frozen % front.width:
        answer = freeze(state, front)
    return answer


@called
def _go_on(state: State, front: Front, steps: int) -> int:
    """Grow for at most so many steps, and count what is then ready."""
    end, target = front.moved_at + front.patience, state.site_count
    if front.geometry == HELIX:
        target = ((front.frozen // front.width + 1) * front.width + front.depth) * front.area
    else:
        steps = min(steps, STRIDE - state.steps % STRIDE)
        if front.geometry != RIBBON and state.tiles < front.awaited_tiles:
            target = front.awaited_tiles
    why = evolve(state, steps, end, target, False)
    if why not in (AT_TARGET, OUT_OF_TIME) and (front.geometry == HELIX or state.steps % STRIDE):
        return GOING
    front.undoable = False
    if front.geometry == HELIX:
        return STALLED if why == OUT_OF_TIME else _freeze_row(state, front)
    return freeze_ribbon(state, front) if front.geometry == RIBBON else judge_assembly(state, front)


@kernel
def grow_stretch(state: State, front: Front, steps: int) -> int:
    """Go on for about so many steps, and say why it stopped. It can be called again."""
    if front.top and not state.steps and not front.asking:
        if front.geometry == HELIX:
            watch_afresh(state, front)
        else:
            list_wrong(state)
    end, answer = state.steps + steps, _freeze_row(state, front) if front.asking else GOING
    while answer == GOING and state.steps < end:
        level = front.level
        if state.watch.alarm and state.watch.on:
            level = level_of(state, front)
        state.watch.alarm = False
        if front.frozen >= front.last or level < front.born:
            if not front.born:
                return DONE
            _next_copy(state, front)
            continue
        while front.level < level:
            _rise(state, front)
        front.level = level
        if state.watch.on and state.watch.wrong > _BURIED * (1 if level == front.top else 8):
            state.watch.on, front.hold = False, 2 * front.depth

        before = state.steps
        answer = _go_on(state, front, end - before)
        front.work[level] += state.steps - before
    return PAUSED if answer == GOING else answer
