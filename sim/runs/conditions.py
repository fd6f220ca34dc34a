"""The physical conditions of a run, and the ways in which it can end."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.tiles.strengths import UNITS
from model.tiles.system import FISSIONS, TileSystem

DEFAULT_GSE = 6.4
DEFAULT_SIZE = 128
GAP = 0.1  # how far Gmc lies below temperature times Gse, unless it is given
MAX_EVENTS = 10**10
ENGINES = ("fast", "exact")
_MOST_VALUES = 200
_PATIENCE = 20_000  # mean waits for a tile of typical concentration


class Outcome(StrEnum):
    """Why a run ended.

    >>> Outcome.FILLED == "filled"
    True
    """

    FILLED = "filled"  # it reached its share of the canvas
    COMPLETE = "complete"  # it finished a finite shape that is smaller than that
    REACHED_EDGE = "reached-edge"  # its ribbon, or other narrow growth, came to the end of the canvas
    STALLED = "stalled"  # it reached no new size for a long time
    MELTED = "melted"  # the same, and it lost half its tiles or the conditions are too warm to grow
    OUT_OF_EVENTS = "out-of-events"
    OUT_OF_TIME = "out-of-time"


FINISHED = (Outcome.FILLED, Outcome.COMPLETE, Outcome.REACHED_EDGE)


@dataclass(frozen=True)
class Conditions:
    """Free energies, the rate constant k per second, and when to stop."""

    gse: float
    gmc: float
    rate_constant: float = 1e6
    fill: float = 0.75
    max_tiles: int | None = None  # in place of `fill`
    max_time: float | None = None  # seconds; a run with one never counts as stalled for lack of time
    max_events: int = MAX_EVENTS
    fission: str = "off"

    def __post_init__(self) -> None:
        require_number("Gse", self.gse, 0.01, 100)
        require_number("Gmc", self.gmc, -100, 300)
        require_number("the rate constant k", self.rate_constant, 1e-30, 1e30)
        require_number("the share of the canvas to fill", self.fill, 1e-6, 1)
        require_number("the time limit", self.max_time or 0, 0, 1e100)
        limits.require_between("the event budget", self.max_events, 1, 10**18)
        if self.fission not in FISSIONS:
            raise InputError(f"unknown kind of fission {excerpt(self.fission)}", f"use {', '.join(FISSIONS)}")

    def target(self, sites: int) -> int:
        """The tiles at which a run on a canvas of so many sites has filled it."""
        return self.max_tiles or math.ceil(self.fill * sites)

    def gap(self, system: TileSystem) -> float:
        """How far Gmc lies below the value at which growth stops, for a type of concentration 1."""
        return system.temperature * self.gse - self.gmc

    @property
    def attach_rate(self) -> float:
        """Per second, at one site, for a type of concentration 1."""
        return self.rate_constant * math.exp(-self.gmc)


def conditions_for(
    system: TileSystem,
    sites: int,
    gse: float | None = None,
    gmc: float | None = None,
    *,
    gap: float = GAP,
    fill: float | None = None,
    max_time: float | None = None,
    max_events: int = MAX_EVENTS,
    fission: str | None = None,
) -> Conditions:
    """The conditions on a canvas of so many sites, completed from the tile file. Its Gmc goes with its own Gse only."""
    options = system.options
    if gse is None:
        gse = DEFAULT_GSE if options.gse is None else options.gse
        gmc = options.gmc if gmc is None else gmc
    gmc = round(system.temperature * gse - gap, 9) if gmc is None else gmc
    max_tiles = options.max_tiles if fill is None and 0 < (options.max_tiles or 0) <= sites else None
    k = options.rate_constant or Conditions.rate_constant
    fill, fission = Conditions.fill if fill is None else fill, fission or options.fission or Conditions.fission
    return Conditions(gse, gmc, k, fill, max_tiles, max_time, max_events, fission)


def patience(system: TileSystem) -> float:
    """The time in which growth must get further, in the kernel's unit."""
    return _PATIENCE / statistics.median([tile.concentration for tile in system.tiles if tile.concentration] or [1])


def require_engine(engine: str) -> str:
    """Refuse anything but the name of an engine."""
    if engine not in ENGINES:
        raise InputError(f"unknown engine {excerpt(engine)}", f"use {' or '.join(ENGINES)}")
    return engine


def require_number(name: str, value: float, low: float, high: float) -> None:
    """Refuse anything but a number from `low` to `high`."""
    if not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(f"{name} is {excerpt(value)}", f"give a number from {low:g} to {high:g}")


def require_two_of(gse: object, gap: object, gmc: object) -> None:
    """Any two of them give the third, which would then not be used."""
    if gse is not None and gap is not None and gmc is not None:
        raise InputError("Gse, the gap and Gmc or the concentration are all given", "leave out one of them")


class UsualSweep(str):
    """A default sweep, which is of the energy of an ordinary bond, whatever strength the file gives that."""


def gse_values_for(system: TileSystem, gse: str | float | Sequence[float]) -> list[float]:
    """As `gse_values`. A sweep that the user gave is on the file's own scale."""
    if not isinstance(gse, UsualSweep) or system.strengths.small:
        return gse_values(gse)
    return [float(f"{value * UNITS / system.strengths.unit:.4g}") for value in gse_values(gse)]


def sweep_at(
    system: TileSystem, gse: str | float | Sequence[float], gap: float, gmc: float | None = None
) -> list[Conditions]:
    """Gmc lies `gap` below the temperature times Gse, unless it is fixed. Then the gap gives the usual Gse."""
    require_number("the gap", gap, 1e-3, 100)
    if gmc is not None and isinstance(gse, UsualSweep):
        gse = round((gmc + gap) / system.temperature, 4)
    k, values = system.options.rate_constant or Conditions.rate_constant, gse_values_for(system, gse)
    if gmc is not None and gmc >= system.temperature * values[0]:
        cause = f"at Gse {values[0]:g} and Gmc {gmc:.4g} tiles fall off faster than they attach"
        raise InputError(cause, f"give a Gse above {gmc / system.temperature:.3g}, or more tiles in solution")
    return [Conditions(g, round(system.temperature * g - gap, 9) if gmc is None else gmc, k) for g in values]


def gse_values(gse: str | float | Sequence[float]) -> list[float]:
    """The values of a sweep, ascending: from "A:B:STEP", "A,B,C", one number, or a list."""
    mend = "give A:B:STEP with A <= B, as in 4.9:7.3:0.6, or values with commas between them"
    try:
        if isinstance(gse, str) and ":" in gse:
            first, last, step = map(float, gse.split(":"))
            count = min(math.floor((last - first) / step + 1e-6) + 1, _MOST_VALUES + 1) if step > 0 else 0
            numbers = [first + i * step for i in range(count)]
        else:
            items: Any = gse.split(",") if isinstance(gse, str) else [gse] if isinstance(gse, int | float) else gse
            numbers = list(map(float, items))
    except (ValueError, TypeError, OverflowError):
        numbers = []
    if not numbers:
        raise InputError(f"{excerpt(gse)} is not a sweep of Gse", mend)
    if len(numbers) > _MOST_VALUES:
        raise InputError(f"the sweep has more than the limit of {_MOST_VALUES} values", "use a larger step")
    return sorted({round(number, 9) for number in numbers})
