"""One stretch of measured growth, in any geometry: a helix, a ribbon, or one assembly after another."""

from __future__ import annotations

import threading
import time
from concurrent.futures import CancelledError
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from model.tiles.system import TileSystem
from sim.kernel.lattice import state as layout
from sim.kernel.machine.compiled import provide
from sim.kernel.machine.memory import zeros
from sim.kernel.measuring import splitting
from sim.kernel.measuring.defects import EXCHANGE, MOST_EXCHANGES
from sim.kernel.measuring.front import DONE, FRONT, LEVELS, PAUSED
from sim.runs.board import Board
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions

RETREAT = 16  # the front returns to the frozen edge about once in e to this power
DIRECT_SITES = 16_000  # in each of the first stretches that are counted directly
_WEAKEST = 0.9  # of the cost of a slip, the least loss that is a level of splitting


@dataclass(frozen=True)
class Stretch:
    """One independent stretch of growth. With splitting its errors are weighted, and so not whole numbers."""

    cells: int  # or the sites or the assemblies that were at risk
    mismatches: float
    faults: float
    defects: float = field(metadata={"key": "bursts"})  # on a helix, faults with no other just to their south-west
    holes: int  # sites that were still empty when they were counted
    changes: int  # cells that differ from a neighbour
    time: float
    steps: int
    engine: str
    wall_seconds: float
    _: KW_ONLY
    grown: int = 0  # tiles, off the helix
    stalled: int = 0  # stretches that were begun in its place, and came to a halt
    exchanges: str = ""  # "right:wrong:defects" for each pair of types with which defects began, joined by spaces

    def by_exchange(self) -> dict[tuple[int, int], float]:
        """The defects by their first wrong tile and the right one in its place, which is -1 beside the assembly."""
        parts = (each.split(":") for each in self.exchanges.split())
        return {(int(right), int(wrong)): float(defects) for right, wrong, defects in parts}


class InitialState(NamedTuple):
    """A board with its first tiles, and the numbers and the tables that go into the record of its front."""

    board: Board
    values: dict[str, Any]
    tables: dict[str, NDArray[Any]]


class Geometry(Protocol):
    """Where stretches grow. It is ready for any number of them, from any number of threads."""

    round: int  # cells in a row
    least_rows: int  # of a stretch with splitting
    most_factor: int  # at a level below the top
    effort: float  # of such a stretch and of its plan, as a share of that on a helix
    pause: int  # steps between looks at the clock and at Ctrl-C

    def direct_rows(self, conditions: Conditions) -> int:
        """The rows of a first stretch without splitting."""

    def lay(self, conditions: Conditions, rows: int, seed: int, engine: str) -> InitialState:
        """The start of a stretch."""

    def counts(self, run: StretchRun) -> dict[str, Any]:
        """What a stretch has measured, where that is not what its front has counted."""

    def attend(self, why: int, front: Any, initial: InitialState, conditions: Conditions) -> None:
        """Give the kernel what it has stopped for, or raise UnsuitableError."""


def level_strength(system: TileSystem, chemistry: Chemistry, slip_cost: float = 1) -> int:
    """The loss of strength that makes one level, if a slip costs so many ordinary bonds."""
    return max(1, round(_WEAKEST * slip_cost * system.strengths.unit / chemistry.quantum))


class StretchRun:
    """One stretch in progress. `factors` says into how many copies a run splits at each level."""

    def __init__(
        self, geometry: Geometry, conditions: Conditions, rows: int, seed: int, factors: tuple[int, ...], engine: str
    ) -> None:
        self.geometry, self.conditions, self.started = geometry, conditions, time.perf_counter()
        self.initial = geometry.lay(conditions, rows, seed, engine)
        self.board, self.state = self.initial.board, self.initial.board.state
        size = len(self.board.sites) * (layout.SITE.itemsize + 32 + 4 * layout.GROUPS)
        size += layout.STATE.itemsize + FRONT.itemsize
        size += -size % 64
        self._tables = self.initial.tables | {
            "copies": np.zeros(LEVELS, dtype=splitting.COPY),
            "snapshots": zeros(size * len(factors), np.uint8),
            "exchanges": zeros(MOST_EXCHANGES, EXCHANGE),
        }
        self.front = np.zeros(1, dtype=FRONT)[0]
        layout.fill(self.front, **self._tables, **self.initial.values, top=len(factors), snapshot_bytes=size)
        self.split(factors)
        if factors:
            provide("splitting")

    def split(self, factors: tuple[int, ...]) -> None:
        """Set the factors. The sums mean nothing if this is done on the way."""
        self.front["factors"][: len(factors) + 1] = (1, *factors)
        self.front["weights"][: len(factors) + 1] = 1 / np.cumprod((1.0, *factors))

    def go(self, steps: float, stop: threading.Event | None) -> bool:
        """Grow for about so many steps, and say whether the stretch is finished."""
        end, between = self.state["steps"] + steps, self.geometry.pause
        while (left := end - self.state["steps"]) > 0:
            if stop is not None and stop.is_set():
                raise CancelledError
            stride = int(min(left, between - self.state["steps"] % between))
            why = splitting.grow_stretch(self.state, self.front, stride)
            if why == DONE:
                return True
            if why != PAUSED:
                self.geometry.attend(why, self.front, self.initial, self.conditions)
        return False

    def stretch(self) -> Stretch:
        """What a finished run measured."""
        front, state = self.front, self.state
        exchanges = self._tables["exchanges"][: front["exchange_count"]].tolist()
        counts = {name: front[name].item() for name in ("mismatches", "faults", "defects", "holes", "changes", "grown")}
        counts |= {"cells": int(front["at_risk"])} | self.geometry.counts(self)
        return Stretch(
            **counts,
            time=float(state["now"] - front["counted_from"]) / self.conditions.attach_rate,
            steps=int(state["steps"]),
            engine="fast" if state["weak"]["strength"] >= 0 else "exact",
            wall_seconds=round(time.perf_counter() - self.started, 4),
            exchanges=" ".join(":".join(map(repr, each)) for each in exchanges),
        )
