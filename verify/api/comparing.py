"""Measured against proven error rates over a sweep of Gse."""

from __future__ import annotations

import hashlib
import json
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from model import schemes
from model.errors import InputError, TooLargeError, UnsuitableError, excerpt
from model.growth.analysis import analyse
from model.growth.kinds import Finite, Periodic
from model.growth.placing import Size, canvas_of, on_canvas
from model.patterns import catalogue
from model.patterns.rules import Rule
from model.power_law import PowerLaw
from model.schemes.boundary import with_boundary
from model.schemes.common_scale import on_one_scale
from model.tiles.system import TileSystem
from proofs.resilience.error_algebra import predicted_epsilon
from proofs.resilience.forcing import forced_mismatches
from sim.runs.conditions import (
    DEFAULT_SIZE,
    GAP,
    MAX_EVENTS,
    UsualSweep,
    conditions_for,
    gse_values_for,
    require_engine,
)
from sim.runs.experiment import Run
from sim.runs.goal import is_sheet
from sim.sweeps.journal import EARLIER
from sim.sweeps.sweep import Regrown, Series, Sweep, run_sweep
from sim.sweeps.workplace import Workplace
from verify.answers import reservations
from verify.answers.curves import Curve
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.folders import saved_in
from verify.api.replaying import replay_command, save_tile_sets, tile_file
from verify.api.sheet_rates import Interior, counts_of
from verify.api.simulating import has_several_results, require_seed
from verify.api.sources import SchemeNames, Source, canvas_size, load, made, placed, scheme_names, warnings_of
from verify.api.summaries import summarise
from verify.api.writing import file_name
from verify.results import Result, TileSetAudit

_UNPROTECTED = ("plain", "minimal", schemes.AS_IS)
_OF_THE_PAPER = {"triangle": ("plain", "compact", "overlay:2x1")}  # the overlay is its B_S
_PICTURES = (".png", ".pdf")


@dataclass(frozen=True)
class Family:
    """Tile sets for one pattern."""

    source: Rule | TileSystem
    systems: tuple[TileSystem, ...]

    @classmethod
    def of(cls, source: Source, scheme: SchemeNames = None, tiles: str = "closed", boundary: float = 1) -> Family:
        loaded = load(source)
        sets = {name: made(loaded, name, tiles) for name in scheme_names(loaded, scheme)}
        return cls.balanced(loaded, on_one_scale(loaded, sets), boundary)

    @classmethod
    def balanced(cls, source: Rule | TileSystem, sets: Mapping[str, TileSystem], boundary: float) -> Family:
        """A saved set would keep the name of its own scheme, which here could be mistaken for one asked for."""
        return cls(source, tuple(replace(with_boundary(each, boundary), scheme=name) for name, each in sets.items()))


@recorded
def compare(
    source: Source | None = None,
    *,
    scheme: SchemeNames = None,
    tiles: str = "closed",
    preset: str | None = None,
    gse: str | float | Sequence[float] | None = None,
    gap: float = GAP,
    size: Size = None,
    runs: int | None = None,
    seed: int = 0,
    two_stage: bool = False,
    until_errors: int | None = None,
    max_runs: int = 1000,
    max_events: int = MAX_EVENTS,
    workers: int | None = None,
    scheduler: str | None = None,
    out: FilePath | bool | None = None,
    boundary: float = 1,
    canvas: str | None = None,
    fission: str | None = None,
    engine: str = "fast",
    gmc: float | None = None,
    start: FilePath | None = None,
    progress: Progress = quiet,
) -> Result:
    """Simulate each scheme at each Gse, estimate its error rates, and fit their exponent.

    `gse` is a list or "A:B:STEP", and Gmc = temperature x Gse - `gap`, unless `gmc` fixes it. The defaults are
    "4.9:7.3:0.6" and 20 runs on a canvas of 128; `preset="paper"` is the paper's experiment. With `out`, a folder or
    True for one named after the settings, each run is saved as it ends and is not repeated, and tables and plots are
    written there. `boundary` scales the concentration of the boundary types. `start` is a saved assembly to grow from.

    >>> result = compare("triangle", gse="5:6:1", size=24, runs=3)
    >>> len(result.runs), [curve.scheme for curve in result.curves]
    (12, ['plain', 'compact'])
    """
    if (source is None) == (preset is None):
        raise InputError("compare needs a source or a preset, but not both", "give one of them")
    if gmc is not None and gap != GAP:
        raise InputError("a fixed Gmc leaves no gap to choose", "give --gmc or --gap, but not both")
    if source is not None:
        families, usual = [Family.of(source, scheme, tiles, boundary)], ("4.9:7.3:0.6", DEFAULT_SIZE, 20)
    elif preset == "paper":
        families = [Family.of(name, scheme or _OF_THE_PAPER.get(name), tiles, boundary) for name in catalogue.PAPER]
        usual = ("4.9:8.2:0.3", 512, 101)
    else:
        raise InputError(f"unknown preset {excerpt(preset)}", "use paper")
    side = canvas_size(*on_canvas(families[0].systems[0], size, canvas), usual[1])
    families = [replace(f, systems=tuple(placed(s, size, canvas, start)[0] for s in f.systems)) for f in families]
    values = gse_values_for(families[0].systems[0], UsualSweep(usual[0]) if gse is None else gse)
    sweep = sweep_of(families, values, side, seed, two_stage, gap, max_events, fission, engine, gmc)
    if out is True:
        digest = hashlib.sha256(json.dumps(sweep.settings()).encode()).hexdigest()[:6]
        out = file_name("compare", preset or families[0].source.name, digest)
    place = Workplace(out or None, workers, scheduler, partial(progress, "Simulating"), _outputs(sweep))
    finished = run_sweep(sweep, usual[2] if runs is None else runs, place, until_errors=until_errors, max_runs=max_runs)
    result = measured(Result("compare", settings={"boundary": boundary}), families, sweep, finished)
    return _saved(result, sweep, Path(out)) if out else result


