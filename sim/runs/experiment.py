"""A tile system on a canvas: run it, and measure the result."""

from __future__ import annotations

import threading
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from model.errors import InputError
from model.growth.analysis import analyse
from model.growth.placing import canvas_of
from model.growth.sequence import grow, placed_tiles
from model.tiles.assembly import Assembly
from model.tiles.canvases import Canvas
from model.tiles.system import TileSystem, with_only
from sim.kernel.machine.memory import give_back_free_memory
from sim.runs.bath import Bath
from sim.runs.conditions import Conditions
from sim.runs.goal import is_sheet
from sim.runs.ktam import Simulator, Trajectory
from sim.runs.levels import Level
from sim.runs.measure import Yardstick


@dataclass(frozen=True)
class Run:
    """One kTAM run and its error counts. docs/compare.md defines each field.

    >>> import verify
    >>> run = verify.simulate("triangle", size=16, seed=1).runs[0]
    >>> run.outcome, run.tiles
    ('filled', 192)
    """

    name: str
    scheme: str
    gse: float
    gmc: float
    index: int
    seed: int
    outcome: str
    time: float
    events: int
    tiles: int
    mismatches: int
    clean_rectangle: int
    settled_tiles: int
    settled_mismatches: int
    at_risk: int
    first_errors: int
    growth_errors: int
    facet_errors: int
    boundary_errors: int
    wall_seconds: float
    engine: str = "exact"  # which is what every run had that was saved without one

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self)


class Experiment:
    """What all runs of one system on one canvas share."""

    def __init__(self, system: TileSystem, size: int, two_stage: bool = False) -> None:
        self.system, canvas = system, canvas_of(system, size)
        reference = analyse(system).growth(canvas)
        self.simulator = Simulator(second_stage(system, canvas) if two_stage else system, canvas, reference)
        self.yardstick = Yardstick(reference, self.simulator.neighbours)
        self.is_sheet = is_sheet(reference)
        give_back_free_memory()

    def run(
        self,
        conditions: Conditions,
        seed: int,
        index: int = 0,
        stop: threading.Event | None = None,
        engine: str = "fast",
        levels: Sequence[Level] = (),
        seeds: float = 0,
    ) -> tuple[Run, Assembly]:
        """One run and the assembly that it ends in. With `levels` and `seeds`, it is alone in a `Bath`."""
        started = time.perf_counter()
        if levels:
            engine = self.simulator.engine_for(conditions, engine)
            bath = Bath(self.simulator, conditions, levels, seed, seeds=seeds, hiding=engine == "fast")
            end = self.simulator.finish(bath, conditions, stop, engine)
        else:
            end = self.simulator.run(conditions, seed, stop, engine)
        return run_of(end, self.yardstick, conditions, index, seed, time.perf_counter() - started), end.assembly


def run_of(end: Trajectory, yardstick: Yardstick, conditions: Conditions, index: int, seed: int, seconds: float) -> Run:
    """The record of a run that has ended."""
    system = end.assembly.system
    return Run(
        system.name, system.scheme, conditions.gse, conditions.gmc, index, seed,
        end.outcome.value, end.time, end.events, end.assembly.tile_count,
        **asdict(yardstick.measure(end)), wall_seconds=round(seconds, 4), engine=end.engine,
    )  # fmt: skip


def second_stage(system: TileSystem, canvas: Canvas) -> TileSystem:
    """The boundary, grown without errors and held fixed, in a solution of the other types."""
    boundary = {index for index, role in enumerate(system.roles) if role == "boundary"}
    if not (others := set(range(len(system.tiles))) - boundary):
        raise InputError(f"{system.name} has no interior tile types for a second stage", "leave out --two-stage")
    return replace(with_only(system, others), seed=placed_tiles(grow(with_only(system, boundary), canvas).assembly))
