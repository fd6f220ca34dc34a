import pytest
import z3
from hypothesis import given
from hypothesis import strategies as st

import verify
from model.schemes.constructions import compact, plain
from proofs.smt.cross_check import cross_checked
from proofs.smt.solver import Deadline, solve
from proofs.theorems import statements
from proofs.theorems.arbitrary_tiles import Formulas, Replay
from proofs.theorems.prover import PAPER, _Attempt, prove
from proofs.theorems.symbolic_tuples import Tuple
from proofs.theorems.widening import NAME
from proofs.verdict import Check, Obligation, Status


def without_the_shared_block(tuples, below, row, label):
    sides = compact(tuples, below, row, label)
    return sides._replace(west=("", row), east=("", sides.east[1]))


def with_a_shift_swapped(tuples, below, row, label):
    (block, col), sides = tuples.split(below), compact(tuples, below, row, label)
    return sides._replace(north=(tuples.deep_shift(block, col), sides.north[1]))


def with_a_stale_row(tuples, below, row, label):
    sides = compact(tuples, below, row, label)
    return sides._replace(east=(sides.east[0], row))


def with_a_stale_column(tuples, below, row, label):
    sides = compact(tuples, below, row, label)
    return sides._replace(north=(sides.north[0], sides.south[1]))


def with_a_stale_block(tuples, below, row, label):
    sides = compact(tuples, below, row, label)
    return sides._replace(east=(sides.west[0], sides.east[1]))


def forgetting_the_row(tuples, below, row, label):
    sides = compact(tuples, below, row, label)
    return sides._replace(west=(sides.west[0], ""), east=(sides.east[0], ""))


@pytest.mark.slow
def test_every_theorem_is_proved_and_cvc5_agrees(tmp_path):
    result = verify.prove(cross_check=True, emit=tmp_path)
    assert [(check.name, check.status) for check in result.theorems] == [(name, "proved") for name in [*PAPER, NAME]]
    assert all(check.scope.endswith("repeated in cvc5") for check in result.theorems)
    assert len(result.files) == 2 * len(PAPER) + len(result.theorems[-1].obligations)
    for file in result.files:
        solver = z3.Solver(ctx=z3.Context())
        solver.from_file(str(file))
        assert file.read_text().startswith(f"; Expected answer: {solver.check()}\n")


@pytest.mark.parametrize(
    ("mutant", "name"),
    [
        (without_the_shared_block, "forcing.south"),
        (without_the_shared_block, "forcing.west"),
        (with_a_shift_swapped, "lemma-2.1"),
        (with_a_shift_swapped, "forcing.case-1a"),
        (with_a_shift_swapped, "forcing.case-2a"),
        (with_a_shift_swapped, "forcing.case-2b"),
        (with_a_shift_swapped, "lemma-1.pattern"),
        (with_a_stale_row, "lemma-2.2"),
        (with_a_stale_column, "lemma-2.3"),
        (with_a_stale_block, "forcing.case-1b"),
        (with_a_stale_row, "theorem-1.pattern"),
        (forgetting_the_row, "lemma-1.size"),
        (compact, "theorem-1.bound"),
    ],
)
def test_a_mutated_construction_is_refuted_with_a_counterexample(mutant, name):
    check = prove(name, PAPER[name][0], mutant)
    assert check.status == Status.REFUTED
    assert check.counterexample.patches[0].tile_count >= 2


def test_the_counterexample_to_forcing_is_a_full_patch_with_one_mismatch():
    (patch,) = prove("forcing", statements.forcing_south, plain).counterexample.patches
    assert (patch.tile_count, patch.mismatches()) == (9, [((1, 0), (1, 1))])


@pytest.mark.parametrize("name", PAPER)
def test_instances_alone_prove_each_theorem(name):
    attempt = _Attempt(name, *PAPER[name], Deadline())
    script = attempt.script(None, negated=True, without=attempt.unneeded(), instances=True)
    assert ("forall" in script, solve(script, Deadline()).status) == (False, "unsat")


def test_instances_do_not_prove_a_false_claim():
    attempt = _Attempt("", statements.lemma_2_2, with_a_stale_row, Deadline())
    assert solve(attempt.script(None, negated=True, instances=True), Deadline()).status == "sat"


def test_hypotheses_that_nothing_meets_prove_nothing():
    def empty(world):
        t = world.tile("t")
        return [world.no(world.equal(t.window, t.window))], world.equal(t.label, world.tile("r").label)

    check = prove("empty", empty, compact)
    assert (check.status, "satisfiable" in check.detail) == (Status.UNKNOWN, True)


def test_a_claim_that_holds_only_for_small_windows_is_not_proved():
    assert prove("small", lambda world: ([], world.w + world.h < 30), compact).status == Status.UNKNOWN
    assert (
        prove("smaller", lambda world: ([world.tile("t").on_x_axis], world.w < 4), compact).counterexample.values["w"]
        == 4
    )


def test_running_out_of_time_is_not_a_pass():
    result = verify.prove(timeout=0)
    assert ({check.status for check in result.theorems}, result.exit_status) == ({Status.UNKNOWN}, 3)


def test_a_construction_that_looks_inside_its_tuples_is_refused():
    with pytest.raises(verify.InputError, match="cannot be read symbolically"):
        verify.prove_construction(lambda tuples, below, row, label: verify.Sides(row[0], row, row, row))


def test_a_second_solver_that_disagrees_makes_the_verdict_unknown():
    claim = Check("x", Status.PROVED, "", obligations=(Obligation("x", "(set-logic QF_UF)(check-sat)"),))
    assert cross_checked(claim, 30).status == Status.UNKNOWN


@given(st.integers(2, 5), st.integers(2, 5), st.sampled_from([plain, compact]))
def test_the_symbolic_algebra_computes_what_the_concrete_one_does(w, h, construction):
    formulas = Formulas(construction)
    tile, solver = formulas.tile("t"), z3.Solver()
    (below, row), number = tile.window, z3.IntVal
    cells = [below.item(number(j)).item(number(i)) for j in range(h - 1) for i in range(w)]
    solver.add(
        formulas.w == w, formulas.h == h, z3.Distinct(tile.label, *cells, *map(row.item, map(number, range(w - 1))))
    )
    assert solver.check() == z3.sat
    replay = Replay(construction, (w, h), solver.model())
    expected = replay.tile("t").colour

    def evaluated(term):
        if isinstance(term, Tuple):
            return tuple(evaluated(term.item(number(i))) for i in range(replay.model.eval(term.length).as_long()))
        return tuple(map(evaluated, term)) if isinstance(term, tuple) else replay.labels[str(replay.model.eval(term))]

    assert evaluated(tile.colour) == tuple(expected)


def test_the_scope_of_the_forcing_theorem_says_that_the_patch_is_full():
    scopes = {name: prove(name, *PAPER[name], timeout=0).scope for name in PAPER}
    assert [name for name in PAPER if "patch is full" in scopes[name]] == [n for n in PAPER if n.startswith("forcing.")]
