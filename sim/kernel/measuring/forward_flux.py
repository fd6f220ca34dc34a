"""Trials of forward flux sampling: an assembly with no seed grows to the next size, or melts to a single tile.

A stored assembly is a row of numbers, one for each of its sites: the site times 2^16, plus its type.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.changes import lift, place
from sim.kernel.lattice.groups import is_gap
from sim.kernel.lattice.state import EMPTY, State, index_row, kind_of, member, site_at
from sim.kernel.machine.compiled import called, kernel
from sim.kernel.steps.events import AT_TARGET, PAUSED, evolve
from sim.kernel.steps.fission import gather

TRIALS, GROWN, STUCK = range(3)  # the counts
_ALL_TIME, _GOLDEN = 1e12, (5**0.5 - 1) / 2


@called
def _some_tile(state: State) -> int:
    """A site of the assembly. Its tiles are listed among the few sites at which anything can happen."""
    for group in range(1, state.groups):
        for slot in range(group * state.site_count, state.ends[group]):
            index = np.int64(member(state, slot).at)
            if not is_gap(state, index) and site_at(state, index).tile != EMPTY:
                return index
    for index in range(state.site_count):  # they are held so strongly that none is listed
        if site_at(state, index).tile != EMPTY:
            return index
    return -1


@called
def _trial(state: State, target: int, patience: int) -> int:
    """Which count it adds to: GROWN, STUCK, or just TRIALS if it melted."""
    last = state.steps + patience
    while state.steps < last:
        why = evolve(state, last - state.steps, state.now + _ALL_TIME, target, False)
        if why == AT_TARGET:
            return GROWN
        if why == PAUSED or state.tiles > state.floor:
            break
        if state.tiles < 2 or kind_of(state, site_at(state, _some_tile(state)).tile).joint >= 0:
            return TRIALS
    return STUCK


@kernel
def try_to_grow(state: Any, starts: Any, ends: Any, counts: Any, target: int, limits: Any, shift: float) -> None:
    """Trials from the rows of `starts`. The first that reach `target` sites are kept in `ends`.

    With a uniform `shift` each trial takes any row alike, while together they spread evenly, which lessens the noise.

    A row ends at its first negative number. The `limits` are on the trials, on those that grow, on the steps of this
    call, and on the steps of one trial.
    """
    last = state.steps + limits[2]
    while counts[TRIALS] < limits[0] and counts[GROWN] < limits[1] and state.steps < last:
        row, turn = np.int64((shift + counts[TRIALS] * _GOLDEN) % 1 * starts.shape[0]), 0
        while starts[row, turn] >= 0:
            place(state, starts[row, turn] >> 16, starts[row, turn] & 0xFFFF)
            turn += 1
        outcome = _trial(state, target, limits[3])
        size, kept = gather(state, _some_tile(state)), outcome == GROWN and counts[GROWN] < ends.shape[0]
        for turn in range(size):
            index = np.int64(index_row(state.queue, turn).at)
            if kept:
                ends[counts[GROWN], turn] = index << 16 | site_at(state, index).tile
            site_at(state, index).mark = 0
            lift(state, index)
        counts[outcome] += outcome != TRIALS
        counts[TRIALS] += 1
