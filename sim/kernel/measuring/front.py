"""The record of one stretch of measured growth: on a helix, along a ribbon or a tube, or of one assembly after another.

The first two are rings of cells, whose rear is counted, emptied and used again ahead. The cells before `frozen` lie so
far behind the front that it cannot return to them, and their tiles are fixed.
"""

from typing import Annotated, Any

import numba
import numpy as np

from sim.kernel.lattice.changes import is_wrong
from sim.kernel.lattice.state import State, index_row, layout, site_at
from sim.kernel.machine.compiled import called

LEVELS = 8
HELIX, RIBBON, ASSEMBLIES = range(3)
GOING, NEEDS_RULE, TOO_ROUGH, STALLED, PAUSED, DONE = range(6)
_INT, _REAL = np.int64, np.float64

FRONT = layout(
    # What belongs to one copy of the run.
    frozen=_INT,  # cells, or whole assemblies
    moved_at=_REAL,  # when it last got further,
    counted_from=_REAL,  # and when counting began
    level=_INT,
    hold=_INT,  # for so many cells more the level stays as it is,
    held_for=_INT,  # as it has for so many
    most_tiles=_INT,  # since the frozen edge last moved
    stalls=_INT,  # how often in a row growth has stopped for no defect
    # The sums over all copies, each error by its weight.
    mismatches=_REAL,
    faults=_REAL,
    defects=_REAL,  # that corrupt; on a helix, faults that have no other just to their south-west
    holes=_INT,
    changes=_INT,  # cells whose value is not their neighbour's
    at_risk=_INT,  # sites or assemblies that could have had a defect
    grown=_INT,  # tiles, with those that were taken away after a defect
    exchange_count=_INT,
    # The geometry, in cells. Those from `first` up to `last` are counted.
    **dict.fromkeys(("geometry", "width", "area", "ring", "behind", "depth", "first", "last"), _INT),
    patience=_REAL,
    classes=_INT,  # for each side of each type a number, which differs from its neighbour's where they mismatch
    # The rule: each type's value and whether it is judged, the cells that are read, and the values known so far.
    **dict.fromkeys(("values", "anchors", "reads", "read_count", "memo", "asked", "asked_key"), _INT),
    asking=np.bool_,  # growth has paused for the rule, which must not change what it does
    # A cell holds so many `corners` of the pattern's cells. Of the next one's, so many are judged, with so many faults.
    **dict.fromkeys(("corners", "judged", "found"), _INT),
    # Where error-free growth is known beforehand, its sites are in the order of their turns.
    awaited=_INT,  # for each site, whether growth has got past it only when it is filled
    awaited_tiles=_INT,  # how many those are
    counted=_INT,  # a defect is counted if it begins in so many sites,
    followed=_INT,  # and is followed through so many
    per_site=np.bool_,  # or else per assembly
    lids=np.bool_,  # wrong tiles that lie low are looked for as soon as growth pauses
    threshold=_INT,  # the strength that partners give a tile that has not slipped
    least_bond=_INT,  # a bond of this strength is surely between partners
    exchanges=_INT,
    # Splitting.
    top=_INT,
    unit=_INT,  # the strength of one level
    born=_INT,  # the level below which the present copy ends
    factors=(_INT, LEVELS),
    weights=(_REAL, LEVELS),
    work=(_INT, LEVELS),  # the steps spent at each level,
    entries=(_INT, LEVELS),  # how often it was reached,
    trials=(_INT, LEVELS),  # and how many copies started there
    undoable=np.bool_,  # only events have changed the sites since they were as in the topmost snapshot,
    **dict.fromkeys(("steps_then", "events_then", "tiles_then"), _INT),  # when the run had these counts
    **dict.fromkeys(("copies", "copy_count", "snapshots", "snapshot_bytes"), _INT),
)
Front = Annotated[Any, numba.from_dtype(FRONT)]
COPIED_BYTES = FRONT.fields["mismatches"][1] if FRONT.fields else 0


@called
def list_wrong(state: State) -> None:
    """Start to watch, with a list of the tiles that are not the wanted ones."""
    state.watch.on, state.watch.alarm, state.watch.wrong = True, True, 0
    for index in range(state.site_count - 1):
        if is_wrong(site_at(state, index)):
            index_row(state.tables.suspects, state.watch.wrong).at = index
            state.watch.wrong += 1
    state.watch.suspect_count = state.watch.wrong
