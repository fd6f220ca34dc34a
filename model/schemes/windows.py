"""Which windows get a tile type: all that are well formed, the closed set, or those seen in the pattern."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations_with_replacement, product
from typing import Any

from model.errors import InputError, TooLargeError, excerpt
from model.growth.closure import closure
from model.patterns.rules import Cell, Rule, Window
from model.schemes.constructions import compact
from model.schemes.tuples import CONCRETE
from model.tiles.system import Sides, require_few_types

CHOICES = ("all", "closed", "seen")
EXACT = "exact"  # what a scheme's `+exact` takes: the windows that occur if that is proved, and else the closed ones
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
    if which != EXACT:
        require_choice(which)
    found = []
    for state in _chosen(rule, which):
        found.append(state)
        _require_few(rule, len(found), which)
    return tuple(found)


@lru_cache(maxsize=2)
def occurring(rule: Rule) -> list[Filled] | None:
    """Just the windows of the whole quadrant, if a substitution proves which they are."""
    from model.schemes.substitution import exact  # it needs numpy, and `--help` reads this module

    return exact(Overlaps(rule), len(rule.symbols))


def require_choice(which: str) -> None:
    """Refuse anything but all, closed or seen."""
    if which not in CHOICES:
        raise InputError(f"unknown choice of tiles {excerpt(which)}", "use all, closed or seen")


def _require_few(rule: Rule, count: int, which: str) -> None:
    try:
        require_few_types(count, rule.width * rule.height)
    except TooLargeError as error:
        fewer = {"all": ", or --tiles closed", "closed": ", or --tiles seen"}.get(which, "")
        cause = f"too many windows ({rule.width}x{rule.height}, {len(rule.symbols)} symbols), so {error.cause}"
        raise TooLargeError(cause, f"use a smaller window or alphabet{fewer}") from None


def _chosen(rule: Rule, which: str) -> Iterable[Filled]:
    if which == EXACT and (exact := occurring(rule)):
        return exact
    return _all(rule) if which == "all" else _seen(rule) if which == "seen" else closure(Overlaps(rule))


def _seen(rule: Rule) -> Iterator[Filled]:
    """Those of a square, row by row, and then any that a substitution shows to occur beyond it."""
    seen: dict[Window, Cell] = {}
    rule.evaluate(SEEN_SIZE, seen)
    seen.update(occurring(rule) or ())
    return ((window, value) for window, value in seen.items() if value is not None)


def _all(rule: Rule) -> Iterator[Filled]:
    """Construction 1's two conditions: off-pattern cells are a prefix of each row and of each column."""
    w, h, symbols = rule.width, rule.height, range(len(rule.symbols))
    _require_few(rule, len(symbols) ** (w * h - 1), "all")
    lengths = [w] * (h - 1) + [w - 1]
    # How many off-pattern cells start each row: never more than in the row below, or than the short top row has.
    staircases = (gaps for gaps in combinations_with_replacement(range(w, -1, -1), h) if gaps[-1] < w)
    for gaps in staircases:
        rows = [product(*[[None]] * gap, *[symbols] * (n - gap)) for gap, n in zip(gaps, lengths, strict=True)]
        for *below, row in product(*rows):
            window = Window(tuple(below), row)
            if (value := rule.value(window)) is not None:
                yield window, value
