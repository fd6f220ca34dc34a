"""Weak tiles that are drawn only when something asks. docs/simulator.md gives the argument and what it neglects.

A site either hides one tile, which hangs by one weak bond, or does not. From the moment when it was last known to
hide none, the chance of that follows a closed formula. Once a tile is revealed it is a tile like any other.
"""

import math
from typing import Any

import numpy as np

from sim.kernel.changes import place
from sim.kernel.compiled import called, inlined
from sim.kernel.prospects import arriving_type, prospect
from sim.kernel.state import EMPTY, State, Word, bond, face_of, index_row, near, random_share, random_word, site_at

_FOUND, _GHOST = 1, 2


@inlined
def chance_hidden(state: State, entry: Any, since: Any) -> Any:
    waited = (state.now - since) * entry.decay
    left = math.exp(-waited) if waited < 40 else 0.0
    odds = entry.odds * (1 - left)
    return odds / (odds + 1 + entry.bend * left)


@inlined
def _hides(state: State, site: Any, lot: Any) -> Any:
    """Draw whether a site hides a tile. `lot` is the first 16 bits of the draw, which mostly settle it."""
    if lot >= site.veil:
        return False
    return (lot + random_share(state)) / 65536 < chance_hidden(state, prospect(state, site.key), site.since)


@inlined
def _lot(word: Any, side: Any) -> Any:
    return np.int64(word >> np.uint64(16 * side)) & 0xFFFF


@inlined
def look_at(state: State, index: Any) -> None:
    """Reveal what a site hides."""
    site = site_at(state, index)
    if _hides(state, site, _lot(random_word(state), 0)):
        reveal(state, index)
    elif site.veil:
        site.since = state.now


@inlined
def look_around(state: State, index: Any, changing: Any) -> None:
    """Reveal what a site's neighbours hide. If it is certainly `changing`, that will note that they were looked at."""
    site, word, possible = site_at(state, index), random_word(state), not changing
    for side in range(4):
        possible |= _lot(word, side) < site_at(state, near(site, side)).veil
    if possible:
        _look_closely(state, index, word)


@called
def _look_closely(state: State, index: int, word: Word) -> None:
    for side in range(4):
        at = near(site_at(state, index), side)
        other = site_at(state, at)
        if _hides(state, other, _lot(word, side)):
            reveal(state, at)
        elif other.veil:
            other.since = state.now


@called
def reveal(state: State, index: int) -> None:
    """A site hides a tile: draw its type, and those of the hidden tiles that touch it, and place them.

    Two that would bond with each other cannot both be hidden, so both are ghosts and are left out.
    """
    first = state.fresh_count
    index_row(state.fresh, first).at, last, turn = index, first + 1, first
    site_at(state, index).mark = _FOUND
    while turn < last:
        site, word = site_at(state, index_row(state.fresh, turn).at), random_word(state)
        # Until it is placed, a tile that was found keeps its type in `held`.
        site.held, site.since, turn = arriving_type(state, site.key, True), state.now, turn + 1
        for side in range(4):
            other = site_at(state, near(site, side))
            if other.veil and not other.mark:
                if _hides(state, other, _lot(word, side)):
                    index_row(state.fresh, last).at, other.mark, last = near(site, side), _FOUND, last + 1
                other.since = state.now
    for turn in range(first, last if last > first + 1 else first):
        site = site_at(state, index_row(state.fresh, turn).at)
        for side in range(4):
            other = site_at(state, near(site, side))
            found = other.mark != 0 and other.tile == EMPTY
            if found and bond(state, face_of(state, site.held, side), face_of(state, other.held, side ^ 2)) > 0:
                site.mark = _GHOST
    for turn in range(first, last):
        at = np.int64(index_row(state.fresh, turn).at)
        site = site_at(state, at)
        real, site.mark = site.mark == _FOUND, 0
        if real:
            index_row(state.fresh, state.fresh_count).at, site.fresh = at, True
            state.fresh_count, state.events = state.fresh_count + 1, state.events + 1
            place(state, at, site.held)


@inlined
def end_event(state: State) -> None:
    """The tiles revealed during an event are no longer fresh."""
    for turn in range(state.fresh_count):
        site_at(state, index_row(state.fresh, turn).at).fresh = False
    state.fresh_count = 0


@called
def reveal_all(state: State) -> None:
    for index in range(state.site_count):
        if site_at(state, index).veil and site_at(state, index).tile == EMPTY:
            look_at(state, index)
            end_event(state)
