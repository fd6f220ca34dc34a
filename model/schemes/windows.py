"""Which windows get a tile type: all that are well formed, the closed set, or those seen in a square."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any

from model.errors import InputError, TooLargeError, excerpt
from model.patterns.rules import Cell, Rule, Window
from model.schemes.constructions import compact
from model.schemes.tuples import CONCRETE
from model.tiles.closure import closure
from model.tiles.system import Sides, require_few_types

CHOICES = ("all", "closed", "seen")
SEEN_SIZE = 256

Filled = tuple[Window, int]  # a window and the value that the rule gives it


class Overlaps:
    """A rule as a recurrence. Construction 2's colours are exactly what neighbouring windows share."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.no_row = (None,) * (rule.width - 1)
        self.no_column = (None,) * (rule.height - 1)
        self.no_block = (self.no_row,) * (rule.height - 1)

    def step(self, west: Any, south: Any) -> Filled | None:
        block = (west or south or (self.no_block,))[0]
        column = south[1] if south else self.no_column
        window = Window(tuple(map(CONCRETE.append, block, column)), west[1] if west else self.no_row)
        value = self.rule.value(window)
        return None if value is None else (window, value)

    def edges(self, state: Filled) -> Sides:
        (below, row), value = state
        return compact(CONCRETE, below, row, value)


@lru_cache(maxsize=2)
def windows(rule: Rule, which: str = "closed") -> tuple[Filled, ...]:
    """The chosen windows with their values, the seed's first."""
    require_choice(which)
    source = {"all": _all, "closed": lambda rule: closure(Overlaps(rule)), "seen": _seen}[which]
    found = []
    for state in source(rule):
        found.append(state)
        _require_few(rule, len(found), which)
    return tuple(found)


def require_choice(which: str) -> None:
    """Refuse anything but all, closed or seen."""
    if which not in CHOICES:
        raise InputError(f"unknown choice of tiles {excerpt(which)}", "use all, closed or seen")


def _require_few(rule: Rule, count: int, which: str) -> None:
    try:
        require_few_types(count, rule.width * rule.height)
    except TooLargeError as error:
        fewer = {"all": ", or --tiles closed", "closed": ", or --tiles seen", "seen": ""}[which]
        cause = f"too many windows ({rule.width}x{rule.height}, {len(rule.symbols)} symbols), so {error.cause}"
        raise TooLargeError(cause, f"use a smaller window or alphabet{fewer}") from None


def _seen(rule: Rule) -> Iterator[Filled]:
    seen: dict[Window, Cell] = {}
    rule.evaluate(SEEN_SIZE, seen)
    return ((window, value) for window, value in seen.items() if value is not None)


def _all(rule: Rule) -> Iterator[Filled]:
    """Construction 1's two conditions: off-pattern cells are a prefix of each row and of each column."""
    w, h, symbols = rule.width, rule.height, range(len(rule.symbols))
    _require_few(rule, len(symbols) ** (w * h - 1), "all")
    for gaps in _staircases(h, w):
        lengths = [w] * (h - 1) + [w - 1]
        rows = [product(*[[None]] * gap, *[symbols] * (n - gap)) for gap, n in zip(gaps, lengths, strict=True)]
        for *below, row in product(*rows):
            window = Window(tuple(below), row)
            if (value := rule.value(window)) is not None:
                yield window, value


def _staircases(rows: int, most: int, width: int | None = None) -> Iterator[tuple[int, ...]]:
    """How many off-pattern cells start each row, never more than in the row below. The top row is short."""
    width = most if width is None else width
    if rows == 0:
        yield ()
        return
    for gap in range(min(most, width - (rows == 1)), -1, -1):
        for rest in _staircases(rows - 1, gap, width):
            yield (gap, *rest)
