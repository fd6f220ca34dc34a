"""The rate of spurious nucleation under some conditions, with an interval from independent repeats."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from model.tiles.system import TileSystem
from sim.runs.concentrations import concentration_at
from sim.runs.conditions import Conditions
from sim.runs.nucleation import MOST_SIZE, Plan, Sampler, Solution, Stage
from sim.sweeps.estimate import Estimate, mean
from sim.sweeps.sweep import fingerprint, run_seed
from sim.sweeps.workers import prepared
from sim.sweeps.workplace import Work, Workplace

_LEAST_REPEATS = 16


@dataclass(frozen=True)
class NucleationPoint:
    """The rate, in mol per litre and second, at which assemblies start with no seed and grow to `size` tiles.

    If none was seen to grow on for sure, the rate has no value, and its `high` bounds that of passing `size`.

    >>> import verify
    >>> point = verify.nucleate("ribbon", gse=4, precision=0.5).nucleation[0].points[0]
    >>> point.gmc, point.rate.low < point.rate.value < point.rate.high
    (7.5, True)
    """

    gse: float
    gmc: float
    concentration: float  # of each type, in mol per litre
    rate: Estimate
    size: int
    repeats: int = 0
    stuck: int = 0  # trials that neither grew nor melted, and were counted as melted
    wall_seconds: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self)


@dataclass(frozen=True)
class Flask:
    """One set under one set of conditions. An assembly has started at `most` tiles, if it is not sure to before."""

    system: TileSystem
    conditions: Conditions
    most: int = MOST_SIZE

    @cached_property
    def digest(self) -> str:
        return fingerprint(self.system)

    @property
    def key(self) -> str:
        """All that decides its repeats."""
        return f"{self.digest} {self.conditions.gse!r} {self.conditions.gmc!r} {self.most}"

    def solution(self) -> Solution:
        return prepared(("solution", self.digest), lambda: Solution(self.system))


@dataclass(frozen=True)
class _Repeat:
    flask: str
    index: int
    stages: str  # each size and its trials, joined by spaces
    chance: float
    stuck: int


@dataclass(frozen=True)
class _Job:
    flask: Flask
    seed: int
    seconds: float = 0
    stages: tuple[Stage, ...] = ()
    index: int = 0


def nucleation_rates(
    flasks: Sequence[Flask], precision: float, seconds: float, seed: int, place: Workplace
) -> list[NucleationPoint]:
    """Each until half its 95% interval is within `precision` of its rate, or for about `seconds`."""
    with place.open({"kind": "nucleate", "seed": seed}, _Repeat) as work:
        place.progress(0, len(flasks))
        plans = {repeat.flask: (Plan(_stages(repeat.stages)), 0.0) for repeat in work.saved}
        unplanned = [_Job(flask, seed, seconds / 2) for flask in flasks if flask.key not in plans]
        plans |= dict(work.computer.unordered(_planned, unplanned))
        points = []
        for done, flask in enumerate(flasks, 1):
            points.append(_point(_Job(flask, seed, seconds), *plans[flask.key], precision, work))
            place.progress(done, len(flasks))
        return points


def _point(job: _Job, plan: Plan, spent: float, precision: float, work: Work[_Repeat]) -> NucleationPoint:
    started, conditions = time.monotonic() - spent, job.flask.conditions
    concentration = concentration_at(job.flask.system, conditions.gmc)
    dimers = job.flask.solution().dimer_rate * conditions.attach_rate * concentration
    point = NucleationPoint(conditions.gse, conditions.gmc, concentration, Estimate(None), plan.reached)
    if not plan.stages:
        return replace(point, rate=Estimate(None, 0.0, dimers * plan.bound), wall_seconds=round(spent, 3))

    def enough(repeats: list[_Repeat]) -> bool:
        found = mean([repeat.chance for repeat in repeats])
        return len(repeats) >= _LEAST_REPEATS and (found.high or math.inf) <= (1 + precision) * (found.value or 0)

    def numbered(index: int) -> _Job:
        return replace(job, stages=plan.stages, index=index)

    saved = [repeat for repeat in work.saved if repeat.flask == job.flask.key]
    repeats = work.repeated(_repeat, numbered, enough, started + job.seconds, saved)
    found = mean([dimers * repeat.chance for repeat in repeats])
    rate = replace(found, value=found.value or None, low=max(0.0, found.low or 0.0), high=found.high or None)
    counts = {"repeats": len(repeats), "stuck": sum(repeat.stuck for repeat in repeats)}
    return replace(
        point, rate=rate, size=plan.stages[-1].size, wall_seconds=round(time.monotonic() - started, 3), **counts
    )


def _stages(text: str) -> tuple[Stage, ...]:
    numbers = list(map(int, text.split()))
    return tuple(map(Stage, numbers[::2], numbers[1::2]))


def _planned(job: _Job, stop: threading.Event | None) -> tuple[str, tuple[Plan, float]]:
    flask, started = job.flask, time.monotonic()
    sampler = Sampler(flask.solution(), flask.conditions, flask.most, run_seed(job.seed, flask.key, "plan"), stop)
    return flask.key, (sampler.plan(flask.most, job.seconds), min(time.monotonic() - started, job.seconds))


def _repeat(job: _Job, stop: threading.Event | None) -> _Repeat:
    flask, seed = job.flask, run_seed(job.seed, job.flask.key, job.index)
    sampler = Sampler(flask.solution(), flask.conditions, job.stages[-1].size, seed, stop)
    chance, stages = sampler.chance(job.stages), " ".join(f"{size} {trials}" for size, trials in job.stages)
    return _Repeat(flask.key, job.index, stages, chance, sampler.stuck)
