"""Compilers that are not this machine's, each played by a script."""

import os
import shutil
import subprocess
import sys

import pytest

from model.output import write_files
from proofs.coq import runner

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the compilers are shell scripts")
PLACE = 'File "./A.v", line 3, characters 0-35:\nError:'


def only_compiler(folder, monkeypatch, name, script):
    for tool in filter(None, map(shutil.which, ("make", "cat"))):
        (folder / os.path.basename(tool)).symlink_to(tool)
    (folder / name).write_text(f"#!/bin/sh\n{script}\n")
    (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))


def test_rocq_compiles_where_there_is_no_coqc(tmp_path, monkeypatch):
    only_compiler(tmp_path, monkeypatch, "rocq", f'echo "$@" >> "{tmp_path}/calls"')
    assert runner.installed() and runner.objection({"A.v": ""}, 60) == ""
    (ours,) = (tmp_path / "calls").read_text().splitlines()
    assert ours.startswith("compile ") and ours.endswith(" A.v")
    if shutil.which("make"):
        write_files({tmp_path / name: text for name, text in runner.project({"A.v": ""}, "A").items()})
        subprocess.run(["make"], cwd=tmp_path, check=True, capture_output=True, timeout=60)
        assert (tmp_path / "calls").read_text().splitlines()[1] == ours


@pytest.mark.parametrize(
    ("said", "objection"),
    [
        (f"{PLACE} Cannot find a physical path bound to logical path\nList with prefix Coq.", "library is missing"),
        (f"{PLACE} Unable to locate library List with prefix Stdlib.", "library is missing"),
        ('Error: System error: "No space left on device"', "could not check A.v: the disk is full"),
        ("", "could not check A.v: it ended with status 1"),
        (f"{PLACE} Unable to unify 1 with 2.", "Coq rejects A.v"),
    ],
)
def test_only_a_fault_of_the_proof_is_a_rejection(tmp_path, monkeypatch, said, objection):
    only_compiler(tmp_path, monkeypatch, "coqc", f"echo '{said}' >&2; exit 1")
    assert objection in runner.objection({"A.v": ""}, 60)
