"""Independent stretches of growth at each Gse, until the rates are known well enough or time is up."""

from __future__ import annotations

import hashlib
import math
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Generic, NamedTuple, TypeVar

from model.errors import InputError, excerpt
from model.schemes.sheet import Sheet
from model.tiles.temperature import typical_supply
from sim.kernel.machine.clock import clock
from sim.kernel.measuring.front import LEVELS
from sim.runs.conditions import GAP, Conditions
from sim.runs.exchanges import exchange_errors
from sim.runs.seeded_growth import Course, SeededGrowth
from sim.runs.steady_front import StalledError, SteadyFront
from sim.runs.stretches import Geometry, Stretch, StretchRun
from sim.sweeps.defect_rates import defects
from sim.sweeps.driver import Job, Stop, Stopping, measure
from sim.sweeps.front_rates import half_width, interval_share
from sim.sweeps.judgement import course_judgement, judgement
from sim.sweeps.levels import plan
from sim.sweeps.sweep import fingerprint, run_seed
from sim.sweeps.workers import Pool, prepared
from sim.sweeps.workplace import CutShort, Work, Workplace

Subject = TypeVar("Subject", Sheet, Course)
Grown = TypeVar("Grown")

METHODS = ("auto", "direct", "split")
_TRIES = 3  # a front that stalls so often in a row is not steady
_GROWTH = 32  # after so many stretches they get longer,
_MOST_GROWTH, _MOST_SPLIT_GROWTH = 64, 8  # up to so many times


def levels_for(method: str, levels: int, rare: bool) -> int:
    """The levels to split at, or 0. Splitting gains nothing where one slip is enough."""
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}", f"use {', '.join(METHODS)}")
    return levels if method == "split" or (method == "auto" and rare and levels > 1) else 0


@dataclass(frozen=True)
class SavedStretch(Stretch):
    """A stretch with all that is needed to place it, and to go on from it."""

    task: str = field(metadata={"key": "spot"})  # its identity
    index: int
    factors: str  # joined by spaces
    rows: int  # of the first stretch


class StretchPlan(NamedTuple):
    factors: tuple[int, ...]  # into how many copies a run splits at each level
    rows: int  # of the first stretches


@dataclass(frozen=True)
class Stretches:
    """The stretches of one task, in order, and what they cost in this call. There are none if time was too short."""

    stretches: tuple[Stretch, ...]
    factors: tuple[int, ...]
    wall_seconds: float = 0.0


