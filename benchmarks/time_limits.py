"""Whether `--max-seconds` is kept: `python -m benchmarks.time_limits [COMMAND ...]`.

Each command runs on every case, and on the tile sets in `$TILEPROOF_SAMPLES/xgrow`, at Gse 5 and at 100 nM. It may take
5 seconds more than its limit for each point, start-up included. A command that refuses a set has one point.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from model.formats import SUFFIXES

LIMIT, SLACK = 5, 5
BOTH = (["--gse", "5"], ["--concentration", "100nM"])
CONDITIONS = {"rate": BOTH, "nucleate": BOTH, "schemes": (["--gse", "5"], ["--gse", "8.11"])}  # the same, at its gap


def timed(*words: object) -> tuple[float, int]:
    """The seconds for each point, and the exit status."""
    command = [sys.executable, "-m", "verify", *map(str, words), "--max-seconds", str(LIMIT), "--json"]
    started = time.monotonic()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    points = len(json.loads(done.stdout)["tilesets"]) if done.stdout else 1
    return (time.monotonic() - started) / max(points, 1), done.returncode


def main(commands: list[str]) -> int:
    folders = [Path(__file__).parents[1] / "tests" / "cases", Path(os.environ.get("TILEPROOF_SAMPLES", ""), "xgrow")]
    files, missed = [path for folder in folders for path in sorted(folder.glob("*")) if path.suffix in SUFFIXES], 0
    for command in commands:
        timed(command, "triangle", "--gse", 5)  # compiles
        for path in files:
            runs = [timed(command, path, *conditions) for conditions in CONDITIONS[command]]
            late = any(seconds > LIMIT + SLACK or status not in range(4) for seconds, status in runs)
            cells = (f"{seconds:5.1f} s (exit {status})" for seconds, status in runs)
            print(f"{command:<9}{path.name:<38}", *cells, "missed" if late else "", flush=True)
            missed += late
    return int(missed > 0)


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:] or list(CONDITIONS)))
