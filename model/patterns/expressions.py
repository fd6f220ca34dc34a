"""Integer expressions in the paper's notation. They are parsed here and never reach `eval`."""

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from model import limits
from model.errors import InputError, excerpt

Offset = tuple[int, int]
Cells = Callable[[int, int], int]  # from an offset such as (-1, 0) to the value there
Term = Callable[[Cells], int]

_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]*)?|[^\W\d]\w*|\*\*|//|[<>=!]=|\S")
_PRINTED = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "⊕": " xor "})
_COMPARISONS = {
    "==": operator.eq, "=": operator.eq, "!=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., int]] = {"min": min, "max": max}


@dataclass(frozen=True)
class Expression:
    """A parsed expression and the cells that it mentions."""

    evaluate: Term
    offsets: frozenset[Offset]


def parse(text: str, names: Mapping[str, int] | None = None, axis: str = "") -> Expression:
    """Parse `text`. `names` are the symbols it may use; on the x `axis` it may write 0 for y, and so on."""
    parser = _Parser(text, names or {}, axis)
    term = parser.conditional()
    if parser.peek():
        raise parser.unexpected("an operator")
    return Expression(term, frozenset(parser.offsets))


def cell_name(offset: Offset) -> str:
    """A cell as the paper prints it, such as P(x-1,y)."""
    x, y = (f"{name}{delta:+}" if delta else name for name, delta in zip("xy", offset, strict=True))
    return f"P({x},{y})"


def require_earlier(offset: Offset) -> None:
    """Refuse a cell that is not yet placed when P(x,y) is, or that lies too far back."""
    dx, dy = offset
    if dx > 0 or dy > 0 or dx == dy == 0:
        where = "lies to the east" if dx > 0 else "lies to the north" if dy > 0 else "is the cell being defined"
        raise InputError(f"{cell_name(offset)} {where}", "a rule reads only cells to the south and west")
    if -min(offset) >= limits.WINDOW_SIDE:
        cause = f"{excerpt(cell_name(offset))} needs a window wider than the limit of {limits.WINDOW_SIDE}"
        raise InputError(cause, "read nearer cells")


def _small(value: int) -> int:
    if value.bit_length() > limits.INTEGER_BITS:
        raise InputError(f"a number is too large (over {limits.INTEGER_BITS} bits)", "reduce it with mod")
    return value


def _divisor(value: int) -> int:
    if value == 0:
        raise InputError("division by zero", "guard it, as in `a // b if b != 0 else 0`")
    return value


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise InputError("a power has a negative exponent", "keep to whole numbers")
    if abs(base) > 1 and (abs(base).bit_length() - 1) * exponent > limits.INTEGER_BITS:
        raise InputError(f"a power is too large (over {limits.INTEGER_BITS} bits)", "use a smaller exponent")
    return _small(base**exponent)


_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "xor": operator.xor,
    "*": lambda a, b: _small(a * b),
    "/": lambda a, b: a // _divisor(b),
    "//": lambda a, b: a // _divisor(b),
    "%": lambda a, b: a % _divisor(b),
    "mod": lambda a, b: a % _divisor(b),
}


def _folded(first: Term, rest: list[tuple[str, Term]]) -> Term:
    """Left-to-right arithmetic as a loop, so that a long sum needs no deep stack."""
    steps = [(_ARITHMETIC[name], term) for name, term in rest]

    def fold(cells: Cells) -> int:
        value = first(cells)
        for apply, term in steps:
            value = apply(value, term(cells))
        return value

    return fold if steps else first


