"""Sites listed by their rates, so that one is picked in constant time.

A group is for nearly equal rates, and its bound is the largest that it has held. Each slot of its list is picked at
the rate of that bound, and the surplus is rejected. A site that leaves a list leaves a gap, which the next to come
fills. So the lengths of the lists seldom change, and slots can be picked some steps ahead. A list is shortened
whenever a gap is picked.

All lists lie in one table. A gap holds the next gap's slot, which in any list that is picked from is larger than the
index of every site.
"""

import math
from typing import Any

import numpy as np

from sim.kernel.lattice.state import BANDS, GROUPS, State, member, site_at
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, inlined

UNLISTED = 0  # the group of the sites where nothing happens
NO_GAP = 2**31 - 1
_LOWEST = 4 * (1023 - 24)  # the top bits of the rate below which all share a band; a power of two has four bands


@inlined
def move(state: State, index: Any, site: Any, group: Any) -> None:
    """Move a site to a group. A test of whether it is there already would cost more than it saves."""
    old, new, slot = np.uint64(site.group), np.uint64(group), np.int64(site.slot)
    site.group = new
    member(state, slot).at, state.lists.gaps[old] = state.lists.gaps[old], slot
    slot = state.lists.gaps[new]
    if rarely(slot >= state.lists.ends[new]):
        slot = _lengthened(state, group)
    else:
        state.lists.gaps[new] = member(state, slot).at
    member(state, slot).at, site.slot = index, slot


@inlined
def is_gap(state: State, entry: Any) -> Any:
    return entry >= state.site_count


@inlined
def _take_gap(state: State, group: Any) -> Any:
    """The slot of a gap, or one past the end if there is none. Gaps that were cut off the list are passed over."""
    while state.lists.gaps[group] != NO_GAP:
        slot = state.lists.gaps[group]
        state.lists.gaps[group] = member(state, slot).at
        if slot < state.lists.ends[group]:
            return slot
    return state.lists.ends[group]


@inlined
def _stride(state: State, group: Any) -> Any:
    """By how much a list grows or shrinks at once. Its gaps come and go at random, so the best is a square root."""
    return 1 + np.int64(0.3 * math.sqrt(_length(state, group)))


@called
def _lengthened(state: State, group: int) -> int:
    slot = _take_gap(state, group)
    if slot == state.lists.ends[group]:  # so no gap is left that was cut off
        end = min(slot + _stride(state, group), (group + 1) * state.site_count)
        for gap in range(end - 1, slot, -1):
            member(state, gap).at, state.lists.gaps[group] = state.lists.gaps[group], gap
        state.lists.ends[group] = state.lists.tops[group] = end
        _reweigh(state, group)
    return slot


@called
def shorten(state: State, group: int) -> None:
    """Take some gaps out of a list that has one."""
    for _ in range(_stride(state, group)):
        last = np.int64(member(state, state.lists.ends[group] - 1).at)
        if not is_gap(state, last):
            slot = _take_gap(state, group)
            if slot == state.lists.ends[group]:
                break
            member(state, slot).at, site_at(state, last).slot = last, slot
        state.lists.ends[group] -= 1
    _reweigh(state, group)


@inlined
def _length(state: State, group: Any) -> Any:
    return state.lists.ends[np.uint64(group)] - np.int64(group) * state.site_count


@inlined
def _reweigh(state: State, group: Any) -> None:
    group = np.uint64(group)
    before = state.groups.weights[group]
    state.groups.weights[group] = _length(state, group) * state.groups.bounds[group]
    state.groups.total += state.groups.weights[group] - before
    state.groups.resized = True


@inlined
def group_for(state: State, rate: Any, falling: Any) -> Any:
    """The group for a rate, which stays right for it. `falling` tiles have few rates, and their own groups."""
    band = falling * BANDS + min(max((np.float64(rate).view(np.int64) >> 50) - _LOWEST, 0), BANDS - 1)
    group = np.int64(state.groups.of_band[np.uint64(band)]) * (rate > 0)
    return _regrouped(state, band, rate) if rate > state.groups.bounds[np.uint64(group)] else group


@called
def relist(state: State, index: int, rate: float) -> None:
    """Give a site a new rate."""
    move(state, index, site_at(state, index), group_for(state, rate, False))


@called
def _regrouped(state: State, band: int, rate: float) -> int:
    """The band's group, with a bound that is high enough. Once all are taken, it shares the next one up."""
    groups = state.groups
    group = np.int64(groups.of_band[band])
    if group == UNLISTED and groups.count < GROUPS:
        group, groups.count = groups.count, groups.count + 1
    elif group == UNLISTED:
        for other in range(1, GROUPS):
            best, bound = groups.bounds[group], groups.bounds[other]
            if rate <= bound < best or (best < rate and best < bound):
                group = other
    bound = max(rate, groups.bounds[group])
    groups.of_band[band], groups.bounds[group] = group, bound
    groups.doubtful = max(groups.doubtful, bound * 2.0**-20)
    _reweigh(state, group)
    return group


@called
def add_up(state: State) -> None:
    """Work out the total rate afresh, so that rounding errors do not build up."""
    groups = state.groups
    groups.total, groups.resized = 0.0, True
    for group in range(groups.count):
        groups.weights[group] = _length(state, group) * groups.bounds[group]
        groups.total += groups.weights[group]


@called
def reorder(state: State) -> None:
    """Move the groups that were picked most to the front."""
    hits, order = state.groups.hits, state.groups.order
    for rank in range(1, state.groups.count):
        while rank and hits[order[rank]] > hits[order[rank - 1]]:
            order[rank], order[rank - 1] = order[rank - 1], order[rank]
            rank -= 1
    for group in range(state.groups.count):
        hits[group] >>= 1
    add_up(state)
