"""Replacing quantifiers over indices by their instances at the few indices that can matter.

A shift moves a cell by one place, so a claim that fails at some index can only depend on the indices next
to it and on the ends of the tuples. Instances follow from what they replace, so `unsat` carries over.
"""

from collections.abc import Callable, Iterable
from typing import Any

import z3

from proofs.theorems.symbolic_tuples import COLUMN, ROW, H, W, every


def instantiated(assertions: list[Any], rows: Iterable[Any] = (), columns: Iterable[Any] = ()) -> list[Any]:
    """Assertions without quantifiers that can be met if the given ones can. More indices may be named."""
    indices = {name: [z3.IntVal(0), length - 1, length - 2, length - 3] for name, length in ((ROW, H), (COLUMN, W))}
    indices[ROW] += rows
    indices[COLUMN] += columns

    def indices_for(quantifier: Any) -> list[Any]:
        return indices[ROW if quantifier.var_name(0).startswith(ROW) else COLUMN]

    def name_a_failure(quantifier: Any) -> Any:
        index = z3.Int(f"failing_{quantifier.var_name(0)}_{len(indices_for(quantifier))}")
        indices_for(quantifier).extend([index - 1, index, index + 1])
        return _replaced(z3.substitute_vars(quantifier.body(), index), False, False, name_a_failure)

    def instances(quantifier: Any) -> Any:
        bodies = (z3.substitute_vars(quantifier.body(), index) for index in indices_for(quantifier))
        return every([_replaced(body, True, True, instances) for body in bodies])

    named = [_replaced(assertion, True, False, name_a_failure) for assertion in assertions]
    return [_replaced(assertion, True, True, instances) for assertion in named]


def _replaced(term: Any, asserted: bool, wanted: bool, replace: Callable[[Any], Any]) -> Any:
    """Replace each "for all" that is asserted if `wanted`, or else each that is denied."""
    if z3.is_quantifier(term):
        return replace(term) if asserted == wanted and term.is_forall() else term
    if not (z3.is_and(term) or z3.is_not(term) or z3.is_implies(term)):
        return term
    flips = [not z3.is_and(term) and i == 0 for i in range(term.num_args())]
    return term.decl()(
        *(_replaced(part, asserted != flip, wanted, replace) for part, flip in zip(term.children(), flips, strict=True))
    )
