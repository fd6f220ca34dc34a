"""The rate of nucleation against rgrow's `run_ffs`, side by side on one core: `python -m benchmarks.nucleation`.

A method's cost is its processor time times the relative variance of its answer, which is the time that it needs for
one and the same precision. rgrow is tried with several numbers of configurations, and its cheapest counts.
"""

import statistics
import sys
import time

from benchmarks.laboratory import copier
from benchmarks.peer import rgrow_nucleation
from sim.runs.conditions import Conditions
from sim.sweeps.nucleation_rates import Flask, nucleation_rates
from sim.sweeps.workplace import Workplace

GSE, GAP, SIZE = 5, 0.5, 50
PRECISION, AGREEMENT, SPEED = 0.05, 2, 3
CONFIGURATIONS = (100, 400)
ONE_CORE = Workplace(workers=1)


def cost(rates: list[float], seconds: float) -> float:
    """The seconds for a relative variance of 1, from independent answers that took so long together."""
    return statistics.variance(rates) / statistics.fmean(rates) ** 2 * seconds / len(rates)


def main(repeats: int = 60) -> int:
    conditions, missed = Conditions(GSE, 2 * GSE - GAP), False
    nucleation_rates([Flask(copier([0]), conditions, SIZE)], 1, 1, 0, ONE_CORE)  # compiles
    print("rows  ours (mol/l/s)  rgrow     ratio  times as fast")
    for rows in (3, 4, 5):
        system, started = copier([0] * (rows - 2)), time.process_time()
        ours = nucleation_rates([Flask(system, conditions, SIZE)], PRECISION, 600, rows, ONE_CORE)[0].rate
        assert ours.value and ours.high
        own = ((ours.high - ours.value) / 1.96 / ours.value) ** 2 * (time.process_time() - started)
        peers = [[rgrow_nucleation(system, conditions, SIZE, n) for _ in range(repeats)] for n in CONFIGURATIONS]
        theirs = statistics.fmean(rate for runs in peers for rate, _ in runs)
        least = min(cost([rate for rate, _ in runs], sum(seconds for _, seconds in runs)) for runs in peers)
        print(f"{rows:<5} {ours.value:<15.3g} {theirs:<9.3g} {ours.value / theirs:<6.2f} {least / own:.1f}", flush=True)
        missed |= not 1 / AGREEMENT <= ours.value / theirs <= AGREEMENT or least < SPEED * own
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main(*map(int, sys.argv[1:])))
