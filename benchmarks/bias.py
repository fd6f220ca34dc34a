"""The fast engine over the exact one at Gse 4, where its short cut neglects most.

Run as `python -m benchmarks.bias`. It exits 1 if a bias of 5% is not ruled out.
"""

import argparse
import math
from collections.abc import Sequence

import numpy as np
from scipy import stats

import verify
from verify import Run

# A first error is a fault with no earlier one among its ancestors.
FIELDS = ("time", "mismatches", "first_errors", "facet_errors")
TARGET = 0.05


def ratio(ours: Sequence[Run], others: Sequence[Run], field: str) -> tuple[float, float]:
    """Of the two means, and its standard error."""
    samples = [np.array([getattr(run, field) for run in runs], dtype=float) for runs in (ours, others)]
    value = float(samples[0].mean() / samples[1].mean())
    return value, value * math.hypot(*(stats.sem(sample) / sample.mean() for sample in samples))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=16_000)
    runs, missed = parser.parse_args().runs, False
    print("| set | " + " | ".join(FIELDS) + " |\n" + "|---" * (len(FIELDS) + 1) + "|")
    for scheme in ("plain", "compact"):
        fast, exact = (
            verify.simulate("triangle", scheme=scheme, gse=4, size=24, runs=runs, engine=engine).runs
            for engine in ("fast", "exact")
        )
        ratios = [ratio(fast, exact, field) for field in FIELDS]
        print(f"| triangle {scheme} | " + " | ".join(f"{r:.3f} ± {1.96 * e:.3f}" for r, e in ratios) + " |", flush=True)
        missed |= fast[0].engine != "fast" or any(abs(r - 1) + 1.96 * e > TARGET for r, e in ratios)
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
