"""The offers that shown tiles will make before they fall, in a heap with the earliest first. A tile has at most one."""

import math
from typing import Any

import numpy as np

from sim.kernel.lattice.state import State, booking_at
from sim.kernel.machine.compiled import called, inlined


@inlined
def _write(state: State, place: Any, time: Any, index: Any) -> None:
    entry = booking_at(state, place)
    entry.time, entry.at = time, index


@inlined
def _settle(state: State, place: Any, time: Any, index: Any) -> None:
    """Put an entry in a free place, or as far above it as it belongs."""
    while place > 1 and time < booking_at(state, place >> 1).time:
        above = booking_at(state, place >> 1)
        _write(state, place, above.time, above.at)
        place >>= 1
    _write(state, place, time, index)


@inlined
def _remove(state: State, place: Any) -> None:
    """The gap sinks to the bottom, which needs no guessed branch, and the last entry fills it."""
    last = booking_at(state, state.unplaced.booked)
    time, index, last.time = last.time, last.at, math.inf
    state.unplaced.booked -= 1
    if place <= state.unplaced.booked:
        while 2 * place <= state.unplaced.booked:
            below = 2 * place
            below += np.int64(booking_at(state, below + 1).time < booking_at(state, below).time)
            _write(state, place, booking_at(state, below).time, booking_at(state, below).at)
            place = below
        _settle(state, place, time, index)
    state.unplaced.due = booking_at(state, 1).time


@inlined
def book(state: State, index: Any, time: Any) -> None:
    state.unplaced.booked += 1
    state.unplaced.due = min(state.unplaced.due, time)
    _settle(state, state.unplaced.booked, time, index)


@inlined
def take_due(state: State) -> Any:
    """Remove the earliest entry, and give its site."""
    index = booking_at(state, 1).at
    _remove(state, np.int64(1))
    return index


@called
def cancel(state: State, index: int) -> None:
    """Remove a site's entry, which must be there."""
    place = state.unplaced.booked
    while booking_at(state, place).at != index:
        place -= 1
    _remove(state, place)