class _Parser:
    """Recursive descent, one method for each level of precedence, the loosest first."""

    def __init__(self, text: str, names: Mapping[str, int], axis: str) -> None:
        self.tokens = _TOKEN.findall(text.translate(_PRINTED))
        if len(self.tokens) > limits.EXPRESSION_TOKENS:
            cause = f"the expression is longer than the limit of {limits.EXPRESSION_TOKENS:,} tokens"
            raise InputError(cause, "use a lookup table")
        self.names, self.axis, self.at, self.depth = names, axis, 0, 0
        self.offsets: set[Offset] = set()

    def peek(self) -> str:
        return self.tokens[self.at].lower() if self.at < len(self.tokens) else ""

    def take(self, *wanted: str) -> str:
        token = self.peek()
        self.at += token in wanted
        return token if token in wanted else ""

    def expect(self, wanted: str) -> None:
        if not self.take(wanted):
            raise self.unexpected(repr(wanted))

    def unexpected(self, wanted: str) -> InputError:
        found = excerpt(self.tokens[self.at]) if self.peek() else "the end"
        after = f" after {excerpt(''.join(self.tokens[max(0, self.at - 6) : self.at]))}" if self.at else ""
        return InputError(f"expected {wanted}{after} but found {found}", "write like (P(x-1,y) + P(x,y-1)) mod 2")

    def nested(self, level: Callable[[], Term]) -> Term:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            cause = f"the expression is nested deeper than the limit of {limits.EXPRESSION_DEPTH}"
            raise InputError(cause, "flatten it, or use a lookup table")
        term = level()
        self.depth -= 1
        return term

    def chain(self, level: Callable[[], Term], *operators: str) -> tuple[Term, list[tuple[str, Term]]]:
        first, rest = level(), []
        while name := self.take(*operators):
            rest.append((name, level()))
        return first, rest

    def conditional(self) -> Term:
        then = self.logical("or", any, self.exclusive)
        if not self.take("if"):
            return then
        condition = self.logical("or", any, self.exclusive)
        self.expect("else")
        otherwise = self.nested(self.conditional)
        return lambda cells: then(cells) if condition(cells) else otherwise(cells)

    def logical(self, word: str, combine: Callable[..., bool], level: Callable[[], Term]) -> Term:
        terms = [level()]
        while self.take(word):
            terms.append(level())
        return terms[0] if len(terms) == 1 else lambda cells: int(combine(term(cells) for term in terms))

    def exclusive(self) -> Term:
        terms = [self.logical("and", all, self.negation)]
        while self.take("xor"):
            terms.append(self.logical("and", all, self.negation))
        return _folded(terms[0], [("xor", term) for term in terms[1:]])

    def negation(self) -> Term:
        if self.take("not"):
            term = self.nested(self.negation)
            return lambda cells: int(not term(cells))
        first, rest = self.chain(self.sum, *_COMPARISONS)

        def compare(cells: Cells) -> int:
            left = first(cells)
            for name, term in rest:
                if not _COMPARISONS[name](left, left := term(cells)):
                    return 0
            return 1

        return compare if rest else first

    def sum(self) -> Term:
        # As in print, `a + b mod 2` reduces the whole sum.
        first, rest = self.chain(self.product, "+", "-", "mod")
        if re.search("m[+-]+m", "".join(name[0] for name, _ in rest)):
            raise InputError("`a mod m + b mod n` can be read in two ways", "add brackets")
        return _folded(first, rest)

    def product(self) -> Term:
        return _folded(*self.chain(self.signed, "*", "/", "//", "%"))

    def signed(self) -> Term:
        if sign := self.take("-", "+"):
            term = self.nested(self.signed)
            return term if sign == "+" else lambda cells: -term(cells)
        base = self.atom()
        if not (sign := self.take("**", "^")):
            return base
        if sign == "^" and (not self.peek().isdecimal() or self.peek() in ("0", "1")):
            raise InputError("'^' could be a power or an exclusive or here", "write ** or xor")
        exponent = self.nested(self.signed)
        return lambda cells: _power(base(cells), exponent(cells))

    def atom(self) -> Term:
        if self.take("("):
            term = self.nested(self.conditional)
            self.expect(")")
            return term
        if self.take("p"):
            return self.cell()
        if name := self.take(*_FUNCTIONS):
            self.expect("(")
            terms = [self.nested(self.conditional)]
            while self.take(","):
                terms.append(self.nested(self.conditional))
            self.expect(")")
            return lambda cells: _FUNCTIONS[name](term(cells) for term in terms)
        value = self.symbol() if self.peek().isidentifier() else self.number()
        return lambda cells: value

    def symbol(self) -> int:
        name = self.tokens[self.at]
        if name.lower() in ("x", "y"):
            cause = f"a tile cannot know its position, so {name!r} stands only inside P(...)"
            raise InputError(cause, "for a repeating axis give a list, such as x_axis = [1, 0]")
        if name not in self.names:
            known = "cells such as P(x-1,y), min, max" + (" and the rule's symbols" if self.names else "")
            raise InputError(f"unknown name {excerpt(name)}", f"use {known}")
        self.at += 1
        return self.names[name]

    def number(self) -> int:
        token = self.peek()
        if not (token.isascii() and token.isdigit()):
            raise self.unexpected("a whole number")
        self.at += 1
        return _small(int(token.lstrip("0")[: limits.INTEGER_BITS] or 0))

    def cell(self) -> Term:
        self.expect("(")
        dx = self.coordinate("x")
        self.expect(",")
        dy = self.coordinate("y")
        self.expect(")")
        require_earlier((dx, dy))
        self.offsets.add((dx, dy))
        return lambda cells: cells(dx, dy)

    def coordinate(self, name: str) -> int:
        if self.axis not in ("", name) and self.take("0"):
            return 0
        self.expect(name)
        sign = self.take("-", "+")
        return (-self.number() if sign == "-" else self.number()) if sign else 0
