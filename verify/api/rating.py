"""A set's measured error rates, beside the rates counted from its tiles."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, UnsuitableError, refuse
from model.growth.analysis import analyse
from model.growth.kinds import Finite, Periodic
from model.patterns.rules import Rule
from model.power_law import PowerLaw
from model.schemes import Scheme
from model.schemes.sheet import Sheet, sheet
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from model.tiles.temperature import doubt, typical_supply
from proofs.resilience.counted_rate import CountedRates
from proofs.resilience.counting import counted_rates
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from sim.runs.concentrations import conversion, gmc_for, with_alpha
from sim.runs.conditions import GAP, Conditions, UsualSweep, require_engine, require_number, require_two_of, sweep_at
from sim.runs.steady_front import DEFAULT_WIDTH, MOST_WIDTH
from sim.sweeps.driver import Stopping
from sim.sweeps.front_rates import KINDS, Rate, RatePoint, half_width, law, rate_point, tally
from sim.sweeps.rate_tasks import RateTask, SheetTask, Stretches, grow_stretches, levels_for
from sim.sweeps.workplace import Workplace
from verify.api.auditing import Auditor
from verify.api.calls import FilePath, Progress, UsualTime, quiet, recorded, search_seconds, seconds_left
from verify.api.facet_rates import StraightEdge
from verify.api.folders import require_same_gap, saved_in
from verify.api.following import Asked, rated
from verify.api.seeded_rates import Seeded
from verify.api.simulating import require_seed
from verify.api.sources import SchemeNames, Source, load, made, placed, scheme_names
from verify.results import Result

_SWEEP, _SECONDS = UsualSweep("4.9:7.9:1"), UsualTime(280)
_RARE_SWEEP, _RARE_SECONDS = UsualSweep("4:6:1"), 15  # for a ribbon, a tube or a shape that takes several slips
_RARE = 3e-5  # counted faults per cell, below which splitting is quicker than waiting
_USUAL_LEVELS = 3
_HASTY = 1  # a gap that is larger by so much than the one asked for is worth a warning
_UNCOUNTED = PowerLaw(None, None, "its budget was not asked for")
_FILES = ("rates.csv", "rates.png", "rates.pdf")
_TOO_SLOW = "time ran out before anything could be counted"
_FROM_SEED = "`verify simulate` grows it from its seed"


@recorded
def rate(
    source: Source,
    *,
    scheme: SchemeNames = None,
    tiles: str = "closed",
    gse: str | float | Sequence[float] = _SWEEP,
    gap: float = GAP,
    width: int | None = None,
    precision: float = 0.15,
    max_seconds: float = _SECONDS,
    method: str = "auto",
    engine: str = "fast",
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: FilePath | None = None,
    concentration: str | None = None,
    start: FilePath | None = None,
    facet: bool = False,
    protocol: FilePath | None = None,
    celsius: float | None = None,
    hours: float | str | None = None,
    seeds: str | None = None,
    chemistry: str | None = None,
    alpha: float | None = None,
    progress: Progress = quiet,
) -> Result:
    """Measure a set's corrupting defects, and a sheet's mismatches and faults, and set them beside the counted rates.

    A ribbon or a tube grows on and on, and a finite shape many times over, which gives its yield. The interior of a
    sheet grows as a steady front on a helix of `width` tiles, by default 32. Gmc is temperature x Gse - `gap`. Each
    point goes on until its 95% intervals are within `precision` of its rates, or for `max_seconds`. `method` is
    "direct", "split" for rare errors, or "auto". With `out`, a folder, finished work is saved and not repeated.
    A `concentration` such as "100nM" fixes Gmc. The gap then gives Gse, unless that is given too.
    `start` is a saved assembly to take as the seed. With `facet`, what is measured is how often a row starts on each
    straight edge of a sheet, by default at values of Gse that suit the edge's barrier.
    For a ribbon, a tube or a shape that takes several slips, the defaults are Gse 4:6:1 and 15 seconds.
    With a `protocol` file, or a hold at `celsius` for `hours`, what is measured is the yield at the end.

    >>> point = rate("triangle", scheme="compact", gse=4.9, precision=0.3).rates[0].points[0]
    >>> round(point.faults.predicted, 6), 1 < point.faults.ratio < 4
    (0.000333, True)
    """
    require_number("the precision", precision, 1e-4, 10)
    require_number("the time for a point", max_seconds, 0, 1e9)
    loaded, began = load(source), time.monotonic()
    sets = {name: made(loaded, name, tiles) for name in scheme_names(loaded, scheme)}
    systems = {name: placed(system, None, None, start)[0] for name, system in sets.items()}
    if bench := Asked(protocol, celsius, hours, concentration, seeds, chemistry, alpha):
        unused = {"gse": None if gse is _SWEEP else gse, "gap": None if gap is GAP else gap, "width": width}
        unused |= {"method": method != "auto", "facet": facet}
        others = {**unused, "scheduler": scheduler, "out": out}
        return rated(systems, bench, others, precision, max_seconds, engine, seed, workers, progress)
    refuse({"hours": hours, "seeds": seeds, "chemistry": chemistry}, "without --celsius or --protocol")
    refuse({"alpha": alpha if concentration is None else None}, "without a concentration")
    first = with_alpha(next(iter(systems.values())), alpha)
    gmc = gmc_for(first, concentration, None)
    require_two_of(None if gse is _SWEEP else gse, None if gap is GAP else gap, gmc)
    require_same_gap(out, "rate", gap, gmc)
    sweep = sweep_at(first, gse, gap, gmc)
    actual_gap = gap if gmc is None else round(first.temperature * sweep[0].gse - gmc, 9)
    progress("Counting", 0, 0)
    auditor = Auditor(timeout=search_seconds(DEFAULT_TIMEOUT, max_seconds))
    if facet and (width is not None or method != "auto" or start is not None):
        raise InputError("--facet measures a fixed straight edge, directly", "leave out --width, --method and --start")
    subjects: list[Subject] = []
    for name, system in systems.items():
        if facet:
            subjects += StraightEdge.both(system, name, auditor.timeout)
        else:
            subjects.append(
                _subject(system, system if sets[name] is loaded else loaded, name, width, actual_gap, auditor)
            )
    rare = any(isinstance(each, Seeded) and (each.budget.slips or 0) > 1 for each in subjects)
    if rare and gse is _SWEEP and gmc is None:
        sweep = sweep_at(first, _RARE_SWEEP, gap)
        max_seconds = _RARE_SECONDS if max_seconds is _SECONDS else max_seconds
    usual = gse is _SWEEP and gmc is None
    sweeps = [s.usual_gses if usual and isinstance(s, StraightEdge) else [at.gse for at in sweep] for s in subjects]
    tasks = [
        [each.task(at, method, engine) for at in sweep_at(each.system, own, gap, gmc)]
        for each, own in zip(subjects, sweeps, strict=True)
    ]
    values = sorted(set[float]().union(*sweeps))
    place = Workplace(out, workers, scheduler, partial(progress, "Measuring"), _FILES)
    seconds = seconds_left(max_seconds, time.monotonic() - began, sum(map(len, tasks)))
    rates = measured_rates(subjects, tasks, Stopping(precision, seconds), require_seed(seed), place)
    measured = {(each.scheme, point.gse) for each in rates for point in each.points}
    asked = dict.fromkeys((each.scheme, value) for each, own in zip(subjects, sweeps, strict=True) for value in own)
    missed = [f"{first.name} ({name}), Gse {g:g}: {_TOO_SLOW}" for name, g in asked if (name, g) not in measured]
    told = dict.fromkeys(warning for system in systems.values() for warning in system.warnings)
    settings = {"gse": values, "gap": actual_gap, "precision": precision, "max_seconds": max_seconds, "method": method}
    result = Result(
        "rate",
        rates=rates,
        settings=settings | {"engine": engine, "seed": seed, "tiles": tiles, "gmc": gmc},
        notes=() if gmc is None else (conversion(first, gmc),),
        warnings=(*told, *missed, *rate_warnings(rates, precision), *_fast_growth_warning(first, sweep[-1])),
        left_out=loaded.not_simulated if isinstance(loaded, TileSystem) else (),
    )
    return result if out is None else _saved(result, Path(out))


def _subject(
    system: TileSystem, source: Rule | TileSystem, scheme: str, width: int | None, gap: float, auditor: Auditor
) -> Interior | Seeded:
    """A sheet is measured on a steady front if it has one. Any other set needs a budget."""
    if unclear := doubt(system):
        mend = f"if two ordinary bonds are meant to hold a tile, give --temperature {system.temperature:.9g}"
        raise UnsuitableError(f"for {system.name}, {unclear}", mend)
    analysis = analyse(system)
    narrow = isinstance(analysis.rough_kind, Finite | Periodic)
    if not narrow and auditor.timeout < DEFAULT_TIMEOUT:  # a sheet has twice as many searches
        auditor = replace(auditor, timeout=auditor.timeout / 2)
    case = auditor.grown(system, source)
    # A random band soon calls for a type that an exact set lacks, so that is measured from its seed.
    exact = Scheme.parse(scheme).exact and analysis.rectilinear and analysis.rectilinear.stalls
    if not ((narrow or exact) and case.budget and width is None):
        defects = case.budget.count if case.budget else PowerLaw(None, None, "it has no budget")
        try:
            interior = replace(Interior.of(system, source, scheme, width), defects=defects, timeout=auditor.timeout)
            if interior.width:
                return interior
        except UnsuitableError as error:
            if width is not None:
                raise UnsuitableError(error.cause, "leave out --width" if case.budget else error.mend) from None
    if case.budget is None:
        why = case.why_no_budget or f"audits leave out {', '.join(system.not_audited)}"
        raise UnsuitableError(f"{system.name} ({scheme}) has no steady front, and no budget either: {why}", _FROM_SEED)
    return Seeded.of(case.system, scheme, case.budget, case.drawn.choosers if case.drawn else frozenset(), gap)


@dataclass(frozen=True)
class Interior:
    """The part of a tile set that grows on a helix."""

    system: TileSystem
    scheme: str
    sheet: Sheet
    asked_width: int | None
    rule: str = ""
    defects: PowerLaw = _UNCOUNTED  # its budget
    timeout: float = DEFAULT_TIMEOUT  # for its counts

    @classmethod
    def of(cls, system: TileSystem, source: Rule | TileSystem, scheme: str, width: int | None = None) -> Interior:
        try:
            found = sheet(system, source)
        except UnsuitableError as error:
            cause = f"{system.name} ({scheme}) has no steady front: {error.cause}"
            raise UnsuitableError(cause, error.mend or _FROM_SEED) from None
        rule = source.normal_form if isinstance(source, Rule) else ""
        return cls(system, scheme, found, width, rule)

    @cached_property
    def width(self) -> int:
        """Of a helix round which the set closes."""
        asked = self.asked_width
        try:
            if asked is None:
                return self.sheet.width_from(DEFAULT_WIDTH)
            self.sheet.period(limits.require_between("the width", asked, 2, MOST_WIDTH))
        except UnsuitableError as error:
            mend = _FROM_SEED if asked is None else "leave out --width, and one that suits the set is sought"
            cause = f"{self.system.name} ({self.scheme}) has no steady front: {error.cause}"
            raise UnsuitableError(cause, mend) from None
        return asked

    @cached_property
    def counts(self) -> tuple[PowerLaw, PowerLaw]:
        """Of mismatches and of faults."""
        return counts_of(counted_rates(self.sheet, Deadline(self.timeout)), self.system)

    def task(self, conditions: Conditions, method: str = "auto", engine: str = "fast") -> SheetTask:
        """How to measure it at one Gse. The counted rate chooses the method and the levels, and nothing else."""
        faults = self.counts[1]
        rare = (faults.at(conditions.gse) or 0) < _RARE and not faults.reason.startswith("all cells are alike")
        levels = levels_for(method, math.ceil(faults.order or _USUAL_LEVELS), rare)
        return SheetTask(self.sheet, conditions, levels, require_engine(engine), self.width, rule=self.rule)

    def rate(self, tasks: Sequence[SheetTask], found: Sequence[Stretches]) -> Rate:
        """What the stretches of its tasks come to."""
        points = tuple(map(self._point, tasks, found))
        mismatches, faults = (
            law(count, [tally(f.stretches, kind, f.factors) for f in found], points, kind)
            for kind, count in zip(KINDS, self.counts, strict=True)
        )
        sizes = (self.sheet.scale, len(self.system.tiles))
        defects = law(self.defects, [tally(f.stretches, "bursts", f.factors) for f in found], points, "defects")
        grown = f"a steady front of width {self.width}"
        return Rate(self.system.name, self.scheme, self.width, mismatches, faults, points, *sizes, defects, grown=grown)

    def _point(self, task: SheetTask, found: Stretches) -> RatePoint:
        energies, cells = (task.conditions.gse, task.conditions.gmc), self.width // self.sheet.scale
        counts = (self.counts, task.unseen, self.defects, self.sheet.scale)
        return rate_point(found.stretches, found.factors, energies, *counts, cells, found.wall_seconds)


def counts_of(rates: CountedRates, system: TileSystem) -> tuple[PowerLaw, PowerLaw]:
    """Of mismatches and of faults."""
    unit = system.strengths.unit / UNITS  # a rate that could not be counted has none of its own
    return rates.mismatches.count._replace(unit=unit), rates.faults.count._replace(unit=unit)


Subject = Interior | Seeded | StraightEdge


def measured_rates(
    subjects: Sequence[Subject],
    tasks: Sequence[Sequence[RateTask[Any]]],
    stopping: Stopping,
    seed: int,
    place: Workplace,
) -> tuple[Rate, ...]:
    """Each set with its own tasks. A task or a set of which nothing was counted in time is left out."""
    found, rates = iter(grow_stretches([task for own in tasks for task in own], stopping, seed, place)), []
    for subject, own in zip(subjects, tasks, strict=True):
        if counted := [(task, each) for task, each in zip(own, found, strict=False) if each.stretches]:
            rates.append(subject.rate(*zip(*counted, strict=True)))
    if not rates:
        raise UnsuitableError(_TOO_SLOW, "raise --max-seconds, or give a larger --gap, at which it grows faster")
    return tuple(rates)


def rate_warnings(rates: Sequence[Rate], precision: float = math.inf) -> list[str]:
    """What a reader of these rates must know."""
    found = []
    for each in rates:
        sheet = each.width is not None
        chief = [(point, getattr(point, each.chief)) for point in each.points if sheet or each.proven_order is not None]
        rough = [point for point, one in chief if half_width(one, one.unseen) > precision and (one.value or one.high)]
        troubles = {
            "the pattern dies out to a constant on the helix, so the rates are those of that constant": [
                point for point in each.points if point.died_out
            ],
            "over 5% of the sites are holes, beside which no error is counted": [
                point for point in each.points if sheet and point.holes > 0.05 * each.scale**2
            ],
            "over 5% of the sites were still empty when growth stopped; a larger --gap fills them": [
                point for point in each.points if not sheet and point.holes > 0.05
            ],
            "errors are so common that they merge, so these points are left out of the fit": [
                point for point in each.points if point.merged
            ],
            "time ran out before the precision was reached; raise --max-seconds": rough,
            **{
                f"its {kind} are a lower bound, for splitting does not see tiles that are exchanged behind the front": [
                    point for point in each.points if getattr(point, kind).partial
                ]
                for kind in KINDS
            },
        }
        for trouble, points in troubles.items():
            if points:
                found.append(f"{each.name} ({each.scheme}), Gse {', '.join(f'{p.gse:g}' for p in points)}: {trouble}")
    return found


def _fast_growth_warning(system: TileSystem, conditions: Conditions) -> list[str]:
    """The gap is that of the weakest bonds that hold, at a concentration of 1. Most tiles may have a far larger one."""
    plenty = math.log(typical_supply(system))
    beyond = (system.strengths.threshold / UNITS - system.temperature) * conditions.gse + plenty
    gap = system.temperature * conditions.gse - conditions.gmc + beyond
    if beyond <= _HASTY:
        return []
    text = f"{system.name}, Gse {conditions.gse:g}: its usual bonds and concentrations make it grow as at a gap of"
    return [f"{text} {gap:.2g}, and the count, which is for slow growth, can be far too low"]


def _saved(result: Result, folder: Path) -> Result:
    from verify.draw.rate_plot import rate_file

    return saved_in(result, folder, {name: rate_file(result.rates, Path(name).suffix) for name in _FILES})
