"""Independent stretches of growth at each Gse, until the rates are known well enough or time is up."""

from __future__ import annotations

import hashlib
import math
import threading
import time
import uuid
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

from model.errors import InputError, excerpt
from model.schemes.sheet import Sheet
from sim.kernel.measuring.front import LEVELS
from sim.runs.conditions import Conditions
from sim.runs.exchanges import exchange_errors
from sim.runs.march import Ground, March, Stretch
from sim.runs.seeded_growth import Course, SeededGrowth
from sim.runs.steady_front import SteadyFront
from sim.sweeps.defect_rates import defects
from sim.sweeps.front_rates import half_width, interval_share
from sim.sweeps.judgement import course_judgement, judgement
from sim.sweeps.levels import plan
from sim.sweeps.sweep import fingerprint, run_seed
from sim.sweeps.workers import Pool, prepared
from sim.sweeps.workplace import Work, Workplace

METHODS = ("auto", "direct", "split")
_LEAST_STRETCHES = 16
_GROWTH = 32  # after so many stretches they get longer,
_MOST_GROWTH, _MOST_SPLIT_GROWTH = 64, 8  # up to so many times


def levels_for(method: str, levels: int, rare: bool) -> int:
    """The levels to split at, or 0. Splitting gains nothing where one slip is enough."""
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}", f"use {', '.join(METHODS)}")
    return levels * (method == "split" or (method == "auto" and rare and levels > 1))


@dataclass(frozen=True)
class Spot:
    """One set at one Gse. It is counted directly if it has no `levels` to split at."""

    subject: Sheet | Course
    width: int  # of a sheet's helix
    conditions: Conditions
    levels: int = 0
    engine: str = "fast"
    rule: str = ""  # in words, if the set was made from one
    expected: bool = True  # whether it is thought to make any errors, and so worth waiting for
    # Workers keep the front under this name. The digest would not do: two rules can share their tiles.
    token: uuid.UUID = field(default_factory=uuid.uuid4)

    @cached_property
    def digest(self) -> str:
        return fingerprint(self.subject.system)

    @cached_property
    def unseen(self) -> tuple[float, float]:
        """The mismatches and the faults per cell that its method cannot see."""
        if isinstance(self.subject, Course) or not self.levels:
            return 0.0, 0.0
        return exchange_errors(self.subject, self.conditions.gse)

    @property
    def key(self) -> str:
        """What its seeds come from. The first releases saved a stretch under this alone."""
        return f"{self.digest} {self.conditions.gse!r} {self.conditions.gmc!r} {self.levels}"

    @cached_property
    def identity(self) -> str:
        """All that decides its stretches, and so what a saved one must share with it."""
        subject = self.subject
        judged = course_judgement(subject) if isinstance(subject, Course) else judgement(subject, self.rule)
        rest = ascii((self.width, float(self.conditions.rate_constant), judged))
        return f"{self.key} {hashlib.sha256(rest.encode()).hexdigest()[:16]}"

    def front(self) -> Ground:
        if isinstance(subject := self.subject, Course):
            return prepared(self.token, lambda: SeededGrowth(subject))
        return prepared(self.token, lambda: SteadyFront(subject, self.width))

    def is_known(self, stretches: Sequence[Stretch], factors: Sequence[int], precision: float) -> bool:
        """Whether its intervals are so narrow. Neither a yield of nothing nor an unexpected error is waited for."""
        if isinstance(self.subject, Sheet):
            return interval_share(stretches, factors, self.unseen) <= precision
        found = defects(stretches, factors, self.subject.per)
        return not self.expected or (found.value is None and found.high is None) or half_width(found) <= precision


@dataclass(frozen=True)
class SavedStretch(Stretch):
    """A stretch with all that is needed to place it, and to go on from it."""

    spot: str
    index: int
    factors: str  # joined by spaces
    rows: int  # of the first stretch


@dataclass(frozen=True)
class Surveyed:
    """The stretches of one spot, in order, and what they cost in this call."""

    stretches: tuple[Stretch, ...]
    factors: tuple[int, ...]
    wall_seconds: float


@dataclass(frozen=True)
class Budget:
    """A spot is done once its rates are known to within `precision`, or after `seconds`."""

    precision: float
    seconds: float
    most_stretches: float = math.inf


@dataclass(frozen=True)
class _Job:
    spot: Spot
    seed: int
    index: int = 0
    factors: tuple[int, ...] = ()
    rows: int = 0
    seconds: float = 0


