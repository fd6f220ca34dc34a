"""Growth with no seed and no boundary, on a helix, so that what is measured belongs to the interior types alone."""

from __future__ import annotations

import math
import statistics
import threading
import time
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.errors import UnsuitableError
from model.schemes.sheet import Sheet
from model.tiles.system import STEPS
from sim.kernel import events, helix, splitting
from sim.kernel import state as layout
from sim.kernel.memory import zeros
from sim.runs.board import Board
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions

DEFAULT_WIDTH, MOST_WIDTH = 32, 512
_STEPS = 2**20  # between looks at Ctrl-C
_PATIENCE = 20_000  # mean waits for a tile of typical concentration, in which the front must gain a row
_RETREAT = 16  # the front returns to the frozen edge about once in e to this power
_WEAKEST = 0.9  # of an ordinary bond, the least whose loss is a level of splitting
_NO_VALUE = 2**17 - 2  # what the rule gives where no type continues the values read


@dataclass(frozen=True)
class Stretch:
    """One independent stretch of front. With splitting its errors are weighted, and so not whole numbers."""

    cells: int
    mismatches: float
    faults: float
    bursts: float  # faults that have no other just to their south-west
    holes: int  # sites that were still empty when the front had passed
    changes: int  # cells that differ from a neighbour
    time: float
    steps: int
    engine: str
    wall_seconds: float


class SteadyFront:
    """A sheet on a helix, ready for any number of stretches from any number of threads. `width` is in tiles."""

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
        self.rows_behind = max(furthest // self.round + 2, 2 * helix.BURST_REACH + 1)
        self.patience = _PATIENCE / statistics.median(tile.concentration for tile in sheet.system.tiles)

    def rows_deep(self, conditions: Conditions) -> int:
        """How far behind the mean of the front cells are counted.

        A staircase round the helix strays half its width from its mean. Beyond that, each tile that the front
        gives back costs the gap between Gmc and temperature times Gse.
        """
        gap = self.sheet.system.temperature * conditions.gse - conditions.gmc
        return self.round // 2 + 8 + min(math.ceil(_RETREAT / (gap * self.round * self.side**2)), 4096)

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


class March:
    """One stretch in progress. `factors` says into how many copies a run splits at each level."""

    def __init__(
        self, front: SteadyFront, conditions: Conditions, rows: int, seed: int, factors: tuple[int, ...], engine: str
    ) -> None:
        self.owner, self.conditions, self.started = front, conditions, time.perf_counter()
        width, area, deep = front.round, front.side**2, front.rows_deep(conditions)
        behind, ring = front.rows_behind * width, (front.rows_behind + deep + width // 2 + 12) * width
        self.board = Board(front.chemistry, front.neighbours(ring), conditions, seed, engine == "fast", reused=True)
        self.state = self.board.state
        self.board.sites["wanted"] = layout.EMPTY

        # The band lies behind the frozen edge and before it, where it is free to melt.
        band = front.sheet.band(front.width, behind + deep * width, np.random.default_rng([seed, 1]), front.period)
        tiles = band.ravel().astype(np.int64)
        self.board.sites["fixed"][: behind * area] = True
        events.lay(self.state, np.arange(len(tiles)), tiles)
        self.board.sites["grip"] = 0
        back = self.board.sites[-(width * area + 1) : -1]  # nothing may attach to the back of the band
        self.state["veiled"] -= back["veil"].sum()
        back["key"] = back["veil"] = 0

        self._asked = np.zeros(len(front.sheet.offsets) + 1, dtype=np.int32)
        self._copies = np.zeros(helix.LEVELS, dtype=helix.COPY)
        size = (
            len(self.board.sites) * (layout.SITE.itemsize + 32 + 4 * layout.GROUPS)
            + layout.STATE.itemsize
            + helix.FRONT.itemsize
        )
        size += -size % 64
        self._snapshots = zeros(size * len(factors), np.uint8)
        self._record = np.zeros(1, dtype=helix.FRONT)
        self.front = self._record[0]
        tables = front.tables | {"asked": self._asked, "copies": self._copies, "snapshots": self._snapshots}
        first = behind + (2 * deep + 8) * width  # the band, and the time that the front takes to become rough
        values = {name: table.ctypes.data for name, table in tables.items()} | {
            "frozen": behind, "width": width, "area": area, "ring": ring, "behind": behind, "depth": deep * width,
            "first": first, "last": first + rows * width, "patience": front.patience, "top": len(factors),
            "read_count": len(front.sheet.offsets), "corners": front.period**2, "snapshot_bytes": size,
            "unit": max(1, round(_WEAKEST * front.sheet.whole.strengths.unit / front.chemistry.quantum)),
        }  # fmt: skip
        for name, value in values.items():
            self.front[name] = value
        self.split(factors)

    def split(self, factors: tuple[int, ...]) -> None:
        """Set the factors. The sums mean nothing if this is done on the way."""
        self.front["factors"][: len(factors) + 1] = (1, *factors)
        self.front["weights"][: len(factors) + 1] = 1 / np.cumprod((1.0, *factors))

    def go(self, steps: float, stop: threading.Event | None) -> bool:
        """March for about so many steps, and say whether the stretch is finished."""
        end, sheet = self.state["steps"] + steps, self.owner.sheet
        while (left := end - self.state["steps"]) > 0:
            if stop is not None and stop.is_set():
                raise CancelledError
            why = splitting.march(self.state, self.front, int(min(left, _STEPS - self.state["steps"] % _STEPS)))
            if why == splitting.DONE:
                return True
            if why == helix.NEEDS_RULE:
                key, value = int(self.front["asked_key"]), sheet.table.get(tuple(self._asked[:-1].tolist()))
                self.owner.tables["memo"][key % 2**helix.MEMO_BITS] = key << 17 | 1 + (
                    _NO_VALUE if value is None else value
                )
            elif why != splitting.PAUSED:
                how = "stalls" if why == splitting.STALLED else "breaks up, for weak tiles hold it together"
                cause = (
                    f"{sheet.system.name} ({sheet.system.scheme}) has no steady front at Gse {self.conditions.gse:g}"
                )
                raise UnsuitableError(f"{cause}: it {how}", "try another --gse or --gap, or --tiles closed")
        return False

    def stretch(self) -> Stretch:
        """What a finished march measured."""
        front, state = self.front, self.state
        names = ("mismatches", "faults", "bursts", "holes", "changes")
        return Stretch(
            cells=int((front["last"] - front["first"]) * front["corners"]),
            **{name: front[name].item() for name in names},
            time=float(state["now"] - front["counted_from"]) / self.conditions.attach_rate,
            steps=int(state["steps"]),
            engine="fast" if state["weak"] >= 0 else "exact",
            wall_seconds=round(time.perf_counter() - self.started, 4),
        )
