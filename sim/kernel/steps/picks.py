"""The choice of each step's site, made in stages over the steps before, so that the processor waits for none of them.

The random numbers of a pick affect nothing until it is used. So when the lists change, the same numbers are read
again, and mostly give the same site.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import fetch_attachable
from sim.kernel.lattice.groups import UNLISTED, add_up
from sim.kernel.lattice.state import (
    BUSIEST,
    State,
    member,
    near,
    pick_at,
    random_share,
    random_wait,
    random_word,
    site_at,
)
from sim.kernel.machine.bits import count_up_to, high_product, rarely
from sim.kernel.machine.compiled import called, inlined
from sim.kernel.machine.draws import uniform
from sim.kernel.machine.memory import prefetch

AHEAD = 4


@inlined
def _pick(state: State, turn: Any) -> Any:
    return pick_at(state, turn & AHEAD - 1)


@inlined
def _draw(state: State, pick: Any) -> None:
    pick.share, pick.word = random_share(state), random_word(state)


@inlined
def draw_first(state: State) -> None:
    """Draw the numbers of a run's first steps."""
    state.picks.wait = random_wait(state)
    for turn in range(AHEAD):
        _draw(state, _pick(state, turn))


@called
def _seldom_picked(state: State, point: float) -> int:
    for rank in range(BUSIEST, state.groups.count):
        point -= state.groups.weights[state.groups.order[rank]]
        if point < 0:
            return state.groups.order[rank]
    return UNLISTED


@inlined
def _read(state: State, pick: Any) -> None:
    """Find a pick's group and slot, each in proportion to its bound. The group is UNLISTED if rounding missed all."""
    point, word = pick.share * state.groups.total, pick.word
    rank = np.uint64(count_up_to(state.picks.shares, point))
    group = np.int64(state.groups.order[rank])
    if rarely(rank == BUSIEST):
        group = _seldom_picked(state, point - state.picks.shares[BUSIEST - 1])
    first = group * state.site_count
    length = np.uint64(state.lists.ends[np.uint64(group)] - first)
    slot = first + np.int64(high_product(word, length))
    pick.group, pick.slot, pick.rest = group, slot, word * length
    prefetch(member(state, slot))


@inlined
def lay_out(state: State) -> None:
    """Prepare for picks after a change of the lists."""
    if rarely(state.groups.total < state.groups.doubtful):
        add_up(state)
    end, state.groups.resized, state.picks.mean_wait = 0.0, False, 1 / state.groups.total
    for rank in range(BUSIEST):
        end += state.groups.weights[np.uint64(state.groups.order[rank])]
        state.picks.shares[rank] = end
    state.picks.stale = AHEAD - 1


@inlined
def next_pick(state: State) -> tuple[Any, Any, Any]:
    """A group, a slot of its list, and a rate that is uniform below its bound. The later picks move on a stage."""
    turn = state.picks.turn
    pick, state.picks.turn = _pick(state, turn), turn + 1
    if rarely(state.picks.stale > 0):
        state.picks.stale -= 1
        _read(state, pick)
    group = np.uint64(np.uint32(pick.group))
    slot, point = np.int64(pick.slot), uniform(pick.rest) * state.groups.bounds[group]
    state.groups.hits[group] += 1
    site = site_at(state, min(np.int64(member(state, _pick(state, turn + 1).slot).at), state.site_count - 1))
    for side in range(4):
        prefetch(site_at(state, near(site, side)))
    if state.tables.many_keys:
        fetch_attachable(state, site.key)
    prefetch(site_at(state, member(state, _pick(state, turn + 2).slot).at))
    _read(state, _pick(state, turn + 3))
    _draw(state, pick)
    return np.int64(group), slot, point
