"""The kinetic Tile Assembly Model: one run, from the seed until it fills, stalls or melts."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from model.errors import InputError
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.canvases import Canvas
from model.tiles.system import TileSystem
from sim.kernel.steps import events
from sim.runs.board import Board, can_hide, in_strips
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions, Outcome, patience
from sim.runs.exact_engine import ExactEngine
from sim.runs.exact_tables import ExactChemistry
from sim.runs.goal import Goal, falls_short

_STEPS = 2**20  # between looks at the budgets and at Ctrl-C
_LEAST_STEPS = 2**10  # between looks at a goal, each of which costs about a step for each site
_HOVERING = 0.05  # of the patience, after which the mean size of a finite shape is looked at
_PATIENCE_STEPS = 2**29  # the patience in steps, for a run so busy with refused events that time stands still


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Where a run ended, and what surrounded each tile when it came (a bit for each side)."""

    assembly: Assembly
    outcome: Outcome
    time: float
    events: int
    company: NDArray[np.uint8]  # the neighbours present
    grip: NDArray[np.uint8]  # the neighbours bonded
    engine: str = "exact"


class Engine(Protocol):
    """A run in progress. `clock` has its `now`, `events`, `tiles`, `record` and `record_time`."""

    clock: Any

    def advance(self, steps: int, until: float, target: int) -> int:
        """Try up to so many events, and say why it stopped, as `events.evolve` does."""

    def draw_every_tile(self) -> None:
        """Count the weak tiles that are there now, and all that come."""

    def fields(self) -> Iterable[NDArray[Any]]:
        """For each site of the canvas its tile, when that came, its company and its grip."""


class BoardEngine:
    """An `Engine` on the general kernel."""

    def __init__(self, board: Board, seed_sites: NDArray[np.int64], seed_tiles: NDArray[np.int64]) -> None:
        self.board, self.clock = board, board.state
        places = board.places[seed_sites].astype(np.int64)
        board.sites["fixed"][places] = True
        events.lay(board.state, places, seed_tiles)

    def advance(self, steps: int, until: float, target: int) -> int:
        return int(events.advance(self.clock, steps, until, 0, target, True))

    def draw_every_tile(self) -> None:
        self.board.stop_hiding()

    def fields(self) -> Iterable[NDArray[Any]]:
        return (self.board.sites[name][self.board.places] for name in ("tile", "since", "company", "grip"))


