"""Integer expressions as people write them. They are parsed here and never reach `eval`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from model.errors import InputError
from model.patterns import terms
from model.patterns.parser import Parser, too_deep
from model.patterns.terms import Evaluator, Offset, Term

# A position in each part of the quadrant, and what a message calls that part. A rule can tell no more than these apart.
_PARTS = {
    "": ((1, 1), "away from the axes"),
    "x_axis": ((1, 0), "on the x axis"),
    "y_axis": ((0, 1), "on the y axis"),
    "origin": ((0, 0), "at the origin"),
}


@dataclass(frozen=True)
class Expression:
    """A parsed expression and the cells that it mentions."""

    evaluate: Evaluator
    offsets: frozenset[Offset]
    normal_form: str = ""
    alphabet: int | None = None  # the number of symbols, where the expression shows it
    edges: Mapping[str, Expression] = field(default_factory=dict)  # what it says of x_axis, y_axis and origin


def parse(text: str, names: Mapping[str, int] | None = None, axis: str = "") -> Expression:
    """Parse `text`. `names` are the symbols it may use; on the x `axis` it may write 0 for y, and so on.

    >>> found = parse("P[i,j] = 1 if i == 0 or j == 0 else 2P[i-1,j] + P[i,j-1] (mod 3)")
    >>> found.normal_form, found.alphabet, found.edges["x_axis"].normal_form
    ('(2 * P(x-1,y) + P(x,y-1)) mod 3', 3, '1')
    """
    try:
        term = Parser(text, names or {}, axis).whole()
        inner = _in_part(term, f"{axis}_axis" if axis else "", text)
        parts = {key: _in_part(term, key, text) for key in _PARTS if key and not axis}
        edges = {key: part for key, part in parts.items() if part != inner}
        sizes = list(map(terms.alphabet_shown, (inner, *edges.values())))
        alphabet = None if None in sizes else max(size or 0 for size in sizes) or None
        return _expression(inner, alphabet, {key: _expression(part) for key, part in edges.items()})
    except RecursionError:
        raise too_deep() from None


def _in_part(term: Term, key: str, text: str) -> Term:
    position, where = _PARTS[key]
    part = terms.at_position(term, *position)
    if any(inner.kind == "undefined" for inner in terms.walk(part)):
        end = len(text.rstrip())
        raise InputError(f"a case {where} has no value", "end with else and a value", text=text, span=(end, end + 1))
    return part


def _expression(term: Term, alphabet: int | None = None, edges: Mapping[str, Expression] | None = None) -> Expression:
    offsets = frozenset(part.detail for part in terms.walk(term) if part.kind == "cell")
    return Expression(terms.evaluator(term), offsets, terms.normal_form(term), alphabet, edges or {})
