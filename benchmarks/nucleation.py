"""The rate of nucleation against rgrow's `run_ffs`, side by side on one core: `python -m benchmarks.nucleation`.

A method's cost is its processor time times the relative variance of its answer, which is the time that it needs for
one and the same precision. rgrow is tried with several numbers of configurations, and its cheapest counts. Each is
repeated 100 times, or for a minute but at least 8 times. Few runs tend to miss the rare large answers, in its favour.
"""

import argparse
import statistics
import time
from itertools import product

import verify
from benchmarks.laboratory import copier
from benchmarks.peer import rgrow_nucleation
from benchmarks.tables import Table
from model.tiles.system import TileSystem
from sim.runs.conditions import Conditions
from sim.sweeps.nucleation_rates import NucleationTask, nucleation_rates
from sim.sweeps.workplace import Workplace

GSES, GAP, SIZE = (5, 7), 0.5, 50
PRECISION, AGREEMENT, SPEED = 0.05, 2, 5
LEAST_RUNS, MOST_RUNS = 8, 100
CONFIGURATIONS = (100, 400)
ONE_CORE = Workplace(workers=1)


def cost(rates: list[float], seconds: float) -> float:
    """The seconds for a relative variance of 1, from independent answers that took so long together."""
    return statistics.variance(rates) / statistics.fmean(rates) ** 2 * seconds / len(rates)


def peer_runs(
    system: TileSystem, conditions: Conditions, configurations: int, seconds: float
) -> list[tuple[float, float]]:
    runs: list[tuple[float, float]] = []
    while len(runs) < LEAST_RUNS or (len(runs) < MOST_RUNS and sum(taken for _, taken in runs) < seconds):
        runs.append(rgrow_nucleation(system, conditions, SIZE, configurations))
    return runs


def at_the_bench() -> bool:
    """Whether the ribbon's rate at 100 nM is known within a factor of two in a minute, with all cores."""
    started = time.monotonic()
    rate = verify.nucleate("ribbon", concentration="100nM").nucleation[0].points[0].rate
    print(f"ribbon at 100 nM: {rate} mol/l/s in {(seconds := time.monotonic() - started):.0f} s", flush=True)
    return bool(rate.value and rate.low > rate.value / 2 and rate.high < 2 * rate.value and seconds < 60)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float, nargs="?", default=60, help="for each side of each case")
    parser.add_argument("--record", action="store_true", help="write the table into the manual")
    arguments = parser.parse_args()
    seconds = arguments.seconds
    nucleation_rates([NucleationTask(copier([0]), Conditions(5, 9.5), SIZE)], 1, 1, 0, ONE_CORE)  # compiles
    missed = not at_the_bench()
    table = Table("Gse", "rows", "ours (mol/l/s)", "rgrow", "times as fast")
    for gse, rows in product(GSES, (3, 4, 5)):
        system, conditions, started = copier([0] * (rows - 2)), Conditions(gse, 2 * gse - GAP), time.process_time()
        ours = nucleation_rates([NucleationTask(system, conditions, SIZE)], PRECISION, seconds, rows, ONE_CORE)[0].rate
        assert ours.value and ours.high
        own = ((ours.high - ours.value) / 1.96 / ours.value) ** 2 * (time.process_time() - started)
        peers = [peer_runs(system, conditions, configurations, seconds) for configurations in CONFIGURATIONS]
        theirs = statistics.fmean(rate for runs in peers for rate, _ in runs)
        least = min(cost([rate for rate, _ in runs], sum(taken for _, taken in runs)) for runs in peers)
        ratio = ours.value / theirs
        table.add(gse, rows, f"{ours.value:.1e}", f"{theirs:.1e}", f"{least / own:.1f}")
        missed |= not 1 / AGREEMENT <= ratio <= AGREEMENT or least < SPEED * own
    if arguments.record:
        table.record()
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
