"""A steady front's measured error rates, beside the rates counted from its tiles."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from model import limits, schemes
from model.errors import InputError, UnsuitableError, excerpt
from model.patterns.rules import Rule
from model.schemes.sheet import Sheet, sheet
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.resilience.counting import counted_rates
from sim.runs.conditions import GAP, Conditions, gse_values, require_engine, require_number
from sim.runs.steady_front import DEFAULT_WIDTH, MOST_WIDTH
from sim.sweeps.front_rates import KINDS, Count, Rate, RatePoint, half_width, law, rate_point, tally
from sim.sweeps.front_survey import Budget, Spot, Surveyed, survey
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.simulating import require_seed
from verify.api.sources import SchemeNames, Source, load, scheme_names, warnings_of
from verify.api.writing import write_into
from verify.results import Result

METHODS = ("auto", "direct", "split")
_RARE = 3e-5  # counted faults per cell, below which splitting is quicker than waiting
_USUAL_LEVELS = 3
_FROM_SEED = "`verify simulate` grows it from its seed"


@recorded
def rate(
    source: Source,
    *,
    scheme: SchemeNames = None,
    tiles: str = "closed",
    gse: str | float | Sequence[float] = "4.9:7.9:1",
    gap: float = GAP,
    width: int | None = None,
    precision: float = 0.15,
    max_seconds: float = 280,
    method: str = "auto",
    engine: str = "fast",
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: FilePath | None = None,
    progress: Progress = quiet,
) -> Result:
    """Measure mismatches and faults per cell on a steady front, and set them beside the counted rates.

    The interior types grow on a helix of `width` tiles, by default 32, with Gmc = temperature x Gse - `gap`. Each
    point goes on until its 95% intervals are within `precision` of its rates, or for `max_seconds`. `method` is
    "direct", "split" for rare errors, or "auto". With `out`, a folder, finished work is saved and not repeated.

    >>> point = rate("triangle", scheme="compact", gse=4.9, precision=0.3).rates[0].points[0]
    >>> round(point.faults.predicted, 6), 1 < point.faults.ratio < 4
    (0.000333, True)
    """
    require_number("the precision", precision, 1e-4, 10)
    require_number("the time for a point", max_seconds, 0, 1e9)
    loaded, values = load(source), gse_values(gse)
    made = {name: schemes.apply(loaded, name, tiles) for name in scheme_names(loaded, scheme)}
    interiors = [Interior.of(system, loaded, name, width) for name, system in made.items()]
    spots = [[interior.spot(value, gap, method, engine) for value in values] for interior in interiors]
    options = {"folder": out, "workers": workers, "scheduler": scheduler}
    rates = measured_rates(interiors, spots, Budget(precision, max_seconds), require_seed(seed), progress, **options)
    settings = {"gse": values, "gap": gap, "precision": precision, "max_seconds": max_seconds, "method": method}
    result = Result(
        "rate",
        rates=rates,
        settings=settings | {"engine": engine, "seed": seed, "tiles": tiles},
        warnings=(*warnings_of(loaded), *rate_warnings(rates, precision)),
        left_out=loaded.not_simulated if isinstance(loaded, TileSystem) else (),
    )
    return result if out is None else _saved(result, Path(out))


@dataclass(frozen=True)
class Interior:
    """The part of a tile set that grows on a helix."""

    system: TileSystem
    scheme: str
    sheet: Sheet
    asked_width: int | None
    rule: str = ""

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

    def spot(self, gse: float, gap: float = GAP, method: str = "auto", engine: str = "fast") -> Spot:
        """How to measure it at one Gse. The counted rate chooses the method and the levels, and nothing else."""
        require_number("the gap", gap, 1e-3, 100)
        if method not in METHODS:
            raise InputError(f"unknown method {excerpt(method)}", f"use {', '.join(METHODS)}")
        k = self.system.options.rate_constant or Conditions.rate_constant
        conditions, faults = Conditions(gse, round(self.system.temperature * gse - gap, 9), k), self.counts[1]
        levels = math.ceil(faults.order or _USUAL_LEVELS)
        rare = levels > 1 and (faults.at(gse) or 0) < _RARE and not faults.reason.startswith("all cells are alike")
        split = method == "split" or (method == "auto" and rare)
        return Spot(self.sheet, self.width, conditions, levels * split, require_engine(engine), self.rule)

    def rate(self, spots: Sequence[Spot], found: Sequence[Surveyed]) -> Rate:
        """What the surveys of its spots come to."""
        points = tuple(map(self._point, spots, found))
        mismatches, faults = (
            law(count, [tally(f.stretches, kind, f.factors) for f in found], points, kind)
            for kind, count in zip(KINDS, self.counts, strict=True)
        )
        sizes = (self.sheet.scale, len(self.system.tiles))
        return Rate(self.system.name, self.scheme, self.width, mismatches, faults, points, *sizes)

    def _point(self, spot: Spot, found: Surveyed) -> RatePoint:
        energies, cells = (spot.conditions.gse, spot.conditions.gmc), self.width // self.sheet.scale
        return rate_point(found.stretches, found.factors, energies, self.counts, spot.unseen, cells, found.wall_seconds)


def measured_rates(
    interiors: Sequence[Interior],
    spots: Sequence[Sequence[Spot]],
    budget: Budget,
    seed: int,
    progress: Progress,
    **options: Any,
) -> tuple[Rate, ...]:
    """Each interior at its own spots. The `options` are those of `survey`."""
    every = [spot for own in spots for spot in own]
    found = iter(survey(every, budget, seed, progress=lambda *steps: progress("Measuring", *steps), **options))
    return tuple(interior.rate(own, [next(found) for _ in own]) for interior, own in zip(interiors, spots, strict=True))


def rate_warnings(rates: Sequence[Rate], precision: float = math.inf) -> list[str]:
    """What a reader of these rates must know."""
    found = []
    for each in rates:
        rough = [point for point in each.points if half_width(point.faults, point.faults.unseen) > precision]
        troubles = {
            "the pattern dies out to a constant on the helix, so the rates are those of that constant": [
                point for point in each.points if point.died_out
            ],
            "over 5% of the sites are holes, beside which no error is counted": [
                point for point in each.points if point.holes > 0.05 * each.scale**2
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


def _saved(result: Result, folder: Path) -> Result:
    from verify.draw.rate_plot import rate_file

    summary = {key: value for key, value in result.to_dict().items() if value}
    files: dict[str, str | bytes] = {"summary.json": json.dumps(summary, indent=1) + "\n"}
    files |= {f"rates{suffix}": rate_file(result.rates, suffix) for suffix in (".csv", ".png", ".pdf")}
    return replace(result, files=tuple(write_into(folder, files.items())))
