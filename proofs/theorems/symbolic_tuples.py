"""The tuple algebra over Z3 terms. A tuple is a length, which may be symbolic, and a function of the index."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import z3
from z3.z3util import get_vars

from model.errors import InputError

W, H = z3.Ints("w h")
ROW, COLUMN = "row", "column"  # how the names of indices begin
LABEL = z3.DeclareSort("Label")  # any alphabet, with ⊥ as one more element


@dataclass(frozen=True, eq=False)
class Tuple:
    """Items are counted from 0. A construction may not look inside: the length is not known."""

    length: Any
    item: Callable[[Any], Any]

    def __bool__(self) -> bool:
        raise TypeError("the contents of a tuple are not known")


class Symbolic:
    """Each operation does to every length what `model.schemes.tuples.Concrete` does to one."""

    def shift(self, items: Tuple, last: Any) -> Tuple:
        length = _if(items.length > 0, items.length, z3.IntVal(1))
        return Tuple(length, lambda i: _either(i == length - 1, last, items.item(i + 1)))

    def deep_shift(self, block: Tuple, column: Tuple) -> Tuple:
        length = _if(block.length <= column.length, block.length, column.length)
        return Tuple(length, lambda i: self.shift(block.item(i), column.item(i)))

    def append(self, items: Tuple, last: Any) -> Tuple:
        return Tuple(items.length + 1, lambda i: _either(i == items.length, last, items.item(i)))

    def split(self, block: Tuple) -> tuple[Tuple, Tuple]:
        rest = Tuple(block.length, lambda i: Tuple(block.item(i).length - 1, block.item(i).item))
        return rest, Tuple(block.length, lambda i: block.item(i).item(block.item(i).length - 1))

    def choose(self, condition: Any, then: Any, otherwise: Any) -> Any:
        return z3.If(condition, then, otherwise)


def _if(condition: Any, then: Any, otherwise: Any) -> Any:
    """If-then-else, resolved where the bounds on w and h settle it, so that formulas stay readable."""
    then, otherwise = z3.simplify(then), z3.simplify(otherwise)
    if then.eq(otherwise) or _always(z3.simplify(condition)):
        return then
    return z3.If(condition, then, otherwise)


@cache
def _always(condition: Any) -> bool:
    solver = z3.SimpleSolver()
    return bool(solver.check(W >= 2, H >= 2, z3.Not(condition)) == z3.unsat)


def _either(condition: Any, then: Any, otherwise: Any) -> Any:
    if isinstance(then, Tuple) and isinstance(otherwise, Tuple):
        length = _if(condition, then.length, otherwise.length)
        return Tuple(length, lambda i: _either(condition, then.item(i), otherwise.item(i)))
    if z3.is_expr(then) and z3.is_expr(otherwise):
        return _if(condition, then, otherwise)
    raise InputError(
        "the construction mixes cells and rows in one tuple", "insert a cell into a row, a row into a block"
    )


def equal(one: Any, other: Any, depth: int = 0) -> Any:
    """That two colours are the same. Where a length is a number, this needs no quantifier."""
    if isinstance(one, Tuple) and isinstance(other, Tuple):
        length = z3.simplify(one.length)
        if z3.is_int_value(length):
            indices = map(z3.IntVal, range(length.as_long()))
            items = [equal(one.item(i), other.item(i), depth + 1) for i in indices]
        else:
            i = z3.Int(f"{ROW if any(map(H.eq, get_vars(length))) else COLUMN}{depth}")
            inside = z3.And(i >= 0, i < length)
            items = [z3.ForAll([i], z3.Implies(inside, equal(one.item(i), other.item(i), depth + 1)))]
        return every([length == other.length, *items])
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        return every([equal(a, b, depth) for a, b in zip(one, other, strict=True)])
    if z3.is_expr(one) and z3.is_expr(other):
        return one == other
    if isinstance(one, str) and isinstance(other, str):
        return z3.BoolVal(one == other)
    raise InputError("the construction gives abutting sides colours of different shapes", "make them alike")


def every(claims: list[Any]) -> Any:
    """A conjunction that prints as standard SMT-LIB, which has none of fewer than two terms."""
    return z3.And(claims) if len(claims) > 1 else claims[0] if claims else z3.BoolVal(True)


def cell_count(colour: Any) -> Any:
    """How many cells a colour holds, if its rows are equally long."""
    if isinstance(colour, Tuple):
        return colour.length * cell_count(colour.item(z3.IntVal(0)))
    return sum(map(cell_count, colour)) if isinstance(colour, tuple) else int(not isinstance(colour, str))