class Simulator:
    """A tile system on a canvas, ready for any number of runs from any number of threads.

    With the error-free growth as its `reference`, a run also ends where that ends.
    """

    def __init__(self, system: TileSystem, canvas: Canvas, reference: Growth | None = None) -> None:
        self.reference = reference
        self.system, self.canvas, self.chemistry = system, canvas, Chemistry(system)
        self.mask, self.neighbours = canvas.mask(), canvas.neighbours()
        self.places = in_strips(self.mask)
        xs, ys, self.seed_tiles = np.array(system.seed, dtype=np.int64).T.copy()
        xs, ys = canvas.fold(xs, ys)
        if not canvas.holds(xs, ys).all() or len(set(zip(xs, ys, strict=True))) < len(xs):
            raise InputError(f"the seed does not fit a {canvas}", "give a larger --size")
        self.seed_sites = canvas.numbers()[ys - canvas.box.y, xs - canvas.box.x].astype(np.int64)
        self.patience = patience(system)

    def engine_for(self, conditions: Conditions, engine: str) -> str:
        """The engine that a run really gets: "fast" is "exact" wherever its short cut does not hold."""
        return "fast" if engine == "fast" and can_hide(self.chemistry, conditions) else "exact"

    def run(
        self, conditions: Conditions, seed: int, stop: threading.Event | None = None, engine: str = "fast"
    ) -> Trajectory:
        """One run, which depends on `seed` and the engine alone. Raises CancelledError soon after `stop` is set."""
        engine = self.engine_for(conditions, engine)
        return self.finish(self.start(conditions, seed, engine), conditions, stop, engine)

    def start(self, conditions: Conditions, seed: int, engine: str) -> Engine:
        """The seed on its canvas. The kernel in `exact` is the quicker exact one, but knows only the plain model."""
        box = self.canvas.box
        square = type(self.canvas) is Canvas and box.width == box.height
        if engine == "exact" and square and not self.system.doubles and conditions.fission == "off":
            return ExactEngine(self.system, self._exact_chemistry, box, conditions, seed)
        return self.on_board(conditions, seed, hiding=engine == "fast")

    def on_board(self, conditions: Conditions, seed: int, hiding: bool) -> Engine:
        """The seed on its canvas, in the general kernel."""
        self.require_room(conditions)
        board = Board(self.chemistry, self.neighbours, conditions, seed, hiding, places=self.places)
        return BoardEngine(board, self.seed_sites, self.seed_tiles)

    def require_room(self, conditions: Conditions) -> None:
        """Refuse a canvas on which a piece of several sites could meet itself."""
        if (self.system.doubles or conditions.fission == "chunk") and self._narrow:
            raise InputError(f"a {self.canvas} is too narrow for double tiles or chunks", "give a larger --size")

    def finish(self, run: Engine, conditions: Conditions, stop: threading.Event | None, engine: str) -> Trajectory:
        """Take a run to its end."""
        outcome = self._evolve(run, conditions, stop)
        if outcome == Outcome.COMPLETE and self._goal:  # but only if it stays so: weak bonds may let it grow on
            first = self.trajectory(run, outcome, conditions, engine)
            outcome = self._evolve(run, conditions, stop, to_goal=False)
            if not self._goal.is_outgrown(int(run.clock["tiles"])):
                return first
        run.draw_every_tile()
        return self.trajectory(run, outcome, conditions, engine)

    def trajectory(self, run: Engine, outcome: Outcome, conditions: Conditions, engine: str) -> Trajectory:
        """A run as it is now."""
        grid, born, company, grip = map(self._over_box, run.fields(), (EMPTY, 0, 0, 0))
        if outcome == Outcome.COMPLETE:  # the run goes on, and these may be its own arrays
            grid, born, company, grip = grid.copy(), born.copy(), company.copy(), grip.copy()
        second, clock = conditions.attach_rate, run.clock
        born[grid == EMPTY] = 0
        born /= second
        wrapping = None if type(self.canvas) is Canvas else self.canvas
        assembly = Assembly(self.system, grid, (self.canvas.box.x, self.canvas.box.y), born, wrapping)
        time = float(clock["now"]) / second
        return Trajectory(assembly, outcome, time, int(clock["events"]), company, grip, engine)

    def _over_box(self, values: NDArray[Any], outside: int) -> NDArray[Any]:
        if values.size == self.mask.size:  # which saves a copy
            return np.ascontiguousarray(values).reshape(self.mask.shape)
        whole = np.full(self.mask.shape, outside, values.dtype)
        whole[self.mask] = values
        return whole

    @cached_property
    def _exact_chemistry(self) -> ExactChemistry:
        return ExactChemistry(self.chemistry)

    @cached_property
    def _narrow(self) -> bool:
        """Whether some site has one neighbour on two sides."""
        ordered = np.sort(self.neighbours, axis=1)
        return bool(((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] >= 0)).any())

    @cached_property
    def _goal(self) -> Goal | None:
        return Goal(self.reference, self.neighbours) if self.reference else None

    def _evolve(
        self, run: Engine, conditions: Conditions, stop: threading.Event | None, to_goal: bool = True
    ) -> Outcome:
        clock, idle, target = run.clock, 0, conditions.target(len(self.neighbours))
        end = math.inf if conditions.max_time is None else conditions.max_time * conditions.attach_rate
        goal = self._goal if self.reference and end == math.inf and falls_short(self.reference, target) else None
        goal = goal if to_goal else None
        stride = min(_STEPS, max(_LEAST_STEPS, len(self.neighbours))) if goal else _STEPS
        touched, looks, summed = False, 0, 0  # the last two are of the sizes since the last record
        while stop is None or not stop.is_set():
            if clock["events"] >= conditions.max_events:
                return Outcome.OUT_OF_EVENTS
            record, give_up = int(clock["record"]), float(clock["record_time"]) + self.patience
            steps = min(stride, (conditions.max_events - int(clock["events"]) + 1) // 2)
            until = give_up if conditions.max_time is None else end
            aim = goal.tiles if goal and clock["tiles"] < goal.tiles else target
            why = run.advance(steps, until, aim)
            idle = 0 if clock["record"] > record else idle + steps
            if why == events.AT_TARGET and aim == target:
                return Outcome.FILLED
            if goal and clock["tiles"] >= Conditions.fill * goal.tiles:
                touched = touched or goal.at_edge(_tiles(run))
                if clock["tiles"] >= goal.tiles and goal.reached(_tiles(run)):
                    return goal.outcome
            looks, summed = (looks + 1, summed + int(clock["tiles"])) if idle else (0, 0)
            hovering = looks and clock["now"] - clock["record_time"] > _HOVERING * self.patience
            if goal and hovering and goal.is_hopeless(summed / looks, conditions):
                return Outcome.STALLED
            if why == events.NEAR_TARGET:
                run.draw_every_tile()
            elif why == events.OUT_OF_TIME and until == end:
                return Outcome.OUT_OF_TIME
            elif idle and (why == events.OUT_OF_TIME or idle > _PATIENCE_STEPS):
                shrunk = 2 * clock["tiles"] < record
                # Near equilibrium the corners of a wide front are never all filled at once.
                if goal and ((touched and not shrunk) or goal.reached(_tiles(run), settled=True)):
                    return goal.outcome
                too_warm = conditions.gmc > self.system.temperature * conditions.gse
                return Outcome.MELTED if too_warm or shrunk else Outcome.STALLED
        raise CancelledError


def _tiles(run: Engine) -> NDArray[np.int32]:
    return next(iter(run.fields()))
