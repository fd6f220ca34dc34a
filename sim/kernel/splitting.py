"""Marching a steady front, with multilevel splitting (RESTART) if it has levels.

When a run first rises to a level it is copied, and each extra copy ends when it falls below that level again. An
error counted at a level weighs one over the product of the factors up to it. The sum is unbiased whatever the
levels and the factors are; they decide only how noisy it is.
"""

from typing import Any

import numpy as np

from sim.kernel.changes import is_wrong
from sim.kernel.compiled import called, inlined, kernel
from sim.kernel.events import AT_TARGET, OUT_OF_TIME, evolve
from sim.kernel.groups import add_up
from sim.kernel.helix import COPIED_BYTES, FROZEN, Front, copy_row, freeze, watch_afresh
from sim.kernel.memory import address_of, copy_bytes
from sim.kernel.state import BOOKING, CHANGING_BYTES, EMPTY, SITE, State, face_of, index_row, near, site_at

DONE, PAUSED, STALLED = -1, -2, -3  # beside the answers of `freeze`
_SITE_BYTES, _BOOKING_BYTES = SITE.itemsize, BOOKING.itemsize
_BURIED = 48  # wrong tiles; a defect with so many is followed until it has been counted


@called
def level_of(state: State, front: Front) -> int:
    """The largest bond deficit of a connected group of wrong tiles and their neighbours.

    The deficit is the strength of the inputs that are not bonded. A tile held below the temperature is about to
    fall, so what it lacks is taken off again.
    """
    kept = 0
    for turn in range(state.suspect_count):
        index = index_row(state.suspects, turn).at
        if is_wrong(site_at(state, index)) and not site_at(state, index).mark:
            index_row(state.suspects, kept).at, site_at(state, index).mark, kept = index, 1, kept + 1
    state.suspect_count = kept
    worst, head, tail = 0, 0, 0
    for turn in range(kept):
        start, deficit = index_row(state.suspects, turn).at, 0
        if site_at(state, start).mark == 1:
            index_row(state.queue, tail).at, site_at(state, start).mark, tail = start, 2, tail + 1
        while head < tail:
            site, head = site_at(state, index_row(state.queue, head).at), head + 1
            deficit -= max(0, state.threshold - site.held)
            for side in range(4):
                other = site_at(state, near(site, side))
                deficit += face_of(state, site.tile, side).strength * ((site.inputs & ~site.bonds) >> side & 1)
                if other.mark == 1 or (is_wrong(site) and not (other.mark or other.fixed) and other.tile != EMPTY):
                    index_row(state.queue, tail).at, other.mark, tail = near(site, side), 2, tail + 1
        worst = max(worst, deficit)
    for turn in range(tail):
        site_at(state, index_row(state.queue, turn).at).mark = 0
    return min(worst // front.unit, front.top)


@inlined
def _move(snapshot: Any, live: Any, count: Any, saving: Any) -> Any:
    copy_bytes(snapshot if saving else live, live if saving else snapshot, count)
    return snapshot + count


@called
def _transfer(state: State, front: Front, saving: bool) -> None:
    """Save the run in the topmost snapshot, or restore it. The random numbers go on either way."""
    at = front.snapshots + (front.copy_count - 1) * front.snapshot_bytes
    at = _move(at, state.sites, state.site_count * _SITE_BYTES, saving)
    at = _move(at, address_of(state), CHANGING_BYTES, saving)
    at = _move(at, address_of(front), COPIED_BYTES, saving)
    at = _move(at, state.suspects, 4 * state.suspect_count, saving)
    at = _move(at, state.agenda, _BOOKING_BYTES * (state.booked + 1), saving)
    for group in range(state.groups):
        first = group * state.site_count
        at = _move(at, state.members + 4 * first, 4 * (state.tops[group] - first), saving)
    add_up(state)


@inlined
def _next_copy(state: State, front: Front) -> None:
    """The present copy has ended. The last one to start from a snapshot is the run that made it."""
    copy = copy_row(front.copies, front.copy_count - 1)
    _transfer(state, front, False)
    copy.left -= 1
    front.trials[copy.level] += 1
    if not copy.left:
        front.born, front.copy_count = copy.parent, front.copy_count - 1
    state.alarm = True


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
    while answer == FROZEN and front.frozen % front.width:
        answer = freeze(state, front)
    return answer


@called
def _march(state: State, front: Front, steps: int) -> int:
    end, answer = state.steps + steps, _freeze_row(state, front) if front.asking else FROZEN
    while answer == FROZEN and state.steps < end:
        level = front.level
        if state.alarm and state.watching:
            level = level_of(state, front)
        state.alarm = False
        if front.frozen >= front.last or level < front.born:
            if not front.born:
                return DONE
            _next_copy(state, front)
            continue
        while front.level < level:
            _rise(state, front)
        front.level = level
        if state.watching and state.wrong > _BURIED * (1 if level == front.top else 8):
            state.watching, front.hold = False, 2 * front.depth

        row_end, before = (front.frozen // front.width + 1) * front.width, state.steps
        why = evolve(state, end - before, front.moved_at + front.patience, (row_end + front.depth) * front.area, False)
        front.work[level] += state.steps - before
        if why == OUT_OF_TIME:
            return STALLED
        if why == AT_TARGET:
            answer = _freeze_row(state, front)
    return PAUSED if answer == FROZEN else answer


@kernel
def march(state: Any, front: Any, steps: int) -> int:
    """Go on for about so many steps, and say why it stopped. It can be called again."""
    if front.top and not state.steps and not front.asking:
        watch_afresh(state, front)
    return np.int64(_march(state, front, steps))
