"""Weak tiles that have not been drawn. `sim.kernel` defines the terms.

A weak tile matters only when a neighbour is offered beside it, when it blocks an attachment, or when it holds a tile
that tries to leave. So an empty site remembers only when it was last known to be empty. Suppose that weak tiles arrive
there at the rate λ, fall at the rate d, and are offered neighbours at the rate u. As long as no offer comes, the odds
x that the site holds one obey x' = λ - (d + u - λ) x - d x², which has a closed solution. Offers are drawn at the rate
u x / (1 + x), and any other event that needs to know draws the site's state from x.

In a hole, which has no empty neighbour, there are no offers. There other tiles attach at the rate r / (1 + x), where r
is their supply, and a hidden tile that blocks one is not drawn. The equation then has -r in place of u, because a hole
that stays open is likelier to be blocked. Nothing is neglected there, and r must be at most d / 2.

Two neighbouring weak tiles that would bond with each other are not weak. Sites are treated as independent, and such a
pair is dropped when it is drawn. That neglects at most about p q of a site's rates, where p is the chance that it hides
a tile, and q that a neighbour hides one that bonds with it. Along a facet, q is at most m / d, where m adds up the
largest concentrations of the types that could so bond on either hand. Across a gap of two sites, m is that of the
types that share two opposite glues, and d gives way to the rate at which x settles. A site hides its tiles only if both
products are below 3% and λ is at most 2 d. Otherwise each weak tile is shown from its arrival.
"""

import math
from typing import Any

import numpy as np

from sim.kernel.lattice.attachable import attachable, details
from sim.kernel.lattice.changes import place
from sim.kernel.lattice.offers import hanging_type
from sim.kernel.lattice.state import (
    CERTAIN,
    EMPTY,
    State,
    Word,
    bond,
    face_of,
    kind_of,
    near,
    random_share,
    random_word,
    site_at,
)
from sim.kernel.machine.bits import lowest_bit, rarely
from sim.kernel.machine.compiled import called, inlined, kernel
from sim.kernel.weak.agenda import cancel
from sim.kernel.weak.shown_tiles import is_shown, show


@inlined
def below_chance(state: State, detail: Any, since: Any, share: Any) -> Any:
    """Whether a number is below the chance that a site hides a tile, if it was last known to be empty at `since`.

    That is chance (1 - L) / (1 + bend L), where L = exp(-decay (now - since)).
    """
    waited = (state.now - since) * detail.decay
    least, surplus = detail.chance + detail.bend * share, detail.chance - share
    growth = 1 + waited / 16
    for _ in range(4):
        growth *= growth  # in the end a little below exp(waited)
    surely = least < surplus * growth
    return least < surplus * math.exp(waited) if rarely(not surely) else True


@inlined
def _lot(word: Any, side: Any) -> Any:
    return np.int64(word >> np.uint64(16 * side)) & CERTAIN - 1


@inlined
def _share(state: State, lot: Any) -> Any:
    """A uniform number whose first bits are a lot."""
    return (lot + random_share(state)) / CERTAIN


@inlined
def _suspected(state: State, site: Any, lot: Any) -> Any:
    """Whether a site holds a shown tile, or a lot does not show it to be without a hidden one."""
    return (lot < site.hiding) | is_shown(state, site)


@called
def _draw_hidden(state: State, index: int, share: float) -> bool:
    """Whether a site hides a tile, by a uniform `share`. If so, its type and side are written as for a shown tile."""
    site = site_at(state, index)
    entry = attachable(state, site.key)
    if not below_chance(state, details(state, entry), site.since, share):
        return False
    site.weak_tile, site.hung_by = hanging_type(state, entry)
    return True


@inlined
def _look(state: State, index: Any, lot: Any) -> Any:
    """Draw whether an empty site hides a tile, note that it was looked at, and say whether it holds a shown one."""
    site = site_at(state, index)
    if is_shown(state, site) or (
        rarely(lot < site.hiding) and _draw_hidden(state, index, _share(state, lot)) and reveal(state, index)
    ):
        return True
    site.since = state.now
    return False


@inlined
def is_taken(state: State, index: Any) -> Any:
    """Look at a site, and say whether any tile is there."""
    return site_at(state, index).tile != EMPTY or _look(state, index, _lot(random_word(state), 0))


@called
def blocks(state: State, index: int, share: float) -> bool:
    """Whether a hidden tile blocks an attachment, by a uniform `share` that fell below its site's bound."""
    site = site_at(state, index)
    detail = details(state, attachable(state, site.key))
    if not detail.reach[3]:  # in a hole its chance allows for the refusal, so it can stay hidden
        return below_chance(state, detail, site.since, share)
    return _draw_hidden(state, index, share) and reveal(state, index)


