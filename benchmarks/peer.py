"""rgrow, set to the semantics of our kTAM. It serves tests and benchmarks only."""

import bisect
import math
import time
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from model.tiles.canvases import Box, Canvas, Tube
from model.tiles.system import Glue, TileSystem
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator
from sim.runs.levels import Level


class PeerRun(NamedTuple):
    time: float
    events: int
    tiles: int
    mismatches: int
    seconds: float  # of processor time, without setting up


def rgrow_run(system: TileSystem, canvas: Canvas, conditions: Conditions, tiles: int = 0) -> PeerRun:
    """Grow a set until it has so many tiles, as rgrow counts them, or for the conditions' time."""
    model, state = _tile_set(system, canvas, conditions).create_system_and_state()
    started = time.process_time()
    model.evolve(state, size_max=tiles or None, total_time=conditions.max_time, for_wall_time=1e6)
    seconds = time.process_time() - started
    filled = int((state.canvas_view > 0).sum())
    return PeerRun(state.time, state.total_events, filled, model.calc_mismatches(state), seconds)


def rgrow_nucleation(system: TileSystem, conditions: Conditions, size: int, configurations: int) -> tuple[float, float]:
    """The rate from `run_ffs` on a torus with no seed, and the processor time that it took."""
    import rgrow

    unseeded = replace(conditions, fission="keep-largest")
    model = _tile_set(system, Canvas(Box(0, 0, 32, 32)), unseeded, seeded=False).create_system()
    settings = rgrow.FFSRunConfig(target_size=size, min_configs=configurations, canvas_size=(32, 32))
    started = time.process_time()
    found = model.run_ffs(settings)
    return float(found.nucleation_rate), time.process_time() - started


def rgrow_protocol(simulator: Simulator, conditions: Conditions, levels: list[Level], seeds: float, runs: int) -> Any:
    """The types on each canvas after these levels. The runs share a solution, which is updated 200 times besides."""
    system, now = simulator.system, 0.0
    tile_set = _tile_set(system, simulator.canvas, conditions)
    model = tile_set.create_system()
    states, full = [tile_set.create_state(model) for _ in range(runs)], np.array(model.tile_concs)

    def counts() -> Any:
        return sum(np.bincount(state.canvas_view.ravel(), minlength=len(full)) for state in states)

    laid, ends = counts(), [level.until for level in levels]
    for until in sorted({*ends, *np.linspace(0, ends[-1], 201)[1:-1]}):
        model.set_param("g_se", levels[bisect.bisect_left(ends, until)].gse)
        used = (counts() - laid) * seeds / runs * math.exp(-conditions.gmc)
        needed = model.set_param("tile_concs", np.clip(full - used, 0, full))
        for state in states:
            model.update_state(state, needed)
            model.evolve(state, for_time=until - now)
        now = until
    return np.array([state.canvas_view[::-1].astype(np.int32).ravel() - 1 for state in states])


def _tile_set(system: TileSystem, canvas: Canvas, conditions: Conditions, seeded: bool = True) -> Any:
    import rgrow

    names: dict[Glue, str] = {}
    paired = {glue for bond in system.bonds for glue in bond[:2]}

    def edge(glue: Glue) -> str | int:
        return names.setdefault(glue, f"g{len(names)}") if glue.strength or glue in paired else 0

    types = [
        rgrow.Tile(list(map(edge, t.glues)), name=f"t{i}", stoic=t.concentration) for i, t in enumerate(system.tiles)
    ]
    box = canvas.box
    if isinstance(canvas, Tube):
        kind, size = "TubeDiagonals" if canvas.diagonals else "Tube", (canvas.rows, canvas.columns)
        seed = [(*canvas.place(*canvas.fold(x, y)), f"t{tile}") for x, y, tile in system.seed]
    else:
        kind, size = "SquareCompact", (box.height, box.width)
        seed = [(box.y + box.height - 1 - y, x - box.x, f"t{tile}") for x, y, tile in system.seed]
    pairs = {
        key: [(f"t{a}", f"t{b}") for a, b, vertical in system.doubles if vertical == (key == "vdoubletiles")]
        for key in ("hdoubletiles", "vdoubletiles")
    }
    extras = [(edge(a), edge(b), strength) for a, b, strength in system.bonds]
    return rgrow.TileSet(
        types,
        [rgrow.Bond(name, glue.strength) for glue, name in names.items()],
        gse=conditions.gse, gmc=conditions.gmc, alpha=0.0, kf=conditions.rate_constant, size=size,
        seed=seed if seeded else None, model="kTAM", fission=conditions.fission, canvas_type=kind, glues=extras,
        **pairs,
    )  # fmt: skip
