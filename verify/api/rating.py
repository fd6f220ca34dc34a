"""A set's measured error rates, beside the rates counted from its tiles."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from model.errors import InputError, UnsuitableError, refuse
from model.growth.analysis import analyse
from model.growth.kinds import Finite, Periodic
from model.patterns.rules import Rule
from model.power_law import PowerLaw
from model.schemes import Scheme
from model.schemes.common_scale import on_one_scale
from model.tiles.assembly import EMPTY
from model.tiles.system import TileSystem
from model.tiles.temperature import doubt
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from sim.runs.concentrations import conversion, gmc_for, with_alpha
from sim.runs.conditions import GAP, UsualSweep, require_number, require_two_of, sweep_at
from sim.sweeps.driver import Stopping
from sim.sweeps.rate_tasks import RateTask, grow_stretches
from sim.sweeps.workplace import Workplace
from verify.answers import reservations
from verify.answers.rates import Rate
from verify.api.auditing import Auditor
from verify.api.calls import FilePath, Progress, UsualTime, quiet, recorded, search_seconds, seconds_left
from verify.api.folders import require_same_gap, saved_in
from verify.api.following import Asked, rated
from verify.api.seeded_rates import Seeded
from verify.api.sheet_rates import FROM_SEED, Interior, counts_of
from verify.api.simulating import require_seed
from verify.api.sources import SchemeNames, Source, load, made, placed, scheme_names
from verify.results import Result

_SWEEP, _SECONDS = UsualSweep("4.9:7.9:1"), UsualTime(280)
_RARE_SWEEP, _RARE_SECONDS = UsualSweep("4:6:1"), 15  # for a ribbon, a tube or a shape that takes several slips
_FILES = ("rates.csv", "rates.png", "rates.pdf")
_TOO_SLOW = "time ran out before anything could be counted"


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
    sets = on_one_scale(loaded, {name: made(loaded, name, tiles) for name in scheme_names(loaded, scheme)})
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
    actual_gap = gap if gmc is None else round(sweep[0].gap(first), 9)
    progress("Counting", 0, 0)
    searching = search_seconds(DEFAULT_TIMEOUT, max_seconds)
    if facet and (width is not None or method != "auto" or start is not None):
        raise InputError("--facet measures a fixed straight edge, directly", "leave out --width, --method and --start")
    subjects: list[Interior | Seeded] = []
    for name, system in systems.items():
        origin = system if sets[name] is loaded else loaded
        if facet:
            subjects += Seeded.edges(system, name, searching)
        else:
            subjects.append(_subject(system, origin, name, width, actual_gap, searching))
    rare = any(each.is_slow for each in subjects)
    if rare and gse is _SWEEP and gmc is None:
        sweep = sweep_at(first, _RARE_SWEEP, gap)
        max_seconds = _RARE_SECONDS if max_seconds is _SECONDS else max_seconds
    usual = gse is _SWEEP and gmc is None
    sweeps = [(usual and each.own_gses) or [at.gse for at in sweep] for each in subjects]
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
    hasty = reservations.of_fast_growth(first, sweep[-1])
    told = dict.fromkeys(warning for system in systems.values() for warning in system.warnings)
    settings = {"gse": values, "gap": actual_gap, "precision": precision, "max_seconds": max_seconds, "method": method}
    result = Result(
        "rate",
        rates=rates,
        settings=settings | {"engine": engine, "seed": seed, "tiles": tiles, "gmc": gmc},
        notes=() if gmc is None else (conversion(first, gmc),),
        warnings=(*told, *missed, *reservations.of_rates(rates, precision), *hasty),
        left_out=loaded.not_simulated if isinstance(loaded, TileSystem) else (),
    )
    return result if out is None else saved_in(result, Path(out), _FILES)


def _subject(
    system: TileSystem, source: Rule | TileSystem, scheme: str, width: int | None, gap: float, seconds: float
) -> Interior | Seeded:
    """A sheet is measured on a steady front if it has one. Any other set needs a budget."""
    if unclear := doubt(system):
        mend = f"if two ordinary bonds are meant to hold a tile, give --temperature {system.temperature:.9g}"
        raise UnsuitableError(f"for {system.name}, {unclear}", mend)
    analysis = analyse(system)
    auditor = Auditor(shared=Deadline(seconds) if seconds < DEFAULT_TIMEOUT else None)
    narrow = isinstance(analysis.rough_kind, Finite | Periodic)
    if auditor.shared and not narrow:  # a sheet has its counted rates too
        auditor = replace(auditor, timeout=seconds / 2)
    case = auditor.grown(system, source)
    # The random band of a steady front soon calls for a type that an exact set lacks.
    exact = Scheme.parse(scheme).exact and not narrow and analysis.rectilinear and analysis.rectilinear.stalls
    if exact and width is None and case.growth.assembly.grid.min() != EMPTY:
        return Seeded.patch(system, scheme, counts_of(case.counted, system)[1])
    if not (narrow and case.budget and width is None):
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
        mend = "`verify nucleate` measures how it forms with no seed" if case.barren else FROM_SEED
        raise UnsuitableError(f"{system.name} ({scheme}) has no steady front, and no budget either: {why}", mend)
    return Seeded.of(case.system, scheme, case.budget, case.drawn.choosers if case.drawn else frozenset(), gap)


def measured_rates(
    subjects: Sequence[Interior | Seeded],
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
