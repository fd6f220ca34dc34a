"""What a rule really depends on, its smallest window, and its polynomial."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from model.errors import InputError
from model.patterns.rules import Rule, Window
from model.patterns.terms import cell_name
from model.schemes.computed_rule import from_rule
from model.schemes.windows import windows

_MOST_INPUTS = 100_000
_MOST_TERMS = 40
_UNDEFINED = -1


@dataclass(frozen=True)
class RuleFacts:
    """A rule as a designer sees it.

    >>> import verify
    >>> facts = verify.audit(verify.rule("P(x-1,y) xor P(x,y-1)", 2, window=[3, 2])).rules[0]
    >>> facts.smallest_window, facts.polynomial
    ((2, 2), '(P(x,y-1) + P(x-1,y)) mod 2')
    """

    name: str
    rule: str
    symbols: tuple[str, ...]
    window: tuple[int, int]
    smallest_window: tuple[int, int]  # the least that fixes the value in every window that has a tile
    depends_on: tuple[str, ...] | None  # away from the axes; None if there are too many inputs to try
    polynomial: str | None  # over a prime alphabet every rule has one, over others an affine rule does

    def row(self) -> tuple[str, ...]:
        """The cells of a table row."""
        sizes = ("x".join(map(str, size)) for size in (self.window, self.smallest_window))
        cells = "too many to try" if self.depends_on is None else " ".join(self.depends_on) or "nothing"
        return (self.name, str(len(self.symbols)), *sizes, cells, self.polynomial or "-")

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return {key: list(value) if isinstance(value, tuple) else value for key, value in asdict(self).items()}


def rule_facts(rule: Rule, which: str = "closed") -> RuleFacts:
    """Dependence and the polynomial come from trying every value of every cell that the rule reads."""
    cells, polynomial = None, None
    if len(rule.symbols) ** len(rule.reads) <= _MOST_INPUTS and len(rule.reads) <= 20:
        table = _truth_table(rule)
        matters = [_varies(table, axis) for axis in range(table.ndim)]
        cells = tuple(cell_name(offset) for offset, varies in zip(rule.reads, matters, strict=True) if varies)
        if (table != _UNDEFINED).all():
            table = table[(*(slice(None) if varies else 0 for varies in matters), ...)]
            polynomial = _polynomial(table, cells, len(rule.symbols))
    size = (rule.width, rule.height)
    return RuleFacts(rule.name, rule.text, rule.symbols, size, _smallest_window(rule, which), cells, polynomial)


def _truth_table(rule: Rule) -> NDArray[np.int64]:
    _, right_value = from_rule(rule)

    def value(cells: tuple[int, ...]) -> int:
        try:
            result = right_value(cells)
        except InputError:  # a rule need only be defined on the windows that occur
            return _UNDEFINED
        return _UNDEFINED if result is None else result

    shape = [len(rule.symbols)] * len(rule.reads)
    return np.array(list(map(value, product(*map(range, shape)))), dtype=np.int64).reshape(shape)


def _varies(table: NDArray[np.int64], axis: int) -> bool:
    return bool(((table != table.max(axis, keepdims=True)) & (table != _UNDEFINED)).any())


def _polynomial(table: NDArray[np.int64], cells: tuple[str, ...], modulus: int) -> str | None:
    if not cells:
        return str(int(table))
    constant = int(table.flat[0])
    units = [tuple(int(i == j) for j in range(table.ndim)) for i in range(table.ndim)]
    slopes = [int(table[unit] - constant) % modulus for unit in units]
    if ((constant + np.tensordot(slopes, np.indices(table.shape), 1)) % modulus == table).all():
        terms = {(0,) * table.ndim: constant, **dict(zip(units, slopes, strict=True))}
    elif sympy.isprime(modulus):
        # Lagrange's formula: the coefficient of x^k is minus the sum of f(a) a^(p-1-k), and f(0) for k = 0.
        basis = np.array([[-pow(a, modulus - 1 - k, modulus) for a in range(modulus)] for k in range(modulus)])
        basis[0] = np.arange(modulus) == 0
        for axis in range(table.ndim):
            table = np.moveaxis(np.tensordot(basis, table, (1, axis)), 0, axis) % modulus
        terms = {tuple(powers): int(table[*powers]) for powers in np.argwhere(table).tolist()}
    else:
        return None
    if len(terms) > _MOST_TERMS:
        return f"{len(terms):,} terms of degree up to {max(map(sum, terms))}, mod {modulus}"
    return f"({sympy.Poly.from_dict(terms, *map(sympy.Symbol, cells)).as_expr()}) mod {modulus}"


def _smallest_window(rule: Rule, which: str) -> tuple[int, int]:
    found = windows(rule, which)

    def enough(w: int, h: int) -> bool:
        values: dict[Window, int] = {}
        return all(values.setdefault(window.cropped(w, h), value) == value for window, value in found)

    sizes = product(range(2, rule.width + 1), range(2, rule.height + 1))
    return next(size for size in sorted(sizes, key=lambda s: s[0] * s[1]) if enough(*size))
