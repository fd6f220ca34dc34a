"""The widening theorem: on a window that is at least 3x3 and larger than the rule's, a fault needs three mismatches."""

from __future__ import annotations

import z3

from model.schemes.constructions import Construction, compact
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline, script_of, solve
from proofs.theorems.widening_steps import SIZES, Condition, Proof, ProofStep
from proofs.theorems.widening_witness import Fault, find_fault
from proofs.verdict import Check, Example, Obligation, Status

NAME = "widening-distance-3"
_MEANING = "a fault needs three mismatches in a full patch that reaches two tiles north and east of it"
# The smallest case, as the rule's window and the tiles', that fails without each condition.
_WITHOUT = {
    Condition.THREE_BY_THREE: ((2, 2), (3, 2)),
    Condition.WIDER: ((3, 3), (3, 3)),
    Condition.SUB_WINDOWS: ((2, 2), (3, 3)),
}
_SMALLEST = ((2, 2), (3, 3))


def prove_widening(
    construction: Construction = compact, timeout: float = DEFAULT_TIMEOUT, without: Condition | None = None
) -> Check:
    """Prove the theorem for every window size. The witness shows that three is the most, and each condition needed.

    >>> prove_widening(without=Condition.WIDER).counterexample.captions
    ('a 3x3 rule on a 3x3 window: a fault of 2 mismatches',)
    """
    deadline, conditions = Deadline(timeout), frozenset(Condition) - {without}
    hypotheses = ", ".join([SIZES, *(c.value for c in Condition if c in conditions)])
    scope = f"any alphabet, any rule, any window size, if {hypotheses}; the patch is full"
    obligations = []
    for step in Proof(construction, conditions).steps():
        obligations.append(Obligation(f"{NAME}-{step.name}-premises", _script(step, denied=False), "sat"))
        if (answer := solve(obligations[-1].script, deadline)).status != "sat":
            reason = answer.reason or f"the premises of the step {step.name} cannot be met"
            return Check(NAME, Status.UNKNOWN, scope, reason)
        obligations.append(Obligation(f"{NAME}-{step.name}", _script(step, denied=True)))
        answer = solve(obligations[-1].script, deadline)
        if answer.status != "unsat":
            fault = _fault(construction, without, 2, deadline)
            if fault is None:
                reason = answer.reason or f"the step {step.name} fails, but no small counterexample was found"
                return Check(NAME, Status.UNKNOWN, scope, reason)
            example = _example("these tiles meet the conditions, and the marked one is a fault", [fault])
            obligation = Obligation(f"{NAME}-counterexample", fault.script, "sat")
            detail = f"It is false that {_MEANING}."
            return Check(NAME, Status.REFUTED, scope, detail, counterexample=example, obligations=(obligation,))

    cases = {"three-suffice": (None, 3)} | {f"without-{c.name.lower().replace('_', '-')}": (c, 2) for c in Condition}
    faults = []
    for name, (dropped, mismatches) in cases.items():
        if (fault := _fault(construction, dropped, mismatches, deadline)) is None:
            reason = f"its guard against an empty proof, {name}, found no tiles" if deadline.left else deadline.reason
            return Check(NAME, Status.UNKNOWN, scope, reason)
        faults.append(fault)
        obligations.append(Obligation(f"{NAME}-{name}", fault.script, "sat"))
    witness = _example("three mismatches can make a fault, and two can once any condition is dropped", faults)
    detail = f"On a widened window, {_MEANING}. Without any one condition, two suffice."
    return Check(NAME, Status.PROVED, scope, detail, witness=witness, obligations=tuple(obligations))


def _fault(construction: Construction, without: Condition | None, mismatches: int, deadline: Deadline) -> Fault | None:
    rule, window = _WITHOUT[without] if without else _SMALLEST
    return find_fault(construction, rule, window, without != Condition.SUB_WINDOWS, mismatches, deadline)


def _example(summary: str, faults: list[Fault]) -> Example:
    patches, captions = zip(*((fault.patch, fault.caption) for fault in faults), strict=True)
    return Example(summary, patches, captions, (0, 0), {"rules": [fault.rule for fault in faults]})


def _script(step: ProofStep, denied: bool) -> str:
    comments = [
        f"{NAME}, step {step.name}: {step.meaning}",
        "Tiles have a w x h window, the rule a rule_w x rule_h one, and all edges but two match.",
        "claim(x, y, X, Y) is the value that the tile at (x, y) carries for the cell (X, Y).",
        "The assertions are instances of the premises and of earlier steps.",
        "The last denies the conclusion." if denied else "What the conclusion supposes is added. Can they all be met?",
    ]
    return script_of(comments, "QF_UFLIA", [*step.given, z3.Not(step.conclusion)] if denied else step.premises)
