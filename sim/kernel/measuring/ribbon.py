"""A ribbon or a tube as a ring of sites, each of which is counted once, with only right tiles before it.

Behind the frozen edge lie `width` fixed sites, which reach every neighbour, and then as many walls. After a defect,
growth starts again from the right tile in its place.
"""

import math

from sim.kernel.lattice.changes import is_wrong, lift, place
from sim.kernel.lattice.groups import relist
from sim.kernel.lattice.state import EMPTY, State, kind_of, near, site_at
from sim.kernel.machine.compiled import called
from sim.kernel.measuring.defects import (
    LASTING,
    PAUSE,
    count_defect,
    first_defect,
    is_filled,
    is_firm,
    is_overdue,
    site_number,
    start_again,
)
from sim.kernel.measuring.front import GOING, STALLED, Front, list_wrong
from sim.kernel.weak.hidden_tiles import is_taken


@called
def _fix(state: State, index: int) -> None:
    """A right tile stays, and an empty site gets its tile or a wall."""
    site = site_at(state, index)
    site.fixed = True
    if site.tile == EMPTY:
        place(state, index, state.model.wall if site.wanted == EMPTY else site.wanted)
    else:
        relist(state, index, 0.0)


@called
def _freeze_site(state: State, front: Front) -> None:
    index, watching, state.watch.on = site_number(front, 0), state.watch.on, False
    site = site_at(state, index)
    _fix(state, index)
    joint = kind_of(state, site.tile).joint
    if joint >= 0 and (site.bonds >> joint & 1 or site_at(state, near(site, joint)).tile == EMPTY):
        _fix(state, near(site, joint))
    rear = site_number(front, -front.width)
    if site_at(state, rear).tile != state.model.wall:
        lift(state, rear)
        site_at(state, rear).fixed = True
        place(state, rear, state.model.wall)
    lift(state, site_number(front, -2 * front.width))
    counted = site.wanted != EMPTY and not front.born
    front.at_risk, front.grown = front.at_risk + counted, front.grown + counted
    front.frozen, front.hold = front.frozen + 1, front.hold - 1
    front.most_tiles, front.moved_at, state.watch.on = state.tiles, state.now, watching
    if front.top and not watching and front.hold <= 0:
        list_wrong(state)


@called
def _go_past(state: State, front: Front, defect: int) -> None:
    """Count the defect at this place, if there is one, and start again from there."""
    if defect >= 0:
        count_defect(state, front, defect)
    start_again(state, front)
    for _ in range(defect + 1):
        _freeze_site(state, front)


@called
def freeze_ribbon(state: State, front: Front) -> int:
    """Move the frozen edge on while the front is far enough ahead of it, so that the ring never holds growth up."""
    overdue, end = is_overdue(state, front), front.depth + front.width
    ready = is_filled(state, front, front.depth, end) != 0
    if overdue:
        defect = first_defect(state, front, end, front.ring - front.behind, state.now - LASTING * front.patience)
        front.stalls = 0 if ready or defect >= 0 else front.stalls + 1
        _go_past(state, front, defect)
        return STALLED if front.stalls > 1 else GOING
    if front.lids and state.now >= front.moved_at + PAUSE * front.patience:
        lid = first_defect(state, front, front.ring - front.behind, front.ring - front.behind, -math.inf)
        if lid >= 0:
            _go_past(state, front, lid)
            return GOING
    for passed in range(1, front.ring * ready):
        index = site_number(front, 0)
        site = site_at(state, index)
        if is_wrong(site) and is_firm(state, front, site):
            _go_past(state, front, first_defect(state, front, 1, front.followed, math.inf))
            break
        if is_wrong(site) or (site.tile == EMPTY and is_taken(state, index)):  # a weak tile, which is about to fall
            break
        front.stalls = 0
        _freeze_site(state, front)
        if not (passed % front.width or is_filled(state, front, front.depth, end)):
            break
    return GOING
