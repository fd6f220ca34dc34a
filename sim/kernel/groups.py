"""Sites listed by their rates, so that one is picked in constant time.

A group is for nearly equal rates, and its bound is the largest that it has held. Each slot of its list is picked at
the rate of that bound, and the surplus is rejected. A site that leaves a list leaves a gap, which the next to come
fills. So the lengths of the lists seldom change, and a slot can be picked a step ahead, while its site is fetched.
A list is shortened whenever a gap is picked.

All lists lie in one table. A gap holds the complement of the next gap's slot, which is negative.
"""

from typing import Any

import numpy as np

from sim.kernel.bits import high_product
from sim.kernel.compiled import called, inlined
from sim.kernel.state import BANDS, BUSIEST, GROUPS, State, index_row, random_word, site_at

UNLISTED = 0  # the group of the sites where nothing happens
NO_GAP = -(2**31)
_WHOLE = 2.0**62
_LOWEST = 2 * (1023 - 24)  # the top bits of the rate below which all share a band; a power of two has two bands


@inlined
def member(state: State, slot: Any) -> Any:
    return index_row(state.members, slot)


@inlined
def move(state: State, index: Any, site: Any, group: Any) -> None:
    """Move a site to a group. A test of whether it is there already would cost more than it saves."""
    old, new, slot = np.uint64(site.group), np.uint64(group), np.int64(site.slot)
    member(state, slot).at, state.gaps[old] = state.gaps[old], ~slot
    slot = ~state.gaps[new]
    if slot < state.ends[new]:
        state.gaps[new] = member(state, slot).at
    else:
        slot = _lengthened(state, group)
    member(state, slot).at, site.slot, site.group = index, slot, new


@inlined
def _take_gap(state: State, group: Any) -> Any:
    """The slot of a gap, or one past the end if there is none. Gaps that were cut off the list are passed over."""
    while state.gaps[group] != NO_GAP:
        slot = ~state.gaps[group]
        state.gaps[group] = member(state, slot).at
        if slot < state.ends[group]:
            return slot
    return state.ends[group]


@called
def _lengthened(state: State, group: int) -> int:
    slot = _take_gap(state, group)
    if slot == state.ends[group]:
        state.tops[group] = slot + 1  # no gap is left that was cut off
        _resize(state, group, 1, state.bounds[group])
    return slot


@called
def shorten(state: State, group: int) -> None:
    """Take one gap out of a list that has one."""
    last = np.int64(member(state, state.ends[group] - 1).at)
    if last >= 0:
        slot = _take_gap(state, group)
        member(state, slot).at, site_at(state, last).slot = last, slot
    _resize(state, group, -1, state.bounds[group])


@inlined
def _length(state: State, group: Any) -> Any:
    return state.ends[np.uint64(group)] - np.int64(group) * state.site_count


@inlined
def _resize(state: State, group: Any, change: Any, bound: Any) -> None:
    group = np.uint64(group)
    before = state.weights[group]
    state.ends[group] += change
    state.weights[group] = _length(state, group) * bound
    state.total += state.weights[group] - before
    state.resized = True


@inlined
def group_for(state: State, rate: Any, single: Any) -> Any:
    """The group for a rate, which stays right for it. `single` tiles have few rates, and get groups of their own."""
    band = single * BANDS + min(max((np.float64(rate).view(np.int64) >> 51) - _LOWEST, 0), BANDS - 1)
    group = np.int64(state.group_of[np.uint64(band)]) * (rate > 0)
    return _regrouped(state, band, rate) if rate > state.bounds[np.uint64(group)] else group


@called
def relist(state: State, index: int, rate: float) -> None:
    """Give a site a new rate."""
    move(state, index, site_at(state, index), group_for(state, rate, False))


@called
def _regrouped(state: State, band: int, rate: float) -> int:
    """The band's group, with a bound that is high enough. Once all are taken, it shares the next one up."""
    group = np.int64(state.group_of[band])
    if group == UNLISTED and state.groups < GROUPS:
        group, state.groups = state.groups, state.groups + 1
    elif group == UNLISTED:
        for other in range(1, GROUPS):
            best, bound = state.bounds[group], state.bounds[other]
            if rate <= bound < best or (best < rate and best < bound):
                group = other
    bound = max(rate, state.bounds[group])
    state.group_of[band], state.bounds[group] = group, bound
    state.doubtful = max(state.doubtful, bound * 2.0**-20)
    _resize(state, group, 0, bound)
    return group


@called
def add_up(state: State) -> None:
    """Work out the total rate afresh, so that rounding errors do not build up."""
    state.total, state.resized = 0.0, True
    for group in range(state.groups):
        state.weights[group] = _length(state, group) * state.bounds[group]
        state.total += state.weights[group]


@inlined
def lay_out(state: State) -> None:
    """Prepare for picks after a change of the lists. A pick that was made before is void."""
    if state.total < state.doubtful:
        add_up(state)
    end, state.resized, state.mean_wait = 0.0, False, 1 / state.total
    scale = state.mean_wait * _WHOLE if state.total > 0 else 0.0
    for rank in range(BUSIEST):
        end += state.weights[np.uint64(state.order[rank])]
        state.shares[rank] = end * scale


@called
def _seldom_picked(state: State, point: float) -> int:
    for rank in range(BUSIEST, state.groups):
        point -= state.weights[state.order[rank]]
        if point < 0:
            return state.order[rank]
    return UNLISTED


@inlined
def pick(state: State) -> tuple[Any, Any, Any]:
    """A group and a slot, each in proportion to its bound, and a random word for the choice within that.

    The group is UNLISTED if rounding missed them all.
    """
    share, rank = np.int64(random_word(state) >> np.uint64(2)), np.uint64(0)
    for each in range(BUSIEST):
        rank += np.uint64(share >= state.shares[each])
    group = np.int64(state.order[rank])
    if rank == BUSIEST:
        group = _seldom_picked(state, (share - state.shares[BUSIEST - 1]) / _WHOLE * state.total)
    word, length = random_word(state), np.uint64(_length(state, group))
    state.hits[np.uint64(group)] += 1
    return group, group * state.site_count + np.int64(high_product(word, length)), word * length


@called
def reorder(state: State) -> None:
    """Move the groups that were picked most to the front."""
    for rank in range(1, state.groups):
        while rank and state.hits[state.order[rank]] > state.hits[state.order[rank - 1]]:
            state.order[rank], state.order[rank - 1] = state.order[rank - 1], state.order[rank]
            rank -= 1
    for group in range(state.groups):
        state.hits[group] >>= 1
    add_up(state)
