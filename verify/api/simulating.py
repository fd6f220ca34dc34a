"""kTAM runs under one set of conditions."""

import threading
from collections import Counter
from collections.abc import Sequence

from model import limits
from model.schemes import AS_IS
from model.tiles.analysis import analyse
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.growth.determinism import local_determinism
from proofs.growth.uniqueness import unique_result
from proofs.smt.solver import Deadline
from proofs.verdict import Status
from sim.runs.conditions import DEFAULT_SIZE, MAX_EVENTS, Outcome, conditions_for
from sim.runs.experiment import Experiment, Run
from sim.sweeps.sweep import MAX_RUNS, run_seed
from sim.sweeps.workers import pool
from verify.api.calls import Progress, quiet, recorded
from verify.api.sources import Source, canvas_size, tileset
from verify.results import Result


@recorded
def simulate(
    source: Source,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    gse: float | None = None,
    gmc: float | None = None,
    size: int | None = None,
    runs: int = 1,
    seed: int = 0,
    workers: int | None = None,
    two_stage: bool = False,
    fill: float | None = None,
    max_time: float | None = None,
    max_events: int = MAX_EVENTS,
    progress: Progress = quiet,
) -> Result:
    """Grow a tile set in the kTAM until it fills its share of the canvas, stalls or melts.

    What is left out comes from the tile file, or else is Gse 6.4, Gmc = 2 Gse - 0.1, a canvas of 128 and a fill
    of 0.75. The result holds every run, and in `assemblies` what the first one grew.

    >>> [run.outcome for run in simulate("triangle", gse=5, gmc=12, size=16).runs]
    ['melted']
    """
    limits.require_between("the number of runs", runs, 1, MAX_RUNS)
    seed = require_seed(seed)
    system = tileset(source, scheme, tiles=tiles)
    size = canvas_size(system, size, DEFAULT_SIZE)
    conditions = conditions_for(system, size, gse, gmc, fill=fill, max_time=max_time, max_events=max_events)
    finished: list[Run] = []
    shown: list[tuple[Run, Assembly]] = []
    with pool(workers) as computer:
        progress("Simulating", 0, runs)
        experiment = Experiment(system, size, two_stage)

        def perform(index: int, stop: threading.Event | None) -> tuple[Run, Assembly | None]:
            run, assembly = experiment.run(conditions, run_seed(seed, index), index, stop)
            return run, None if index else assembly

        for run, assembly in computer.unordered(perform, range(runs)):
            finished.append(run)
            shown += [(run, assembly)] if assembly else []
            progress("Simulating", len(finished), runs)
    return Result(
        "simulate",
        runs=tuple(sorted(finished, key=lambda run: run.index)),
        assemblies=tuple(shown),
        settings={
            "size": size,
            "seed": seed,
            "gse": conditions.gse,
            "gmc": conditions.gmc,
            "two_stage": two_stage,
        },
        warnings=(*system.warnings, *run_warnings(system, finished)),
    )


def require_seed(seed: int) -> int:
    """Refuse a seed that is not a whole number from 0."""
    return limits.require_between("the seed", seed, 0, 2**64 - 1)


def run_warnings(system: TileSystem, runs: Sequence[Run]) -> list[str]:
    """What a reader of these runs must know."""
    outcomes = Counter(run.outcome for run in runs if run.outcome not in (Outcome.FILLED, Outcome.OUT_OF_TIME))
    name = f"{system.name} ({system.scheme})"
    found = [f"{name}: {count} of {len(runs)} runs ended {outcome}" for outcome, count in outcomes.items()]
    if system.scheme == AS_IS:
        growth = analyse(system).sample(32)
        if unique_result(growth, local_determinism(growth), None, Deadline(5)).status == Status.REFUTED:
            found.append(f"{name} has several error-free results, so only its mismatches are counted soundly")
    return found
