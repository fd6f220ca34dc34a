"""Independent stretches of steady front at each Gse, until the rates are known well enough or time is up."""

from __future__ import annotations

import itertools
import math
import os
import threading
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property

from model.schemes.sheet import Sheet
from sim.kernel.helix import LEVELS
from sim.runs.conditions import Conditions
from sim.runs.exchanges import exchange_errors
from sim.runs.steady_front import March, SteadyFront, Stretch
from sim.sweeps.front_rates import interval_share
from sim.sweeps.journal import Journal
from sim.sweeps.levels import plan
from sim.sweeps.sweep import fingerprint, run_seed
from sim.sweeps.workers import Pool, pool, prepared

_LEAST_STRETCHES = 16
_DIRECT_SITES = 16_000  # in each of the first stretches
_GROWTH = 32  # after so many stretches they get longer,
_MOST_GROWTH, _MOST_SPLIT_GROWTH = 64, 8  # up to so many times


@dataclass(frozen=True)
class Spot:
    """One set at one Gse. It is counted directly if it has no `levels` to split at."""

    sheet: Sheet
    width: int
    conditions: Conditions
    levels: int = 0
    engine: str = "fast"
    # Workers keep the front under this name. The digest would not do: two rules can share their tiles.
    token: uuid.UUID = field(default_factory=uuid.uuid4)

    @cached_property
    def digest(self) -> str:
        return fingerprint(self.sheet.system)

    @cached_property
    def unseen(self) -> tuple[float, float]:
        """The mismatches and the faults per cell that its method cannot see."""
        return exchange_errors(self.sheet, self.conditions.gse) if self.levels else (0.0, 0.0)

    @property
    def key(self) -> str:
        """What a saved stretch must share with it."""
        return f"{self.digest} {self.conditions.gse!r} {self.conditions.gmc!r} {self.levels}"

    def front(self) -> SteadyFront:
        return prepared(self.token, lambda: SteadyFront(self.sheet, self.width))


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
    """A spot is done once both its rates are known to within `precision`, or after `seconds`."""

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


def survey(
    spots: Sequence[Spot],
    budget: Budget,
    seed: int,
    *,
    folder: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Surveyed]:
    """Survey each spot. Unless time runs out, the result is the same however it is computed or interrupted."""
    with ExitStack() as stack:
        computer = stack.enter_context(pool(workers, scheduler))
        settings = {"kind": "rate", "seed": seed, "width": spots[0].width}
        journal = None if folder is None else stack.enter_context(Journal(folder, settings, SavedStretch))
        progress(0, len(spots))
        jobs = {}
        for saved in journal.runs if journal else ():
            jobs[saved.spot] = (tuple(map(int, saved.factors.split())), saved.rows, 0.0)
        unplanned = [_Job(s, seed, seconds=budget.seconds / 4) for s in spots if s.key not in jobs]
        jobs |= dict(computer.unordered(_planned, unplanned))
        results = []
        for done, spot in enumerate(spots, 1):
            factors, rows, seconds = jobs[spot.key]
            results.append(_surveyed(_Job(spot, seed, 0, factors, rows, seconds), budget, computer, journal))
            progress(done, len(spots))
        return results


def _surveyed(job: _Job, budget: Budget, computer: Pool, journal: Journal[SavedStretch] | None) -> Surveyed:
    started = time.monotonic() - job.seconds
    known = {saved.index: saved for saved in (journal.runs if journal else ()) if saved.spot == job.spot.key}
    used: list[Stretch] = []

    def enough() -> bool:
        """Take the known stretches in order, as far as they are needed."""
        while len(used) < budget.most_stretches:
            if len(used) >= _LEAST_STRETCHES and interval_share(used, job.factors, job.spot.unseen) <= budget.precision:
                break
            if len(used) not in known:
                return False
            used.append(known[len(used)])
        return True

    def missing() -> Iterator[_Job]:
        for index in (index for index in itertools.count() if index not in known):
            if (
                enough()
                or index >= budget.most_stretches
                or (index > 1 and time.monotonic() - started > budget.seconds)
            ):
                return
            yield replace(job, index=index)

    for stretch in computer.unordered(_marched, missing(), ahead=False):
        known[stretch.index] = stretch
        if journal:
            journal.add(stretch)
    enough()
    return Surveyed(tuple(used), job.factors, round(time.monotonic() - started, 3))


def _planned(job: _Job, stop: threading.Event | None) -> tuple[str, tuple[tuple[int, ...], int, float]]:
    """The spot's factors, the rows of its first stretches, and the time that it took to find them."""
    spot, started = job.spot, time.monotonic()
    front = spot.front()
    if not spot.levels:
        rows = max(_DIRECT_SITES // spot.width // spot.sheet.scale, 8 * front.rows_deep(spot.conditions))
        return spot.key, ((), rows, 0.0)
    seed, levels = run_seed(job.seed, spot.key, "plan"), min(spot.levels, LEVELS - 1)
    factors, rows = plan(front, spot.conditions, levels, seed, spot.engine, job.seconds, stop)
    return spot.key, (factors, rows, min(time.monotonic() - started, job.seconds))


def _marched(job: _Job, stop: threading.Event | None) -> SavedStretch:
    spot, longer = job.spot, min(1 + job.index // _GROWTH, _MOST_SPLIT_GROWTH if job.factors else _MOST_GROWTH)
    seed = run_seed(job.seed, spot.key, job.index)
    march = March(spot.front(), spot.conditions, job.rows * longer, seed, job.factors, spot.engine)
    march.go(math.inf, stop)
    factors = " ".join(map(str, job.factors))
    return SavedStretch(**asdict(march.stretch()), spot=spot.key, index=job.index, factors=factors, rows=job.rows)
