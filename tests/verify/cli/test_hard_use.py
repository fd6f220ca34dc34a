"""Bad input, hostile names and hostile surroundings, through the real command."""

import csv
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import threading
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
import z3

import verify
from model import limits
from proofs.smt.solver import Deadline, solve
from tests.commands import VERIFY, main_in, run_in, start_in, verify_in, wait_for
from tests.marks import slow
from verify.cli.render import rendered

NAMES = ["<script>", "=1+1", "[red]", "$x_{", "a|b}%", "x\n(assert false)\x1b[2J"]
ROOT = Path(verify.__file__).parent.parent


def two_gigabytes():
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))


def assert_one_message(done, cause):
    messages = [line for line in done.stderr.splitlines() if not line.startswith("  ")]  # the rest point at the place
    assert (done.returncode, done.stdout or "", len(messages)) == (2, "", 1), done.stderr
    assert re.search(cause, done.stderr)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        slow(("audit", "triangel"), "did you mean triangle"),
        slow(("audit", "missing.toml"), "missing.toml"),
        (("audit", "bad.toml"), "bad.toml, line 2: the value 2 is outside the alphabet"),
        slow(("audit", "--rule", "P(x-1,y) + 1"), "--alphabet"),
        slow(("audit", "--rule", "1", "--alphabet", 10**9), "1 to 1,000"),
        slow(("audit", "--rule", "(P(x-4,y-4) + P(x,y-1) + P(x-1,y)) mod 7", "--alphabet", 7), "too many windows"),
        slow(("audit", "w", "--scheme", "proofread:16"), "too many tile types"),
        slow(("audit", "triangle", "--radius", 99), "1 to 8"),
        slow(("audit", "triangle", "--report", "nowhere/r.html"), "no folder"),
        slow(("audit", "triangle", "--emit", "bad.toml/smt"), "cannot write"),
        (("grow", "triangle", "--size", 10**6), "2 to 2,048"),
        slow(("grow", "triangle", "-o", "a.gif"), r"\.png"),
        slow(("simulate", "triangle", "--gse", "nan"), "Gse is nan"),
        slow(("compare", "triangle", "--gse", "7:5:1"), "not a sweep"),
        slow(("compare", "triangle", "--gse", "1:9:1e-12"), "limit of 200"),
        slow(("compare", "triangle", "--runs", 0), "number of runs"),
    ],
)
def test_bad_input_gets_one_message_under_a_memory_cap_and_writes_nothing(tmp_path, arguments, cause):
    (tmp_path / "bad.toml").write_text('alphabet = 2\nrule = "P(x-1,y) + 1"\n')
    assert_one_message(verify_in(tmp_path, *arguments, preexec_fn=two_gigabytes), cause)
    assert [file.name for file in tmp_path.iterdir()] == ["bad.toml"]


def test_the_manual_states_the_limits_that_hold():
    page = (ROOT / "docs" / "limits.md").read_text()
    for number in (limits.TILE_TYPES, limits.CANVAS, limits.ALPHABET, limits.WINDOW_CELLS, limits.EXPRESSION_TOKENS):
        assert f"{number:,}" in page


@pytest.mark.parametrize(
    "command", [("export", "w", "-o", "old.tiles"), slow(("audit", "triangle", "--report", "old.html"))]
)
def test_a_full_disk_leaves_the_old_output_whole(tmp_path, command):
    (tmp_path / command[-1]).write_text("old")
    full = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (999, 999))
    no_bytecode = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}  # Python would keep it cut short, and fail ever after
    done = verify_in(tmp_path, *command, preexec_fn=full, env=no_bytecode)
    assert_one_message(done, "cannot write")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(command[-1], "old")]


