"""Running SMT-LIB 2 scripts. What Z3 is given is the very text that `--emit` writes."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from model.errors import InputError, excerpt

DEFAULT_TIMEOUT = 60.0


class Deadline:
    """A time budget that several solver calls share."""

    def __init__(self, seconds: float = DEFAULT_TIMEOUT) -> None:
        if not isinstance(seconds, int | float) or not 0 <= seconds <= 1e6:
            raise InputError(f"the time limit is {excerpt(seconds)}", "give seconds, from 0 to 1,000,000")
        self.seconds, self._end = seconds, time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def reason(self) -> str:
        return f"the time limit of {round(self.seconds, 3):g} s ran out"


@dataclass(frozen=True)
class SolverAnswer:
    """What the solver said: "sat" with a model, "unsat", or "unknown" with the reason."""

    status: str
    model: Any = None
    reason: str = ""


def script(comments: Iterable[str], logic: str, commands: Iterable[str]) -> str:
    """A whole script. Users' text may stand in the comments only, and cannot leave them."""
    heading = ["; " + "".join(c if c.isprintable() else " " for c in comment) for comment in comments]
    return "\n".join([*heading, f"(set-logic {logic})", *commands, "(check-sat)", ""])


def script_of(comments: Iterable[str], logic: str, assertions: list[Any]) -> str:
    """A whole script that asserts these terms of Z3."""
    import z3

    printer = z3.SimpleSolver()
    printer.add(assertions)
    return script(comments, logic, [printer.sexpr()])


def conjunction(terms: Iterable[str]) -> str:
    return _joined("and", "true", list(terms))


def disjunction(terms: Iterable[str]) -> str:
    return _joined("or", "false", list(terms))


def _joined(operator: str, neutral: str, terms: list[str]) -> str:
    terms = [term for term in terms if term != neutral]
    return f"({operator} {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else neutral


def solve(text: str, deadline: Deadline) -> SolverAnswer:
    """Ask Z3. It works in another thread, so that Ctrl-C reaches this one at once."""
    import z3

    if not deadline.left:
        return SolverAnswer("unknown", reason=deadline.reason)
    context, abandoned, done = z3.Context(), threading.Event(), threading.Event()
    answers = [SolverAnswer("unknown", reason="the solver failed")]

    def ask() -> SolverAnswer:
        solver = z3.SimpleSolver(ctx=context)
        solver.from_string(text)
        solver.set(timeout=max(1, int(1000 * deadline.left)), ctrl_c=False)
        status = "unknown" if abandoned.is_set() else str(solver.check())
        reason = "" if status != "unknown" else solver.reason_unknown() or "the solver gave up"
        reason = deadline.reason if reason in ("timeout", "canceled") else reason
        return SolverAnswer(status, solver.model() if status == "sat" else None, reason)

    def work() -> None:
        # A context is not safe in two threads, so the solver must be freed before the caller may read the model.
        try:
            answers.append(ask())
        except z3.Z3Exception as error:
            answers.append(SolverAnswer("unknown", reason=f"the solver failed: {error}"))
        finally:
            done.set()

    threading.Thread(target=work).start()
    try:
        while deadline.left and not done.wait(0.1):
            pass
        return answers[-1] if done.is_set() else SolverAnswer("unknown", reason=deadline.reason)
    finally:
        if not done.is_set():
            abandoned.set()
            context.interrupt()
