"""kTAM runs under one set of conditions."""

import math
import threading
from dataclasses import replace

from model import limits
from model.errors import refuse
from model.formats.options import IN_TIME
from model.growth.analysis import analyse
from model.growth.placing import Size, canvas_of
from model.schemes import AS_IS
from model.schemes.boundary import with_boundary
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.growth.determinism import local_determinism
from proofs.growth.uniqueness import unique_result
from proofs.smt.solver import Deadline
from proofs.verdict import Status
from sim.runs import levels
from sim.runs.concentrations import concentration_at, conversion, gmc_for, with_alpha
from sim.runs.conditions import DEFAULT_SIZE, MAX_EVENTS, conditions_for, require_engine
from sim.runs.experiment import Experiment, Run
from sim.sweeps import sweep
from sim.sweeps.sweep import MAX_RUNS
from sim.sweeps.workers import pool
from verify.answers import reservations
from verify.api.calls import FilePath, Progress, UsualCount, quiet, recorded
from verify.api.following import USUAL_ASSEMBLIES, Asked, depletion, simulated
from verify.api.sources import Source, canvas_size, placed, tileset
from verify.results import Result

_ONE = UsualCount(1)


@recorded
def simulate(
    source: Source,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    gse: float | None = None,
    gmc: float | None = None,
    size: Size = None,
    runs: int = _ONE,
    seed: int = 0,
    workers: int | None = None,
    two_stage: bool = False,
    fill: float | None = None,
    max_time: float | None = None,
    max_events: int = MAX_EVENTS,
    boundary: float = 1,
    canvas: str | None = None,
    start: FilePath | None = None,
    fission: str | None = None,
    engine: str = "fast",
    run_seed: int | None = None,
    concentration: str | None = None,
    protocol: FilePath | None = None,
    celsius: float | None = None,
    seeds: str | None = None,
    chemistry: str | None = None,
    alpha: float | None = None,
    progress: Progress = quiet,
) -> Result:
    """Grow a tile set in the kTAM until it fills its share of the canvas, comes to its end, stalls or melts.

    What is left out comes from the tile file, or else is Gse 6.4, Gmc = 2 Gse - 0.1, a square canvas of 128, a fill
    of 0.75 and no fission. `boundary` scales the concentration of the boundary types. `run_seed` repeats the one run
    that has this `seed` in a result or a sweep. `start` is a saved assembly to take as the seed.
    A `concentration` such as "100nM" stands for Gmc, by `alpha`, and growth on so many `seeds` uses the tiles up.
    With a `protocol` file, or a hold at `celsius` for `max_time`, 256 runs share a solution and give a yield.
    The result holds every run, and in `assemblies` what the first grew.

    >>> [run.outcome for run in simulate("triangle", gse=5, gmc=12, size=16).runs]
    ['melted']
    """
    limits.require_between("the number of runs", runs, 1, MAX_RUNS if run_seed is None else 1)
    seed, engine = require_seed(seed), require_engine(engine)
    randoms = [sweep.run_seed(seed, index) for index in range(runs)] if run_seed is None else [require_seed(run_seed)]
    system, side = placed(with_boundary(tileset(source, scheme, tiles=tiles), boundary), size, canvas, start)
    side = canvas_size(system, side, DEFAULT_SIZE)
    hours = None if max_time is None else max_time / 3600
    if asked := Asked(protocol, celsius, hours, concentration, seeds, chemistry, alpha):
        unused = {"gse": gse, "gmc": gmc, "fill": fill, "two_stage": two_stage, "run_seed": run_seed}
        refuse(unused | {"max_events": None if max_events == MAX_EVENTS else max_events}, "with a temperature in °C")
        refuse({"max_time": None if protocol is None else max_time}, "with --protocol")
        own = None if size is None and canvas is None else canvas_of(system, side)
        count = USUAL_ASSEMBLIES if runs is _ONE else runs
        return simulated(system, asked, own, count, seed, workers, fission, engine, progress)
    refuse({"chemistry": chemistry}, "without --celsius or --protocol")
    system = with_alpha(system, alpha)
    surface = canvas_of(system, side)
    gmc = gmc_for(system, concentration, gmc)
    conditions = conditions_for(
        system, surface.size, gse, gmc, fill=fill, max_time=max_time, max_events=max_events, fission=fission
    )
    stairs, used = levels.of_file(system, conditions.gse), depletion(system, seeds, conditions.gmc)
    if system.options.linan:  # it sets Gse, and its end is that of the run
        refuse({"gse": gse}, "on a file with linan")
        conditions = replace(conditions, gse=stairs[-1].gse, max_time=min(max_time or math.inf, stairs[-1].until))
    stairs = stairs if used or len(stairs) > 1 else []
    followed = {feature for key, feature in IN_TIME.items() if getattr(system.options, key) is not None}
    finished: list[Run] = []
    shown: list[tuple[Run, Assembly]] = []
    with pool(workers) as computer:
        progress("Simulating", 0, runs)
        experiment = Experiment(system, side, two_stage)

        def perform(index: int, stop: threading.Event | None) -> tuple[Run, Assembly | None]:
            run, assembly = experiment.run(conditions, randoms[index], index, stop, engine, stairs, used)
            return run, None if index else assembly

        for run, assembly in computer.unordered(perform, range(runs)):
            finished.append(run)
            shown += [(run, assembly)] if assembly else []
            progress("Simulating", len(finished), runs)
    settings: dict[str, object] = {
        "size": side,
        "seed": seed,
        "gse": conditions.gse,
        "gmc": conditions.gmc,
        "two_stage": two_stage,
    }
    settings |= {"canvas": str(surface), "fission": conditions.fission, "boundary": boundary}
    several = has_several_results(system)
    settings["sheet"] = experiment.is_sheet and not several
    return Result(
        "simulate",
        runs=tuple(sorted(finished, key=lambda run: run.index)),
        assemblies=tuple(shown),
        settings=settings | {"concentration": concentration_at(system, conditions.gmc)},
        notes=() if (concentration, seeds, alpha) == (None,) * 3 else (conversion(system, conditions.gmc),),
        warnings=(*system.warnings, *reservations.of_runs(system, finished, several)),
        left_out=tuple(feature for feature in system.not_simulated if feature not in followed),
    )


def require_seed(seed: int) -> int:
    """Refuse a seed that is not a whole number from 0."""
    return limits.require_between("the seed", seed, 0, 2**64 - 1)


def has_several_results(system: TileSystem) -> bool:
    """Whether a short search finds that a set from a file can grow in more than one way without errors."""
    if system.scheme != AS_IS:
        return False
    growth = analyse(system).sample(32)
    return unique_result(growth, local_determinism(growth), None, Deadline(5)).status == Status.REFUTED
