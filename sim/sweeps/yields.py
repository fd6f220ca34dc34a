"""The yield of a protocol against time, from baths of assemblies that share a solution."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from model.protocols import Protocol, Step, Thermodynamics
from model.tiles.assembly import EMPTY, Assembly
from sim.kernel.machine.clock import clock
from sim.kernel.steps import events
from sim.runs import levels
from sim.runs.bath import Bath, UnseededBath
from sim.runs.conditions import Conditions, Outcome
from sim.runs.experiment import Run, run_of
from sim.runs.measure import Yardstick
from sim.runs.wanted import Wanted
from sim.sweeps.estimate import Estimate, chance
from sim.sweeps.sweep import run_seed
from sim.sweeps.workers import Pool

_MARKS = 24  # looks at the assemblies, besides those at the end of each step
_PLOTS, _SITES = 64, 200_000  # the most in one bath
_STEPS = 2**15  # between looks at the clock and at Ctrl-C


class YieldCurve(NamedTuple):
    """Of so many `assemblies`, at each of these hours: their tiles in all, and how many are whole and right."""

    hours: tuple[float, ...]
    assemblies: int
    tiles: tuple[int, ...]
    whole: tuple[int, ...]
    runs: tuple[Run, ...] = ()
    shown: Assembly | None = None  # what the first of the runs grew

    def share(self, mark: int = -1) -> float:
        """The yield at one of the hours."""
        return min(1.0, self.whole[mark] / self.assemblies)

    def estimate(self, mark: int = -1) -> Estimate:
        """The same with its interval."""
        return replace(chance(min(self.whole[mark], self.assemblies), self.assemblies), value=self.share(mark))


@dataclass(frozen=True)
class Bench:
    """What is in the test tube, in mol per litre. With no `seeds`, seeded growth uses nothing up."""

    wanted: Wanted
    chemistry: Thermodynamics
    concentration: float
    seeds: float | None = None
    fission: str | None = None
    engine: str = "fast"

    @property
    def unit(self) -> float:
        """The strength of one sticky end."""
        return levels.bond_unit(self.wanted.system)

    def conditions(self, celsius: float) -> Conditions:
        """On the scale of the set's own strengths."""
        gse = min(max(self.chemistry.gse(celsius) / self.unit, 0.01), 100)
        fission = self.fission or self.wanted.system.options.fission or Conditions.fission
        return Conditions(gse, self.chemistry.gmc(self.concentration), self.chemistry.k, fission=fission)

    def protocol(self, steps: Sequence[Step]) -> Protocol:
        """All that it takes to do the same again."""
        return Protocol(tuple(steps), self.concentration, self.seeds, self.wanted.size, self.chemistry)

    @property
    def plots(self) -> int:
        """How many assemblies share a bath."""
        sites = len(self.wanted.right) * (UnseededBath.ROOM if self.wanted.unseeded else 1)
        return max(4, min(_PLOTS, _SITES // sites))

    @cached_property
    def yardstick(self) -> Yardstick:
        """For the errors of single runs."""
        return Yardstick(self.wanted.reference, self.wanted.simulator.neighbours)

    def bath(self, steps: Sequence[Step], plots: int, seed: int) -> Bath:
        """At the start of the steps."""
        stairs, start = levels.of_steps(steps, self.chemistry, self.unit), self.conditions(steps[0].first)
        if self.wanted.unseeded:
            return UnseededBath(self.wanted.simulator, start, stairs, seed, plots)
        seeds = (self.seeds or 0) / self.concentration
        return Bath(self.wanted.simulator, start, stairs, seed, seeds=seeds, plots=plots, hiding=self.engine == "fast")


class _Job(NamedTuple):
    bench: Bench
    number: int  # of its protocol
    steps: Sequence[Step]
    first: int  # the index of its first assembly
    plots: int
    seed: int
    until: float
    with_runs: bool


def courses(
    bench: Bench,
    protocols: Sequence[Sequence[Step]],
    assemblies: int,
    seed: int,
    computer: Pool,
    until: float = math.inf,
    with_runs: bool = False,
) -> list[YieldCurve | None]:
    """For each list of steps. Baths that are not done when the clock reaches `until` are left out."""

    def jobs() -> Iterator[_Job]:
        for first in range(0, assemblies, bench.plots):
            for number, steps in enumerate(protocols):
                if clock() < until:
                    plots, own = min(bench.plots, assemblies - first), run_seed(seed, number, first)
                    yield _Job(bench, number, steps, first, plots, own, until, with_runs)

    done = sorted(computer.unordered(_followed, jobs(), ahead=False), key=lambda each: each[0].first)
    found: list[YieldCurve | None] = [None] * len(protocols)
    for job, course in done:
        if course:
            found[job.number] = joined(found[job.number], course)
    return found


def joined(one: YieldCurve | None, other: YieldCurve) -> YieldCurve:
    """Two samples of one protocol."""
    if one is None:
        return other
    tiles, whole = (tuple(np.add(*pair).tolist()) for pair in ((one.tiles, other.tiles), (one.whole, other.whole)))
    return YieldCurve(one.hours, one.assemblies + other.assemblies, tiles, whole, one.runs + other.runs, one.shown)


def _followed(job: _Job, stop: threading.Event | None) -> tuple[_Job, YieldCurve | None]:
    bench, started, ends = job.bench, clock(), list(accumulate(step.hours for step in job.steps))
    marks = sorted({*(ends[-1] * mark / _MARKS for mark in range(_MARKS)), *ends})
    bath, tiles, whole = bench.bath(job.steps, job.plots, job.seed), [], []
    for hours in marks:
        while bath.advance(_STEPS, 3600 * hours * bath.conditions.attach_rate) != events.OUT_OF_TIME:
            if stop is not None and stop.is_set():
                raise CancelledError
            if clock() > job.until:
                return job, None
        grids = bath.tiles()
        tiles.append(int(np.count_nonzero(grids != EMPTY)))
        whole.append(int(bench.wanted.whole(grids).sum()))
    sets = job.plots * bench.wanted.most_seeds(bench.wanted.needs) if bench.wanted.unseeded else job.plots
    course = YieldCurve(tuple(marks), max(1, round(sets)), tuple(tiles), tuple(whole))
    return job, _with_runs(course, job, bath, clock() - started) if job.with_runs else course


def _with_runs(course: YieldCurve, job: _Job, bath: Bath, seconds: float) -> YieldCurve:
    """Each has an equal share of the bath's events and of its time."""
    simulator, runs, shown = job.bench.wanted.simulator, [], None
    for plot in range(job.plots):
        bath.shown = plot
        end = simulator.trajectory(bath, Outcome.OUT_OF_TIME, bath.conditions, job.bench.engine)
        run = run_of(end, job.bench.yardstick, bath.conditions, job.first + plot, job.seed, seconds / job.plots)
        runs.append(replace(run, events=run.events // job.plots))
        shown = shown or end.assembly
    return course._replace(runs=tuple(runs), shown=shown)
