"""Many runs over tile sets and values of Gse, resumable, each determined by its own seed."""

from __future__ import annotations

import hashlib
import math
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from model import limits
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from sim.runs.conditions import Conditions
from sim.runs.experiment import Experiment, Run
from sim.sweeps.journal import Journal
from sim.sweeps.workers import pool

MAX_RUNS = 100_000
Key = tuple[str, str, float]  # name, scheme and Gse
Progress = Callable[[int, int], None]  # runs done in this call, and runs known to be needed


@dataclass(frozen=True)
class Series:
    """One tile set under each of the conditions of a sweep."""

    system: TileSystem
    conditions: tuple[Conditions, ...]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything about the tile set that a run depends on."""
        system = self.system
        tiles = [(t.label, [(c, float(s)) for c, s in t.glues], float(t.concentration)) for t in system.tiles]
        bonds = [(tuple(a), tuple(b), strength) for a, b, strength in system.bonds]
        text = ascii((tiles, system.roles, system.seed, float(system.temperature), bonds, system.scale))
        return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Sweep:
    """Everything that decides what a run gives. How many runs there are is not part of it."""

    series: tuple[Series, ...]
    size: int
    seed: int = 0
    two_stage: bool = False

    def settings(self) -> dict[str, Any]:
        """As saved in the sweep's folder."""
        data: dict[str, Any] = {"size": self.size, "seed": self.seed, "two_stage": self.two_stage}
        data["tilesets"] = [f"{s.system.name} {s.system.scheme} {s.fingerprint}" for s in self.series]
        for name in asdict(self.series[0].conditions[0]):
            data[name] = [[getattr(conditions, name) for conditions in s.conditions] for s in self.series]
        return data


@dataclass(frozen=True)
class _Job:
    series: Series
    size: int
    two_stage: bool
    conditions: Conditions
    index: int
    seed: int


class Regrown(Sequence[tuple[Run, Assembly]]):
    """Each set's first run at the middle Gse. A sweep keeps no assemblies, so it is repeated when looked at."""

    def __init__(self, sweep: Sweep, runs: Sequence[Run]) -> None:
        self._sweep, self._runs = sweep, runs

    def __len__(self) -> int:
        return len(self._sweep.series)

    def __getitem__(self, index: Any) -> Any:
        return self._pairs[index]

    @cached_property
    def _pairs(self) -> list[tuple[Run, Assembly]]:
        pairs = []
        for series in self._sweep.series:
            system, conditions = series.system, series.conditions[len(series.conditions) // 2]
            key = (system.name, system.scheme, conditions.gse)
            run = next(run for run in self._runs if (run.name, run.scheme, run.gse) == key)
            experiment = Experiment(system, self._sweep.size, self._sweep.two_stage)
            pairs.append((run, experiment.run(conditions, run.seed)[1]))
        return pairs


def run_seed(*parts: object) -> int:
    """A seed that depends on these values alone, and that a spreadsheet holds exactly."""
    return int.from_bytes(hashlib.sha256(ascii(parts).encode()).digest()[:6])


def run_sweep(
    sweep: Sweep,
    runs: int,
    *,
    folder: str | os.PathLike[str] | None = None,
    until_errors: int | None = None,
    max_runs: int = 1000,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> list[Run]:
    """The runs of a sweep, in order. Those already in `folder` are not repeated.

    With `until_errors`, each point gets further rounds of runs until it has that many first errors or
    `max_runs` runs. The rounds depend on the results alone, so the outcome is the same however it is computed.
    """
    limits.require_between("the number of runs", runs, 1, MAX_RUNS)
    limits.require_between("the most runs", max_runs, 1, MAX_RUNS)
    limits.require_between("the number of errors", 1 if until_errors is None else until_errors, 1, 10**9)
    points = {(s.system.name, s.system.scheme, c.gse): (s, c) for s in sweep.series for c in s.conditions}
    wanted = dict.fromkeys(points, runs)
    with ExitStack() as stack:
        computer = stack.enter_context(pool(workers, scheduler))
        journal = None if folder is None else stack.enter_context(Journal(folder, sweep.settings()))
        done = {(run.name, run.scheme, run.gse, run.index): run for run in (journal.runs if journal else ())}
        saved = len(done)
        while True:
            jobs = list(_missing(sweep, points, wanted, done))
            total = len(done) - saved + len(jobs)
            if progress and jobs:
                progress(len(done) - saved, total)
            for run in computer.unordered(_perform, jobs):
                if journal:
                    journal.add(run)
                done[run.name, run.scheme, run.gse, run.index] = run
                if progress:
                    progress(len(done) - saved, total)
            errors = {key: sum(done[*key, i].first_errors for i in range(n)) for key, n in wanted.items()}
            more = {key: _next_round(n, errors[key], until_errors or 0, max_runs) for key, n in wanted.items()}
            if more == wanted:
                return [done[*key, index] for key, count in wanted.items() for index in range(count)]
            wanted = more


def _missing(
    sweep: Sweep, points: dict[Key, tuple[Series, Conditions]], wanted: dict[Key, int], done: dict[Any, Run]
) -> Iterator[_Job]:
    # Every point gets its first run before any gets a second, so that time left is easy to judge.
    for index in range(max(wanted.values())):
        for key, (series, conditions) in points.items():
            if index < wanted[key] and (*key, index) not in done:
                seed = run_seed(sweep.seed, series.fingerprint, float(conditions.gse), index)
                yield _Job(series, sweep.size, sweep.two_stage, conditions, index, seed)


def _next_round(runs: int, errors: int, enough: int, most: int) -> int:
    if errors >= enough or runs >= most:
        return runs
    return min(most, 2 * runs, math.ceil(runs * enough / max(errors, 0.5)))


_experiments: dict[tuple[object, ...], Experiment] = {}
_preparing = threading.Lock()


def _perform(job: _Job, stop: threading.Event | None) -> Run:
    system = job.series.system
    key = (system.name, system.scheme, job.series.fingerprint, job.size, job.two_stage)
    with _preparing:  # a worker keeps its last few experiments, since each takes a whole error-free growth
        experiment = _experiments.pop(key, None) or Experiment(system, job.size, job.two_stage)
        _experiments[key] = experiment
        if len(_experiments) > 16:
            del _experiments[next(iter(_experiments))]
    return experiment.run(job.conditions, job.seed, job.index, stop)[0]
