"""Repeating a verdict's obligations in a second solver."""

import importlib.util
import subprocess
import sys
from dataclasses import replace

from model.errors import InputError
from proofs.smt import cvc5_runner
from proofs.verdict import Check, Status


def require_cvc5() -> None:
    """Refuse at once if the optional solver is missing."""
    if importlib.util.find_spec("cvc5") is None:
        raise InputError("--cross-check needs cvc5", "install the extra: pip install '.[cvc5]'")


def cross_checked(check: Check, timeout: float) -> Check:
    """The same verdict if cvc5 gives every expected answer; otherwise it is unknown."""
    for obligation in check.obligations:
        answer = _ask(obligation.script, timeout)
        if answer != obligation.expected:
            reason = f"{obligation.name} should be {obligation.expected}, but cvc5 gave: {answer}"
            return Check(check.name, Status.UNKNOWN, check.scope, reason, obligations=check.obligations)
    return replace(check, scope=f"{check.scope}; repeated in cvc5") if check.obligations else check


def _ask(script: str, timeout: float) -> str:
    # In its own process cvc5 can be stopped at any moment.
    try:
        command = [sys.executable, "-P", cvc5_runner.__file__, str(timeout)]
        done = subprocess.run(command, input=script.encode(), capture_output=True, timeout=timeout, check=False)
    except subprocess.TimeoutExpired:
        return f"no answer in {timeout:g} s"
    lines = (done.stderr if done.returncode else done.stdout).decode(errors="replace").splitlines()
    return " ".join(lines[-1:] if done.returncode else lines).strip() or "no answer"
