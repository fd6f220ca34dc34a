"""An expression as a tree: its value, its normal form, and what it shows of its axes and its alphabet."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from model import limits
from model.errors import InputError

Offset = tuple[int, int]
Cells = Callable[[int, int], int]  # from an offset such as (-1, 0) to the value there
Evaluator = Callable[[Cells], int]


class Term(NamedTuple):
    """An operation and its operands.

    | kind | parts | detail |
    |---|---|---|
    | number, symbol | | the value; for a symbol, the value and its name |
    | cell | | the offset |
    | position | | 0 for x, 1 for y |
    | arithmetic, comparison | two or more | the operators between them, applied from the left |
    | if | then, condition, otherwise | |
    | and, or, not, negative, power, min, max | the operands | |
    | undefined | | |
    """

    kind: str
    parts: tuple[Term, ...] = ()
    detail: Any = None


def number(value: int) -> Term:
    """A constant."""
    return Term("number", detail=value)


def walk(term: Term) -> Iterator[Term]:
    """A term and all within it."""
    stack = [term]
    while stack:
        yield (top := stack.pop())
        stack += top.parts


def cell_name(offset: Offset) -> str:
    """A cell as the paper prints it, such as P(x-1,y)."""
    x, y = (f"{name}{delta:+}" if delta else name for name, delta in zip("xy", offset, strict=True))
    return f"P({x},{y})"


def small(value: int) -> int:
    """The value, if it is within the limit on numbers."""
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
    return small(base**exponent)


_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "xor": operator.xor, "&": operator.and_, "|": operator.or_,
    "*": lambda a, b: small(a * b), "//": lambda a, b: a // _divisor(b), "mod": lambda a, b: a % _divisor(b),
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_OF_MANY: dict[str, Callable[[Iterator[int]], int]] = {"and": all, "or": any, "min": min, "max": max}


def evaluator(term: Term) -> Evaluator:
    """The function that a term without positions computes."""
    parts = list(map(evaluator, term.parts))
    match term:
        case Term("number", _, value) | Term("symbol", _, (value, _)):
            return lambda cells: value
        case Term("cell", _, (dx, dy)):
            return lambda cells: cells(dx, dy)
        case Term("arithmetic" | "comparison" as kind, _, names):
            steps = [(_OPERATORS[name], part) for name, part in zip(names, parts[1:], strict=True)]
            return (_folded if kind == "arithmetic" else _compared)(parts[0], steps)
        case Term("if"):
            then, condition, otherwise = parts
            return lambda cells: then(cells) if condition(cells) else otherwise(cells)
        case Term("not"):
            return lambda cells: int(not parts[0](cells))
        case Term("negative"):
            return lambda cells: -parts[0](cells)
        case Term("power"):
            return lambda cells: _power(parts[0](cells), parts[1](cells))
    combine = _OF_MANY[term.kind]
    return lambda cells: int(combine(part(cells) for part in parts))


_Steps = list[tuple[Callable[[int, int], int], Evaluator]]


def _folded(first: Evaluator, steps: _Steps) -> Evaluator:
    """Left-to-right arithmetic as a loop, so that a long sum needs no deep stack."""

    def fold(cells: Cells) -> int:
        value = first(cells)
        for apply, part in steps:
            value = apply(value, part(cells))
        return value

    return fold


def _compared(first: Evaluator, steps: _Steps) -> Evaluator:
    def compare(cells: Cells) -> int:
        left = first(cells)
        for holds, part in steps:
            if not holds(left, left := part(cells)):
                return 0
        return 1

    return compare


def at_position(term: Term, x: int, y: int) -> Term:
    """The term where x and y have these values, with the choices that they settle already made."""
    if term.kind == "position":
        return number((x, y)[term.detail])
    parts = tuple([at_position(part, x, y) for part in term.parts])
    if all(new is old for new, old in zip(parts, term.parts, strict=True)):
        return term
    settled = [bool(part.detail) for part in parts if part.kind == "number"]
    if term.kind == "if" and parts[1].kind == "number":
        return parts[0] if parts[1].detail else parts[2]
    if term.kind in ("and", "or") and (term.kind == "or") in settled:
        return number(int(term.kind == "or"))
    term = term._replace(parts=parts)
    return number(evaluator(term)(lambda dx, dy: 0)) if len(settled) == len(parts) else term


def alphabet_shown(term: Term) -> int | None:
    """How many symbols a term's values need, where its form shows that; 0 if it only passes cells on."""
    match term:
        case Term("cell"):
            return 0
        case Term("number", _, value):
            return max(value + 1, 2) if value >= 0 else None
        case Term("comparison" | "and" | "or" | "not"):
            return 2
        case Term("arithmetic", (*_, Term("number", _, modulus)), (*_, "mod")):
            return modulus or None
        case Term("arithmetic", parts, names) if set(names) <= {"xor", "&", "|"}:
            return 2 if all(alphabet_shown(part) in (0, 2) for part in parts) else None
        case Term("if", (then, _, otherwise)):
            sizes = [alphabet_shown(then), alphabet_shown(otherwise)]
        case Term("min" | "max", parts):
            sizes = list(map(alphabet_shown, parts))
        case _:
            return None
    return None if None in sizes else max(size or 0 for size in sizes)


