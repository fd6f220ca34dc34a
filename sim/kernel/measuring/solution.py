"""Assemblies in a solution that changes: new rates for all sites, and growth with no seed."""

from typing import Any

import numpy as np

from sim.kernel.lattice.changes import lift, reopen
from sim.kernel.lattice.groups import UNLISTED, is_gap, move, relist
from sim.kernel.lattice.leaving import EAST, SOUTH, fall_group, held_whole, leaving_rate, relist_double
from sim.kernel.lattice.state import (
    CHUNK,
    EMPTY,
    State,
    index_row,
    kind_of,
    member,
    near,
    random_share,
    random_wait,
    site_at,
)
from sim.kernel.machine.compiled import called, kernel
from sim.kernel.measuring.forward_flux import place_row
from sim.kernel.steps.events import ALARMED, OUT_OF_TIME, PAUSED, evolve
from sim.kernel.weak.hidden_tiles import is_taken, solidify
from sim.kernel.weak.shown_tiles import count_shown


@kernel
def take_stock(state: Any, counts: Any) -> None:
    """Place every weak tile, and count the others by type. It reads the sites once, which is most of its cost."""
    for index in range(state.site_count - 1):
        site = site_at(state, index)
        if site.tile != EMPTY:
            counts[site.tile] += 1
        elif site.hiding:
            is_taken(state, index)
    turn = 0
    while turn < state.unplaced.shown_count:  # placing one may show more
        solidify(state, np.int64(index_row(state.tables.shown_sites, turn).at))
        turn += 1
    count_shown(state)


@kernel
def relist_all(state: State) -> None:
    """List each site by the rates in the tables. Weak tiles must have been placed, and lists and caches emptied."""
    for index in range(state.site_count):
        site = site_at(state, index)
        site.group, site.slot = UNLISTED, index
        if site.tile == EMPTY:
            if site.key:
                reopen(state, index, site)
        elif site.fixed:
            continue
        elif not site.compound:
            move(state, index, site, fall_group(state, site.held))
        elif state.model.fission == CHUNK:
            relist(state, index, leaving_rate(state, index))
        elif kind_of(state, site.tile).joint in (EAST, SOUTH):
            relist_double(state, index)


@called
def _dissolve(state: State) -> None:
    """A tile that nothing holds goes back into solution."""
    group = fall_group(state, np.int64(0))
    for slot in range(group * state.site_count, state.lists.ends[group]):
        index = np.int64(member(state, slot).at)
        if not is_gap(state, index) and site_at(state, index).tile != EMPTY:
            site = site_at(state, index)
            if not held_whole(state, site):
                joint = kind_of(state, site.tile).joint
                if joint >= 0:
                    lift(state, np.int64(near(site, joint)))
                lift(state, index)


@called
def _free_plot(state: State, first: int, sites: int, centre: int) -> int:
    """The first empty plot from this one on, or -1. Each has so many sites."""
    plots = state.site_count // sites
    for turn in range(plots):
        start = (first + turn) % plots * sites
        if site_at(state, start + centre).tile == EMPTY:
            index = start
            while index < start + sites and site_at(state, index).tile == EMPTY:
                index += 1
            if index == start + sites:
                return start // sites
    return -1


@kernel
def react_unseeded(
    state: Any, steps: int, end: float, least: int, most: int, dimers: Any, rates: Any, sites: int
) -> int:
    """`advance`, where each assembly has a plot of `sites` and begins as a dimer. No weak tile may be hidden.

    A row of `dimers` is as in `forward_flux`, and `rates` has the running sum of the rates at which they form.
    """
    last, plot = state.steps + steps, np.int64(0)
    while state.steps < last:
        if not least < state.tiles < most:
            return ALARMED
        birth = state.now + random_wait(state) / rates[-1]
        state.floor = state.tiles - 1
        why = evolve(state, last - state.steps, min(birth, end), state.tiles + 1, False)
        if why == ALARMED:
            _dissolve(state)
        elif why == OUT_OF_TIME:
            if birth >= end:
                return OUT_OF_TIME
            state.steps += 1
            point, low, high = random_share(state) * rates[-1], 0, len(rates) - 1
            while low < high:
                middle = (low + high) // 2
                low, high = (middle + 1, high) if rates[middle] <= point else (low, middle)
            free = _free_plot(state, plot, sites, dimers[low, 0] >> 16)
            if free >= 0:
                plot = free
                place_row(state, dimers[low], plot * sites)
                state.events += 1
    return PAUSED
