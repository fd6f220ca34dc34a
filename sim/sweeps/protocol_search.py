"""The search for a protocol: holds below the melting point, and then quenches and ramps round the best of them.

Candidates are sifted on few assemblies, and the best of each kind compared on many. The yield of the choice comes from
fresh ones, so that a lucky draw does not flatter it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from model.errors import UnsuitableError
from model.protocols import Step
from model.tiles.temperature import typical_supply
from sim.kernel.machine.clock import clock
from sim.sweeps.estimate import Estimate
from sim.sweeps.spurious import NEGLIGIBLE, Spurious
from sim.sweeps.sweep import run_seed
from sim.sweeps.workers import Pool
from sim.sweeps.workplace import GRACE
from sim.sweeps.yields import Bench, YieldCurve, courses

HOLD, QUENCH, RAMP = KINDS = ("hold", "hold and quench", "ramp")
# Degrees below the melting point, in the order in which a search that is short of time tries them.
_HOLDS = (2, 6, 12, 20, 1, 4, 9, 16, 24, 3, 0.5, 1.5, 2.5, 5, 7.5, 14, 18, 22, 27, 30, 0, -1)
_NUCLEATION = (20, 13, 10, 8, 6, 4, 2, 1)
_SIFTED, _CHOSEN, _CONFIRMED = 32, 256, 1024  # assemblies
_FINALISTS = 3
_MOST_PENALTY = 0.5  # beyond so many spurious assemblies for a seed, only the yield tells two protocols apart
_WORTH = 0.02  # of yield, by which a protocol must beat a simpler one
_ROOM = 20  # °C

Steps = tuple[Step, ...]


class Trial(NamedTuple):
    """What a protocol gave."""

    kind: str
    steps: Steps
    course: YieldCurve
    spurious: Estimate

    @property
    def score(self) -> float:
        """The yield, less a share of it that is the spurious assemblies for each seed."""
        return _score(self.course.share(), self.spurious)


class Found(NamedTuple):
    """The choice, the best of each kind, the choice 1 °C colder and warmer, and each hold of the full time."""

    best: Trial
    kinds: tuple[Trial, ...]
    off: tuple[YieldCurve | None, YieldCurve | None]
    holds: tuple[Trial, ...]
    melting: float  # °C
    cut_short: bool
    confirmed: bool  # whether the yield of the choice is from fresh assemblies


def melting_point(bench: Bench) -> float:
    """The °C above which a tile on two bonds falls off faster than a usual type attaches."""
    system = bench.wanted.system
    gmc = bench.chemistry.gmc(bench.concentration) - math.log(typical_supply(system))
    return bench.chemistry.celsius(max(gmc, 0.02) / system.temperature * bench.unit)


@dataclass
class ProtocolSearch:
    """For a protocol of at most `hours`, in about `seconds`."""

    bench: Bench
    hours: float
    spurious: Spurious
    seconds: float
    seed: int
    computer: Pool
    progress: Callable[[str], None]

    def __post_init__(self) -> None:
        self.began, self.melting, self.cut_short = clock(), melting_point(self.bench), False

    def best(self) -> Found:
        """Of all three kinds."""
        holds = self.holds(0.62)
        warm, cold = (_celsius(max(part, key=lambda trial: trial.score)) for part in (holds, holds[::-1]))
        finalists = _leading([self._shortened(hold) for hold in holds], holds)
        cooled = dict(self._cooled(warm, cold))
        others = self._tried("Trying quenches and ramps", cooled, _SIFTED, 0.7) if self._has_time() else []
        for kind in (QUENCH, RAMP):
            finalists += sorted((each for each in others if each.kind == kind), key=lambda t: -t.score)[:_FINALISTS]
        finals = self._again("Choosing", finalists, _CHOSEN, 0.78)
        leaders = [_simplest(own, 0.005) for kind in KINDS if (own := [t for t in finals if t.kind == kind])]
        leaders = self._again("Comparing", leaders, _CONFIRMED, 0.88)
        chosen = _simplest(leaders, _WORTH)
        self._measure_at(chosen)
        kinds = {chosen.steps: chosen.kind}
        protocol = self.bench.protocol(chosen.steps)
        beside = [protocol.warmer(degrees).steps for degrees in (-1, 1)]
        fresh = {t.steps: t for t in self._tried("Confirming", kinds | dict.fromkeys(beside, ""), _CONFIRMED, 1)}
        colder, warmer = (fresh[steps].course if steps in fresh else None for steps in beside)
        best, rivals = fresh.get(chosen.steps, chosen), tuple(fresh.get(each.steps, each) for each in leaders)
        return Found(best, rivals, (colder, warmer), tuple(holds), self.melting, self.cut_short, best is not chosen)

    def holds(self, share: float, assemblies: int = 2 * _SIFTED) -> list[Trial]:
        """Each for the full time, the warmest first, by when this share of the time is gone."""
        self._measure_nucleation(share / 2)
        candidates = {self._hold(self.melting - below): HOLD for below in _HOLDS}
        if not (found := self._tried("Trying holds", candidates, assemblies, share)):
            cause = "time ran out before a protocol could be followed to its end"
            raise UnsuitableError(cause, "raise --max-seconds, or give fewer --hours or a smaller --size")
        return sorted(found, key=_celsius, reverse=True)

    def _hold(self, celsius: float) -> Steps:
        return (Step(self.hours, _settable(celsius), _settable(celsius)),)

    def _measure_nucleation(self, share: float) -> None:
        """From cold to warm, until it is too rare to matter or to measure."""
        self.progress("Measuring nucleation")
        for celsius in dict.fromkeys(_settable(self.melting - below) for below in _NUCLEATION):
            if (self.spurious.during(self._hold(celsius)).high or 0) > NEGLIGIBLE and clock() < self._at(share):
                self.spurious.measure(celsius, self.seconds / 6)

    def _measure_at(self, trial: Trial) -> None:
        """At the very temperature of a hold, or at the end of a ramp, if it may matter there."""
        if (self.spurious.during(trial.steps).high or 0) > NEGLIGIBLE and clock() < self._at(0.75):
            self.spurious.measure(trial.steps[0].last, self.seconds / 15)

    def _shortened(self, hold: Trial) -> Trial:
        """A hold that ends early, if that is clearly better."""
        course, celsius, best = hold.course, _celsius(hold), hold
        for mark in range(len(course.hours) - 2, 0, -1):
            steps = (Step(float(f"{course.hours[mark]:.3g}"), celsius, celsius),)
            part = YieldCurve(
                course.hours[: mark + 1], course.assemblies, course.tiles[: mark + 1], course.whole[: mark + 1]
            )
            shorter = Trial(HOLD, steps, part, self.spurious.during(steps))
            if shorter.score > best.score + _WORTH:
                best = shorter
        return best

    def _cooled(self, warm: float, cold: float) -> Iterator[tuple[Steps, str]]:
        """Round the warmest and the coldest of the best holds."""
        brief, middle = float(f"{self.hours / 24:.2g}"), _settable((warm + cold) / 2)
        for above in (0, 1, 2, 4):
            start = _settable(min(middle + above, self.melting))
            for end in dict.fromkeys(map(_settable, (middle - 3, middle - 8, min(_ROOM, middle - 14)))):
                if end < start:
                    yield (Step(round(self.hours - brief, 9), start, start), Step(brief, start, end)), QUENCH
            for end in dict.fromkeys(_settable(middle - below) for below in (1, 3, 6, 12)):
                if end < start:
                    yield (Step(self.hours, start, end),), RAMP

    def _again(self, stage: str, trials: list[Trial], assemblies: int, share: float) -> list[Trial]:
        kinds = {each.steps: each.kind for each in trials}
        return (self._tried(stage, kinds, assemblies, share) or trials) if self._has_time() else trials

    def _has_time(self) -> bool:
        """For a stage that the search can do without."""
        late = clock() > self._at(0.9)
        self.cut_short |= late
        return not late

    def _at(self, share: float) -> float:
        return self.began + share * self.seconds

    def _tried(self, stage: str, kinds: dict[Steps, str], assemblies: int, share: float) -> list[Trial]:
        self.progress(stage)
        until = max(self._at(share), clock() + max(self.seconds / 10, GRACE))  # even if an earlier stage overran
        found = courses(self.bench, list(kinds), assemblies, run_seed(self.seed, stage), self.computer, until)
        self.cut_short |= None in found
        return [
            Trial(kind, steps, course, self.spurious.during(steps))
            for (steps, kind), course in zip(kinds.items(), found, strict=True)
            if course
        ]


def _score(share: float, spurious: Estimate) -> float:
    """Where next to nothing is whole, few spurious assemblies are no merit."""
    count = spurious.high if spurious.value is None else spurious.value
    return share * (1 - min(count or 0, _MOST_PENALTY))


def _celsius(trial: Trial) -> float:
    return trial.steps[0].first


def _settable(celsius: float) -> float:
    """To half a degree, and so that a degree more or less is still liquid water."""
    return min(max(round(2 * celsius) / 2, 1.0), 99.0)


def _leading(trials: Sequence[Trial], holds: Sequence[Trial]) -> list[Trial]:
    """Of equal holds, those come first that a thermostat's error harms least, and then those that grew most."""

    def merit(trial: Trial) -> tuple[float, float]:
        near = [hold.score for hold in holds if abs(_celsius(hold) - _celsius(trial)) <= 1.5]
        return trial.score + 0.1 * min(near), trial.course.tiles[-1] / trial.course.assemblies

    return sorted(trials, key=merit, reverse=True)[:_FINALISTS]


def _simplest(trials: Sequence[Trial], margin: float) -> Trial:
    """The first that is within a margin of the best."""
    best = max(trial.score for trial in trials)
    return next(trial for trial in trials if trial.score >= best - margin)
