"""Seeded runs of the merged, exact and closed sets of distance 3, for the table in docs/schemes.md.

python benchmarks/small_sets.py triangle carpet
"""

import statistics
import sys

import verify

WINDOWS = {"triangle": "3x2", "carpet": "3x2", "w": "4x3", "pascal5": "3x2"}
RUNS, SIZE, GSE, BOUNDARY, EVENTS = 100, 64, 4.9, 0.5, 3_000_000


def main(names: list[str]) -> None:
    print("| pattern | types | first errors | stalled runs | median seconds |\n|---|---|---|---|---|")
    for name in names:
        for ending in ("+merged:3", "+exact", ""):
            system = verify.tileset(name, f"compact:{WINDOWS[name]}{ending}")
            runs = verify.simulate(system, gse=GSE, size=SIZE, runs=RUNS, boundary=BOUNDARY, max_events=EVENTS).runs
            errors = sum(run.first_errors for run in runs)
            times = [run.time for run in runs if run.outcome == "filled"]
            cells = (name, len(system.tiles), errors, RUNS - len(times), round(statistics.median(times)))
            print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["triangle", "carpet"])
