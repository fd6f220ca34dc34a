"""For each run of a saved sweep, the command that grows it again and draws it."""

import shlex
from pathlib import Path

from model.formats import write_tiles
from model.output import make_folder
from sim.runs.conditions import MAX_EVENTS
from sim.runs.experiment import Run
from sim.sweeps.sweep import Sweep
from verify.api.writing import file_name


def save_tile_sets(sweep: Sweep, folder: Path) -> tuple[Path, ...]:
    """Keep the sweep's tile sets in its folder, so that a replay needs nothing else."""
    make_folder(folder / "tiles")
    paths = {tile_file(folder, s.system.name, s.system.scheme): s.system for s in sweep.series}
    return tuple(file for path, system in paths.items() for file in write_tiles(system, path))


def replay_command(run: Run, sweep: Sweep, folder: Path) -> str:
    """It repeats the run exactly."""
    series = next(s for s in sweep.series if (s.system.name, s.system.scheme) == (run.name, run.scheme))
    conditions, options = series.conditions[0], series.system.options
    flags: dict[str, object] = {"gse": run.gse, "gmc": run.gmc, "run-seed": run.seed}
    usual = {"size": options.shape and sweep.size, "engine": "fast", "fission": options.fission or "off"}
    chosen = {"size": sweep.size, "engine": run.engine, "fission": conditions.fission}
    flags |= {flag: value for flag, value in chosen.items() if value != usual[flag]}
    flags |= {"max-events": conditions.max_events} if conditions.max_events != MAX_EVENTS else {}
    words = ["verify", "simulate", str(tile_file(folder, run.name, run.scheme))]
    words += [word for flag, value in flags.items() for word in (f"--{flag}", str(value))]
    return shlex.join([*words, *(["--two-stage"] if sweep.two_stage else []), "-o", "run.png"])


def tile_file(folder: Path, name: str, scheme: str) -> Path:
    """Where a sweep keeps one of its sets."""
    return folder / "tiles" / f"{file_name(name, scheme)}.json"