def test_a_full_or_closed_standard_output_ends_cleanly(tmp_path):
    with open("/dev/full", "w") as full:
        done = verify_in(tmp_path, "grow", "w", capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert_one_message(done, "No space")
    with start_in(tmp_path, "grow", "w") as process:
        process.stdout.close()
        assert (process.wait(300), process.stderr.read()) == (141, "")


@pytest.mark.slow
def test_an_install_where_nothing_can_be_cached_still_simulates(tmp_path):
    # Permissions do not bind the superuser, so a file stands where the cache folder would go.
    for package in ("model", "proofs", "sim", "verify"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "home").touch()
    home = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home"))
    environment = os.environ | home | {"PYTHONPATH": str(tmp_path)}
    done = verify_in(tmp_path, "simulate", "triangle", "--size", 8, "--json", env=environment)
    assert (done.stderr, json.loads(done.stdout)["runs"][0]["outcome"]) == ("", "filled")
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.slow
def test_ctrl_c_stops_a_run_that_would_take_hours(tmp_path):
    with start_in(tmp_path, "compare", "w", "--gse", "12", "--size", 1024, "--out", "out") as process:
        wait_for((tmp_path / "out" / "runs.jsonl").exists)
        time.sleep(5)
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=60), process.returncode) == (("", "verify: interrupted\n"), 130)


def test_ctrl_c_reaches_the_caller_from_inside_z3_and_stops_the_solver():
    pigeons = [f"p{i}" for i in range(40)]
    script = "(declare-sort H 0)" + "".join(f"(declare-const {p} H)(declare-const h{p} H)" for p in pigeons)
    script += "".join(f"(assert (or {' '.join(f'(= {p} h{q})' for q in pigeons[1:])}))" for p in pigeons)
    before, timer = set(threading.enumerate()), threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT])
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background starts with it ignored
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        solve(script + f"(assert (distinct {' '.join(pigeons)}))", Deadline(300))
    wait_for(lambda: set(threading.enumerate()) <= before, 60)


@pytest.mark.parametrize("name", ["model", "sim", "proofs"])
def test_a_users_module_that_shadows_ours_is_named(tmp_path, name):
    (tmp_path / f"{name}.py").touch()
    done = run_in(tmp_path, sys.executable, "-c", "import verify")
    assert f"{name}.py shadows tileproof's own package '{name}'" in done.stderr


@pytest.mark.slow
def test_an_ascii_terminal_gets_the_whole_output(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    output = subprocess.check_output([*VERIFY, "audit", "triangle"], cwd=tmp_path, env=environment, timeout=300)
    assert b"(6eps^2 faults per cell)" in output and b"####" in output and b"\\u" not in output


@pytest.mark.parametrize("name", NAMES)
def test_a_hostile_name_stays_text_in_the_terminal_and_in_smt_lib(tmp_path, name):
    rule = verify.rule("P(x-1,y) xor P(x,y-1)", [name, "1"], name=f"../{name}")
    result = verify.audit(rule, scheme="compact", emit=tmp_path / "smt", draw=tmp_path / "smt")
    shown = rendered(result, details=True)
    assert (f"../{name.splitlines()[0]}" in shown, "\x1b" in shown) == (True, False)
    assert set(result.files) == set((tmp_path / "smt").iterdir())
    for file in (tmp_path / "smt").glob("*.smt2"):
        solver = z3.Solver(ctx=z3.Context())
        solver.from_file(str(file))
        assert file.read_text().startswith(f"; Expected answer: {solver.check()}\n")


@pytest.mark.slow
def test_a_formula_as_a_name_stays_text_in_the_table_of_runs(tmp_path):
    verify.compare(replace(verify.load("triangle"), name="=1+1"), gse=[5], size=8, runs=1, out=tmp_path)
    with (tmp_path / "runs.csv").open() as stream:
        assert {row["name"] for row in csv.DictReader(stream)} == {"'=1+1"}


@pytest.mark.parametrize("failure", ["zeros(2**60, 'u1')", slow("bytearray(2**60)"), slow("start_a_vast_thread()")])
def test_a_failed_allocation_gets_the_advice_on_memory(tmp_path, failure):
    code = f"""
import threading, verify, verify.cli
from sim.kernel.machine.memory import zeros
def start_a_vast_thread():
    threading.stack_size(2**60)
    threading.Thread().start()
verify.simulate = lambda *arguments, **options: {failure}
verify.cli.main()
"""
    assert_one_message(run_in(tmp_path, sys.executable, "-c", code, "simulate", "w"), "out of memory; use a smaller")


@pytest.mark.parametrize(("command", "flag"), [((), "--version"), (("simulate",), "--two-stage")])
def test_the_help_shows_no_type_after_a_flag_that_takes_no_value(tmp_path, command, flag):
    shown = main_in(tmp_path, *command, "--help").stdout
    assert flag in shown and "--help" in shown and not re.search("<bool|BOOL", shown)
