"""The theorems, for the paper's constructions or for a user's own."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from model.output import make_folder
from model.schemes.constructions import Construction, compact
from proofs.coq.runner import require_coq
from proofs.coq.theorems import library_files, prove_in_coq
from proofs.smt.cross_check import cross_checked, require_cvc5
from proofs.smt.solver import DEFAULT_TIMEOUT
from proofs.theorems.prover import GOALS, PAPER
from proofs.theorems.prover import prove as prove_statement
from proofs.theorems.widening import prove_widening
from proofs.verdict import Check
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.writing import write_into, write_obligations
from verify.results import Result


@recorded
def prove(
    *,
    emit: FilePath | None = None,
    cross_check: bool = False,
    coq: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = quiet,
) -> Result:
    """Prove the paper's theorems, and the widening theorem, for every window size, alphabet and rule.

    `emit` is a folder for the SMT-LIB files, `cross_check` repeats them in cvc5, and `timeout` is the seconds
    allowed to each theorem. `coq` also has Coq check the whole proofs, with `timeout` for each of their files;
    `emit` then gets those too.

    >>> prove().ok
    True
    """
    if coq:
        require_coq()
    claims = [partial(prove_statement, name, *claim) for name, claim in PAPER.items()]
    result = _prove_all([*claims, partial(prove_widening, compact)], emit, cross_check, timeout, progress)
    if not coq:
        return result
    files = [] if emit is None else write_into(Path(emit, "coq"), library_files().items())
    checks = prove_in_coq(timeout, partial(progress, "Checking in Coq"))
    return replace(result, theorems=(*result.theorems, *checks), files=(*result.files, *files))


@recorded
def prove_construction(
    construction: Construction,
    *,
    emit: FilePath | None = None,
    cross_check: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = quiet,
) -> Result:
    """Ask of your own construction what the paper claims of Construction 2: same size, same pattern, and forcing.

    `construction(tuples, below, row, label)` returns the four glue colours as `Sides`, built with the operations
    of `tuples`, an `Algebra`. The strengths are the paper's. The other arguments are those of `prove`.

    >>> from verify import Sides
    >>> def unprotected(tuples, below, row, label):
    ...     north = tuples.shift(below, tuples.append(row, label))
    ...     return Sides(north=north, east=tuples.shift(row, label), south=below, west=row)
    >>> [check.name for check in prove_construction(unprotected).theorems if check.status == "refuted"]
    ['forcing.south', 'forcing.west']
    """
    claims = [partial(prove_statement, name, statement, construction) for name, statement in GOALS.items()]
    return _prove_all(claims, emit, cross_check, timeout, progress)


def prepare(folders: Iterable[FilePath | None], cross_check: bool) -> None:
    """Fail before the long work, not after it."""
    if cross_check:
        require_cvc5()
    for folder in folders:
        if folder is not None:
            make_folder(folder)


def _prove_all(
    claims: Sequence[Callable[[float], Check]],
    emit: FilePath | None,
    cross_check: bool,
    timeout: float,
    progress: Progress,
) -> Result:
    prepare([emit], cross_check)
    theorems = []
    for done, claim in enumerate(claims):
        progress("Proving", done, len(claims))
        check = claim(timeout)
        theorems.append(cross_checked(check, timeout) if cross_check else check)
    files = () if emit is None else write_obligations(emit, theorems, ())
    return Result("prove", theorems=tuple(theorems), files=tuple(files))
