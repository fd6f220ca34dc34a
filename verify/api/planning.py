"""From a tile set to a protocol for the bench."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

from model.amounts import spelt, time_in
from model.errors import InputError
from model.formats import SUFFIXES
from model.formats.protocol_file import protocol_text
from model.output import require_writable, write_file
from model.protocols import require_hours
from model.tiles.system import TileSystem
from proofs.slips.barrier import Barrier, nucleation_barrier, shape_size
from proofs.smt.solver import Deadline
from proofs.verdict import Status
from sim.kernel.machine.clock import clock
from sim.runs.conditions import require_number
from sim.runs.nucleation import LEAST_SIZE, MOST_SIZE
from sim.sweeps.protocol_search import ProtocolSearch
from sim.sweeps.spurious import Spurious
from sim.sweeps.workers import pool
from sim.sweeps.yields import Bench
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.following import USUAL_CONCENTRATION, Asked, bench_of, result_of
from verify.api.simulating import require_seed
from verify.api.sources import Source, placed, tileset
from verify.plans import Plan
from verify.results import Result

USUAL_SHARE = 0.1  # of the scarcest type, that the seeds take unless they are given


@recorded
def protocol(
    source: Source,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    concentration: str = USUAL_CONCENTRATION,
    seeds: str | None = None,
    hours: float | str = 24,
    size: int | None = None,
    chemistry: str | None = None,
    alpha: float | None = None,
    max_seconds: float = 90,
    seed: int = 0,
    workers: int | None = None,
    start: FilePath | None = None,
    save: FilePath | None = None,
    progress: Progress = quiet,
) -> Result:
    """Find the temperatures that give the most whole, right assemblies within `hours`, and few spurious ones.

    `size` is in tiles: by default a whole shape, or else 256. By default there are so many `seeds` that they take a
    tenth of the scarcest type, and a shape that needs none has none. `chemistry` is as in "enthalpy=-45,entropy=-125".
    `save` is a file for the `protocol` of `simulate` and `rate`.

    >>> plan = protocol("ribbon", size=30, hours=6, max_seconds=8).protocol
    >>> plan.protocol.seeds, 20 < plan.steps[0].first < 37
    (2e-09, True)
    """
    began, seed, hours = clock(), require_seed(seed), require_hours(time_in("h", hours))
    require_number("the time for the search", max_seconds, 0, 1e9)
    if save is not None:
        if Path(save).suffix.lower() in (*SUFFIXES, ".toml", ".seed"):
            raise InputError("this is the name of a tile file or a rule", "end the protocol's name in .txt", save)
        require_writable(Path(save))
    system = placed(tileset(source, scheme, tiles=tiles), None, None, start)[0]
    asked = Asked(concentration=concentration, seeds=seeds, chemistry=chemistry, alpha=alpha).settled(system)
    bench = with_seeds(bench_of(system, replace(asked, size=size)))
    progress("Searching for a nucleus", 0, 0)
    most = most_tiles(system, nucleation_barrier(system, Deadline(max(max_seconds / 15, 1)))) if bench.seeds else 0
    spurious, seconds = Spurious(bench, most, seed, workers), max(max_seconds / 2, max_seconds - (clock() - began))
    with pool(workers) as computer:
        search = ProtocolSearch(bench, hours, spurious, seconds, seed, computer, lambda stage: progress(stage, 0, 0))
        found = search.best()
    taken = (found.best.spurious.value or 0) * (bench.seeds or 0) / spurious.limit
    plan = Plan(bench, found.best.steps, found.best.course, found, tiles_run_out=taken > USUAL_SHARE)
    result = result_of("protocol", plan, {"hours": hours, "max_seconds": max_seconds, "seed": seed, "tiles": tiles})
    if found.cut_short:
        late = "time ran out before every protocol was tried; raise --max-seconds"
        if not found.confirmed:
            late += ". The yield is from the runs that chose the protocol, and so may be too high"
        result = replace(result, warnings=(*result.warnings, late))
    if save is None:
        return result
    write_file(save, protocol_text(plan.protocol))
    return replace(result, files=(Path(save),))


def with_seeds(bench: Bench) -> Bench:
    """With the usual seeds, if it needs some and has none. More than could be made whole are refused."""
    wanted = bench.wanted
    if wanted.unseeded:
        return bench
    if bench.seeds is None:
        return replace(bench, seeds=_round_down(USUAL_SHARE * bench.concentration * wanted.most_seeds(wanted.takes)))
    most = bench.concentration * wanted.most_seeds(wanted.needs)
    require_enough_tiles(bench.concentration, bench.seeds, most, wanted.size)
    return bench


def require_enough_tiles(concentration: float, seeds: float, most: float, size: int) -> None:
    """Refuse more seeds than the `most` assemblies that the tiles make."""
    if seeds > most * (1 + 1e-9):
        cause = f"there are more seeds than tiles: {spelt(concentration)} of each type makes {spelt(most)}"
        fewer = spelt(_round_down(most / 2)).replace(" ", "").replace("µ", "u")
        mend = f"give --seeds {fewer}, or a higher --concentration"
        raise InputError(f"{cause} of assemblies of {size:,} tiles, not {spelt(seeds)}", mend)


def most_tiles(system: TileSystem, barrier: Barrier) -> int:
    """The size at which an assembly counts as started whatever follows; 0 if none can, or nothing is known."""
    if system.not_audited or (barrier.status == Status.PROVED and barrier.cost is None and not barrier.sheet):
        return 0
    if not (shape := shape_size(system)):
        return MOST_SIZE
    # A shape is spurious once it is whole. If no start is known, growth may never be sure, so a part of it must do.
    return min(shape, LEAST_SIZE if barrier.at_most is None and not barrier.sheet else MOST_SIZE)


def _round_down(amount: float) -> float:
    """To one digit."""
    power = 10.0 ** math.floor(math.log10(amount) + 1e-9)
    return float(f"{math.floor(amount / power + 1e-9) * power:.1g}")
