"""Tiles that hang by one weak bond, which nearly always fall off again. docs/simulator.md gives the argument.

Such a tile is *hidden* until something asks. From the moment when its site was last known to be empty, the chance
that it is there follows a closed formula. Once drawn it is *light*: its type is known and it has its own events, but
its site still counts as empty and its neighbours' rates do not know of it. It is placed when a second bond holds it.

A light tile keeps its type in `held`, the side that it hangs by in `company`, and in `grip` how many hang on it.
"""

import math
from typing import Any

import numpy as np

from sim.kernel.changes import place, reopen
from sim.kernel.compiled import called, inlined
from sim.kernel.groups import relist
from sim.kernel.prospects import arriving_type, prospect
from sim.kernel.state import (
    EMPTY,
    LIGHT,
    State,
    Word,
    bond,
    face_of,
    index_row,
    near,
    random_share,
    random_word,
    site_at,
)

_FOUND, _GHOST = 1, 2


@inlined
def chance_hidden(state: State, entry: Any, since: Any) -> Any:
    waited = (state.now - since) * entry.decay
    left = math.exp(-waited) if waited < 30 else 0.0
    odds = entry.odds * (1 - left)
    return odds / (odds + 1 + entry.bend * left)


@inlined
def _lot(word: Any, side: Any) -> Any:
    return np.int64(word >> np.uint64(16 * side)) & LIGHT - 1


@inlined
def _hides(state: State, site: Any, lot: Any) -> Any:
    """Draw whether a site hides a tile, and note that it was looked at. `lot` is the draw's first bits."""
    since = site.since
    if site.tile == EMPTY:
        site.since = state.now
    if lot >= site.veil or site.veil == LIGHT:
        return False
    return (lot + random_share(state)) / LIGHT < chance_hidden(state, prospect(state, site.key), since)


@inlined
def is_taken(state: State, index: Any) -> Any:
    """Look at a site, and say whether any tile is there."""
    site = site_at(state, index)
    if _hides(state, site, _lot(random_word(state), 0)):
        reveal(state, index)
    return (site.tile != EMPTY) | (site.veil == LIGHT)


@inlined
def look_around(state: State, index: Any, changing: Any) -> Any:
    """A bit for each neighbour that holds a light tile, after a look at what they hide.

    If the site is `changing` whenever there is none, the change will note that they were looked at.
    """
    site, word, possible = site_at(state, index), random_word(state), not changing
    for side in range(4):
        possible |= _lot(word, side) < site_at(state, near(site, side)).veil
    return _look_closely(state, index, word) if possible else 0


@called
def _look_closely(state: State, index: int, word: Word) -> int:
    site, lights = site_at(state, index), 0
    for side in range(4):
        if _hides(state, site_at(state, near(site, side)), _lot(word, side)):
            reveal(state, near(site, side))
    for side in range(4):
        lights |= (site_at(state, near(site, side)).veil == LIGHT) << side
    return lights


@inlined
def bonded_lights(state: State, index: Any, tile: Any, lights: Any) -> Any:
    """Of the sides in `lights`, those on which a type would bond."""
    site, bonded = site_at(state, index), 0
    for side in range(4 if lights else 0):
        if lights >> side & 1:
            other = face_of(state, site_at(state, near(site, side)).held, side ^ 2)
            bonded |= (bond(state, face_of(state, tile, side), other) > 0) << side
    return bonded


@inlined
def light_rate(state: State, site: Any) -> Any:
    """Of its fall, and of the offers to its other sides, which are refused where a site is taken."""
    rate = state.weak_fall
    for side in range(4):
        rate += face_of(state, site.held, side).supply * (side != site.company)
    return rate


@inlined
def make_light(state: State, index: Any, tile: Any, side: Any) -> None:
    site = site_at(state, index)
    host = site_at(state, near(site, side))
    state.veiled += LIGHT - np.int64(site.veil)
    state.events += 1
    site.veil, site.held, site.company, site.grip = LIGHT, tile, side, 0
    host.grip += host.veil == LIGHT
    relist(state, index, light_rate(state, site))


@inlined
def drop_light(state: State, index: Any) -> None:
    site = site_at(state, index)
    host = site_at(state, near(site, site.company))
    host.grip -= host.veil == LIGHT
    state.events += 1
    reopen(state, index, site)


@called
def reveal(state: State, index: int) -> None:
    """A site hides a tile: draw its type, and those of the hidden tiles that touch it, and make them light.

    A tile that would bond with another weak one would not be hidden, so it is a ghost and is left out.
    """
    index_row(state.found_sites, 0).at, last, turn = index, 1, 0
    site_at(state, index).mark, site_at(state, index).since = _FOUND, state.now
    while turn < last:
        site, word = site_at(state, index_row(state.found_sites, turn).at), random_word(state)
        drawn, turn = arriving_type(state, site.key, True), turn + 1
        site.held, site.company = drawn >> 2, drawn & 3
        for side in range(4):
            other = site_at(state, near(site, side))
            if not other.mark and _hides(state, other, _lot(word, side)):
                index_row(state.found_sites, last).at, other.mark, last = near(site, side), _FOUND, last + 1
    for turn in range(last):
        at, weak = index_row(state.found_sites, turn).at, 0
        site = site_at(state, at)
        for side in range(4):
            other = site_at(state, near(site, side))
            weak |= ((other.veil == LIGHT) | ((other.mark != 0) & (other.tile == EMPTY))) << side
        if bonded_lights(state, at, site.held, weak):
            site.mark = _GHOST
    for turn in range(last):
        at = np.int64(index_row(state.found_sites, turn).at)
        site = site_at(state, at)
        if site.mark == _FOUND:
            make_light(state, at, site.held, site.company)
        site.mark = 0


@called
def solidify(state: State, index: int) -> None:
    """Place a light tile, after the light ones that it hangs from."""
    while site_at(state, index).veil == LIGHT:
        top = index
        while site_at(state, near(site_at(state, top), site_at(state, top).company)).veil == LIGHT:
            top = near(site_at(state, top), site_at(state, top).company)
        look_around(state, top, False)
        place(state, top, site_at(state, top).held)


@called
def solidify_sides(state: State, index: int, sides: int) -> None:
    for side in range(4):
        if sides >> side & 1:
            solidify(state, near(site_at(state, index), side))


@called
def solidify_all(state: State) -> None:
    for index in range(state.site_count):
        if site_at(state, index).veil and is_taken(state, index):
            solidify(state, index)
    for index in range(state.site_count):  # those that were drawn on the way
        solidify(state, index)
