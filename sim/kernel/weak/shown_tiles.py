"""Weak tiles that have been drawn, but not placed.

The site of a shown tile still counts as empty, and no rate knows of it. The time of its fall is drawn as it comes, and
so is that of its first offer, if one comes sooner. It is there while its `since` lies ahead, so its fall is no event.
More shown tiles may hang on it. If one of them would outlast it, its own fall is drawn again from the moment when that
one leaves. When it is placed, the times are discarded. Both steps are exact, because the waits are memoryless.

A weak double tile is never hidden. It is two shown tiles that fall together, of which one hangs from the other.
Where fission is allowed it is placed instead, since it could then tear off with what hangs on it.
"""

from typing import Any

import numpy as np

from sim.kernel.lattice.state import State, index_row, kind_of, near, random_wait, site_at
from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, called_for, inlined
from sim.kernel.weak.agenda import book

_LATER = 1 + 2.0**-50  # makes a time later, even if the wait is lost in rounding


@inlined
def is_shown(state: State, site: Any) -> Any:
    return site.since > state.now


@inlined
def offer_rate(state: State, site: Any) -> Any:
    """Of the offers to a shown tile's other sides, which are refused where a site is taken, and of its tearing off."""
    supply, side = kind_of(state, site.weak_tile).supply, np.uint64(site.hung_by)
    return supply[side ^ np.uint64(1)] + supply[side ^ np.uint64(2)] + (supply[side ^ np.uint64(3)] + state.weak.tear)


@inlined
def plan_offer(state: State, index: Any, start: Any, span: Any) -> None:
    """Book a shown tile's next offer, if one comes within this stretch of its life."""
    site, wait = site_at(state, index), random_wait(state)
    rate = offer_rate(state, site)
    if wait < rate * span:
        site.booked = 1
        book(state, index, start + wait / rate)


@inlined
def _stay(state: State, index: Any, until: Any, life: Any) -> None:
    site = site_at(state, index)
    start, site.since = site.since, (until + life) * _LATER
    if not site.booked:
        plan_offer(state, index, start, until - start + life)


@called_for("doubles")
def _stay_whole(state: State, index: int, until: float, life: float) -> int:
    """If this is half of a double tile, the other half stays as long. Give the site by which the whole hangs."""
    site = site_at(state, index)
    joint = kind_of(state, site.weak_tile).joint
    if joint < 0:
        return index
    _stay(state, near(site, joint), until, life)
    return near(site, joint) if site.hung_by == joint else index


@inlined
def keep(state: State, index: Any, until: Any) -> None:
    """A shown tile cannot fall before `until`, when it was to. Draw its fall anew, and that of those it hangs from."""
    while True:
        life = random_wait(state) * state.weak.life
        _stay(state, index, until, life)
        site = site_at(state, _stay_whole(state, index, until, life) if rarely(state.model.doubles) else index)
        index, until = near(site, site.hung_by), site.since
        if not state.now < site_at(state, index).since < until:
            return


@inlined
def appear(state: State, index: Any, tile: Any, side: Any) -> None:
    """Show a tile for this moment only. `keep` must follow, unless it is placed."""
    site = site_at(state, index)
    index_row(state.tables.shown_sites, state.unplaced.shown_count).at = index
    state.unplaced.shown_count += not site.counted
    state.events += 1
    site.since, site.weak_tile, site.hung_by, site.booked = moment(state), tile, side, 0
    site.counted, site.offered = True, False


@inlined
def moment(state: State) -> Any:
    """When a tile falls that has only appeared."""
    return state.now * _LATER


@inlined
def show(state: State, index: Any, tile: Any, side: Any) -> None:
    appear(state, index, tile, side)
    keep(state, index, moment(state))


@called
def count_shown(state: State) -> None:
    """Strike the sites whose tiles have fallen from the list of shown ones, whose length bounds their number."""
    kept = 0
    for turn in range(state.unplaced.shown_count):
        index = index_row(state.tables.shown_sites, turn).at
        site = site_at(state, index)
        site.counted = is_shown(state, site)
        index_row(state.tables.shown_sites, kept).at, kept = index, kept + site.counted
    state.unplaced.shown_count = kept
