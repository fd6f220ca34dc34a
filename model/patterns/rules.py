"""Recursively defined patterns: the value of a cell as a function of the window that ends at it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from model import limits
from model.display import Drawable
from model.errors import InputError
from model.patterns.terms import Offset

Cell = int | None  # None is the paper's ⊥, a cell off the pattern
Row = tuple[Cell, ...]
# Gives an error the place of a key, such as its line in a rule file.
Locate = Callable[[InputError, str], InputError]

_AXIS_CELLS = 6  # as many as a description shows


class Window(NamedTuple):
    """The wh - 1 cells that precede one: h - 1 rows of w below it, southmost first, and w - 1 west of it."""

    below: tuple[Row, ...]
    row: Row

    def at(self, dx: int, dy: int) -> Cell:
        """The cell at an offset such as (-1, 0)."""
        return self.below[dy][dx - 1] if dy else self.row[dx]

    def cropped(self, width: int, height: int) -> Window:
        """The smaller window that ends at the same cell."""
        return Window(tuple([row[-width:] for row in self.below[1 - height :]]), self.row[1 - width :])

    @property
    def cells(self) -> Row:
        """All cells, in the paper's order."""
        return (*(cell for row in self.below for cell in row), *self.row)

    @property
    def on_x_axis(self) -> bool:
        # Off-pattern cells are a prefix of each row, so the last cell speaks for the row.
        return self.below[-1][-1] is None

    @property
    def on_y_axis(self) -> bool:
        return self.row[-1] is None


class Axes(NamedTuple):
    """What a pattern starts from, in words."""

    x_axis: str
    y_axis: str
    origin: str
    outside: str

    def __str__(self) -> str:
        return f"x axis {self.x_axis}; y axis {self.y_axis}; origin {self.origin}; outside {self.outside}"


@dataclass(frozen=True, eq=False, repr=False)
class Rule(Drawable):
    """A (width, height)-recursively defined pattern. Make one with `verify.rule` or `verify.load`.

    >>> import verify
    >>> verify.load("carpet").pattern(3)
    [['1', '1', '1'], ['1', '0', '2'], ['1', '2', '1']]
    """

    name: str
    symbols: tuple[str, ...]  # the label of each value
    width: int
    height: int
    value: Callable[[Window], Cell]  # None where a pattern taken from a tile set stops
    reads: tuple[Offset, ...]  # the cells that can matter away from the axes
    text: str = ""  # the rule in words or as its expression
    colours: tuple[str | None, ...] = field(default=())  # of each value, if it has them
    partial: bool = False  # whether `value` may give None
    formula: str = ""  # the normal form of its expression, away from the axes
    edges: Mapping[str, str] = field(default_factory=dict)  # how x_axis, y_axis and outside were defined
    redefined: Callable[[Mapping[str, Any], Locate], Rule] | None = None  # with other values for some keys

    def __repr__(self) -> str:
        return f"<Rule {self.name!r}: {self.width}x{self.height} window, {len(self.symbols)} symbols>"

    @property
    def normal_form(self) -> str:
        """The rule away from the axes, as it was understood.

        >>> import verify
        >>> verify.load("2P[i-1,j] + P[i,j-1] (mod 3)").normal_form
        'P(x,y) = (2 * P(x-1,y) + P(x,y-1)) mod 3'
        """
        return f"P(x,y) = {self.formula}" if self.formula else self.text

    @property
    def axes(self) -> Axes:
        """The axes in use: how each begins, and where its values come from.

        >>> import verify
        >>> print(verify.load("counter").axes)
        x axis all 0; y axis 0,1 repeated; origin 0; outside 0
        >>> verify.load("P(x-1,y) * P(x,y-1) mod 3").axes.x_axis
        '1,0,0,0,0,0,... by the rule'
        """
        rows = self.pattern(_AXIS_CELLS)

        def axis(key: str, cells: list[str | None]) -> str:
            how = self.edges.get(key, "by the rule")
            return f"{','.join(cell or '⊥' for cell in cells)},... {how}" if how.startswith("by ") else how

        x_axis, y_axis = axis("x_axis", rows[0]), axis("y_axis", [row[0] for row in rows])
        return Axes(x_axis, y_axis, rows[0][0] or "⊥", self.edges.get("outside", "⊥"))

    def constant_interior(self, size: int = 64) -> str | None:
        """The label of every cell off the axes in the square at the origin, if they all have the same one.

        >>> import verify
        >>> verify.load("P(x-1,y) * P(x,y-1) mod 3").constant_interior(), verify.load("carpet").constant_interior()
        ('0', None)
        """
        labels = {label for row in self.pattern(size)[1:] for label in row[1:]}
        return labels.pop() if len(labels) == 1 else None

    def widened(self, width: int, height: int) -> Rule:
        """The same pattern, defined over a larger window."""
        limits.require_between("the window's width", width, self.width, limits.WINDOW_SIDE)
        limits.require_between("the window's height", height, self.height, limits.WINDOW_SIDE)
        w, h, value = self.width, self.height, self.value
        return replace(self, width=width, height=height, value=lambda window: value(window.cropped(w, h)))

    def pattern(self, size: int) -> list[list[str | None]]:
        """The labels of the square at the origin, y = 0 first, computed from the rule alone."""
        rows = self.evaluate(size, {})
        return [[None if cell is None else self.symbols[cell] for cell in row] for row in rows]

    def evaluate(self, size: int, seen: dict[Window, Cell]) -> list[Row]:
        """The values of the square at the origin. Every window met is entered in `seen`."""
        limits.require_between("the size", size, 1, limits.CANVAS)
        w, h = self.width, self.height
        rows: list[Row] = [(None,) * (size + w - 1)] * (h - 1)
        reach = size  # a pattern that stops at a cell stops to the north and east of it too
        for _ in range(size):
            line: list[Cell] = [None] * (w - 1)
            recent = rows[1 - h :]
            for x in range(reach):
                window = Window(tuple([row[x : x + w] for row in recent]), tuple(line[x:]))
                cell = seen[window] if window in seen else seen.setdefault(window, self.value(window))
                if cell is None:
                    reach = x
                    break
                line.append(cell)
            rows.append((*line, *[None] * (size - reach)))
        return [row[w - 1 :] for row in rows[h - 1 :]]


def require_symbols(symbols: tuple[str, ...]) -> None:
    """Refuse an alphabet that is empty, too large or repeats itself."""
    limits.require_between("the size of the alphabet", len(symbols), 1, limits.ALPHABET)
    if len(set(symbols)) < len(symbols) or "" in symbols:
        raise InputError("the symbols are not all different and non-empty", "rename one")
