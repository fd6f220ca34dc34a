"""A run in the exact kernel. What a seed gives here must never change: saved sweeps are replayed with it."""

from typing import Any

import numpy as np

from model.tiles.assembly import EMPTY, Box
from model.tiles.system import TileSystem
from sim.kernel.exact import events
from sim.kernel.exact.lattice import FIRM, empty_lattice
from sim.runs.conditions import Conditions
from sim.runs.exact_tables import ExactChemistry


class ExactEngine:
    """An `Engine` for single tiles on a square, with fission off."""

    def __init__(
        self, system: TileSystem, chemistry: ExactChemistry, box: Box, conditions: Conditions, seed: int
    ) -> None:
        self.rates, self.weak = chemistry.rates(conditions.gse, conditions.gmc), True
        sites = np.array([(y - box.y + 1) * (box.width + 2) + x - box.x + 1 for x, y, _ in system.seed])
        random = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])
        self.lattice = empty_lattice(box.width, self.rates, sites, random)
        self.clock = self.lattice.clock[0]
        self.lattice.spots["tile"][sites] = [tile for _, _, tile in system.seed]
        events.settle(self.rates, self.lattice, sites, True)

    def advance(self, steps: int, until: float, target: int) -> int:
        return int(events.advance(self.rates, self.lattice, steps, until, target, self.weak))

    def draw_every_tile(self) -> None:
        until = self.lattice.spots["until"]
        sites = np.flatnonzero((until > self.clock["now"]) & (until != FIRM))
        events.settle(self.rates, self.lattice, sites, False)
        self.clock["events"] -= len(sites)
        self.clock["alarms"], self.weak = 0, False

    def fields(self) -> tuple[Any, Any, Any, Any]:
        lattice = self.lattice
        spots, cells = (a.reshape(lattice.stride, -1)[1:-1, 1:-1].ravel() for a in (lattice.spots, lattice.cells))
        tiles = np.where(spots["until"] == FIRM, spots["tile"], np.int32(EMPTY))
        return tiles, cells["born"], cells["company"], cells["grip"]
