"""Assemblies in one solution, whose temperature changes and whose tiles they use up.

Each assembly has a plot of its own on one board, and stands for an equal share of all those in the test tube. The
rates are set anew at each stair of Gse, and whenever some type's concentration has changed by about one part in 25.
While the concentrations drift one way, they are set to what they will be halfway to the next such change.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.errors import InputError
from sim.kernel.measuring import solution
from sim.kernel.steps import events
from sim.runs.board import Board
from sim.runs.conditions import Conditions
from sim.runs.ktam import BoardEngine, Simulator
from sim.runs.levels import Level
from sim.runs.nucleation import Solution

_DRIFT = 0.04
_SCARCE = 0.02  # of its first concentration, below which a type's drift is measured against this much
_GONE = 1e-12  # what is left of a type that is used up
_RENEWAL = 2**11  # steps that take about as long as new rates do
_ANY = 2**62  # tiles


class Bath(BoardEngine):
    """An `Engine`. `seeds` is the concentration of all its assemblies, over that of a type."""

    def __init__(
        self,
        simulator: Simulator,
        conditions: Conditions,
        levels: Sequence[Level],
        seed: int,
        *,
        seeds: float = 0,
        plots: int = 1,
        hiding: bool = True,
    ) -> None:
        simulator.require_room(conditions)
        if plots > 1 and conditions.fission == "keep-largest":
            raise InputError("assemblies that share a solution must keep their seeds", "use --fission keep-seeded")
        self.conditions, self.levels, self.stair = replace(conditions, gse=levels[0].gse), levels, 0
        self.plots, self.sites, self.each = plots, len(simulator.neighbours), seeds / plots
        starts = self.sites * np.arange(plots, dtype=np.int32)[:, None]
        one = simulator.neighbours[None]
        neighbours = np.where(one < 0, one, one + starts[:, :, None]).reshape(-1, 4)
        board = Board(simulator.chemistry, neighbours, self.conditions, seed, hiding)
        sites, tiles = self._seed(simulator)
        super().__init__(board, (sites + starts).ravel(), np.tile(tiles, plots))
        self.full = self.left = np.array(simulator.system.concentrations, dtype=np.float64)
        self.laid = self.board.take_stock()
        supplied = self.full[self.full > 0]
        self.leeway = _DRIFT * float(np.median(supplied)) / self.each if self.each and len(supplied) else math.inf
        self.noise, self.rising, self.counted = 1.0, True, int(self.clock["tiles"])
        self.settled = self.clock["record_time"] = levels[-2].until * conditions.attach_rate if levels[1:] else 0.0
        self.shown = 0  # the plot that `fields` is of

    def _seed(self, simulator: Simulator) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return simulator.seed_sites, simulator.seed_tiles

    def _react(self, steps: int, until: float, least: int, most: int) -> int:
        return int(events.advance(self.clock, steps, until, least, most, False))

    def advance(self, steps: int, until: float, target: int = _ANY) -> int:
        """Hidden tiles do not count towards the target."""
        last, why = int(self.clock["steps"]) + steps, events.PAUSED
        while why == events.PAUSED and (left := last - int(self.clock["steps"])) > 0:
            why = self._at_fixed_rates(left, until, target)
            last -= _RENEWAL
        self.clock["record_time"] = max(self.clock["record_time"], self.settled)  # until then, nothing has stalled
        return why

    def _at_fixed_rates(self, steps: int, until: float, target: int) -> int:
        change = self.levels[self.stair].until * self.conditions.attach_rate
        change = change if self.stair + 1 < len(self.levels) else math.inf
        leeway = int(min(max(self.leeway, self.noise), _ANY // 2))
        why = self._react(steps, min(until, change), self.counted - leeway, min(target, self.counted + leeway))
        if self.clock["tiles"] >= target:
            return events.AT_TARGET
        if why == events.OUT_OF_TIME and self.clock["now"] >= change:
            self.stair += 1
            self.conditions = replace(self.conditions, gse=self.levels[self.stair].gse)
            self._renew()
        elif why in (events.AT_TARGET, events.ALARMED):
            # Tiles that only come and go must not call for new rates each time.
            rising = bool(self.clock["tiles"] > self.counted)
            self.noise = max(1.0, 0.8 * self.noise) if rising == self.rising else 1.5 * max(self.noise, leeway)
            self._renew()
        elif self.each and why == events.OUT_OF_TIME and self.clock["tiles"] != self.counted:
            self._renew()
        return events.OUT_OF_TIME if why == events.OUT_OF_TIME and self.clock["now"] >= until else events.PAUSED

    def _renew(self) -> None:
        """Set the rates, and choose how many tiles may come or go before that is done again."""
        if not self.each:
            self.board.set_rates(self.conditions)
            return
        before, gained = self.left, int(self.clock["tiles"]) - self.counted
        self.left = np.clip(self.full - self.each * (self.board.take_stock() - self.laid), _GONE * self.full, self.full)
        change, ahead = self.left - before, 0.0
        if gained:
            drift = float((abs(change) / np.maximum(self.left, _SCARCE * self.full + _GONE)).max())
            self.leeway = min(abs(gained) * _DRIFT / max(drift, 1e-9), 3 * max(self.leeway, 1))
            if (gained > 0) == self.rising and self.leeway >= self.noise:
                ahead = max(min(self.leeway, abs(gained)) - 1, 0) / abs(gained) / 2
            self.rising, self.counted = gained > 0, self.counted + gained
        self.board.set_rates(self.conditions, np.maximum(self.left + ahead * change, self.left / 2))

    def tiles(self) -> NDArray[np.int32]:
        """The type at each site of each plot, weak tiles included."""
        self.board.take_stock()
        return self.board.sites["tile"][:-1].reshape(self.plots, self.sites).copy()

    def fields(self) -> Iterable[NDArray[Any]]:
        own = self.board.sites[self.shown * self.sites : (self.shown + 1) * self.sites]
        return (own[name].copy() for name in ("tile", "since", "company", "grip"))


class UnseededBath(Bath):
    """A volume that holds `sets` tiles of a type of concentration 1. Dimers form as they do in `nucleation`."""

    ROOM = 4  # plots for each set; when all are taken, no dimer forms

    def __init__(
        self, simulator: Simulator, conditions: Conditions, levels: Sequence[Level], seed: int, sets: int
    ) -> None:
        still = replace(conditions, fission="off")
        super().__init__(simulator, still, levels, seed, seeds=self.ROOM, plots=self.ROOM * sets, hiding=False)
        box, system = simulator.canvas.box, simulator.system
        dimers, centre = Solution(system).dimers, box.height // 2 * box.width + box.width // 2
        self.sets, self.dimers = sets, np.full((len(dimers), 5), -1, np.int64)
        for row, dimer in zip(self.dimers, dimers, strict=True):
            row[: len(dimer)] = [centre + x + y * box.width << 16 | tile for (x, y), tile in dimer]
        self.types = self.dimers & 0xFFFF
        halves = np.isin(self.types, list(system.joints))
        self.powers, self.types = np.where(halves, 0.5, 1) * (self.dimers >= 0), self.types * (self.dimers >= 0)

    def _seed(self, simulator: Simulator) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return np.zeros(0, np.int64), np.zeros(0, np.int64)

    def _react(self, steps: int, until: float, least: int, most: int) -> int:
        rates = self.sets * np.cumsum((self.left[self.types] ** self.powers).prod(axis=1))
        return int(solution.react_unseeded(self.clock, steps, until, least, most, self.dimers, rates, self.sites))