def survey(spots: Sequence[Spot], budget: Budget, seed: int, place: Workplace) -> list[Surveyed]:
    """Survey each spot. Unless time runs out, the result is the same however it is computed or interrupted."""
    with place.open({"kind": "rate", "seed": seed, "width": spots[0].width}, SavedStretch) as work:
        place.progress(0, len(spots))
        saved = [_saved(spot, work.saved, seed, work.computer) for spot in spots]
        plans = {
            spot.token: (_factors(own[0]), own[0].rows, 0.0) for spot, own in zip(spots, saved, strict=True) if own
        }
        unplanned = [_Job(s, seed, seconds=budget.seconds / 4) for s in spots if s.token not in plans]
        plans |= dict(work.computer.unordered(_planned, unplanned))
        results = []
        for done, (spot, own) in enumerate(zip(spots, saved, strict=True), 1):
            results.append(_surveyed(_Job(spot, seed, 0, *plans[spot.token]), own, budget, work))
            place.progress(done, len(spots))
        return results


def _saved(spot: Spot, lines: Sequence[SavedStretch], seed: int, computer: Pool) -> list[SavedStretch]:
    """The saved stretches that are this spot's.

    Those of the first releases do not say which rule judged them. So a few are grown again, and must come out the same.
    """
    identity = spot.identity  # worked out here even if nothing is saved, so that it goes to the workers with the spot
    own = [line for line in lines if line.spot == identity]
    doubtful = [line for line in lines if line.spot == spot.key]
    if not doubtful:
        return own
    tried = {line.index: line for line in (doubtful[0], doubtful[-1], max(doubtful, key=lambda line: line.faults))}
    jobs = (_Job(replace(spot, engine=s.engine), seed, s.index, _factors(s), s.rows) for s in tried.values())
    same_plan = len({(line.factors, line.rows) for line in own + doubtful}) == 1
    if same_plan and all(_agree(again, tried[again.index]) for again in list(computer.unordered(_marched, jobs))):
        return own + doubtful
    return own


def _agree(one: Stretch, other: Stretch) -> bool:
    counts = ("cells", "mismatches", "faults", "bursts", "holes", "changes", "time")
    return all(math.isclose(getattr(one, name), getattr(other, name)) for name in counts)


def _factors(stretch: SavedStretch) -> tuple[int, ...]:
    return tuple(map(int, stretch.factors.split()))


def _surveyed(job: _Job, saved: Sequence[SavedStretch], budget: Budget, work: Work[SavedStretch]) -> Surveyed:
    started = time.monotonic() - job.seconds

    def enough(used: list[SavedStretch]) -> bool:
        return len(used) >= _LEAST_STRETCHES and job.spot.is_known(used, job.factors, budget.precision)

    limits = (started + budget.seconds, saved, budget.most_stretches)
    used = work.repeated(_marched, lambda index: replace(job, index=index), enough, *limits)
    return Surveyed(tuple(used), job.factors, round(time.monotonic() - started, 3))


def _planned(job: _Job, stop: threading.Event | None) -> tuple[uuid.UUID, tuple[tuple[int, ...], int, float]]:
    """The spot's factors, the rows of its first stretches, and the time that it took to find them."""
    spot, started = job.spot, time.monotonic()
    front = spot.front()
    if not spot.levels:
        return spot.token, ((), front.direct_rows(spot.conditions), 0.0)
    seed, levels = run_seed(job.seed, spot.key, "plan"), min(spot.levels, LEVELS - 1)
    factors, rows = plan(front, spot.conditions, levels, seed, spot.engine, job.seconds, stop)
    return spot.token, (factors, rows, min(time.monotonic() - started, job.seconds))


def _marched(job: _Job, stop: threading.Event | None) -> SavedStretch:
    spot, longer = job.spot, min(1 + job.index // _GROWTH, _MOST_SPLIT_GROWTH if job.factors else _MOST_GROWTH)
    seed = run_seed(job.seed, spot.key, job.index)
    march = March(spot.front(), spot.conditions, job.rows * longer, seed, job.factors, spot.engine)
    march.go(math.inf, stop)
    factors = " ".join(map(str, job.factors))
    return SavedStretch(**asdict(march.stretch()), spot=spot.identity, index=job.index, factors=factors, rows=job.rows)
