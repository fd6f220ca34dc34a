"""How long an assembly takes to grow from its seed to a size that may be too large to simulate."""

from __future__ import annotations

import bisect
import math
import statistics
from dataclasses import replace
from itertools import accumulate

from model.tiles.analysis import analyse
from model.tiles.canvases import Canvas
from model.tiles.growth import grow
from model.tiles.rounds import Rounds
from model.tiles.system import TileSystem
from sim.runs.conditions import Conditions, Outcome
from sim.runs.ktam import Simulator

_SIMULATED, _RUNS = 300, 12


def growth_time(system: TileSystem, conditions: Conditions, tiles: int, seed: int) -> float | None:
    """The mean seconds in which so many tiles attach; None if most runs stall.

    A few hundred are simulated. Beyond that, time grows with the size as the rounds of error-free growth do: in
    proportion for a ribbon, and as the square root for a sheet.
    """
    analysis, few = analyse(system), min(tiles, _SIMULATED)
    rounds = Rounds(system, analysis.binding, analysis.tube or Canvas(analysis.seed))
    while rounds.advance() and len(rounds.tiles) < len(system.seed) + 4 * few:
        pass
    sizes = list(accumulate(map(len, rounds.fronts[1:])))
    canvas, power = rounds.canvas(), 1.0
    if rounds.clashed:  # a random input, for which any one growth shows the room
        canvas = grow(system, analysis.tube or analysis.canvas(64)).assembly.surface
    elif sizes[-1] >= 2 * few:
        power = math.log(len(sizes) / (1 + bisect.bisect_left(sizes, few))) / math.log(sizes[-1] / few)
    simulator, until = Simulator(system, canvas), replace(conditions, max_tiles=len(system.seed) + few)
    runs = [simulator.run(until, seed + index) for index in range(_RUNS)]
    times = [run.time for run in runs if run.outcome == Outcome.FILLED]
    return statistics.fmean(times) * (tiles / few) ** power if 2 * len(times) > _RUNS else None
