"""The one loop of every measurement by independent repeats: plan, repeat, save and pool."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol, TypeVar

from sim.kernel.machine.clock import clock
from sim.sweeps.journal import Settings
from sim.sweeps.workers import Pool
from sim.sweeps.workplace import Piece, Work, Workplace

Plan = TypeVar("Plan")
Pooled = TypeVar("Pooled", covariant=True)
Stop = threading.Event | None

_LEAST_REPEATS = 16


class Task(Protocol[Plan, Piece, Pooled]):
    """One subject under one set of conditions. `plan` and `repeat` run on the workers."""

    @property
    def identity(self) -> str:
        """All that decides its repeats, and so what a saved one must share with it."""

    def own(self, saved: Sequence[Piece], seed: int, computer: Pool) -> list[Piece]:
        """Those of the saved repeats that are its own."""

    def plan(self, seed: int, seconds: float, stop: Stop) -> tuple[Plan, float]:
        """What all its repeats share, and how much of the task's `seconds` that took. An empty plan has no repeats."""

    def plan_of(self, repeat: Piece) -> Plan:
        """The plan that a saved repeat followed."""

    def repeat(self, plan: Plan, seed: int, index: int, stop: Stop) -> Piece:
        """One repeat, as a flat dataclass that can be saved."""

    def is_known(self, plan: Plan, repeats: Sequence[Piece], precision: float) -> bool:
        """Whether these repeats give intervals that are so narrow."""

    def pooled(self, plan: Plan, repeats: Sequence[Piece], seed: int, work: Work[Piece]) -> Pooled:
        """What they come to, as a dataclass whose `wall_seconds` the driver fills in."""


@dataclass(frozen=True)
class Stopping:
    """A task is done once its rates are known to within `precision`, or after `seconds`."""

    precision: float
    seconds: float
    most_repeats: float = math.inf


@dataclass(frozen=True)
class Job:
    """One repeat, as it goes to a worker."""

    task: Task[Any, Any, Any]
    plan: Any
    seed: int
    number: int

    def perform(self, stop: Stop) -> Any:
        return self.task.repeat(self.plan, self.seed, self.number, stop)


def measure(
    tasks: Sequence[Task[Plan, Piece, Pooled]],
    stopping: Stopping,
    settings: Settings,
    line: type[Piece],
    place: Workplace,
) -> list[Pooled]:
    """Each task in turn. Unless time runs out, the result is the same however it is computed or interrupted.

    The `settings` hold the seed, and are saved with the work. Each repeat is saved as a `line`.
    """
    seed, results = settings["seed"], []
    with place.open(settings, line) as work:
        place.progress(0, 100 * len(tasks))
        saved = {task.identity: task.own(work.saved, seed, work.computer) for task in tasks}
        plans = {task.identity: (task.plan_of(own[0]), 0.0) for task in tasks if (own := saved[task.identity])}
        unplanned = [(task, seed, stopping.seconds) for task in tasks if task.identity not in plans]
        plans |= dict(work.computer.unordered(_planned, unplanned))
        for done, task in enumerate(tasks):
            plan, spent = plans[task.identity]
            started, meter = clock() - spent, place.meter(done, len(tasks), stopping.seconds - spent)
            job, enough = partial(Job, task, plan, seed), partial(_enough, task, plan, stopping.precision)
            limits = (started + stopping.seconds, saved[task.identity], stopping.most_repeats, meter)
            found: Any = task.pooled(plan, work.repeated(Job.perform, job, enough, *limits) if plan else [], seed, work)
            results.append(replace(found, wall_seconds=round(clock() - started, 3)))
        place.progress(100 * len(tasks), 100 * len(tasks))
    return results


def _planned(job: tuple[Task[Plan, Any, Any], int, float], stop: Stop) -> tuple[str, tuple[Plan, float]]:
    task, seed, seconds = job
    return task.identity, task.plan(seed, seconds, stop)


def _enough(task: Task[Plan, Piece, Any], plan: Plan, precision: float, repeats: list[Piece]) -> bool:
    return len(repeats) >= _LEAST_REPEATS and task.is_known(plan, repeats, precision)
