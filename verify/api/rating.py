"""A set's measured error rates, beside the rates counted from its tiles."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from model import limits, schemes
from model.errors import UnsuitableError
from model.patterns.rules import Rule
from model.schemes.sheet import Sheet, sheet
from model.tiles.analysis import analyse
from model.tiles.repeats import Repeat
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from model.tiles.temperature import doubt, typical_supply
from proofs.resilience.counting import counted_rates
from sim.runs.concentrations import conversion, gmc_for
from sim.runs.conditions import GAP, Conditions, UsualSweep, require_engine, require_number, sweep_at
from sim.runs.steady_front import DEFAULT_WIDTH, MOST_WIDTH
from sim.sweeps.front_rates import KINDS, Count, Rate, RatePoint, half_width, law, rate_point, tally
from sim.sweeps.front_survey import Budget, Spot, Surveyed, levels_for, survey
from sim.sweeps.workplace import Workplace
from verify.api.auditing import Auditor
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.seeded_rates import Seeded, count_of
from verify.api.simulating import require_seed
from verify.api.sources import SchemeNames, Source, load, scheme_names, warnings_of
from verify.api.writing import saved_in
from verify.results import Result


class _UsualTime(int):
    """The default time for a point, as against one that the caller gave."""


_SWEEP, _SECONDS = UsualSweep("4.9:7.9:1"), _UsualTime(280)
_RARE_SWEEP, _RARE_SECONDS = UsualSweep("4:6:1"), 15  # for a ribbon, a tube or a shape that takes several slips
_RARE = 3e-5  # counted faults per cell, below which splitting is quicker than waiting
_USUAL_LEVELS = 3
_HASTY = 1  # a gap that is larger by so much than the one asked for is worth a warning
_UNCOUNTED = Count(None, None, "its budget was not asked for")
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
    progress: Progress = quiet,
) -> Result:
    """Measure a set's corrupting defects, and a sheet's mismatches and faults, and set them beside the counted rates.

    A ribbon or a tube grows on and on, and a finite shape many times over, which gives its yield. The interior of a
    sheet grows as a steady front on a helix of `width` tiles, by default 32. Gmc is temperature x Gse - `gap`. Each
    point goes on until its 95% intervals are within `precision` of its rates, or for `max_seconds`. `method` is
    "direct", "split" for rare errors, or "auto". With `out`, a folder, finished work is saved and not repeated.
    A `concentration` such as "100nM" fixes Gmc. The gap then gives Gse, unless that is given too.
    For a ribbon, a tube or a shape that takes several slips, the defaults are Gse 4:6:1 and 15 seconds.

    >>> point = rate("triangle", scheme="compact", gse=4.9, precision=0.3).rates[0].points[0]
    >>> round(point.faults.predicted, 6), 1 < point.faults.ratio < 4
    (0.000333, True)
    """
    require_number("the precision", precision, 1e-4, 10)
    require_number("the time for a point", max_seconds, 0, 1e9)
    loaded = load(source)
    made = {name: schemes.apply(loaded, name, tiles) for name in scheme_names(loaded, scheme)}
    first = next(iter(made.values()))
    gmc = gmc_for(first, concentration, None)
    sweep = sweep_at(first, gse, gap, gmc)
    actual_gap = gap if gmc is None else round(first.temperature * sweep[0].gse - gmc, 9)
    progress("Counting", 0, 0)
    subjects = [_subject(system, loaded, name, width, actual_gap) for name, system in made.items()]
    rare = any(isinstance(each, Seeded) and (each.budget.slips or 0) > 1 for each in subjects)
    if rare and gse is _SWEEP and gmc is None:
        sweep = sweep_at(first, _RARE_SWEEP, gap)
        max_seconds = _RARE_SECONDS if max_seconds is _SECONDS else max_seconds
    values = [each.gse for each in sweep]
    spots = [[each.spot(at, method, engine) for at in sweep_at(each.system, values, gap, gmc)] for each in subjects]
    place = Workplace(out, workers, scheduler, partial(progress, "Measuring"))
    rates = measured_rates(subjects, spots, Budget(precision, max_seconds), require_seed(seed), place)
    settings = {"gse": values, "gap": actual_gap, "precision": precision, "max_seconds": max_seconds, "method": method}
    result = Result(
        "rate",
        rates=rates,
        settings=settings | {"engine": engine, "seed": seed, "tiles": tiles, "gmc": gmc},
        notes=() if gmc is None else (conversion(first, gmc),),
        warnings=(*warnings_of(loaded), *rate_warnings(rates, precision), *_haste(first, sweep[-1])),
        left_out=loaded.not_simulated if isinstance(loaded, TileSystem) else (),
    )
    return result if out is None else _saved(result, Path(out))


def _subject(
    system: TileSystem, source: Rule | TileSystem, scheme: str, width: int | None, gap: float
) -> Interior | Seeded:
    """A sheet is measured on a steady front if it has one. Any other set needs a budget."""
    if unclear := doubt(system):
        mend = f"if two ordinary bonds are meant to hold a tile, give --temperature {system.temperature:.9g}"
        raise UnsuitableError(f"for {system.name}, {unclear}", mend)
    case, analysis = Auditor().grown(system, source), analyse(system)
    narrow = analysis.extent or (not analysis.shape and isinstance(analysis.course, Repeat))
    if not (narrow and case.budget and width is None):
        try:
            interior = replace(Interior.of(system, source, scheme, width), defects=count_of(case.budget))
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
    defects: Count = _UNCOUNTED  # its budget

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
    def counts(self) -> tuple[Count, Count]:
        """Of mismatches and of faults."""
        found, unit = counted_rates(self.sheet).to_dict(), self.system.strengths.unit / UNITS
        each = (found[kind] for kind in KINDS)
        mismatches, faults = (Count(c["order"], c["constant"], c.get("reason", ""), unit) for c in each)
        return mismatches, faults

    def spot(self, conditions: Conditions, method: str = "auto", engine: str = "fast") -> Spot:
        """How to measure it at one Gse. The counted rate chooses the method and the levels, and nothing else."""
        faults = self.counts[1]
        rare = (faults.at(conditions.gse) or 0) < _RARE and not faults.reason.startswith("all cells are alike")
        levels = levels_for(method, math.ceil(faults.order or _USUAL_LEVELS), rare)
        return Spot(self.sheet, self.width, conditions, levels, require_engine(engine), self.rule)

    def rate(self, spots: Sequence[Spot], found: Sequence[Surveyed]) -> Rate:
        """What the surveys of its spots come to."""
        points = tuple(map(self._point, spots, found))
        mismatches, faults = (
            law(count, [tally(f.stretches, kind, f.factors) for f in found], points, kind)
            for kind, count in zip(KINDS, self.counts, strict=True)
        )
        sizes = (self.sheet.scale, len(self.system.tiles))
        defects = law(self.defects, [tally(f.stretches, "bursts", f.factors) for f in found], points, "defects")
        grown = f"a steady front of width {self.width}"
        return Rate(self.system.name, self.scheme, self.width, mismatches, faults, points, *sizes, defects, grown=grown)

    def _point(self, spot: Spot, found: Surveyed) -> RatePoint:
        energies, cells = (spot.conditions.gse, spot.conditions.gmc), self.width // self.sheet.scale
        counts = (self.counts, spot.unseen, self.defects, self.sheet.scale)
        return rate_point(found.stretches, found.factors, energies, *counts, cells, found.wall_seconds)


def measured_rates(
    subjects: Sequence[Interior | Seeded], spots: Sequence[Sequence[Spot]], budget: Budget, seed: int, place: Workplace
) -> tuple[Rate, ...]:
    """Each set at its own spots."""
    found = iter(survey([spot for own in spots for spot in own], budget, seed, place))
    return tuple(subject.rate(own, [next(found) for _ in own]) for subject, own in zip(subjects, spots, strict=True))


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


def _haste(system: TileSystem, conditions: Conditions) -> list[str]:
    """The gap is that of the weakest bonds that hold, at a concentration of 1. Most tiles may have a far larger one."""
    plenty = math.log(typical_supply(system))
    beyond = (system.strengths.threshold / UNITS - system.temperature) * conditions.gse + plenty
    gap = system.temperature * conditions.gse - conditions.gmc + beyond
    text = f"{system.name}, Gse {conditions.gse:g}: its usual bonds and concentrations make it grow as at a gap of"
    return [f"{text} {gap:.2g}, and the count, which is for slow growth, can be far too low"] * (beyond > _HASTY)


def _saved(result: Result, folder: Path) -> Result:
    from verify.draw.rate_plot import rate_file

    return saved_in(result, folder, {f"rates{end}": rate_file(result.rates, end) for end in (".csv", ".png", ".pdf")})
