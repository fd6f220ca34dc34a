import re
import subprocess
from pathlib import Path

import pytest

import verify
from model.schemes.constructions import compact, plain
from model.schemes.recursive import spelled
from model.schemes.tuples import CONCRETE
from model.schemes.windows import windows
from proofs.coq import library, runner, terms
from proofs.coq.theorems import RESULTS, library_files
from tests.commands import verify_in
from tests.proofs.theorems import test_theorems as z3_tests
from verify.api.writing import write_into

needs_coq = pytest.mark.skipif(not runner.installed(), reason="Coq is not installed")
THEOREMS = runner.theorems_in(library.text("Theorems.v"))
MUTANTS = [each for name, each in vars(z3_tests).items() if name.startswith(("with", "forgetting"))]


def test_the_committed_constructions_are_those_of_the_tile_tables():
    assert library.text("Definitions.v") == terms.definitions(), "run: python -m proofs.coq.terms"
    assert len({terms.definitions(each) for each in (compact, *MUTANTS)}) == 7


def test_every_file_is_built_and_none_skips_a_proof():
    assert {path.stem for path in Path(library.__file__).parent.glob("*.v")} == set(library.ALL)
    skips = r"\b(Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b"
    assert [name for name, text in library.sources().items() if re.search(skips, text)] == []


def test_every_theorem_is_reported_and_has_an_example():
    assert {name for _, names in RESULTS.values() for name in names} == set(THEOREMS)
    examples = dict(re.findall(r"^\w+ (\w+)_example\b(.*?)(?=^\w+ \w|\Z)", library.text("Examples.v"), re.M | re.S))
    assert [name for name in THEOREMS if not re.search(rf"\b{name}\b", examples.get(name, ""))] == []


def literal(value):
    if isinstance(value, tuple):
        return f"[{'; '.join(map(literal, value))}]"
    return "None" if value is None else f"(Some {value})"


def colour(value):
    if not isinstance(value[0], tuple):
        return f"(Row {literal(value)})"
    if not isinstance(value[0][0], tuple):
        return f"(Block {literal(value)})"
    return f"(Pair {colour(value[0])} {colour(value[1])})"


@pytest.mark.slow
@needs_coq
def test_coq_computes_the_tiles_that_python_exports():
    script = "From Tileproof Require Import Definitions. Open Scope N_scope.\n"
    for name, which in (("triangle", "all"), ("tall", "closed"), ("rule110", "closed"), ("w", "seen")):
        rule = verify.load(name)
        for construction in (plain, compact):
            tiles = verify.tileset(rule, construction.__name__, tiles=which).tiles
            for ((below, row), value), tile in zip(windows(rule, which), tiles, strict=True):
                colours = construction(CONCRETE, below, row, value)
                assert [glue.colour for glue in tile.glues] == list(map(spelled, colours))
                glues = " ".join(f"({colour(c)}, {g.strength})" for c, g in zip(colours, tile.glues, strict=True))
                made = f"tile_of {construction.__name__} ({literal(below)}, {literal(row)}) (Some {value})"
                script += f"Check eq_refl : {made} = Tile {tile.label} (Sides {glues}).\n"
    assert runner.objection(library.sources(("Definitions",)) | {"Tiles.v": script}, 120) == ""


def refutation_of_lemma_2():
    """A proof that the statement in Theorems.v is false, from three tiles that match under any of the mutants."""
    statement = re.search(r"Theorem lemma_2 m n :(.*?)\.\nProof", library.text("Theorems.v"), re.S)[1]
    return f"""From Tileproof Require Import Definitions.
        Definition marked (new : Z -> Z -> bool) : picture :=
          fun x y => if new x y then Some (Z.to_N (20 + 3 * x + y)) else Some 0%N.
        Goal ~ forall m n, {statement}.
        intros claim.
        assert (any : forall new, compact_tile 3 3 (tile_of compact (window_at 3 3 (marked new) 0 0) (marked new 0 0)))
          by (intros; eexists; reflexivity).
        destruct (claim 3%nat 3%nat ltac:(auto) ltac:(auto) _ _ _
          (any (fun _ _ => false)) (any (fun x _ => x =? 0)) (any (fun _ y => y =? 0)) eq_refl eq_refl) as (a & b & c).
        discriminate a || discriminate b || discriminate c. Qed.
    """


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("mutant", [compact, *MUTANTS], ids=lambda mutant: mutant.__name__)
def test_for_a_mutant_coq_proves_lemma_2_false_and_rejects_the_library(mutant):
    files = {"Definitions.v": terms.definitions(mutant), "Refutation.v": refutation_of_lemma_2()}
    objection = runner.objection(files | library.sources(("Windows", "Glues", "Forcing")), 120)
    assert objection.startswith("Coq rejects Refutation.v" if mutant is compact else "Coq rejects Glues.v")


@needs_coq
@pytest.mark.parametrize(
    ("proof", "seconds", "objection"),
    [
        ("Admitted.", 60, "not shown to be free of axioms"),
        ("Proof. reflexivity. Qed.", 60, "Coq rejects Claim.v"),
        ("Proof. do 1000000000 (do 1000000000 idtac).", 1, "the time limit of 1 s ran out in Claim.v"),
    ],
)
def test_an_axiom_a_wrong_proof_and_a_time_out_are_no_pass(proof, seconds, objection):
    files = runner.project({"Claim.v": f"Theorem wrong : 0 = 1.\n{proof}"}, "Claim")
    assert objection in runner.objection(files, seconds)


@needs_coq
def test_a_library_that_is_not_checked_leaves_every_result_undecided():
    result = verify.prove(coq=True, timeout=0)
    assert {check.status for check in result.theorems if check.name.endswith("coq")} == {"unknown"}


def test_without_coq_the_flag_says_how_to_install_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(verify.InputError, match="apt install coq"):
        verify.prove(coq=True)


@needs_coq
@pytest.mark.slow
def test_the_command_says_what_checked_each_theorem_and_leaves_the_package_alone(tmp_path):
    before = set(Path(library.__file__).parent.glob("*"))
    done = verify_in(tmp_path, "prove", "--coq", "--emit", "out", "--timeout", 200, timeout=900)
    rows = dict(re.findall(r"^(\w+ \w+) +proved +((?:Z3, )?Coq) ", done.stdout, re.M))
    assert (done.returncode, list(rows.values())) == (0, ["Z3, Coq"] * 5 + ["Coq"] * 2), done.stdout
    assert {path.name: path.read_text() for path in (tmp_path / "out" / "coq").iterdir()} == library_files()
    assert {path.name for path in set(Path(library.__file__).parent.glob("*")) - before} <= {"__pycache__"}


@needs_coq
@pytest.mark.slow
def test_make_builds_the_library_and_coqchk_finds_no_axiom(tmp_path):
    write_into(tmp_path, library_files().items())
    options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 1200, "check": True}
    assert subprocess.run(["make"], **options).stdout.count("Closed under the global context") == len(THEOREMS)
    again = subprocess.run(["coqchk", "-silent", "-o", "-Q", ".", "Tileproof", "Tileproof.Examples"], **options)
    assert "* Axioms: <none>" in again.stdout + again.stderr
