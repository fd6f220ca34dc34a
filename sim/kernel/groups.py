"""Sites listed by their rates, so that one is picked in constant time.

A group is for the rates within one power of two, and its bound is the largest that it has held. A site is picked at
the rate of that bound, and the surplus is rejected. A site whose rate rises past the bound moves at once. One whose
rate drops stays where it is until it is next picked, because by then its rate has often come back; only
from a group so fast that it would be picked at once does it move now.
"""

from typing import Any

import numpy as np

from sim.kernel.compiled import called, inlined
from sim.kernel.state import GROUPS, OCTAVES, State, index_row, site_at

_LOWEST = 1023 - 24  # the exponent's bits below which rates share a group
_SHIFT = 0.7  # so that the commonest rates, which are near 1, share one
_FAST = 8.0
UNLISTED = 0  # the group of the sites where nothing happens, which keeps no list


@inlined
def member(state: State, group: Any, slot: Any) -> Any:
    return index_row(state.members, group * state.site_count + slot)


@inlined
def cover(state: State, index: Any, site: Any, rate: Any) -> None:
    """See that a site's group allows for its new rate."""
    group = np.uint64(site.group)
    if (rate > state.bounds[group]) | (rate < state.floors[group]):
        relist(state, index, rate)


@called
def relist(state: State, index: int, rate: float) -> None:
    """Move a site to the group that suits its rate."""
    site, group = site_at(state, index), np.uint64(UNLISTED)
    old, slot = np.uint64(site.group), site.slot
    if rate > 0:
        octave = min(max((np.float64(_SHIFT * rate).view(np.int64) >> 52) - _LOWEST, 0), OCTAVES - 1)
        group = np.uint64(state.group_of[np.uint64(octave)])
        if rate > state.bounds[group]:
            group = np.uint64(_regrouped(state, octave, rate))
    if group == old:
        return
    left, count = state.counts[old] - 1, state.counts[group]
    gap, end = member(state, np.int64(old), slot), member(state, np.int64(group), count)
    if old != UNLISTED:
        last = member(state, np.int64(old), left).at
        gap.at, site_at(state, last).slot, state.counts[old] = last, slot, left
    if group != UNLISTED:
        end.at, site.slot, state.counts[group] = index, count, count + 1
    site.group = group
    state.total += state.bounds[group] - state.bounds[old]
    if state.bounds[old] > 1024 * state.total:  # too few of its digits are left
        add_up(state)


@called
def _regrouped(state: State, octave: int, rate: float) -> int:
    """The octave's group, with a bound that is high enough. Once all are taken, it shares the next one up."""
    group = np.int64(state.group_of[octave])
    if group == UNLISTED and state.groups < GROUPS:
        group, state.groups = state.groups, state.groups + 1
    elif group == UNLISTED:
        for other in range(1, GROUPS):
            best, bound = state.bounds[group], state.bounds[other]
            if rate <= bound < best or (best < rate and best < bound):
                group = other
    state.group_of[octave], state.bounds[group] = group, max(rate, state.bounds[group])
    state.floors[group] = _FAST if rate > 2 * _FAST else 1e-300
    add_up(state)
    return group


@inlined
def _weight(state: State, group: Any) -> Any:
    return state.counts[np.uint64(group)] * state.bounds[np.uint64(group)]


@called
def add_up(state: State) -> None:
    """Work out the total rate afresh, so that rounding errors do not build up."""
    state.total = 0.0
    for group in range(state.groups):
        state.total += _weight(state, group)


@inlined
def pick(state: State, point: Any, word: Any) -> tuple[Any, Any]:
    """A site of the group at `point`, when all are laid end to end, and a number below the group's bound.

    The site comes from the random `word`, and is -1 if rounding missed every group.
    """
    for rank in range(state.groups):
        group = np.uint64(state.order[np.uint64(rank)])
        if point < _weight(state, group):
            spread = np.int64(word >> np.uint64(24)) * state.counts[group]  # 40 bits, and at most 23
            state.hits[group] += 1
            return np.int64(member(state, np.int64(group), spread >> 40).at), point / state.counts[group]
        point -= _weight(state, group)
    return -1, 0.0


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
