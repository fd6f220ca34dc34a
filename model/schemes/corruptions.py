"""An exhaustive search for a patch that goes wrong with few mismatches, in a table of types that grows north-east.

A *right* filling has no mismatch. A *wrong* one shares its south row and west column. The search places the tiles of
both in a fixed order, and backtracks. proofs/coq/library/DistanceChecker.v makes the same search.
"""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from model.schemes.cells import Numbers
from model.tiles.system import STEPS, Site

LABEL, TYPE = 0, 1  # what the two fillings may be asked to differ in

Place = tuple[bool, Site]  # whether it is in the wrong filling alone, and its site


class SearchOrder(NamedTuple):
    """The places in order. Each has links to earlier ones, as (side, earlier step, whether it may mismatch)."""

    places: list[Place]
    links: Numbers  # by step; a side of -1 ends them
    differs: Numbers  # by step: the earlier step that it must differ from or -1, and in what


class SearchResult(NamedTuple):
    """`tiles` has a type for each place if a patch was found."""

    tiles: list[int] | None
    steps: int
    finished: bool


@cache
def corrupting(radius: int) -> SearchOrder:
    """Every way to change the centre's label."""
    return _plan(radius, {(radius, radius): LABEL})


@cache
def spreading(radius: int) -> tuple[SearchOrder, ...]:
    """Every way for a wrong tile at (1, 1) to be followed by another two steps downstream, whatever their labels."""
    return tuple(_plan(radius, {(1, 1): TYPE, goal: TYPE}) for goal in ((2, 2), (3, 1), (1, 3)))


@cache
def unforced() -> SearchOrder:
    """Every way for the centre of a 3x3 patch to be a wrong tile."""
    return _plan(1, {(1, 1): TYPE})


def _plan(radius: int, differences: dict[Site, int]) -> SearchOrder:
    """The right tiles up to the last difference, then the wrong filling in ever larger hooks, and then the rest."""
    far_x, far_y = max(differences)

    def rank(site: Site) -> tuple[int, ...]:
        x, y = site
        beyond = max(x - far_x, y - far_y, 0)
        dx, dy = (x - far_x, y - far_y) if beyond else site
        return beyond, max(dx, dy), dx == dy, dy > dx, x + y

    sites = sorted(product(range(2 * radius + 1), range(2 * radius + 1)), key=rank)
    near = [(False, site) for site in ((1, 1), (0, 1), (1, 0), *sites) if not rank(site)[0]]
    places = list(dict.fromkeys([*near, *((min(site) > 0, site) for site in sites), *((False, s) for s in sites)]))
    links, differs = np.full((len(places), 9, 3), -1, dtype=np.int32), np.full((len(places), 2), -1, dtype=np.int32)
    for step, (alone, (x, y)) in enumerate(places):
        found = [
            (side, earlier, alone or other)
            for earlier, (other, site) in enumerate(places[:step])
            for side, (dx, dy) in enumerate(STEPS)
            if site == (x + dx, y + dy) and (alone == other or 0 in (x, y, *site))
        ]
        for number, link in enumerate(sorted(found, key=lambda link: (link[2], -link[1]))):
            links[step, number] = link
        if alone and (x, y) in differences:
            differs[step] = places.index((False, (x, y))), differences[x, y]
    return SearchOrder(places, links, differs)


def search(glues: Numbers, labels: Numbers, steps: SearchOrder, mismatches: int, most_steps: int) -> SearchResult:
    """Fillings with at most so many mismatches, if there are any. Two glues match if their numbers are equal."""
    holders = np.argsort(glues, axis=0, kind="stable").T.astype(np.int32, order="C")
    bounds = np.arange(int(glues.max(initial=0)) + 2)
    starts = np.array([np.searchsorted(glues[holders[side], side], bounds) for side in range(4)], dtype=np.int32)
    marks = np.column_stack([labels, np.arange(len(labels))]).astype(np.int32, order="C")
    tiles, table = np.zeros(len(steps.places), dtype=np.int32), np.ascontiguousarray(glues, dtype=np.int32)
    found, taken = _compiled()(table, marks, holders, starts, steps.links, steps.differs, mismatches, most_steps, tiles)
    return SearchResult(tiles.tolist() if found else None, taken, found or taken <= most_steps)


@cache
def _compiled() -> Any:
    from numba import njit

    return njit(_backtrack, nogil=True)


def _backtrack(
    glues: Any, marks: Any, holders: Any, starts: Any, links: Any, differs: Any, budget: int, most: int, tiles: Any
) -> tuple[bool, int]:
    """At each step, `broken` counts the first links that mismatch. The next link matches, and gives the candidates."""
    depth, step, taken = len(tiles), 0, 0
    broken, at, end = np.zeros(depth, np.int32), np.zeros(depth, np.int32), np.zeros(depth, np.int32)
    left = np.zeros(depth + 1, np.int32)
    left[0], broken[0] = budget, -1
    while 0 <= step < depth and taken <= most:
        skipped = broken[step]
        if at[step] == end[step]:
            if skipped >= 0 and (skipped == left[step] or links[step, skipped, 2] < 1):
                step -= 1
                continue
            broken[step] = skipped + 1
            side, other = links[step, skipped + 1, 0], links[step, skipped + 1, 1]
            at[step], end[step] = 0, len(glues)
            if side >= 0:
                offered = glues[tiles[other], side ^ 2]
                at[step], end[step] = starts[side, offered], starts[side, offered + 1]
            continue
        side = links[step, skipped, 0]
        tile = holders[side, at[step]] if side >= 0 else at[step]
        at[step] += 1
        taken += 1
        spare, link = left[step], 0
        while spare >= 0 and links[step, link, 0] >= 0:
            side = links[step, link, 0]
            if glues[tile, side] != glues[tiles[links[step, link, 1]], side ^ 2]:
                spare = spare - 1 if links[step, link, 2] else -1
            elif link < skipped:
                spare = -1
            link += 1
        rival, mark = differs[step, 0], differs[step, 1]
        if spare < 0 or (rival >= 0 and marks[tile, mark] == marks[tiles[rival], mark]):
            continue
        tiles[step] = tile
        step += 1
        if step < depth:
            left[step], broken[step], at[step], end[step] = spare, -1, 0, 0
    return step == depth, taken
