"""Many runs over tile sets and values of Gse, resumable, each determined by its own seed."""

from __future__ import annotations

import hashlib
import math
import threading
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import Any

from model import limits
from model.growth.analysis import analyse
from model.growth.placing import canvas_of
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from sim.kernel.machine.clock import clock
from sim.runs.conditions import Conditions
from sim.runs.experiment import Experiment, Run
from sim.runs.goal import falls_short, may_hover
from sim.sweeps.workers import prepared
from sim.sweeps.workplace import Workplace, within

MAX_RUNS = 100_000
_OR_OF_HOPE = " or of hope"
Key = tuple[str, str, float]  # name, scheme and Gse


@dataclass(frozen=True)
class Series:
    """One tile set under each of the conditions of a sweep."""

    system: TileSystem
    conditions: tuple[Conditions, ...]

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.system)

    @cached_property
    def energies(self) -> tuple[float | None, float | None] | None:
        """The file's own Gse and Gmc, if they have a say in what a mismatch is: that is, unless its bonds are plain."""
        system = self.system
        strengths = {glue.strength for glues in system.outer_glues for glue in glues} - {0}
        plain = not system.bonds and min(strengths, default=1) == 1 and not any(s % 1 for s in strengths)
        return None if plain else (system.options.gse, system.options.gmc)

    def counting(self, size: int) -> str:
        """How its runs are counted and ended. It is empty where that is still as in the first releases."""
        canvas = canvas_of(self.system, size)
        target = max(self.conditions[0].target(canvas.size), Conditions.fill * canvas.size)
        parts = ["partners at Gse {} and Gmc {}".format(*self.energies)] if self.energies else []
        if falls_short(reference := analyse(self.system).growth(canvas), target):
            parts.append("to the end of growth" + (_OR_OF_HOPE if may_hover(reference) else ""))
        elif not analyse(self.system).rectilinear:
            parts.append("with the errors that begin at a hole")
        return ", ".join(parts)


