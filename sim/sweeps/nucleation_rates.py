"""The rate of spurious nucleation under some conditions, with an interval from independent repeats."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

from model.tiles.system import TileSystem
from sim.kernel.machine.clock import clock
from sim.runs.concentrations import concentration_at
from sim.runs.conditions import Conditions
from sim.runs.nucleation import LEAST_SIZE, MOST_SIZE, Sampler, Solution, Stage
from sim.sweeps.driver import Stop, Stopping, measure
from sim.sweeps.estimate import Estimate, chance, mean
from sim.sweeps.sweep import fingerprint, run_seed
from sim.sweeps.workers import Pool, prepared
from sim.sweeps.workplace import Work, Workplace

Stages = tuple[Stage, ...]

_LEAST_WORTH = 8  # in equal repeats; the mean of fewer is too skewed for Student's interval
_MARKOV = 40  # an estimate without bias is so many times too large at most once in so many
_BOUND_SECONDS = 0.5


@dataclass(frozen=True)
class NucleationPoint:
    """The rate, in mol per litre and second, at which assemblies start with no seed and grow to `size` tiles.

    If none was seen to grow on for sure, the rate has no value, and its `high` bounds that of passing `size`.
    At `critical_tiles` an assembly was as likely to grow on as to melt.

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
    critical_tiles: int | None = None

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self)


@dataclass(frozen=True)
class _Repeat:
    task: str = field(metadata={"key": "flask"})  # its identity
    index: int
    stages: str  # each size and its trials, joined by spaces
    chance: float
    stuck: int
    measures: str = ""  # of the sizes, if they are not all in sites
    grown: str = ""  # the trials that grew at each stage


@dataclass(frozen=True)
class NucleationTask:
    """One set at one Gse, as a `Task`. An assembly has started at `most` tiles, if it is not sure to before."""

    system: TileSystem
    conditions: Conditions
    most: int = MOST_SIZE

    @cached_property
    def digest(self) -> str:
        return fingerprint(self.system)

    @property
    def identity(self) -> str:
        return f"{self.digest} {self.conditions.gse!r} {self.conditions.gmc!r} {self.most}"

    def solution(self) -> Solution:
        return prepared(("solution", self.digest), lambda: Solution(self.system))

    def own(self, saved: Sequence[_Repeat], seed: int, computer: Pool) -> list[_Repeat]:
        return [repeat for repeat in saved if repeat.task == self.identity]

    def plan(self, seed: int, seconds: float, stop: Stop) -> tuple[Stages, float]:
        started = clock()
        return self._sampler(self.most, seed, "plan", stop).plan(max(seconds / 2, _BOUND_SECONDS)), clock() - started

    def plan_of(self, repeat: _Repeat) -> Stages:
        numbers = list(map(int, repeat.stages.split()))
        measures = [map(int, repeat.measures.split())] if repeat.measures else []
        return tuple(map(Stage, numbers[::2], numbers[1::2], *measures))

    def repeat(self, plan: Stages, seed: int, index: int, stop: Stop) -> _Repeat:
        sampler = self._sampler(plan[-1].size, seed, index, stop)
        grown = sampler.grown(plan)
        found = math.prod(count / stage.trials for count, stage in zip(grown, plan, strict=False))
        sizes, measures = " ".join(f"{s.size} {s.trials}" for s in plan), " ".join(str(s.measure) for s in plan)
        return _Repeat(self.identity, index, sizes, found, sampler.stuck, measures, " ".join(map(str, grown)))

    def is_known(self, plan: Stages, repeats: Sequence[_Repeat], precision: float) -> bool:
        found = _chance(repeats)
        return (found.high or math.inf) <= (1 + precision) * (found.value or 0)

    def pooled(self, plan: Stages, repeats: Sequence[_Repeat], seed: int, work: Work[_Repeat]) -> NucleationPoint:
        gse, gmc, found = self.conditions.gse, self.conditions.gmc, _chance(repeats)
        concentration = concentration_at(self.system, gmc)
        dimers = self.solution().dimer_rate * self.conditions.attach_rate * concentration
        size = plan[-1].size if found.value else min(self.most, LEAST_SIZE)
        if found.high is None:
            (high,) = work.computer.unordered(replace(self, most=size).bound, [seed])
            found = replace(found, high=max(high, found.value or 0))
        rate = Estimate(*(each and dimers * each for each in (found.value, found.low, found.high)))
        stuck, critical = sum(repeat.stuck for repeat in repeats), _critical_size(plan, repeats)
        return NucleationPoint(gse, gmc, concentration, rate, size, len(repeats), stuck, 0, critical)

    def bound(self, seed: int, stop: Stop) -> float:
        """Above the chance of a dimer to grow to `most` tiles. A trial that was not decided may have grown."""
        made, grown, undecided = self._sampler(self.most, seed, "bound", stop).directly(_BOUND_SECONDS)
        return chance(grown + undecided, made).high or 1.0

    def _sampler(self, most: int, seed: int, purpose: int | str, stop: Stop) -> Sampler:
        return Sampler(self.solution(), self.conditions, most, run_seed(seed, self.identity, purpose), stop)


def nucleation_rates(
    tasks: Sequence[NucleationTask], precision: float, seconds: float, seed: int, place: Workplace
) -> list[NucleationPoint]:
    """Each until half its 95% interval is within `precision` of its rate, or for about `seconds`."""
    return measure(tasks, Stopping(precision, seconds), {"kind": "nucleate", "seed": seed}, _Repeat, place)


def _chance(repeats: Sequence[_Repeat]) -> Estimate:
    """That of a dimer to grow through all the stages. If a few repeats make up most of it, it has no upper end."""
    chances = [repeat.chance for repeat in repeats]
    if not (total := sum(chances)):
        return Estimate(None, 0.0)
    found = mean(chances)
    least = (found.value or 0) / _MARKOV
    if sum((each / total) ** 2 for each in chances) > 1 / _LEAST_WORTH:
        return Estimate(found.value, least)
    return replace(found, low=max(found.low or 0, least))


def _critical_size(stages: Stages, repeats: Sequence[_Repeat]) -> int | None:
    """Going back from the last stage, the size at which the chance of passing all the later ones falls to a half."""
    counts = [list(map(int, repeat.grown.split())) for repeat in repeats]
    columns = [[count for count in column if count is not None] for column in zip_longest(*counts)]
    if not stages or len(columns) < len(stages) or not any(columns[-1]):
        return None
    sizes, later = [2, *(stage.size for stage in stages)], 1.0
    for at in reversed(range(len(stages))):
        earlier = later * sum(columns[at]) / (len(columns[at]) * stages[at].trials)
        if earlier < 0.5:
            return round(sizes[at] + (sizes[at + 1] - sizes[at]) * (0.5 - earlier) / (later - earlier))
        later = earlier
    return sizes[0]