def sweep_of(
    families: Sequence[Family],
    values: Sequence[float],
    size: int,
    seed: int,
    two_stage: bool = False,
    gap: float = GAP,
    max_events: int = MAX_EVENTS,
    fission: str | None = None,
    engine: str = "fast",
    gmc: float | None = None,
) -> Sweep:
    """Every set of these families at each Gse. Whatever would make the runs fail is refused here."""
    series = []
    for system in (system for family in families for system in family.systems):
        sites = canvas_of(system, size).size
        conditions = (
            conditions_for(system, sites, g, gmc, gap=gap, max_events=max_events, fission=fission) for g in values
        )
        series.append(Series(system, tuple(conditions)))
    return Sweep(tuple(series), size, require_seed(seed), two_stage, require_engine(engine), gmc is not None)


def measured(
    result: Result,
    families: Sequence[Family],
    sweep: Sweep,
    runs: Sequence[Run],
    audits: Mapping[str, TileSetAudit] | None = None,
) -> Result:
    """The result with the runs of a sweep, their curves, and one assembly of each set to look at.

    With the `audits` of one family's schemes, nothing is proved or counted again.
    """

    def runs_of(system: TileSystem) -> list[Run]:
        return [run for run in runs if (run.name, run.scheme) == (system.name, system.scheme)]

    curves: list[Curve] = []
    warnings = list(result.warnings)
    for family in families:
        plain = next((system for system in family.systems if system.scheme in _UNPROTECTED), None)
        base = plain or (schemes.smallest(family.source) if isinstance(family.source, Rule) else family.source)
        growth = analyse(base).sample(48)
        warnings += warnings_of(family.source)
        for system in family.systems:
            own, audit = runs_of(system), audits[system.scheme] if audits else None
            forced = audit.forced_mismatches if audit else forced_mismatches(system).value
            predicted = [predicted_epsilon(growth, *pair) for pair in sorted({(r.gse, r.gmc) for r in own})]
            order, proven = None if forced is None else forced + 1, not (forced and _has_edges(system))
            baseline, counts = runs_of(plain) if plain else (), _counts(system, family.source, audit)
            curve = summarise(own, system.scale, order, predicted, baseline, counts, _boundary_share(system), proven)
            several, reference = has_several_results(system), analyse(system).growth(canvas_of(system, sweep.size))
            curves.append(replace(curve, sheet=is_sheet(reference) and not several))
            warnings += reservations.of_runs(system, own, several)
    values = sorted({run.gse for run in runs})
    return replace(
        result,
        curves=tuple(curves),
        runs=tuple(runs),
        settings=result.settings
        | {"size": sweep.size, "seed": sweep.seed, "gse": values, "two_stage": sweep.two_stage},
        warnings=tuple(dict.fromkeys(warnings)),
        assemblies=Regrown(sweep, runs),
        left_out=tuple(dict.fromkeys(feature for s in sweep.series for feature in s.system.not_simulated)),
    )


def _has_edges(system: TileSystem) -> bool:
    """A mismatch forces others only in a full patch, and a fixed share of a shape's or a ribbon's sites have none."""
    analysis = analyse(system)
    return isinstance(analysis.kind, Finite) or (isinstance(analysis.kind, Periodic) and not analysis.tube)


def _counts(system: TileSystem, source: Rule | TileSystem, audit: TileSetAudit | None) -> Sequence[PowerLaw]:
    if audit:
        return counts_of(audit.counted, system) if audit.counted else ()
    try:
        return Interior.of(system, source, system.scheme).counts
    except (UnsuitableError, TooLargeError):
        return ()


def _boundary_share(system: TileSystem) -> float | None:
    """The typical concentration of a boundary type over that of another, if there are both in solution."""
    kinds = [
        [t.concentration for t, role in zip(system.tiles, system.roles, strict=True) if (role == "boundary") == wanted]
        for wanted in (True, False)
    ]
    boundary, others = ([concentration for concentration in kind if concentration] for kind in kinds)
    return statistics.median(boundary) / statistics.median(others) if boundary and others else None


def _outputs(sweep: Sweep) -> tuple[str, ...]:
    from verify.draw.plots import PLOTS

    sets = (str(tile_file(Path(), each.system.name, each.system.scheme)) for each in sweep.series)
    return (*(name + suffix for name in PLOTS for suffix in _PICTURES), *sets)


def _saved(result: Result, sweep: Sweep, folder: Path) -> Result:
    from verify.draw.csv_text import csv_text
    from verify.draw.plots import plots_of

    rows = [run.to_dict() | {"replay": replay_command(run, sweep, folder)} for run in result.runs]
    worst = max(rows, key=lambda row: (row["scheme"] == rows[-1]["scheme"], row["mismatches"]))
    note = (
        f"runs.csv has a command that replays each run. That of the {worst['scheme']} set's worst is: {worst['replay']}"
    )
    result = replace(result, notes=(*result.notes, note))
    if (folder / EARLIER).is_dir():
        warning = f"runs that an earlier release counted or ended in another way are not used: see {folder / EARLIER}"
        result = replace(result, warnings=(*result.warnings, warning))
    table = csv_text([list(rows[0]), *(list(row.values()) for row in rows)])
    charts = [name + suffix for suffix in _PICTURES for name in plots_of(result.curves)]
    return replace(result, files=(*saved_in(result, folder, charts, runs=table).files, *save_tile_sets(sweep, folder)))
