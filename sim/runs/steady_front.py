"""Growth with no seed and no boundary, on a helix, so that what is measured belongs to the interior types alone."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.errors import UnsuitableError
from model.schemes import AS_IS
from model.schemes.sheet import Sheet
from model.tiles.system import STEPS
from sim.kernel.lattice import state as layout
from sim.kernel.machine.memory import zeros
from sim.kernel.measuring import helix
from sim.kernel.measuring.front import HELIX, NEEDS_RULE, STALLED
from sim.kernel.steps import events
from sim.runs.board import Board
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions, patience
from sim.runs.stretches import DIRECT_SITES, RETREAT, InitialState, StretchRun, level_strength

DEFAULT_WIDTH, MOST_WIDTH = 32, 512
_USUAL_AWAITED, _MOST_AWAITED = 6, 10  # energies of a bond: the usual patience is 50 waits for a slip of the first
_NO_VALUE = 2**17 - 2  # what the rule gives where no type continues the values read


class StalledError(UnsuitableError):
    """One defect can halt a whole helix, where a wide sheet would grow round it."""


class SteadyFront:
    """A sheet on a helix, ready for any number of stretches from any number of threads. `width` is in tiles."""

    least_rows, most_factor, effort = 300, 2**31, 1.0
    pause = 2**20  # what a seed gives depends on it

    def __init__(self, sheet: Sheet, width: int) -> None:
        limits.require_between("the width", width, 2, MOST_WIDTH)
        self.period = sheet.period(width)  # refuses a set that cannot close round the helix
        self.sheet, self.width, self.chemistry = sheet, width, Chemistry(sheet.system)
        self.side = k = sheet.scale * self.period  # of a cell of the helix, in tiles
        self.round = width // k  # in those cells
        corners = range(sheet.scale - 1, k, sheet.scale)
        reads = [
            (-self._cell((x + dx) // k, (y + dy) // k), (y + dy) % k * k + (x + dx) % k)
            for y in corners
            for x in corners
            for dx, dy in ((0, 0), *sheet.offsets)
        ]
        self.tables = {
            "classes": np.ascontiguousarray(sheet.glues, dtype=np.int32).ravel(),
            "values": np.append(sheet.values, -1).astype(np.int32),
            "anchors": np.append(sheet.anchors, False).astype(np.int32),
            "reads": np.array(reads, dtype=helix.READ),
            "memo": zeros(2**helix.MEMO_BITS, np.uint64),
        }
        furthest = max([back for back, _ in reads], default=0)
        self.rows_behind = max(furthest // self.round + 2, 2 * helix.DEFECT_REACH + 1)

    def rows_deep(self, conditions: Conditions) -> int:
        """How far behind the mean of the front cells are counted.

        A staircase round the helix strays half its width from its mean. Beyond that, each tile that the front
        gives back costs the gap between Gmc and temperature times Gse.
        """
        gap = conditions.gap(self.sheet.system)
        return self.round // 2 + 8 + min(math.ceil(RETREAT / (gap * self.round * self.side**2)), 4096)

    def direct_rows(self, conditions: Conditions) -> int:
        return max(DIRECT_SITES // self.width // self.side, 8 * self.rows_deep(conditions))

    def _patience(self, conditions: Conditions) -> float:
        """A front that waits for a further slip has not stalled, and that wait grows with the energy of a bond."""
        system = self.sheet.system
        energy = min(conditions.gse * system.strengths.ordinary, _MOST_AWAITED)
        return patience(system) * math.exp(max(0, energy - _USUAL_AWAITED))

    def lay(self, conditions: Conditions, rows: int, seed: int, engine: str) -> InitialState:
        """A random band, which lies behind the frozen edge and before it, where it is free to melt."""
        width, area, deep = self.round, self.side**2, self.rows_deep(conditions)
        behind, ring = self.rows_behind * width, (self.rows_behind + deep + width // 2 + 12) * width
        board = Board(self.chemistry, self.neighbours(ring), conditions, seed, engine == "fast", reused=True)
        board.sites["wanted"] = layout.EMPTY
        band = self.sheet.band(self.width, behind + deep * width, np.random.default_rng([seed, 1]), self.period)
        tiles = band.ravel().astype(np.int64)
        board.sites["fixed"][: behind * area] = True
        events.lay(board.state, np.arange(len(tiles)), tiles)
        board.sites["faulty"] = 0
        back = board.sites[-(width * area + 1) : -1]  # nothing may attach to the back of the band
        board.state["unplaced"]["hiding_sum"] -= back["hiding"].sum()
        back["key"] = back["hiding"] = 0
        first = behind + (2 * deep + 8) * width  # the band, and the time that the front takes to become rough
        values = {
            "geometry": HELIX, "frozen": behind, "width": width, "area": area, "ring": ring, "behind": behind,
            "depth": deep * width, "first": first, "last": first + rows * width, "patience": self._patience(conditions),
            "read_count": len(self.sheet.offsets), "corners": self.period**2, "at_risk": rows * width * self.period**2,
            "unit": level_strength(self.sheet.whole, self.chemistry),
        }  # fmt: skip
        return InitialState(
            board, values, self.tables | {"asked": np.zeros(len(self.sheet.offsets) + 1, dtype=np.int32)}
        )

    def counts(self, run: StretchRun) -> dict[str, Any]:
        return {}

    def attend(self, why: int, front: Any, initial: InitialState, conditions: Conditions) -> None:
        if why != NEEDS_RULE:
            how = "stalls" if why == STALLED else "breaks up, for weak tiles hold it together"
            system = self.sheet.system
            cause = f"{system.name} ({system.scheme}) has no steady front at Gse {conditions.gse:g}: it {how}"
            mend = "try another --gse or --gap"
            raise StalledError(cause, mend if system.scheme == AS_IS else f"{mend}, or --tiles closed")
        key, value = int(front["asked_key"]), self.sheet.right_value(tuple(initial.tables["asked"][:-1].tolist()))
        self.tables["memo"][key % 2**helix.MEMO_BITS] = key << 17 | 1 + (_NO_VALUE if value is None else value)

    def neighbours(self, ring: int) -> NDArray[np.int32]:
        """The table of a ring of so many cells. A cell's sites are numbered row by row."""
        k = self.side
        cell, y, x = np.indices((ring, k, k))
        sides = [
            ((cell + self._cell((x + dx) // k, (y + dy) // k)) % ring * k + (y + dy) % k) * k + (x + dx) % k
            for dx, dy in STEPS
        ]
        return np.stack(sides, axis=-1).reshape(-1, 4).astype(np.int32)

    def _cell(self, east: Any, north: Any) -> Any:
        return east * (self.round - 1) + north * self.round
