"""The rule that a set's interior computes, as a function of the values of earlier cells."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from model import limits
from model.patterns.rules import Rule, Window
from model.schemes.cells import Numbers, numbered
from model.tiles.system import EAST, NORTH, SOUTH, WEST, Site

Key = tuple[int, ...]
# The offsets that are read, in cells, and what gives the right value for the values there, if there is one.
# It is sent to the workers of a cluster, so it must pickle.
Reading = tuple[tuple[Site, ...], Callable[[Key], int | None]]

UNSURE, UNREACHED = -1, -2


def from_rule(rule: Rule) -> Reading:
    """The rule itself, far from the axes. Its table can be vast, so each value is worked out when it is asked for."""
    return rule.reads, partial(_by_rule, rule, {})


def _by_rule(rule: Rule, known: dict[Key, int | None], key: Key) -> int | None:
    if key not in known:
        rows = [[0] * rule.width for _ in range(rule.height)]
        for (dx, dy), cell in zip(rule.reads, key, strict=True):
            rows[dy - 1][dx - 1] = cell
        known[key] = rule.value(Window(tuple(map(tuple, rows[:-1])), tuple(rows[-1][:-1])))
    return known[key]


def from_outputs(sides: Numbers, values: Numbers) -> Reading:
    """The rule where a cell's value fixes the glues that it passes on: take the block that fits them."""
    rows, numbers = sides.tolist(), values.tolist()
    shown = dict(zip(numbers, rows, strict=True))
    fits = {(row[WEST], row[SOUTH]): value for row, value in zip(rows, numbers, strict=True)}
    return ((-1, 0), (0, -1)), partial(_fitting, shown, fits)


def _fitting(shown: dict[int, list[int]], fits: dict[tuple[int, int], int], key: Key) -> int | None:
    return fits.get((shown[key[0]][EAST], shown[key[1]][NORTH]))


def from_labels(sides: Numbers, values: Numbers) -> Reading | None:
    """The nearest of the labels known to each block that fix its own, or None if they do not."""
    known = known_values(sides, values)
    del known[0, 0]

    def entries(offsets: list[Site]) -> Numbers:
        rows = np.column_stack([*(known[offset] for offset in offsets), values])
        return rows[(rows >= 0).all(axis=1)]

    def suffice(offsets: list[Site]) -> bool:
        rows = entries(offsets)
        return len(np.unique(rows[:, -1])) == len(np.unique(values)) and (
            numbered(rows).max() == numbered(rows[:, :-1]).max()
        )

    nearest = sorted(known, key=lambda offset: (-min(offset), -sum(offset)))
    offsets = next((nearest[:n] for n in range(len(nearest) + 1) if suffice(nearest[:n])), None)
    if offsets is None:
        return None
    for offset in offsets[::-1]:
        if suffice(fewer := [other for other in offsets if other != offset]):
            offsets = fewer
    return tuple(offsets), {tuple(row[:-1]): row[-1] for row in entries(offsets).tolist()}.get


def known_values(sides: Numbers, values: Numbers) -> dict[Site, Numbers]:
    """For each offset at which every block fixes the value, given no mismatch, that value for each block.

    It is UNREACHED for a block that no matching neighbours lead to from there.
    """
    known = {(0, 0): values}
    queue = [(0, 0)]
    for x, y in queue:
        for offset, side in (((x - 1, y), WEST), ((x, y - 1), SOUTH)):
            if offset not in known and min(offset) > -limits.WINDOW_SIDE:
                found = carried(sides[:, side ^ 2], known[x, y], int(sides.max()) + 1)[sides[:, side]]
                if UNSURE not in found and (found >= 0).any():
                    known[offset] = found
                    queue.append(offset)
    return known


def carried(glues: Numbers, values: Numbers, count: int) -> Numbers:
    """For each of `count` glues, the one value of the blocks that show it, or UNSURE, or UNREACHED."""
    glues, values = glues[values >= 0], values[values >= 0]
    found = np.full(count, UNREACHED, dtype=np.int32)
    found[glues] = values
    found[glues[found[glues] != values]] = UNSURE
    return found
