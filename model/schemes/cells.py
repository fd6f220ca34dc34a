"""The blocks of tiles that stand for the cells of a pattern, found from the glues alone."""

from __future__ import annotations

from collections import defaultdict
from math import gcd

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.tiles.system import EAST, NORTH, SOUTH, STEPS, WEST, Site, require_few_types

Numbers = NDArray[np.int32]


def block_places(glues: Numbers, labels: list[str], scale: int | None) -> tuple[int, list[Site]] | None:
    """The side of a block, and each type's column and row in it. None if there are no blocks of side `scale`.

    A set has blocks of side K if its glues fix every type's place modulo K, and an input glue leaves a choice
    of label only on a block's south and west rim. Without `scale`, the largest such K is taken.
    """
    rows = glues.tolist()
    holders: dict[tuple[int, int], list[int]] = defaultdict(list)
    for tile, sides in enumerate(rows):
        for side, glue in enumerate(sides):
            if glue:
                holders[side, glue].append(tile)
    places, groups, period = _lay_out(rows, holders)
    choices = [
        (types[0], side == SOUTH)
        for (side, _), types in holders.items()
        if side in (SOUTH, WEST) and len({labels[tile] for tile in types}) > 1
    ]
    for k in (scale,) if scale else range(limits.BLOCK_SIDE if choices else 1, 1, -1):
        rims: dict[tuple[int, int], int] = {}
        met = (((groups[tile], axis), places[tile][axis] % k) for tile, axis in choices)
        if period % k == 0 and all(rims.setdefault(key, rim) == rim for key, rim in met):
            return k, [
                ((x - rims.get((group, 0), 0)) % k, (y - rims.get((group, 1), 0)) % k)
                for (x, y), group in zip(places, groups, strict=True)
            ]
    return None


def _lay_out(rows: list[list[int]], holders: dict[tuple[int, int], list[int]]) -> tuple[list[Site], list[int], int]:
    """A place for each type, its connected group, and the largest period modulo which all bonds agree."""
    places, groups, period = [(0, 0)] * len(rows), [-1] * len(rows), 0
    unvisited = dict(holders)
    for first in range(len(rows)):
        if groups[first] >= 0:
            continue
        groups[first] = first
        queue = [first]
        for tile in queue:
            x, y = places[tile]
            for side, (dx, dy) in enumerate(STEPS):
                for facing, place in ((side, (x, y)), (side ^ 2, (x + dx, y + dy))):
                    for other in unvisited.pop((facing, rows[tile][side]), ()):
                        if groups[other] < 0:
                            groups[other], places[other] = first, place
                            queue.append(other)
                        period = gcd(period, places[other][0] - place[0], places[other][1] - place[1])
    return places, groups, period


def whole_blocks(glues: Numbers, places: list[Site], k: int) -> Numbers:
    """Every block without a mismatch, as `[block, row, column]` with row 0 the southmost."""
    rows = glues.tolist()
    fitting: dict[tuple[Site, int, int], list[int]] = defaultdict(list)
    for tile, (i, j) in enumerate(places):
        fitting[(i, j), rows[tile][WEST] if i else 0, rows[tile][SOUTH] if j else 0].append(tile)
    blocks: list[tuple[int, ...]] = [()]
    for j, i in np.ndindex(k, k):
        blocks = [
            (*block, tile)
            for block in blocks
            for tile in fitting[(i, j), rows[block[-1]][EAST] if i else 0, rows[block[-k]][NORTH] if j else 0]
        ]
        require_few_types(len(blocks) // 20, mend="use smaller blocks")
    return np.array(blocks, dtype=np.int32).reshape(-1, k, k)


def block_sides(glues: Numbers, blocks: Numbers) -> Numbers:
    """A number for each side of each block, such that two blocks match just when their numbers are equal."""
    if blocks.shape[1] == 1:
        return glues[blocks[:, 0, 0]]
    rims = (blocks[:, -1, :], blocks[:, :, -1], blocks[:, 0, :], blocks[:, :, 0])
    return numbered(np.concatenate([glues[rim, side] for side, rim in enumerate(rims)])).reshape(4, -1).T


def numbered(rows: NDArray[np.integer]) -> Numbers:
    """A number from 0 up for each row, the same for equal rows."""
    numbers = np.zeros(len(rows), dtype=np.int64)
    for column in rows.T.astype(np.int64):
        numbers = np.unique((numbers << 32) + column, return_inverse=True)[1]
    return numbers.astype(np.int32)
