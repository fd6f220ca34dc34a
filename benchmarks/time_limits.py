"""Whether `--max-seconds` is kept: `python -m benchmarks.time_limits [COMMAND ...]`.

Each command runs on every case, and on the tile sets in `$TILEPROOF_SAMPLES/xgrow`, at Gse 5 and at 100 nM. It may take
5 seconds more than its limit for each point, start-up included. A command that refuses a set has one point. To save
time, two commands run at once with one worker each. One that is then late is timed again, alone.
"""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from model.formats import SUFFIXES

LIMIT, SLACK = 5, 5
BOTH = (["--gse", "5"], ["--concentration", "100nM"])
CONDITIONS = {
    "rate": BOTH,
    "nucleate": BOTH,
    "protocol": BOTH[1:],  # it chooses its own Gse
    "schemes": (["--gse", "5"], ["--gse", "8.11"]),  # 100 nM, at its gap
}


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

    def shown(job: tuple, *flags: object) -> tuple[bool, bool]:
        """Whether it was late, and whether it crashed."""
        command, path, *conditions = job
        seconds, status = timed(*job, *flags)
        note = "" if flags else "alone"
        print(f"{command:<9}{path.name:<38}{conditions[1]:<7}{seconds:5.1f} s (exit {status}) {note}", flush=True)
        return seconds > LIMIT + SLACK, status not in range(4)

    for command in commands:
        for source in ("triangle", "ribbon"):  # compiles
            timed(command, source, *CONDITIONS[command][0])
        jobs = [(command, path, *conditions) for path in files for conditions in CONDITIONS[command]]
        with ThreadPoolExecutor(2) as both:
            found = list(both.map(lambda job: shown(job, "--workers", 1), jobs))
        missed += sum(crashed or (late and any(shown(job))) for job, (late, crashed) in zip(jobs, found, strict=True))
    print(f"{missed} missed")
    return int(missed > 0)


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:] or list(CONDITIONS)))
