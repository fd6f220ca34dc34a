"""Compiled code on disk."""

import os
import shutil
import sys
import time
from pathlib import Path

import pytest

import verify
from sim.kernel.machine.cache import UNUSED_DAYS, prune
from sim.kernel.machine.cores import cores
from tests.commands import run_in
from tests.marks import mostly_slow

SIM = Path(verify.__file__).parents[1] / "sim"
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME places the cache")


def answer(checkout, number, before="", **environment):
    """What a kernel gives in a copy of `sim`, with this number in a helper in another file."""
    kernel = checkout / "sim" / "kernel"
    if not kernel.exists():
        shutil.copytree(SIM, kernel.parent, ignore=shutil.ignore_patterns("__pycache__"))
    (kernel / "user.py").write_text(
        "from sim.kernel.machine.compiled import kernel\nfrom sim.kernel.helper import one, other\n"
        "@kernel\ndef both(x):\n    return one(x) + other(x)\n"
    )
    (kernel / "helper.py").write_text(
        "from sim.kernel.machine.compiled import called, inlined\n"
        f"@inlined\ndef one(x):\n    return {number}\n@called\ndef other(x: int) -> int:\n    return 10 * one(x)\n"
    )
    code = f"{before}\nimport numba; from sim.kernel.user import both; print(both(0), numba.config.CACHE_DIR)"
    usual = {"XDG_CACHE_HOME": str(checkout.parent / "cache"), "NUMBA_CACHE_DIR": ""}
    done = run_in(checkout, sys.executable, "-B", "-c", code, env=os.environ | usual | environment, check=True)
    return done.stdout.strip()


def compiled(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*.nbc")}


@pytest.mark.slow
def test_code_is_kept_outside_the_package_until_a_helper_is_edited(tmp_path):
    assert answer(tmp_path / "one", 1) == "11"
    first = compiled(tmp_path / "cache" / "tileproof")
    assert len(first) == 2 and compiled(tmp_path) == first
    assert (answer(tmp_path / "one", 1), compiled(tmp_path)) == ("11", first)

    assert answer(tmp_path / "other", 3) == "33"
    others = compiled(tmp_path).items() - first.items()
    assert answer(tmp_path / "one", 2) == "22"
    now = compiled(tmp_path)
    assert (len(others), len(now), others <= now.items(), now.keys() & first.keys()) == (2, 4, True, set())


def test_numbas_own_setting_wins_and_is_left_as_it_was(tmp_path):
    assert answer(tmp_path / "one", 1, NUMBA_CACHE_DIR=str(tmp_path / "mine")) == f"11 {tmp_path / 'mine'}"
    assert len(compiled(tmp_path / "mine")) == len(compiled(tmp_path)) == 2


@pytest.mark.slow
@pytest.mark.skipif(cores() == 1, reason="one core gets no second process")
def test_code_from_the_second_process_is_used_and_a_full_cache_starts_none(tmp_path):
    before = """
import subprocess, time
from sim.kernel.helper import other
from sim.kernel.machine import cache, compiled, second_process
with second_process.also_compiling(other):
    for _ in range(1200):
        time.sleep(0 if any(cache.cache_folder().rglob("*.nbc")) else 0.1)
subprocess.Popen = None
compiled.link_on_two_cores(other)
print(compiled._called[other].code.cache_hits)
"""
    assert answer(tmp_path / "one", 1, before).split() == ["1", "11"]


def test_only_our_own_folders_that_are_long_unused_are_pruned(tmp_path):
    used, recent, old = (f"{letter * 12}-{'0' * 12}" for letter in "abc")
    for name, days in {used: 99, recent: UNUSED_DAYS - 1, old: UNUSED_DAYS + 1, "notes": 99}.items():
        (tmp_path / name).mkdir()
        os.utime(tmp_path / name, (time.time() - days * 86400,) * 2)
    prune(tmp_path / used)
    assert {path.name for path in tmp_path.iterdir()} == {used, recent, "notes"}


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbc", 0.5), ("nbi", 0.5), ("nbc", 0)])
def test_a_file_that_is_empty_or_cut_short_is_a_miss(tmp_path, suffix, kept):
    assert answer(tmp_path / "one", 1) == "11"
    sizes = {path: path.stat().st_size for path in tmp_path.rglob(f"*.{suffix}")}
    for path, size in sizes.items():
        os.truncate(path, int(kept * size))
    assert (len(sizes), answer(tmp_path / "one", 1)) == (2, "11")
    assert all(path.stat().st_size > 0.9 * size for path, size in sizes.items())


@pytest.mark.parametrize(
    ("source", "fission", "needed"),
    mostly_slow(
        [
            ("triangle", "off", ""),
            ("triangle", "keep-largest", "fission"),
            ("triangle", "chunk", "chunks fission"),
            ("ribbon", "off", "doubles"),
        ],
        ("triangle", "off", ""),
    ),
)
def test_a_run_gets_the_code_for_its_own_features_and_no_more(source, fission, needed):
    """In a process of its own, since code that an earlier run has linked stays."""
    code = (
        f"import verify; verify.simulate({source!r}, size=24, gse=4, fission={fission!r})\n"
        "from sim.kernel.machine.compiled import _called\n"
        "print(*sorted({each.features[0] for each in _called.values() if each.pointer and len(each.features) == 1}))"
    )
    assert run_in(SIM.parent, sys.executable, "-c", code, check=True).stdout.strip() == needed
