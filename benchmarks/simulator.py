"""Our kTAM against rgrow on one core: the processor time of whole runs of the same tile set.

Run as `python -m benchmarks.simulator`, which takes about a quarter of an hour. It exits 1 if a target is missed.
"""

import argparse
import math
import statistics
import time
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import verify
from benchmarks.laboratory import copier, ribbon, tube, uneven
from benchmarks.peer import rgrow_run
from benchmarks.tables import Table
from model.growth.placing import canvas_of, on_canvas
from model.tiles.system import TileSystem
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator

MEAN_TARGET, LEAST_TARGET = 75, 40  # on squares
PEER_SECONDS, OUR_SECONDS = 8, 1.5  # each side repeats a case until it has taken this long
COLUMNS = ("set", "canvas", "Gse", "ours (µs/tile)", "times as fast")


class Case(NamedTuple):
    system: TileSystem
    gse: float
    size: int
    seconds: float | None = None  # simulated; a run without it goes on to 75% of the canvas
    target: float = LEAST_TARGET

    @property
    def conditions(self) -> Conditions:
        return Conditions(
            self.gse, self.system.temperature * self.gse - 0.1, fill=1 if self.seconds else 0.75, max_time=self.seconds
        )


def cases() -> Iterator[Case]:
    for name, scheme, gse in product(("triangle", "carpet", "w"), ("plain", "compact"), (5.2, 7.9)):
        yield Case(verify.tileset(name, scheme), gse, 128)
    yield Case(verify.tileset(verify.rule("(P(x-1,y) + P(x,y-1) + 2 * P(x-1,y-1)) mod 13", 13, name="mod13")), 7.9, 128)
    for gse in (5.2, 7.9):
        yield Case(verify.tileset("triangle", "compact"), gse, 512)
    yield Case(verify.tileset("carpet", "compact"), 7.9, 512)
    yield Case(ribbon(2048), 6.4, 2048, 12_000, 20)
    yield Case(on_canvas(uneven(copier((0, 1), 2)), (2048, 10))[0], 7, 2048, 3_000)
    yield Case(tube(16, 512), 6.4, 512, 1_500, 10)


def ours(case: Case) -> float:
    """The microseconds for a tile."""
    simulator = Simulator(case.system, canvas_of(case.system, case.size))
    simulator.run(case.conditions, 0)  # compiles the parts of the kernel that this set needs
    tiles, started = [], time.process_time()
    while len(tiles) < 3 or time.process_time() - started < OUR_SECONDS:
        run = simulator.run(case.conditions, len(tiles))
        assert run.outcome == ("out-of-time" if case.seconds else "filled")
        tiles.append(run.assembly.tile_count)
    return 1e6 * (time.process_time() - started) / sum(tiles)


def theirs(case: Case) -> float:
    """The same in rgrow."""
    canvas, peers = canvas_of(case.system, case.size), []
    while sum(run.seconds for run in peers) < PEER_SECONDS:
        tiles = 0 if case.seconds else math.ceil(0.75 * canvas.size)
        peers.append(rgrow_run(case.system, canvas, case.conditions, tiles))
    return 1e6 * sum(peer.seconds for peer in peers) / sum(peer.tiles for peer in peers)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help='the cases that start so, as in "triangle compact"')
    parser.add_argument("--record", action="store_true", help="write the table into the manual")
    arguments = parser.parse_args()

    table, squares, missed = Table(*COLUMNS), [], False
    for case in cases():
        if f"{case.system.name} {case.system.scheme} {case.gse} {case.size}".startswith(arguments.only):
            ratio = theirs(case) / (own := ours(case))
            name = case.system.name if case.seconds else f"{case.system.name} {case.system.scheme}"
            table.add(name, case.size, case.gse, f"{own:.1f}", f"{ratio:.0f}")
            squares += [] if case.seconds else [ratio]
            missed |= ratio < case.target
    if arguments.record and not arguments.only:
        table.record()
    if squares:
        mean, least = statistics.geometric_mean(squares), min(squares)
        print(
            f"\nOn squares: geometric mean {mean:.1f} (target {MEAN_TARGET}), least {least:.1f} (target {LEAST_TARGET})"
        )
        missed |= mean < MEAN_TARGET
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