@dataclass(frozen=True)
class RateTask(ABC, Generic[Subject]):
    """One set at one Gse, as a `Task`. It is counted directly if it has no `levels` to split at."""

    subject: Subject
    conditions: Conditions
    levels: int = 0
    engine: str = "fast"
    width: int = 0  # of a sheet's helix
    # Workers keep the front under this name. The digest would not do: two rules can share their tiles.
    token: uuid.UUID = field(default_factory=uuid.uuid4)

    @abstractmethod
    def front(self) -> Geometry:
        """Where its stretches grow."""

    @abstractmethod
    def judgement(self) -> tuple[object, ...]:
        """What counts as an error, as plain data."""

    @abstractmethod
    def is_known(self, plan: StretchPlan, repeats: Sequence[Stretch], precision: float) -> bool: ...

    def is_worth_keeping(self, unfinished: StretchRun, plan: StretchPlan) -> bool:
        """Whether a stretch that was cut short has measured anything."""
        return False

    @cached_property
    def key(self) -> str:
        """What its seeds come from. The first releases saved a stretch under this alone."""
        return f"{fingerprint(self.subject.system)} {self.conditions.gse!r} {self.conditions.gmc!r} {self.levels}"

    @cached_property
    def identity(self) -> str:
        rest = ascii((self.width, float(self.conditions.rate_constant), self.judgement()))
        return f"{self.key} {hashlib.sha256(rest.encode()).hexdigest()[:16]}"

    def own(self, saved: Sequence[SavedStretch], seed: int, computer: Pool) -> list[SavedStretch]:
        """Stretches of the first releases do not say which rule judged them, so a few must come out the same again."""
        own = [line for line in saved if line.task == self.identity]
        doubtful = [line for line in saved if line.task == self.key]
        if not doubtful or len({self.plan_of(line) for line in own + doubtful}) > 1:
            return own
        tried = {line.index: line for line in (doubtful[0], doubtful[-1], max(doubtful, key=lambda line: line.faults))}
        jobs = (Job(replace(self, engine=line.engine), self.plan_of(line), seed, line.index) for line in tried.values())
        again = list(computer.unordered(Job.perform, jobs))
        return own + doubtful if all(_agree(line, tried[line.index]) for line in again) else own

    def plan(self, seed: int, seconds: float, stop: Stop) -> tuple[StretchPlan, float]:
        started, front = clock(), self.front()
        if not self.levels:
            return StretchPlan((), front.direct_rows(self.conditions)), 0.0
        levels = min(self.levels, LEVELS - 1)

        def trial(own_seed: int, stalled: int) -> StretchPlan:
            return StretchPlan(*plan(front, self.conditions, levels, own_seed, self.engine, seconds / 4, stop))

        return _despite_stalls(trial, seed, self.key, "plan"), clock() - started

    def plan_of(self, repeat: SavedStretch) -> StretchPlan:
        return StretchPlan(tuple(map(int, repeat.factors.split())), repeat.rows)

    def repeat(self, plan: StretchPlan, seed: int, index: int, stop: Stop) -> SavedStretch:
        return _despite_stalls(partial(self._grown, plan, index, stop), seed, self.key, index)

    def _grown(self, plan: StretchPlan, index: int, stop: Stop, seed: int, stalled: int) -> SavedStretch:
        rows = plan.rows * min(1 + index // _GROWTH, _MOST_SPLIT_GROWTH if plan.factors else _MOST_GROWTH)
        run = StretchRun(self.front(), self.conditions, rows, seed, plan.factors, self.engine)

        def stretch() -> SavedStretch:
            counts, factors = asdict(replace(run.stretch(), stalled=stalled)), " ".join(map(str, plan.factors))
            return SavedStretch(**counts, task=self.identity, index=index, factors=factors, rows=plan.rows)

        try:
            run.go(math.inf, stop)
        except CancelledError:
            if self.is_worth_keeping(run, plan):
                raise CutShort(stretch()) from None
            raise
        return stretch()

    def pooled(
        self, plan: StretchPlan, repeats: Sequence[SavedStretch], seed: int, work: Work[SavedStretch]
    ) -> Stretches:
        return Stretches(tuple(repeats), plan.factors)


@dataclass(frozen=True)
class SheetTask(RateTask[Sheet]):
    """The steady front of a sheet, on a helix."""

    rule: str = ""  # in words, if the set was made from one

    @cached_property
    def unseen(self) -> tuple[float, float]:
        """The mismatches and the faults per cell that its method cannot see."""
        return exchange_errors(self.subject, self.conditions.gse) if self.levels else (0.0, 0.0)

    def front(self) -> Geometry:
        return prepared(self.token, lambda: SteadyFront(self.subject, self.width))

    def judgement(self) -> tuple[object, ...]:
        return judgement(self.subject, self.rule)

    def is_known(self, plan: StretchPlan, repeats: Sequence[Stretch], precision: float) -> bool:
        return interval_share(repeats, plan.factors, self.unseen) <= precision


@dataclass(frozen=True)
class SeededTask(RateTask[Course]):
    """Growth from a seed, against its error-free assembly."""

    expected: bool = True  # whether it is thought to make any errors, and so worth waiting for

    def front(self) -> Geometry:
        return prepared(self.token, lambda: SeededGrowth(self.subject))

    def judgement(self) -> tuple[object, ...]:
        """Up to the usual gap, the stretches that a release saved still count. Faster ribbons outran its ring."""
        gap = self.conditions.gap(self.subject.system) + max(0, math.log(typical_supply(self.subject.system)))
        return course_judgement(self.subject) + (("fast",) if self.subject.periods and round(gap, 9) > GAP else ())

    def is_known(self, plan: StretchPlan, repeats: Sequence[Stretch], precision: float) -> bool:
        """Neither a yield of nothing nor an unexpected error is waited for."""
        found = defects(repeats, plan.factors, self.subject.per)
        return not self.expected or (found.value is None and found.high is None) or half_width(found) <= precision

    def is_worth_keeping(self, unfinished: StretchRun, plan: StretchPlan) -> bool:
        """It counts what is at risk as it goes. With splitting, the copies under way would be lost."""
        return not plan.factors and bool(unfinished.front["at_risk"])

    def pooled(
        self, plan: StretchPlan, repeats: Sequence[SavedStretch], seed: int, work: Work[SavedStretch]
    ) -> Stretches:
        """If no stretch with splitting was finished in time, a part of a direct one is better than nothing."""
        if not repeats and plan.factors:
            direct = replace(self, levels=0)
            plan, _ = direct.plan(seed, 0, None)
            repeats = work.repeated(Job.perform, partial(Job, direct, plan, seed), lambda _: False, clock(), (), 2)
        return Stretches(tuple(repeats), plan.factors)


def grow_stretches(tasks: Sequence[RateTask[Any]], stopping: Stopping, seed: int, place: Workplace) -> list[Stretches]:
    """The stretches of each task."""
    return measure(tasks, stopping, {"kind": "rate", "seed": seed, "width": tasks[0].width}, SavedStretch, place)


def _despite_stalls(grow: Callable[[int, int], Grown], *seed_parts: object) -> Grown:
    """What grows from the first seed with which the front does not stall. It is also told how many did."""
    seeds = [run_seed(*seed_parts), *(run_seed(*seed_parts, again) for again in range(1, _TRIES))]
    for stalled, seed in enumerate(seeds[:-1]):
        with suppress(StalledError):
            return grow(seed, stalled)
    return grow(seeds[-1], _TRIES - 1)


def _agree(one: Stretch, other: Stretch) -> bool:
    counts = ("cells", "mismatches", "faults", "defects", "holes", "changes", "time")
    return all(math.isclose(getattr(one, name), getattr(other, name)) for name in counts)
