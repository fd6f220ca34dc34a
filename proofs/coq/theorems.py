"""The library's theorems as verdicts, under the results that they prove."""

from collections.abc import Callable

from proofs.coq import library
from proofs.coq.runner import objection, project
from proofs.theorems.prover import SCOPE
from proofs.theorems.titles import BY_COQ
from proofs.theorems.widening_steps import SIZES, Condition
from proofs.verdict import Check, Status

_WIDENED = f"any alphabet, any rule, if {', '.join([SIZES, *(c.value for c in Condition)])}; the patch is full"
# For each result, its scope and the theorems of Theorems.v that make it up.
RESULTS = {
    "theorem-1.": (SCOPE, ("one_pattern", "whole_quadrant", "constructions_grow", "few_types")),
    "lemma-1.": (SCOPE, ("constructions_grow", "one_type_each")),
    "lemma-2.": (SCOPE, ("lemma_2",)),
    "forcing.": (f"{SCOPE}; the 3x3 patch is full", ("forcing",)),
    "widening-": (_WIDENED, ("widening",)),
    "distance.": (f"{_WIDENED}; every radius from 2 up", ("distance",)),
    "checker.": ("any tile table, rule and cases", ("growth_accepted", "forcing_accepted")),
}


def library_files() -> dict[str, str]:
    """The whole library, as a folder that `make` checks."""
    return project(library.sources(), "Theorems")


def prove_in_coq(timeout: float, progress: Callable[[int, int], None]) -> list[Check]:
    """Build the library. A proof that Coq rejects refutes nothing, so the results are then unknown."""
    failure, checks = objection(library_files(), timeout, progress), []
    for prefix, (scope, names) in RESULTS.items():
        detail = failure or f"Coq accepts {', '.join(names)} in Theorems.v, with no axiom."
        checks.append(Check(prefix + BY_COQ, Status.UNKNOWN if failure else Status.PROVED, scope, detail))
    return checks
