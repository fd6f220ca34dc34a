"""Trials of forward flux sampling: an assembly with no seed grows to the next size, or melts to a single tile.

A stored assembly is a row of numbers, one for each of its sites: the site times 2^16, plus its type.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.changes import place
from sim.kernel.lattice.groups import is_gap
from sim.kernel.lattice.leaving import held_whole
from sim.kernel.lattice.state import EMPTY, State, index_row, kind_of, member, site_at
from sim.kernel.machine.compiled import called, inlined, kernel
from sim.kernel.steps.events import OUT_OF_TIME, evolve
from sim.kernel.steps.fission import gather, release

TRIALS, GROWN, STUCK, SPENT = range(4)  # the counts; the last is the steps of a trial that is under way
# A size counts all sites, or a double tile once, or only the sites of tiles that have more than one weak bond.
SITES, PIECES, FIRM = range(3)
LATEST = 1e11  # lives of a weak tile, after which the time has too few digits left for them
_ALL_TIME, _GOLDEN = 1e12, (5**0.5 - 1) / 2


@inlined
def place_row(state: State, row: Any, first_site: Any) -> None:
    """Place a stored assembly, whose row ends at its first negative number."""
    for entry in row:
        if entry < 0:
            return
        place(state, first_site + (entry >> 16), entry & 0xFFFF)


@called
def _some_tile(state: State) -> int:
    """A site of the assembly. Its tiles are listed among the few sites at which anything can happen."""
    for group in range(1, state.groups.count):
        for slot in range(group * state.site_count, state.lists.ends[group]):
            index = np.int64(member(state, slot).at)
            if not is_gap(state, index) and site_at(state, index).tile != EMPTY:
                return index
    for index in range(state.site_count):  # they are held so strongly that none is listed
        if site_at(state, index).tile != EMPTY:
            return index
    return -1


@called
def _pieces(state: State) -> int:
    """Any hidden tiles are placed, and count too."""
    halves = 0
    for turn in range(gather(state, _some_tile(state))):
        site = site_at(state, index_row(state.tables.queue, turn).at)
        site.mark, halves = 0, halves + (kind_of(state, site.tile).joint >= 0)
    return state.tiles - halves // 2


@called
def _firm_sites(state: State) -> int:
    """A weak tile is listed among the fastest sites, and a double one by its first half."""
    firm = state.tiles
    for group in range(1, state.groups.count):
        if 2 * state.groups.bounds[group] >= state.weak.fall:
            for slot in range(group * state.site_count, state.lists.ends[group]):
                index = np.int64(member(state, slot).at)
                if not is_gap(state, index) and site_at(state, index).tile != EMPTY:
                    site = site_at(state, index)
                    if held_whole(state, site) <= state.weak.strength:
                        firm -= 1 + (kind_of(state, site.tile).joint >= 0)
    return firm


@called
def _trial(state: State, target: int, measure: int, most: int, last: int) -> int:
    """Which count it adds to: GROWN, STUCK, just TRIALS if it melted, or SPENT if the steps have got to `last`."""
    single = 1 + state.model.doubles
    while True:
        state.floor = single
        if state.tiles <= single:
            if (state.tiles == 1 and state.weak.strength < 0) or _pieces(state) == 1:
                return TRIALS
        elif state.tiles >= target:
            state.floor = state.tiles - 1  # from here on, look again after every change
        if state.tiles >= target:
            size = state.tiles if measure == SITES else _pieces(state) if measure == PIECES else _firm_sites(state)
            if size >= target or state.tiles >= most:
                return GROWN
        if state.steps >= last:
            return SPENT
        if evolve(state, last - state.steps, state.now + _ALL_TIME, max(target, state.tiles + 1), False) == OUT_OF_TIME:
            return STUCK


@kernel
def try_to_grow(state: Any, starts: Any, ends: Any, counts: Any, goal: Any, limits: Any, shift: float) -> None:
    """Trials from the rows of `starts`. The first that reach the `goal` are kept in `ends`.

    With a uniform `shift` each trial takes any row alike, while together they spread evenly, which lessens the noise.

    The `goal` is a size, its measure, and the sites that are enough by any measure. The `limits` are on the trials, on
    those that grow, on the steps of this call, and on the steps of one trial. The next call goes on with a trial that
    is under way.
    """
    last = state.steps + limits[2]
    while counts[TRIALS] < limits[0] and counts[GROWN] < limits[1] and state.steps < last:
        if not state.tiles:
            if state.now * state.weak.fall > LATEST:
                return
            place_row(state, starts[np.int64((shift + counts[TRIALS] * _GOLDEN) % 1 * starts.shape[0])], 0)
        began = state.steps - counts[SPENT]
        outcome = _trial(state, goal[0], goal[1], goal[2], min(last, began + limits[3]))
        if outcome == SPENT and state.steps - began < limits[3]:
            counts[SPENT] = state.steps - began
            return
        size = gather(state, _some_tile(state))
        if outcome == SPENT or (outcome == GROWN and size >= ends.shape[1]):
            outcome = STUCK
        if outcome == GROWN and counts[GROWN] < ends.shape[0]:
            for turn in range(size):
                index = np.int64(index_row(state.tables.queue, turn).at)
                ends[counts[GROWN], turn] = index << 16 | site_at(state, index).tile
        release(state, size, True)
        counts[outcome] += outcome != TRIALS
        counts[TRIALS], counts[SPENT] = counts[TRIALS] + 1, 0
