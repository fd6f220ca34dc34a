"""Our kTAM against rgrow on one core: the wall time to grow the same tile set to the same size.

Run as `python -m benchmarks.simulator`. It exits 1 if a target is missed.
"""

import argparse
import statistics
import time
from collections.abc import Iterator
from itertools import product

import verify
from benchmarks.peer import rgrow_run
from model.tiles.analysis import analyse
from model.tiles.system import TileSystem
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator

MEAN_TARGET, LEAST_TARGET = 10, 6
REPEATS = 3


def cases() -> Iterator[tuple[TileSystem, float, int]]:
    for name, scheme, gse, size in product(("triangle", "carpet", "w"), ("plain", "compact"), (5.2, 7.9), (128, 512)):
        yield verify.tileset(name, scheme), gse, size
    yield verify.tileset(verify.rule("(P(x-1,y) + P(x,y-1) + 2 * P(x-1,y-1)) mod 13", 13, name="mod13")), 7.9, 128


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=15, help="stop rgrow here, and grow ours to the size reached")
    parser.add_argument("--only", default="", help='the cases that start so, as in "triangle compact"')
    options = parser.parse_args()
    verify.simulate("triangle", size=8)  # compile

    print(
        "| set | types | Gse | canvas | tiles | rgrow (s) | ours (s) | ours (ns/event) | ratio |\n" + "|---" * 9 + "|"
    )
    ratios = []
    for system, gse, size in cases():
        if not f"{system.name} {system.scheme} {gse} {size}".startswith(options.only):
            continue
        peer = rgrow_run(system, gse, size, options.seconds)
        simulator = Simulator(system, analyse(system).canvas(size))
        conditions, started = Conditions(gse, 2 * gse - 0.1, max_tiles=peer.tiles), time.perf_counter()
        runs = [simulator.run(conditions, seed) for seed in range(REPEATS)]
        seconds = time.perf_counter() - started
        assert all(run.assembly.tile_count == peer.tiles for run in runs)
        ratios.append(peer.seconds * REPEATS / seconds)
        print(
            f"| {system.name} {system.scheme} | {len(system.tiles):,} | {gse} | {size} | {peer.tiles:,} "
            f"| {peer.seconds:.1f} | {seconds / REPEATS:.2f} | {1e9 * seconds / sum(run.events for run in runs):.0f} "
            f"| {ratios[-1]:.0f} |",
            flush=True,
        )
    mean = statistics.geometric_mean(ratios)
    print(f"\nGeometric mean {mean:.1f} (target {MEAN_TARGET}); least {min(ratios):.1f} (target {LEAST_TARGET})")
    return int(mean < MEAN_TARGET or min(ratios) < LEAST_TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
