"""Whether a tile set starts by itself, how often, and under which conditions an experiment works all the same."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from model import limits
from model.amounts import time_in
from model.errors import InputError
from proofs.slips.barrier import nucleation_barrier, started
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from sim.runs.concentrations import conversion, gmc_for, with_alpha
from sim.runs.conditions import UsualSweep, require_number, require_two_of, sweep_at
from sim.sweeps.nucleation_rates import NucleationTask, nucleation_rates
from sim.sweeps.workplace import Workplace
from verify.answers import reservations
from verify.api.bench import WantedAssemblies
from verify.api.calls import FilePath, Progress, quiet, recorded, search_seconds, seconds_left
from verify.api.folders import require_same_gap, saved_in
from verify.api.following import seeds_in
from verify.api.planning import most_tiles
from verify.api.simulating import require_seed
from verify.api.sources import Source, placed, tileset
from verify.nucleation import Nucleation
from verify.results import Result

_SWEEP = UsualSweep("4.5:5.5:0.5")
_FILES = ("nucleation.csv", "nucleation.png", "nucleation.pdf")
_USUAL_GAP = 0.5
_SHEET_GAP = 1.2  # at which a sheet's critical nucleus is small enough to measure


@recorded
def nucleate(
    source: Source,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    gse: str | float | Sequence[float] | None = None,
    gap: float | None = None,
    gmc: float | None = None,
    concentration: str | None = None,
    size: int | None = None,
    seeds: str | None = None,
    hours: float | str = 100,
    precision: float = 0.25,
    max_seconds: float = 60,
    timeout: float = DEFAULT_TIMEOUT,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: FilePath | None = None,
    start: FilePath | None = None,
    alpha: float | None = None,
    progress: Progress = quiet,
) -> Result:
    """Find the nucleation barrier, and measure the rate at which assemblies start with no seed.

    Gmc is temperature x Gse - `gap`, unless `gmc` or a `concentration` such as "100nM" fixes it. Each point goes on
    until its 95% interval is within `precision` of its rate, or for `max_seconds`. Given the `size` of the wanted
    assembly in tiles and the concentration of `seeds`, it also finds the holds that work within `hours`.
    `start` is a saved assembly to take as the seed of those.

    >>> print(nucleate("ribbon", gse=4, precision=0.5).answer.lead[0].text)
    ribbon can start without its seed, but that takes 4 missing bonds (proved).
    """
    require_number("the precision", precision, 1e-4, 10)
    require_number("the time for a point", max_seconds, 0, 1e9)
    system, seed = placed(tileset(source, scheme, tiles=tiles), None, None, start)[0], require_seed(seed)
    system = with_alpha(system, alpha)
    began, timeout = time.monotonic(), search_seconds(timeout, max_seconds)
    Deadline(timeout)
    gmc, hours = gmc_for(system, concentration, gmc), time_in("h", hours)
    require_two_of(gse, gap, gmc)
    gse = _SWEEP if gse is None else gse
    if (size is None) != (seeds is None):
        raise InputError("--size and --seeds go together", "give both, as in --size 1000 --seeds 1nM")
    experiment = None
    if size is not None and seeds is not None:
        require_number("the time to wait", hours, 1e-9, 1e12)
        wanted = limits.require_between("the size of an assembly", size, 1, 10**12)
        experiment = WantedAssemblies.of(started(system, Deadline(timeout))[0], wanted, seeds_in(seeds), hours, gmc)
    sweep_at(system, gse, _USUAL_GAP if gap is None else gap, gmc)  # bad numbers are refused before the search
    progress("Searching for a nucleus", 0, 0)
    barrier = nucleation_barrier(system, Deadline(timeout))
    gap = gap if gap is not None else _SHEET_GAP if barrier.sheet else _USUAL_GAP
    most = most_tiles(system, barrier)
    tasks = [NucleationTask(system, each, most) for each in sweep_at(system, gse, gap, gmc)] if most else []
    require_same_gap(out, "nucleate", gap, gmc)
    place = Workplace(out, workers, scheduler, partial(progress, "Measuring"), _FILES)
    seconds = seconds_left(max_seconds, time.monotonic() - began, len(tasks))
    points = nucleation_rates(tasks, precision, seconds, seed, place)
    found = Nucleation(system, barrier, tuple(points))
    if experiment:
        progress("Finding the window", 0, 0)
        found = replace(found, window=experiment.window(most, max_seconds, seed, workers))
    settings = {"gse": [point.gse for point in points], "gap": gap if gmc is None else None, "gmc": gmc}
    result = Result(
        "nucleate",
        nucleation=(found,),
        settings=settings | {"precision": precision, "max_seconds": max_seconds, "seed": seed, "tiles": tiles},
        notes=(conversion(system, points[-1].gmc),) if points else (),
        warnings=(*system.warnings, *reservations.of_nucleation(found, precision)),
    )
    return result if out is None else saved_in(result, Path(out), _FILES)
