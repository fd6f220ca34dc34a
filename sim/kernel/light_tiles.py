"""Weak tiles that have been drawn, but not placed. docs/simulator.md gives the argument.

The site of a *light* tile still counts as empty, and no rate knows of it. The time of its fall is drawn as it comes,
and is kept in `since`. So it is there while that time lies ahead, and its fall is no event. It keeps its type in
`held`, the side that it hangs by in `company`, in `grip` whether it has an offer on the agenda, and in `bonds` whether
it has made one.
"""

from typing import Any

import numpy as np

from sim.kernel.agenda import book
from sim.kernel.compiled import called, inlined
from sim.kernel.state import State, index_row, kind_of, near, random_share, random_wait, site_at

_LATER = 1 + 2.0**-50  # makes a time later, even if the wait is lost in rounding


@inlined
def is_light(state: State, site: Any) -> Any:
    return site.since > state.now


@inlined
def offer_rate(state: State, site: Any) -> Any:
    """Of the offers to a light tile's other sides, which are refused where a site is taken, and of its tearing off."""
    supply, side = kind_of(state, site.held).supply, np.uint64(site.company)
    return supply[side ^ np.uint64(1)] + supply[side ^ np.uint64(2)] + (supply[side ^ np.uint64(3)] + state.tear)


@inlined
def plan_offer(state: State, index: Any, start: Any, span: Any) -> None:
    """Book a light tile's next offer, if one comes within this stretch of its life."""
    share, mean = random_share(state), offer_rate(state, site_at(state, index)) * span
    if share < mean:  # which is more than the chance of one
        _plan_closely(state, index, start, span, share, mean)


@called
def _plan_closely(state: State, index: int, start: float, span: float, share: float, mean: float) -> None:
    wait = random_wait(state)
    part = (share if mean <= 1 else wait) / mean
    if wait > share if mean <= 1 else part < 1:  # either way the density of `part` is mean exp(-mean part)
        site_at(state, index).grip = 1
        book(state, index, start + part * span)


@inlined
def keep(state: State, index: Any, until: Any) -> None:
    """A light tile cannot fall before `until`, when it was to. Draw its fall anew, and that of those it hangs from."""
    while True:
        site, life = site_at(state, index), random_wait(state) * state.weak_life
        start, site.since = site.since, (until + life) * _LATER
        if not site.grip:
            plan_offer(state, index, start, until - start + life)
        index, until = near(site, site.company), site.since
        if not state.now < site_at(state, index).since < until:
            return


@inlined
def appear(state: State, index: Any, tile: Any, side: Any) -> None:
    """Make a tile light for this moment only. `keep` must follow, unless it is placed."""
    site = site_at(state, index)
    if state.lit >= state.most_lit:
        count_lights(state)
    index_row(state.lit_sites, state.lit).at = index
    state.lit += 1
    state.events += 1
    site.since, site.held, site.company, site.grip, site.bonds = moment(state), tile, side, 0, 0


@inlined
def moment(state: State) -> Any:
    """When a tile falls that has only appeared."""
    return state.now * _LATER


@inlined
def make_light(state: State, index: Any, tile: Any, side: Any) -> None:
    appear(state, index, tile, side)
    keep(state, index, moment(state))


@called
def count_lights(state: State) -> None:
    """Strike the tiles that have fallen from the list of light ones, whose length is a bound on their number."""
    kept = 0
    for turn in range(state.lit):
        index = index_row(state.lit_sites, turn).at
        site = site_at(state, index)
        alive = is_light(state, site) & (not site.counted)
        index_row(state.lit_sites, kept).at, site.counted, kept = index, site.counted | alive, kept + alive
    for turn in range(kept):
        site_at(state, index_row(state.lit_sites, turn).at).counted = False
    state.lit, state.most_lit = kept, 2 * kept + 64
