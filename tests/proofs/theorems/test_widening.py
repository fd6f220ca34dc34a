import subprocess
import sys

import pytest
import z3

from model.schemes.constructions import compact, plain
from proofs.smt import cvc5_runner
from proofs.smt.solver import Deadline
from proofs.theorems.symbolic_tuples import W
from proofs.theorems.widening import prove_widening
from proofs.theorems.widening_steps import Condition, Proof
from proofs.theorems.widening_witness import find_fault
from tests.marks import slow
from tests.proofs.theorems.test_theorems import with_a_stale_block, with_a_stale_column, with_a_stale_row


def satisfiable(*formulas):
    solver = z3.SimpleSolver()
    return solver.check(*formulas) == z3.sat


def failing_steps(construction, conditions):
    steps = Proof(construction, frozenset(conditions)).steps()
    return [step.name for step in steps if satisfiable(*step.given, z3.Not(step.conclusion))]


def test_the_theorem_is_proved_and_three_is_the_most():
    check = prove_widening()
    assert check.status == "proved"
    assert [len(patch.mismatches()) for patch in check.witness.patches] == [3, 2, 2, 2]


@pytest.mark.parametrize(("premise", "step"), [(W < 0, "overlap-east"), (z3.Int("site_x") > 0, "agreed-values")])
def test_a_step_whose_premises_cannot_be_met_proves_nothing(monkeypatch, premise, step):
    steps = Proof.steps
    monkeypatch.setattr(Proof, "steps", lambda self: (s._replace(given=[*s.given, premise]) for s in steps(self)))
    check = prove_widening()
    assert (check.status, check.detail) == ("unknown", f"the premises of the step {step} cannot be met")


def test_no_step_holds_without_its_lemmas():
    proof = Proof(compact, frozenset(Condition))
    for step in proof.steps():
        assert satisfiable(*proof.sizes, z3.Not(step.conclusion)), step.name


@pytest.mark.parametrize(
    ("condition", "step"),
    [
        slow(Condition.THREE_BY_THREE, "dissent"),
        (Condition.WIDER, "agreed-values"),
        slow(Condition.SUB_WINDOWS, "agreed-values"),
    ],
)
def test_without_a_condition_its_step_fails_and_two_mismatches_make_a_fault(condition, step):
    check = prove_widening(without=condition)
    assert failing_steps(compact, set(Condition) - {condition}) == [step]
    assert (check.status, len(check.counterexample.patches[0].mismatches())) == ("refuted", 2)
    assert condition.value not in check.scope


@pytest.mark.parametrize("mutant", [plain, with_a_stale_block, with_a_stale_column, with_a_stale_row])
def test_a_mutated_construction_is_refuted(mutant):
    check = prove_widening(mutant)
    assert (check.status, len(check.counterexample.patches[0].mismatches()) < 3) == ("refuted", True)


@pytest.mark.parametrize(
    ("rule", "window", "fails"),
    [
        ((2, 2), (3, 3), False),
        ((3, 2), (3, 3), False),
        ((2, 3), (3, 3), False),
        ((3, 3), (4, 3), False),
        ((2, 2), (4, 2), True),
        ((4, 4), (4, 4), True),
    ],
)
def test_a_direct_search_at_fixed_sizes_agrees_with_the_theorem(rule, window, fails):
    deadline = Deadline()
    assert (find_fault(compact, rule, window, True, 2, deadline) is not None, deadline.left > 0) == (fails, True)


def test_cvc5_stops_at_its_own_time_limit_with_nobody_to_end_it():
    pigeons = [f"p{n}" for n in range(16)]
    script = "(set-logic QF_LIA)" + "".join(f"(declare-const {p} Int)(assert (<= 1 {p} 15))" for p in pigeons)
    script += f"(assert (distinct {' '.join(pigeons)}))(check-sat)"
    command = [sys.executable, "-P", cvc5_runner.__file__, "0.2"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=60, check=False)
    assert done.stdout.startswith("unknown") or done.stderr.startswith("Timeout")
