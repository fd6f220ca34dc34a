"""From what a user writes (an expression, a table or a function, and the axes) to a Rule."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from model import limits
from model.errors import InputError, excerpt, short_traceback
from model.patterns import expressions
from model.patterns.expressions import Expression
from model.patterns.parser import require_earlier
from model.patterns.rules import Cell, Locate, Row, Rule, Window, require_symbols
from model.patterns.terms import Cells, Offset, cell_name

Value = int | str
Axis = Sequence[Value] | str | None


@short_traceback
def rule(
    definition: str | Mapping[Any, Value] | Callable[[Cells], Value],
    alphabet: int | Sequence[str] | None = None,
    *,
    name: str = "rule",
    origin: Value | None = None,
    outside: Value = 0,
    x_axis: Axis = None,
    y_axis: Axis = None,
    window: Sequence[int] | None = None,
    inputs: Sequence[str] | None = None,
) -> Rule:
    """A rule from an expression, a lookup table over `inputs`, or a function.

    `alphabet` is a size or a list of symbols. An expression that shows it, as by a final `mod 3`, needs none.
    A function is given `P`, where `P(-1, 0)` is the cell to the west; its `window` is 2x2 unless stated.
    The other arguments are the keys of a rule file.

    >>> rule("(P(x-1,y) + P(x,y-1)) mod 2", 2).pattern(3)[2]
    ['1', '1', '0']
    >>> rule(lambda P: P(-1, 0) ^ P(0, -1), ["white", "black"]).pattern(2)
    [['black', 'black'], ['black', 'white']]
    """
    keys = {"origin": origin, "outside": outside, "x_axis": x_axis, "y_axis": y_axis, "window": window}
    return define({"rule": definition, "alphabet": alphabet, "name": name, "inputs": inputs, **keys})


def define(keys: Mapping[str, Any], locate: Locate = lambda error, key: error) -> Rule:
    """A rule from the keys of a rule file. A key that is missing or None takes its default."""
    return _Definition({key: value for key, value in keys.items() if value is not None}, locate).rule()


class _Definition:
    def __init__(self, keys: Mapping[str, Any], locate: Locate, overridden: bool = False) -> None:
        self.keys, self.locate = keys, locate
        self.overridden = overridden  # then the origin may differ from an axis's first value, and the window may grow
        with self.reading("alphabet") as alphabet:
            alphabet = self.shown_alphabet() if alphabet is None else alphabet
            if not isinstance(alphabet, list | tuple):
                alphabet = range(limits.require_between("alphabet", alphabet, 1, limits.ALPHABET))
            self.symbols = tuple(map(str, alphabet))
            require_symbols(self.symbols)
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        with self.reading("outside", 0) as outside:
            self.outside = outside if isinstance(outside, int) else self.symbol(outside)
        with self.reading("rule") as definition:
            self.formula, self.text = self.body(definition)
        self.axes: dict[str, Expression | list[int]] = {}
        for key in ("x_axis", "y_axis"):
            with self.reading(key) as axis:
                if axis is not None:
                    self.axes[key] = self.axis(axis, key)
                elif key in self.formula.edges:
                    self.axes[key] = self.formula.edges[key]
        with self.reading("origin") as origin:
            self.origin = self.corner(origin)

    @contextmanager
    def reading(self, key: str, default: Any = None) -> Iterator[Any]:
        try:
            yield self.keys.get(key, default)
        except InputError as error:
            raise self.locate(error, key) from None

    def shown_alphabet(self) -> int:
        text = self.keys.get("rule")
        if not isinstance(text, str):
            raise InputError("there is no alphabet", "give the number of symbols, or a list of them")
        if size := expressions.parse(text).alphabet:
            return size
        mend = "end it with mod N, or give the alphabet, as with --alphabet N"
        end = len(text.rstrip())
        raise InputError("the rule does not show how many symbols it has", mend, text=text, span=(end, end + 1))

    def symbol(self, value: Any) -> int:
        if isinstance(value, str) and value.strip() in self.numbers:
            return self.numbers[value.strip()]
        if hasattr(value, "__index__") and 0 <= value.__index__() < len(self.symbols):
            return int(value.__index__())
        allowed = excerpt(list(self.symbols)) if self.symbols[0] != "0" else f"0 to {len(self.symbols) - 1}"
        raise InputError(f"the value {excerpt(value)} is outside the alphabet", f"use {allowed}")

    def body(self, definition: Any) -> tuple[Expression, str]:
        if isinstance(definition, str):
            return expressions.parse(definition, self.numbers), " ".join(definition.split())
        if isinstance(definition, Mapping):
            return self.table(definition), "a lookup table"
        if not callable(definition):
            raise InputError(f"the rule is {excerpt(definition)}", 'give text such as "P(x-1,y) xor P(x,y-1)"')
        width, height = self.stated_window() or (2, 2)
        offsets = frozenset((-dx, -dy) for dx in range(width) for dy in range(height)) - {(0, 0)}

        def call(cells: Cells) -> int:
            def guarded(dx: int, dy: int) -> int:
                if (dx, dy) not in offsets:
                    require_earlier((dx, dy))
                    raise InputError(f"{cell_name((dx, dy))} is outside the window", "pass a larger window")
                return cells(dx, dy)

            return definition(guarded)

        return Expression(call, offsets), "a Python function"

    def table(self, table: Mapping[Any, Any]) -> Expression:
        with self.reading("inputs") as inputs:
            texts = inputs if isinstance(inputs, list | tuple) and len(inputs) <= limits.WINDOW_SIDE**2 else []
            if not texts or not all(isinstance(text, str) for text in texts):
                raise InputError("a table needs its inputs", 'add inputs = ["P(x-1,y)", "P(x,y-1)"]')
            terms = [expressions.parse(text, self.numbers) for text in texts]
            if any(term.edges for term in terms):
                raise InputError("an input of the table depends on x or y", "give x_axis and y_axis instead")
        rows: dict[tuple[int, ...] | None, int] = {}
        for key, result in table.items():
            with self.reading(str(key)):
                values = None if key == "default" else self.table_key(key, len(terms))
                if rows.setdefault(values, self.symbol(result)) != self.symbol(result):
                    raise InputError(f"the table gives two values for {excerpt(key)}", "remove one")

        def look_up(cells: Cells) -> int:
            values = tuple([term.evaluate(cells) for term in terms])
            result = rows.get(values, rows.get(None))
            if result is None:
                row = " ".join(self.symbols[v] if 0 <= v < len(self.symbols) else str(v) for v in values)
                raise InputError(f'the table has no row "{row}"', "add it, or a row named default")
            return result

        return Expression(look_up, frozenset[Offset]().union(*(term.offsets for term in terms)))

    def table_key(self, key: Any, count: int) -> tuple[int, ...]:
        parts = list(key) if isinstance(key, tuple) else re.split(r"[\s,]+", str(key).strip())
        if len(parts) == 1 < count and all(len(symbol) == 1 for symbol in self.symbols):
            parts = list(str(parts[0]))
        if len(parts) != count:
            raise InputError(f"the table row {excerpt(key)} does not have {count} values", "give one per input")
        return tuple(map(self.symbol, parts))

    def axis(self, axis: Any, key: str) -> Expression | list[int]:
        if isinstance(axis, str):
            return expressions.parse(axis, self.numbers, axis=key[0])
        values = axis if isinstance(axis, list | tuple) else [axis]
        limits.require_between(f"the length of {key}", len(values), 1, limits.TILE_TYPES)
        return [self.symbol(value) for value in values]

    def corner(self, origin: Any) -> int:
        firsts = {key: axis[0] for key, axis in self.axes.items() if isinstance(axis, list)}
        if origin is not None:
            firsts["origin"] = self.symbol(origin)
            if self.overridden:
                return firsts["origin"]
        elif not firsts and "origin" in self.formula.edges:
            return self.symbol(self.formula.edges["origin"].evaluate(lambda dx, dy: self.outside))
        if len(set(firsts.values())) > 1:
            raise InputError(f"{' and '.join(firsts)} disagree about P(0,0)", "start them with the same value")
        return next(iter(firsts.values()), min(1, len(self.symbols) - 1))

    def stated_window(self) -> tuple[int, int] | None:
        with self.reading("window") as window:
            if window is None:
                return None
            if not isinstance(window, list | tuple) or len(window) != 2:
                raise InputError(f"window is {excerpt(window)}", "give [width, height]")
            width, height = (limits.require_between("a side of the window", n, 2, limits.WINDOW_SIDE) for n in window)
            return width, height

    def window(self) -> tuple[int, int]:
        formulas = [self.formula, *(axis for axis in self.axes.values() if isinstance(axis, Expression))]
        offsets = [offset for formula in formulas for offset in formula.offsets]
        needed = [max([2, *(1 - offset[i] for offset in offsets)]) for i in (0, 1)]
        reasons = ["hold the cells that the rule reads"] * 2
        for i, key in enumerate(("x_axis", "y_axis")):
            with self.reading(key):
                while isinstance(axis := self.axes.get(key), list) and not _successors(
                    axis, self.origin, needed[i] - 1
                ):
                    needed[i], reasons[i] = needed[i] + 1, f"continue {key}"
                    if needed[i] > limits.WINDOW_SIDE:
                        cause = f"no window up to the limit of {limits.WINDOW_SIDE} can continue {key}"
                        raise InputError(cause, "use a shorter period or more symbols")
        width, height = self.stated_window() or needed
        if self.overridden:
            return max(width, needed[0]), max(height, needed[1])
        if width < needed[0] or height < needed[1]:
            cause = f"the {width}x{height} window is too small to {reasons[width >= needed[0]]}"
            mend = f"give window = [{max(width, needed[0])}, {max(height, needed[1])}], or leave it out"
            raise self.locate(InputError(cause, mend), "window")
        return width, height

    def computed(self, formula: Expression, key: str) -> Callable[[Window], int]:
        outside, count = self.outside, len(self.symbols)

        def value(window: Window) -> int:
            def cells(dx: int, dy: int) -> int:
                cell = window.at(dx, dy)
                return outside if cell is None else cell

            try:
                result = formula.evaluate(cells)
                return result if type(result) is int and 0 <= result < count else self.symbol(result)
            except InputError as error:
                read = ", ".join(f"{cell_name(o)} = {cells(*o)}" for o in sorted(formula.offsets)[:8])
                cause = error.cause + (f" where {read}" if read else "")
                raise self.locate(InputError(cause, error.mend), key) from None

        return value

    def along(self, key: str, length: int) -> Callable[[Window], int]:
        axis = self.axes.get(key)
        if not isinstance(axis, list):
            return self.computed(axis or self.formula, key if key in self.keys else "rule")
        successors, first = _successors(axis, self.origin, length) or {}, axis[0]
        # Only the `all` windows hold a run that the axis never shows, and any value will do there.
        if key == "x_axis":
            return lambda window: successors.get(window.row[-length:], first)
        return lambda window: successors.get(tuple(row[-1] for row in window.below[-length:]), first)

    def rule(self) -> Rule:
        width, height = self.window()
        inner, origin = self.computed(self.formula, "rule"), self.origin
        along_x, along_y = self.along("x_axis", width - 1), self.along("y_axis", height - 1)

        def value(window: Window) -> Cell:
            if window.on_x_axis:
                return origin if window.on_y_axis else along_x(window)
            return along_y(window) if window.on_y_axis else inner(window)

        edges = {key: self.described(axis) for key, axis in self.axes.items()} | {"outside": str(self.outside)}
        if 0 <= self.outside < len(self.symbols):
            edges["outside"] = self.symbols[self.outside]
        name, reads = str(self.keys.get("name", "rule")), tuple(sorted(self.formula.offsets))
        return Rule(
            name, self.symbols, width, height, value, reads, self.text,
            formula=self.formula.normal_form, edges=edges, redefined=self.redefined,
        )  # fmt: skip

    def described(self, axis: Expression | list[int]) -> str:
        if isinstance(axis, Expression):
            return f"{'all' if axis.normal_form in self.numbers else 'by'} {axis.normal_form}"
        symbols = [self.symbols[value] for value in axis]
        return f"all {symbols[0]}" if len(set(symbols)) == 1 else f"{','.join(symbols)} repeated"

    def redefined(self, changes: Mapping[str, Any], locate: Locate) -> Rule:
        """The rule with other values for some keys. A new axis list brings its own origin, unless one is given."""
        keys = {**self.keys, "origin": self.origin, **changes}
        if "origin" not in changes:
            firsts = {self.symbol(axis[0]) for axis in changes.values() if isinstance(axis, list)}
            if len(firsts) > 1:
                mend = "start them with the same value, or give the origin"
                raise InputError("the two axes disagree about P(0,0)", mend)
            keys["origin"] = firsts.pop() if firsts else self.origin
        return _Definition(
            keys, lambda error, key: (locate if key in changes else self.locate)(error, key), True
        ).rule()


def _successors(period: list[int], origin: int, length: int) -> dict[Row, int] | None:
    """What follows each run of `length` cells on a repeating axis, or None if some run is ambiguous."""
    values = [origin, *(period[i % len(period)] for i in range(1, len(period) + length + 1))]
    cells = (*[None] * length, *values)
    successors: dict[Row, int] = {}
    for i in range(1, len(values)):
        if successors.setdefault(cells[i : i + length], values[i]) != values[i]:
            return None
    return successors