# How tightly each form binds. The normal form has more brackets than it needs, so that no reader must know this.
_CHOICE, _LOGIC, _NOT, _COMPARISON, _MOD, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(10)
_LEVELS = {"xor": _LOGIC, "&": _LOGIC, "|": _LOGIC, "mod": _MOD, "+": _SUM, "-": _SUM, "*": _PRODUCT, "//": _PRODUCT}


def normal_form(term: Term) -> str:
    """The term in plain text, which reads back as the same function."""
    return _shown(term)[0]


def _within(term: Term, level: int) -> str:
    text, own = _shown(term)
    return text if own >= level else f"({text})"


def _shown(term: Term) -> tuple[str, int]:
    match term:
        case Term("number", _, value):
            return str(value), _ATOM if value >= 0 else _SIGN
        case Term("symbol", _, (_, name)):
            return name, _ATOM
        case Term("cell", _, offset):
            return cell_name(offset), _ATOM
        case Term("arithmetic"):
            return _shown_arithmetic(term)
        case Term("comparison", (first, *rest), names):
            steps = (f" {name} {_within(part, _MOD)}" for name, part in zip(names, rest, strict=True))
            return _within(first, _MOD) + "".join(steps), _COMPARISON
        case Term("if", (then, condition, otherwise)):
            return f"{_within(then, _LOGIC)} if {_within(condition, _LOGIC)} else {normal_form(otherwise)}", _CHOICE
        case Term("and" | "or" as word, parts):
            return f" {word} ".join([_within(part, _NOT) for part in parts]), _LOGIC
        case Term("not", (part,)):
            return f"not {_within(part, _ATOM)}", _NOT
        case Term("negative", (part,)):
            return f"-{_within(part, _ATOM)}", _SIGN
        case Term("power", (base, exponent)):
            return f"{_within(base, _ATOM)} ** {_within(exponent, _ATOM)}", _POWER
    return f"{term.kind}({', '.join(map(normal_form, term.parts))})", _ATOM


def _shown_arithmetic(term: Term) -> tuple[str, int]:
    (text, own), before = _shown(term.parts[0]), None
    for name, part in zip(term.detail, term.parts[1:], strict=True):
        level = _LEVELS[name]
        left, right = {_LOGIC: (_SIGN, _SIGN), _MOD: (_SIGN, _SIGN)}.get(level, (level, level + 1))
        if own < left and not (level == _LOGIC and name == before):
            text = f"({text})"
        text, own, before = f"{text} {name} {_within(part, right)}", level, name
    return text, own