def fingerprint(system: TileSystem) -> str:
    """A digest of the tiles, the temperature and the canvas. Saved folders and seeds hold it, so it never changes."""
    tiles = [(t.label, [(c, float(s)) for c, s in t.glues], float(t.concentration)) for t in system.tiles]
    bonds = [(tuple(a), tuple(b), strength) for a, b, strength in system.bonds]
    text = ascii((tiles, system.roles, system.seed, float(system.temperature), bonds, system.scale))
    options = system.options
    if system.doubles or options.shape or options.canvas not in (None, "square"):
        text += ascii((list(map(tuple, system.doubles)), options.shape, options.canvas, options.place))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Sweep:
    """Everything that decides what a run gives. Neither how many runs there are nor the engine is saved with it."""

    series: tuple[Series, ...]
    size: int
    seed: int = 0
    two_stage: bool = False
    engine: str = "fast"
    fixed_gmc: bool = False  # or else the gap is the same at every Gse

    def settings(self) -> dict[str, Any]:
        """As saved in the sweep's folder."""
        data: dict[str, Any] = {"size": self.size, "seed": self.seed, "two_stage": self.two_stage}
        data["tilesets"] = [f"{s.system.name} {s.system.scheme} {s.fingerprint}" for s in self.series]
        for name in asdict(self.series[0].conditions[0]):
            data[name] = [[getattr(conditions, name) for conditions in s.conditions] for s in self.series]
        if all(fission == Conditions.fission for each in data["fission"] for fission in each):
            del data["fission"]
        if any(counting := [series.counting(self.size) for series in self.series]):
            data["counting"] = counting
        return data | ({"fixed_gmc": True} if self.fixed_gmc else {})

    def with_every_gse(self, saved: dict[str, Any], asked: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
        """Each of two settings, taken on to the values of Gse that only the other has."""
        if saved.get("tilesets") != asked["tilesets"] or saved["gse"] == asked["gse"]:
            return saved, asked
        values = [sorted({*own, *other}) for own, other in zip(saved["gse"], asked["gse"], strict=True)]
        slopes = [0 if self.fixed_gmc else series.system.temperature for series in self.series]  # of Gmc against Gse

        def widened(settings: dict[str, Any]) -> dict[str, Any]:
            names = [field.name for field in fields(Conditions) if field.name in settings]
            wide = {n: [own[:1] * len(v) for own, v in zip(settings[n], values, strict=True)] for n in names}
            gmcs = []
            for slope, gses, own, wanted in zip(slopes, settings["gse"], settings["gmc"], values, strict=True):
                gap, known = slope * gses[0] - own[0], dict(zip(gses, own, strict=True))
                gmcs.append([known.get(gse, round(slope * gse - gap, 9)) for gse in wanted])
            return settings | wide | {"gse": values, "gmc": gmcs}

        return widened(saved), widened(asked)


def _outdated(saved: dict[str, Any], asked: dict[str, Any]) -> bool:
    """Whether a release that counted these sets in another way saved this sweep.

    It may have given them other roles or another temperature too, so they are known by name and not by digest.
    """
    before, now = ([str(entry).rpartition(" ")[0] for entry in each.get("tilesets", ())] for each in (saved, asked))
    same = before == now and all(saved.get(key) == asked[key] for key in ("version", "size", "seed", "two_stage"))
    if not same or "counting" not in asked or saved.get("counting") == asked["counting"]:
        return False
    pairs = zip(saved.get("counting", ()), asked["counting"], strict=False)
    return all(old in ("", new, new.removesuffix(_OR_OF_HOPE)) for old, new in pairs)


@dataclass(frozen=True)
class _Job:
    series: Series
    size: int
    two_stage: bool
    conditions: Conditions
    index: int
    seed: int
    engine: str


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
            again, assembly = experiment.run(conditions, run.seed, run.index, engine=run.engine)
            # Another version may have given this seed another run, whose counts would not fit the picture.
            pairs.append((run if (again.time, again.events) == (run.time, run.events) else again, assembly))
        return pairs


def run_seed(*parts: object) -> int:
    """A seed that depends on these values alone, and that a spreadsheet holds exactly."""
    return int.from_bytes(hashlib.sha256(ascii(parts).encode()).digest()[:6])


def run_sweep(
    sweep: Sweep,
    runs: int,
    place: Workplace,
    *,
    until_errors: int | None = None,
    max_runs: int = 1000,
    seconds: float = math.inf,
) -> list[Run]:
    """The runs of a sweep, in order. Those already in its folder are not repeated, and those at its other Gse are kept.

    With `until_errors`, each point gets further rounds of runs until it has that many first errors or
    `max_runs` runs. The rounds depend on the results alone, so the outcome is the same however it is computed.
    After `seconds`, it gives the runs that have ended.
    """
    limits.require_between("the number of runs", runs, 1, MAX_RUNS)
    limits.require_between("the most runs", max_runs, 1, MAX_RUNS)
    limits.require_between("the number of errors", 1 if until_errors is None else until_errors, 1, 10**9)
    points = {(s.system.name, s.system.scheme, c.gse): (s, c) for s in sweep.series for c in s.conditions}
    wanted, until = dict.fromkeys(points, runs), clock() + seconds
    with place.open(sweep.settings(), Run, widen=sweep.with_every_gse, outdated=_outdated) as work:
        done = {(run.name, run.scheme, run.gse, run.index): run for run in work.saved}
        saved = len(done)
        sets = list(dict.fromkeys(key[:2] for key in points))
        others = [run for key, run in done.items() if key[:3] not in points and key[:2] in sets]

        def order(run: Run) -> tuple[int, float, int]:
            return sets.index((run.name, run.scheme)), run.gse, run.index

        while True:
            jobs = list(_missing(sweep, points, wanted, done))
            total = len(done) - saved + len(jobs)
            if jobs:
                place.progress(len(done) - saved, total)
            tasks = ((_perform, job, until - clock()) for job in jobs if clock() < until)
            for run, _ in work.computer.unordered(within, tasks, ahead=seconds == math.inf):
                if run is None:
                    continue
                work.save(run)
                done[run.name, run.scheme, run.gse, run.index] = run
                place.progress(len(done) - saved, total)
            if clock() >= until:
                return sorted(done.values(), key=order)
            errors = {key: sum(done[*key, i].first_errors for i in range(n)) for key, n in wanted.items()}
            more = {key: _next_round(n, errors[key], until_errors or 0, max_runs) for key, n in wanted.items()}
            if more == wanted:
                found = [done[*key, index] for key, count in wanted.items() for index in range(count)] + others
                return sorted(found, key=order)
            wanted = more


def _missing(
    sweep: Sweep, points: dict[Key, tuple[Series, Conditions]], wanted: dict[Key, int], done: dict[Any, Run]
) -> Iterator[_Job]:
    # Every point gets its first run before any gets a second, so that time left is easy to judge.
    for index in range(max(wanted.values())):
        for key, (series, conditions) in points.items():
            if index < wanted[key] and (*key, index) not in done:
                seed = run_seed(sweep.seed, series.fingerprint, float(conditions.gse), index)
                yield _Job(series, sweep.size, sweep.two_stage, conditions, index, seed, sweep.engine)


def _next_round(runs: int, errors: int, enough: int, most: int) -> int:
    if errors >= enough or runs >= most:
        return runs
    return min(most, 2 * runs, math.ceil(runs * enough / max(errors, 0.5)))


def _perform(job: _Job, stop: threading.Event | None) -> Run:
    system = job.series.system
    key = (system.name, system.scheme, job.series.fingerprint, job.series.energies, job.size, job.two_stage)
    experiment = prepared(key, lambda: Experiment(system, job.size, job.two_stage))
    return experiment.run(job.conditions, job.seed, job.index, stop, job.engine)[0]
