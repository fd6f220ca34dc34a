"""Protocols against Xgrow and rgrow, and their cost: `python -m benchmarks.protocols [xgrow] [speed] [search]`.

`$XGROW` names Xgrow's program, built from the source package of xgrow==20220725; the later release has no C source.
That source never sets `updates_per_RC`, so its `anneal` stays at the first Gse. Set it to 100 in `new_params`, and run
`cc -O2 src/xgrow.c src/grow.c -lX11 -lm`.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import verify
from benchmarks.peer import rgrow_protocol
from model.protocols import Step, Thermodynamics
from sim.runs import levels
from sim.runs.wanted import Wanted
from sim.sweeps.estimate import Estimate, chance
from sim.sweeps.yields import Bench

CASES = Path(__file__).parents[1] / "tests" / "cases"
SETS = ("ribbon", "tube", CASES / "seeded_square.yaml", CASES / "addressed_square.yaml", "triangle")
WITH_RGROW = ("ribbon", "seeded_square")
RUNS, ERRORS = 60, 3.5  # the means may differ by so many standard errors
SLOWER, SECONDS = 2, 120
# Options for the plain triangle at Gmc 10, and the seconds at which the two programs are compared.
CHANGES = {
    "Gse=5.6\nanneal=4.6,1.5": (2, 3, 4),
    "Gse=5.6\nlinan=39.74,0.1093,62,56,0.8": (2, 3, 4),
    "Gse=5.6\nGfc=16.5": (1, 2, 4),
}


def xgrow_run(program: str, file: Path, seconds: float, seed: int) -> tuple[float, float]:
    """The tiles and the mismatches after so long."""
    data = file.with_suffix(".out")
    data.unlink(missing_ok=True)
    words = [program, file.name, "-nw", f"tmax={seconds}", f"rand={seed}", f"datafile={data.name}"]
    subprocess.run(words, cwd=file.parent, capture_output=True, check=True, timeout=60)
    tiles, mismatches = data.read_text().split()[4:6]
    return float(tiles), float(mismatches)


def against_xgrow(folder: Path) -> bool:
    plain = verify.export("triangle", folder / "plain.tiles", scheme="minimal", gse=5.6, gmc=10).files[0].read_text()
    file, agreed = folder / "changing.tiles", True
    print("option  seconds  tiles: ours, Xgrow's, errors apart  mismatches: likewise")
    for options, times in CHANGES.items():
        file.write_text(f"{plain}{options}\n")
        for seconds in times:
            runs = verify.simulate(file, max_time=seconds, runs=RUNS, workers=1).runs
            ours = np.array([(run.tiles, run.mismatches) for run in runs])
            theirs = np.array([xgrow_run(os.environ["XGROW"], file, seconds, seed + 1) for seed in range(RUNS)])
            apart = (ours.mean(0) - theirs.mean(0)) / np.sqrt((ours.var(0) + theirs.var(0) + 1e-9) / RUNS)
            figures = zip(ours.mean(0), theirs.mean(0), apart, strict=True)
            print(options.split()[1], seconds, *(f"{a:8.1f} {b:8.1f} {z:5.1f}" for a, b, z in figures), flush=True)
            agreed &= bool(abs(apart).max() < ERRORS)
    return agreed


def per_event(bench: Bench, step: Step, plots: int) -> tuple[float, int]:
    """The least processor time of three runs, and the events of one."""
    found = []
    for seed in range(3):
        bath, started = bench.bath([step], plots, seed), time.process_time()
        bath.advance(2**60, 3600 * step.hours * bath.conditions.attach_rate)
        found.append(((time.process_time() - started) / bath.clock["events"], int(bath.clock["events"])))
    return min(found)


def speed(_: Path) -> bool:
    """A ramp through a degree, in which a fifth or more of the scarcest type is used up, against a hold."""
    met = True
    for name, size, hours, plots in (
        ("triangle", 20_000, 200, 1),
        ("triangle", 2000, 60, 64),
        ("ribbon", 2000, 300, 64),
    ):
        wanted = Wanted(verify.tileset(name), size)
        still = Bench(wanted, Thermodynamics(), 1e-7)
        using = Bench(wanted, Thermodynamics(), 1e-7, 0.3e-7 * wanted.most_seeds(wanted.needs))
        plain, _ = per_event(still, Step(hours, 35.5, 35.5), plots)
        changing, events = per_event(using, Step(hours, 36, 35), plots)
        print(f"{plots} of {name}, {events:,} events: {1e9 * plain:.0f} ns, and {changing / plain:.2f} times that")
        met &= changing <= SLOWER * plain
    return met


def overlap(one: Estimate, other: Estimate) -> bool:
    return (one.low or 0) <= (other.high or 1) and (other.low or 0) <= (one.high or 1)


def search(folder: Path) -> bool:
    met = True
    for source in SETS:
        started = time.monotonic()
        plan = verify.protocol(source, save=folder / "found.txt").protocol
        seconds = time.monotonic() - started
        again = verify.simulate(source, protocol=folder / "found.txt", seed=1, runs=1024).protocol
        assert plan and plan.search and again
        print(f"{plan.name}: {seconds:.0f} s, {plan.steps}, yield {plan.yield_}, again {again.yield_}")
        print(f"  spurious {plan.spurious};", {each.kind: round(each.course.share(), 3) for each in plan.search.kinds})
        met &= seconds < SECONDS and overlap(plan.yield_, again.yield_)
        if plan.name in WITH_RGROW:
            bench, stairs = plan.bench, levels.of_steps(plan.steps, plan.bench.chemistry)
            seeds = (bench.seeds or 0) / bench.concentration
            grown = rgrow_protocol(bench.wanted.simulator, bench.conditions(0), stairs, seeds, 512)
            peer = chance(int(bench.wanted.whole(grown).sum()), len(grown))
            print(f"  rgrow {peer}, with {np.mean(grown >= 0) * math.prod(grown.shape[1:]):.1f} tiles", flush=True)
            met &= overlap(plan.yield_, peer)
    return met


def main(names: list[str]) -> int:
    parts = {"xgrow": against_xgrow, "speed": speed, "search": search}
    names = names or [name for name in parts if name != "xgrow" or "XGROW" in os.environ]
    with tempfile.TemporaryDirectory() as folder:
        met = [parts[name](Path(folder)) for name in names]
    return int(not all(met))


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
