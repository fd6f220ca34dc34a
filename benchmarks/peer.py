"""rgrow, set to the semantics of our kTAM. It serves tests and benchmarks only."""

import math
import time
from typing import NamedTuple

from model.tiles.system import Glue, TileSystem


class PeerRun(NamedTuple):
    time: float
    events: int
    tiles: int
    mismatches: int
    seconds: float  # of wall time, without setting up


def rgrow_run(system: TileSystem, gse: float, size: int, seconds: float = 1e6) -> PeerRun:
    """Grow a generated set from the south-west corner to 75% of the canvas, or for so many seconds."""
    import rgrow

    names: dict[Glue, str] = {}

    def edge(glue: Glue) -> str | int:
        return names.setdefault(glue, f"g{len(names)}") if glue.strength else 0

    types = [rgrow.Tile(list(map(edge, t.glues)), name=t.name, stoic=t.concentration) for t in system.tiles]
    model, state = rgrow.TileSet(
        types,
        [rgrow.Bond(name, glue.strength) for glue, name in names.items()],
        gse=gse, gmc=2 * gse - 0.1, alpha=0.0, kf=1e6, size=size, seed=[(size - 1, 0, "seed")],
        model="kTAM", fission="off", canvas_type="SquareCompact",
    ).create_system_and_state()  # fmt: skip
    started = time.perf_counter()
    model.evolve(state, size_max=math.ceil(0.75 * size**2), for_wall_time=seconds)
    seconds = time.perf_counter() - started
    return PeerRun(state.time, state.total_events, state.n_tiles, model.calc_mismatches(state), seconds)
