"""Whole commands against their time budgets, the large ones beside a tenth of their size.

Run as `python -m benchmarks.commands`. It exits 1 if a budget is passed.
"""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

MEMORY_BUDGET = 1024
CANVAS = """
import sys, verify
from verify.api.auditing import Auditor
checks = Auditor(size=int(sys.argv[1])).determinism(verify.tileset("w"))
sys.exit(any(check.status != "proved" for check in checks))
"""


class Case(NamedTuple):
    name: str
    budget: float
    command: list[str]
    tenth: list[str] | None = None


def verify(*arguments: str) -> list[str]:
    return ["-m", "verify", *arguments]


def rule(alphabet: int) -> list[str]:
    """A rule that is not linear, with about alphabet cubed closed tile types."""
    text = f"(P(x-1,y) * P(x,y-1) + P(x-1,y) + 3 * P(x-1,y-1) + 1) mod {alphabet}"
    return ["--rule", text, "--alphabet", str(alphabet)]


CASES = [
    Case("`--help`", 0.5, verify("--help")),
    Case("`all-tilesets`, compiling", 60, verify("all-tilesets")),
    Case("`all-tilesets`", 30, verify("all-tilesets")),
    Case("`rate triangle`", 60, verify("rate", "triangle")),
    Case("`compare triangle`", 60, verify("compare", "triangle")),
    Case("`audit` of a rule with 22 symbols", 30, verify("audit", *rule(22)), verify("audit", *rule(10))),
    Case("`audit` of its compact set as `.tiles`", 60, verify("audit", "22.tiles"), verify("audit", "10.tiles")),
    Case("growth and determinism on 1000x1000", 30, ["-c", CANVAS, "1000"], ["-c", CANVAS, "316"]),
    Case("`strengthen triangle --distance 3`", 30, verify("strengthen", "triangle", "--distance", "3")),
    Case("`audit carpet --scheme compact:3x2`", 30, verify("audit", "carpet", "--scheme", "compact:3x2")),
    Case("`all-tilesets --boolean-arrays`", 120, verify("all-tilesets", "--boolean-arrays")),
]


def cost(arguments: list[str], folder: str) -> tuple[float, float]:
    """Seconds and peak megabytes. The cache of compiled code starts empty."""
    started, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": folder}
    process = subprocess.Popen([sys.executable, *arguments], cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def main() -> int:
    missed = False
    print("| command | budget (s) | time (s) | memory (MB) | at a tenth of the size | ratio |\n" + "|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for alphabet in (10, 22):
            cost(verify("export", *rule(alphabet), "-o", f"{alphabet}.tiles"), folder)
        for case in CASES:
            seconds, megabytes = cost(case.command, folder)
            small = case.tenth and cost(case.tenth, folder)
            beside = f"{small[0]:.1f} s, {small[1]:.0f} MB | {seconds / small[0]:.1f}" if small else "|"
            print(f"| {case.name} | {case.budget} | {seconds:.1f} | {megabytes:.0f} | {beside} |", flush=True)
            missed |= seconds > case.budget or megabytes > MEMORY_BUDGET
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