@inlined
def look_around(state: State, index: Any, changing: Any) -> Any:
    """A bit for each neighbour that holds a shown tile, after a look at what they hide.

    If the site is `changing` whenever there is none, the change will note that they were looked at.
    """
    site, word = site_at(state, index), random_word(state)
    if rarely(
        not changing
        or _suspected(state, site_at(state, near(site, 0)), _lot(word, 0))
        or _suspected(state, site_at(state, near(site, 1)), _lot(word, 1))
        or _suspected(state, site_at(state, near(site, 2)), _lot(word, 2))
        or _suspected(state, site_at(state, near(site, 3)), _lot(word, 3))
    ):
        return _look_closely(state, index, word)
    return 0


@called
def _look_closely(state: State, index: int, word: Word) -> int:
    site, shown = site_at(state, index), 0
    for side in range(4):
        if site_at(state, near(site, side)).tile == EMPTY:
            shown |= _look(state, near(site, side), _lot(word, side)) << side
    return shown


@inlined
def _bonds_with(state: State, index: Any, tile: Any, side: Any) -> Any:
    """Whether a type at a site would bond with the weak tile on one side."""
    other = site_at(state, near(site_at(state, index), side))
    return bond(state, face_of(state, tile, side), face_of(state, other.weak_tile, side ^ 2)) > 0


@inlined
def bonded_shown(state: State, index: Any, tile: Any, shown: Any) -> Any:
    """Of the sides in `shown`, those on which a type would bond."""
    bonded = np.int64(0)
    while shown:
        side, shown = lowest_bit(shown), shown & shown - 1
        bonded |= _bonds_with(state, index, tile, side) << side
    return bonded


@inlined
def weak_partners(state: State, index: Any, tile: Any, ignored: Any) -> Any:
    """A bit for each side, but `ignored`, on which a type would bond with a shown tile or a hidden one.

    The hidden tiles are drawn as in `_draw_hidden`, and forgotten unless the caller reveals them.
    """
    site, word, turns = site_at(state, index), random_word(state), np.int64(0)
    for turn in range(1, 4):
        turns |= np.int64(_suspected(state, site_at(state, near(site, ignored ^ turn)), _lot(word, turn))) << turn
    return _drawn_partners(state, index, tile, ignored, turns, word) if rarely(turns != 0) else 0


@called
def _drawn_partners(state: State, index: int, tile: int, ignored: int, turns: int, word: Word) -> int:
    bonded = 0
    while turns:
        turn, turns = lowest_bit(turns), turns & turns - 1
        at = near(site_at(state, index), ignored ^ turn)
        if is_shown(state, site_at(state, at)) or _draw_hidden(state, at, _share(state, _lot(word, turn))):
            bonded |= _bonds_with(state, index, tile, ignored ^ turn) << (ignored ^ turn)
    return bonded


@inlined
def would_pair(state: State, index: Any, tile: Any, side: Any) -> Any:
    """Whether a hidden tile would bond with another weak one. Then it would not be hidden, and so is left out."""
    site_at(state, index).since = state.now
    return weak_partners(state, index, tile, side) != 0


@called
def reveal(state: State, index: int) -> bool:
    """Show the hidden tile that was drawn at a site, and say whether it was really there."""
    tile, side = site_at(state, index).weak_tile, np.int64(site_at(state, index).hung_by)
    if would_pair(state, index, tile, side):
        return False
    show(state, index, tile, side)
    return True


@called
def note_company(state: State, index: int, shown: int) -> None:
    """A new tile had shown ones on these sides. As in the exact kernel, they count once they have made an offer."""
    site = site_at(state, index)
    for side in range(4):
        other = site_at(state, near(site, side))
        site.company |= shown & (other.offered & (other.hung_by != side ^ 2)) << side


@inlined
def _host(state: State, index: Any) -> Any:
    return near(site_at(state, index), site_at(state, index).hung_by)


@called
def solidify(state: State, index: int) -> None:
    """Place a shown tile, after the shown ones that it hangs from. The halves of a double tile go in turn."""
    while is_shown(state, site_at(state, index)):
        top = index
        while is_shown(state, site_at(state, _host(state, top))):
            top = _host(state, top)
        while is_shown(state, site_at(state, top)):
            site, shown = site_at(state, top), look_around(state, top, False)
            if site.booked:
                cancel(state, top)
            place(state, top, site.weak_tile)
            note_company(state, top, shown)
            joint = kind_of(state, site.tile).joint
            top = near(site, joint) if joint >= 0 else top


@inlined
def solidify_sides(state: State, index: int, sides: int) -> None:
    while sides:
        side, sides = lowest_bit(sides), sides & sides - 1
        solidify(state, near(site_at(state, index), side))


@kernel
def solidify_all(state: State) -> None:
    """Place every weak tile, hidden or shown."""
    for index in range(state.site_count):
        if site_at(state, index).hiding and is_taken(state, index):
            solidify(state, index)
    for index in range(state.site_count):  # those that were drawn on the way
        solidify(state, index)
