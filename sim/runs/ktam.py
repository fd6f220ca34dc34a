"""The kinetic Tile Assembly Model: one run, from the seed until it fills, stalls or melts."""

from __future__ import annotations

import math
import statistics
import threading
from concurrent.futures import CancelledError
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from model.tiles.assembly import EMPTY, Assembly, Box
from model.tiles.system import TileSystem
from sim.kernel import events
from sim.kernel.lattice import FIRM, Lattice, empty_lattice
from sim.runs.conditions import Conditions, Outcome
from sim.runs.rate_tables import Chemistry, Rates

_STEPS = 2**20  # between looks at the budgets and at Ctrl-C
_PATIENCE = 20_000  # mean waits for a tile of typical concentration, without a new largest size
_PATIENCE_STEPS = 2**29  # the same in steps, for a run so busy with refused events that time stands still


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Where a run ended, and what surrounded each tile when it became firm (a bit for each side)."""

    assembly: Assembly
    outcome: Outcome
    time: float
    events: int
    company: NDArray[np.uint8]  # the neighbours present
    grip: NDArray[np.uint8]  # the neighbours bonded


class Simulator:
    """A tile system on a canvas, ready for any number of runs from any number of threads."""

    def __init__(self, system: TileSystem, box: Box) -> None:
        self.system, self.box, self.chemistry = system, box, Chemistry(system)
        stride = box.width + 2
        self.seed_sites = np.array([(y - box.y + 1) * stride + x - box.x + 1 for x, y, _ in system.seed])
        supplied = [tile.concentration for tile in system.tiles if tile.concentration]
        self.patience = _PATIENCE / statistics.median(supplied or [1])

    def run(self, conditions: Conditions, seed: int, stop: threading.Event | None = None) -> Trajectory:
        """One run, which depends on `seed` alone. Raises CancelledError soon after `stop` is set."""
        rates = self.chemistry.rates(conditions.gse, conditions.gmc)
        random = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])
        lattice = empty_lattice(self.box.width, rates, self.seed_sites, random)
        lattice.spots["tile"][self.seed_sites] = [tile for _, _, tile in self.system.seed]
        events.settle(rates, lattice, self.seed_sites, True)

        outcome = self._evolve(rates, lattice, conditions, stop)
        _settle_fleeting(rates, lattice)
        clock, second = lattice.clock[0], conditions.attach_rate
        spots, cells = (a.reshape(lattice.stride, -1)[1:-1, 1:-1] for a in (lattice.spots, lattice.cells))
        grid = np.where(spots["until"] == FIRM, spots["tile"], np.int32(EMPTY))
        assembly = Assembly(self.system, grid, (self.box.x, self.box.y), cells["born"] / second)
        time = float(clock["now"]) / second
        return Trajectory(assembly, outcome, time, int(clock["events"]), cells["company"].copy(), cells["grip"].copy())

    def _evolve(self, rates: Rates, lattice: Lattice, conditions: Conditions, stop: threading.Event | None) -> Outcome:
        clock, fleeting, idle = lattice.clock[0], True, 0
        target = conditions.max_tiles or math.ceil(conditions.fill * self.box.width**2)
        end = math.inf if conditions.max_time is None else conditions.max_time * conditions.attach_rate
        while stop is None or not stop.is_set():
            if clock["events"] >= conditions.max_events:
                return Outcome.OUT_OF_EVENTS
            record, give_up = int(clock["record"]), float(clock["record_time"]) + self.patience
            steps = min(_STEPS, (conditions.max_events - int(clock["events"]) + 1) // 2)
            until = give_up if conditions.max_time is None else end
            why = events.advance(rates, lattice, steps, until, target, fleeting)
            idle = 0 if clock["record"] > record else idle + steps
            if why == events.AT_TARGET:
                return Outcome.FILLED
            if why == events.NEAR_TARGET:
                _settle_fleeting(rates, lattice)
                fleeting = False
            elif why == events.OUT_OF_TIME and until == end:
                return Outcome.OUT_OF_TIME
            elif idle and (why == events.OUT_OF_TIME or idle > _PATIENCE_STEPS):
                too_warm = conditions.gmc > self.system.temperature * conditions.gse
                return Outcome.MELTED if too_warm or 2 * clock["tiles"] < record else Outcome.STALLED
        raise CancelledError


def _settle_fleeting(rates: Rates, lattice: Lattice) -> None:
    clock, until = lattice.clock[0], lattice.spots["until"]
    sites = np.flatnonzero((until > clock["now"]) & (until != FIRM))
    events.settle(rates, lattice, sites, False)
    clock["events"] -= len(sites)
    clock["alarms"] = 0
