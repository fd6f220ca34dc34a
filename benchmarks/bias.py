"""The fast engine over the exact one, at low Gse, where its short cut neglects most.

Run as `python -m benchmarks.bias`. It exits 1 if a bias of 5% is not ruled out at Gse 4.
"""

import argparse
import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import stats

import verify
from benchmarks.tables import Table
from model.schemes.sheet import sheet
from sim.runs.conditions import Conditions
from sim.runs.steady_front import SteadyFront
from sim.runs.stretches import Stretch, StretchRun
from verify import Run

# A first error is a fault with no earlier one among its ancestors.
FIELDS = ("time", "mismatches", "first_errors", "facet_errors")
CASES = (  # a rule, its scheme, Gse, the runs from a seed, and the rows of each stretch of a steady front
    ("triangle", "plain", 4.0, 6_000, 300),
    ("triangle", "compact", 4.0, 14_000, 2_500),
    ("carpet", "plain", 4.0, 6_000, 200),
    ("w", "plain", 4.9, 3_000, 0),  # it has no steady front at either
    ("w", "plain", 5.2, 5_000, 0),
)
ENGINES, STRETCHES, TARGET = ("fast", "exact"), 100, 0.05


def ratio(ours: Sequence[Run | Stretch], others: Sequence[Run | Stretch], field: str) -> tuple[float, float]:
    """Of the two means, and its standard error."""
    samples = [np.array([getattr(run, field) for run in runs], dtype=float) for runs in (ours, others)]
    value = float(samples[0].mean() / samples[1].mean())
    return value, value * math.hypot(*(stats.sem(sample) / sample.mean() for sample in samples))


def stretches(name: str, scheme: str, gse: float, rows: int, engine: str) -> list[Stretch]:
    """Of a steady front, where faults can be counted."""
    rule = verify.load(name)
    front = SteadyFront(sheet(verify.tileset(rule, scheme), rule), 16)

    def stretch(seed: int) -> Stretch:
        run = StretchRun(front, Conditions(gse, 2 * gse - 0.1), rows, seed, (), engine)
        run.go(math.inf, None)
        return run.stretch()

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(stretch, range(ENGINES.index(engine), 2 * STRETCHES, 2)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", type=float, default=1, help="multiplies the runs and the rows")
    parser.add_argument("--only", default="", help='the cases that start so, as in "triangle compact"')
    parser.add_argument("--record", action="store_true", help="write the table into the manual")
    arguments, missed = parser.parse_args(), False
    effort = arguments.effort
    table = Table("set", "Gse", "runs", "growth time", "mismatches", "first errors", "of those, facet errors", "faults")
    for name, scheme, gse, runs, rows in (case for case in CASES if f"{case[0]} {case[1]}".startswith(arguments.only)):
        fast, exact = (
            verify.simulate(name, scheme=scheme, gse=gse, size=24, runs=round(effort * runs), engine=engine).runs
            for engine in ENGINES
        )
        ratios = [ratio(fast, exact, field) for field in FIELDS]
        if rows:
            ours, others = (stretches(name, scheme, gse, round(effort * rows), engine) for engine in ENGINES)
            ratios.append(ratio(ours, others, "faults"))
        cells = [f"{r:.3f} ± {1.96 * e:.3f}" for r, e in ratios]
        table.add(f"{name} {scheme}", f"{gse:g}", f"{len(fast):,}", *(cells if rows else [*cells, "-"]))
        missed |= fast[0].engine != "fast" or (gse == 4 and any(abs(r - 1) + 1.96 * e > TARGET for r, e in ratios))
    if arguments.record and not arguments.only:
        table.record()
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
