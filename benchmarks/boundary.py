"""Whether a boundary that outruns the interior is what spoils the compact triangle.

Run as `python -m benchmarks.boundary`. It prints the table of docs/error-rates.md.
"""

import statistics

import verify
from sim.sweeps.estimate import Tally, rate

GSE, SIZE, RUNS = 6.9, 256, 40


def longest_facet(boundary: float, two_stage: bool, seed: int) -> int:
    """The longest straight stretch of the front, once a tenth of the canvas is filled."""
    options = {"boundary": boundary, "two_stage": two_stage, "seed": seed}
    result = verify.simulate("triangle", gse=GSE, size=SIZE, fill=0.1, **options)
    filled = result.assemblies[0][1].grid >= 0
    return max(int((grid[:-1] & ~grid[1:]).sum(axis=1).max()) for grid in (filled, filled.T))


def main() -> None:
    print("| boundary | longest facet | mismatches | first errors | growth, facet, boundary | time (s) |")
    print("|---" * 6 + "|")
    for boundary, two_stage in [(1, False), (0.95, False), (0.85, False), (0.7, False), (0.5, False), (1, True)]:
        runs = verify.simulate("triangle", gse=GSE, size=SIZE, runs=RUNS, boundary=boundary, two_stage=two_stage).runs
        mismatches, firsts = (
            rate(Tally.of([getattr(run, errors) for run in runs], [getattr(run, tiles) for run in runs]))
            for errors, tiles in (("settled_mismatches", "settled_tiles"), ("first_errors", "at_risk"))
        )
        causes = (sum(getattr(run, f"{cause}_errors") for run in runs) for cause in ("growth", "facet", "boundary"))
        facet = statistics.median(longest_facet(boundary, two_stage, seed) for seed in range(15))
        seconds = statistics.median(run.time for run in runs)
        name = "finished first" if two_stage else boundary
        print(
            f"| {name} | {facet} | {mismatches} | {firsts} | {', '.join(map(str, causes))} | {seconds:,.0f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
