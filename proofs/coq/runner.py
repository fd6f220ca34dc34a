"""Having Coq check a set of files, in a temporary folder."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from model.errors import InputError
from model.output import write_files
from proofs.coq import library
from proofs.smt.solver import Deadline

INSTALL = "install Coq 8.16 or later, on Debian 12 with `apt install coq make`"
_ASSUMPTIONS = "Assumptions.v"
_NO_AXIOM = "Closed under the global context"
# Rocq 9 wants `From Stdlib`, which Coq 8 does not know. The Makefile has the same flags.
_FLAGS = ("-q", "-w", "-unknown-warning,-deprecated-from-Coq,-deprecated-dirpath-Coq", "-Q", ".", "Tileproof")
# What a compiler says when the fault is the machine's, and not the proof's.
_TROUBLES = {
    r"No space left|Disk quota exceeded|File too large": "the disk is full",
    r"Out of memory|Cannot allocate memory": "it ran out of memory",
    r"(physical path|locate library|find library|load path)[^.]*\b(Coq|Stdlib|Corelib)\b": (
        "its standard library is missing; with opam, install rocq-stdlib"
    ),
}


def compiler() -> list[str]:
    """The command that checks a file, or nothing. Since version 9 Coq is called Rocq, and may have no `coqc`."""
    return ["coqc"] if shutil.which("coqc") else ["rocq", "compile"] if shutil.which("rocq") else []


def installed() -> bool:
    """Whether Coq's compiler is on the path."""
    return bool(compiler())


def require_coq() -> None:
    """Refuse at once if Coq is missing."""
    if not installed():
        raise InputError("--coq needs Coq, and neither coqc nor rocq was found", INSTALL)


def theorems_in(source: str) -> list[str]:
    """The names of the theorems that a file states."""
    return re.findall(r"^Theorem (\w+)", source, re.MULTILINE)


def project(sources: Mapping[str, str], statements: str) -> dict[str, str]:
    """The sources, and what `make` needs to check them and to list the axioms of the module `statements`."""
    questions = "".join(f"Print Assumptions {name}.\n" for name in theorems_in(sources[f"{statements}.v"]))
    files = {**sources, _ASSUMPTIONS: f"From Tileproof Require Import {statements}.\n\n{questions}"}
    return files | {"_CoqProject": "\n".join(["-Q . Tileproof", *files, ""]), "Makefile": library.text("Makefile")}


def objection(files: Mapping[str, str], timeout: float, progress: Callable[[int, int], None] = lambda *_: None) -> str:
    """Why Coq does not accept this `project`, or nothing if it does. Each file gets `timeout` seconds."""
    try:
        with tempfile.TemporaryDirectory(prefix="tileproof-") as folder:
            return objection_in(Path(folder), files, timeout, progress)
    except OSError as error:
        return f"Coq could not be run: {error.strerror or error}"


def objection_in(
    folder: Path, files: Mapping[str, str], timeout: float, progress: Callable[[int, int], None] = lambda *_: None
) -> str:
    """The same in a given folder, which may hold modules that are already compiled."""
    sources = {name: text for name, text in files.items() if name.endswith(".v")}
    write_files({folder / name: text for name, text in sources.items()})
    for done, name in enumerate(sources):
        progress(done, len(sources))
        deadline, command = Deadline(timeout), [*(compiler() or ["coqc"]), *_FLAGS, name]
        try:
            ran = subprocess.run(
                command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=deadline.left
            )
        except subprocess.TimeoutExpired:
            return f"{deadline.reason} in {name}"
        if ran.returncode:
            return _failure(name, ran.returncode, ran.stderr)
        if name == _ASSUMPTIONS and ran.stdout.splitlines() != [_NO_AXIOM] * sources[name].count("Print "):
            return f"a theorem is not shown to be free of axioms: {_brief(ran.stdout.replace(_NO_AXIOM, ''))}"
    return ""


def _failure(name: str, status: int, output: str) -> str:
    """Only an error at a place in the file is a rejection."""
    at = output.rfind('File "')
    error = " ".join(output[max(0, at) :].split())
    trouble = next((cause for said, cause in _TROUBLES.items() if re.search(said, error)), "")
    if trouble or status < 0 or at < 0 or "Error" not in error:
        return f"Coq could not check {name}: {trouble or _brief(error) or f'it ended with status {status}'}"
    return f"Coq rejects {name}: {_brief(error)}"


def _brief(output: str) -> str:
    text = " ".join(output.split())
    return text if len(text) <= 200 else text[:197] + "..."
