"""A tile table as columns of small symbols, found from the table alone.

A solver that sees a glue as one opaque value has to try every value to learn that two glues agree in part.
Here each glue is split into the symbols that neighbouring tiles hand on, and each symbol that the others
determine is marked as a function of them. The columns say exactly what the table says, so a poor split
costs time and never a wrong answer.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from model.growth.inputs import Corner
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, SIDES, SOUTH, WEST, TileSystem, opposite

Ints = NDArray[np.int64]
_MOST_SYMBOLS = 36


@dataclass(frozen=True, eq=False)
class Factoring:
    """Row i of `table` describes type `types[i]`. Two sides match just when their columns are equal, in order."""

    types: tuple[int, ...]
    table: Ints
    sides: tuple[tuple[int, ...], ...]
    label: int  # the column of the label
    functions: dict[int, tuple[int, ...]]  # for each determined column, the earlier ones that determine it


def factor(system: TileSystem, types: Sequence[int], corner: Corner) -> Factoring:
    """The factoring of some of a system's types, mirrored so that `corner` is its south and west."""
    mirror = [opposite(corner[0]), opposite(corner[1]), *corner]
    glues = matching_of(system).classes[list(types)][:, mirror].astype(np.int64)
    symbols = _widest_symbols(glues)
    count, height, width = symbols.shape
    places = np.arange(width * height).reshape(height, width)
    columns = list(symbols.reshape(count, -1).T)
    sides = [part.ravel().tolist() for part in _parts(places)]
    # Whatever the symbols leave open about a glue goes in a column of its own, the input sides first.
    rests = _rests(glues, symbols)
    for side in (SOUTH, WEST, NORTH, EAST):
        sides[side].append(len(columns))
        columns.append(rests[side])
    columns.append(np.unique([system.tiles[i].label for i in types], return_inverse=True)[1])

    # Causal order: what the input sides carry, then the tile's own symbol and the rest.
    own = width * height - 1
    order = [*range(own), own + 1, own + 2, own, *range(own + 3, len(columns))]
    table = np.column_stack([columns[i] for i in order])
    moved = tuple(tuple(order.index(column) for column in sides[side]) for side in mirror)
    return Factoring(tuple(types), table, moved, len(order) - 1, _functions(table))


def _parts(symbols: Ints) -> tuple[Ints, ...]:
    """The symbols that the north, east, south and west glues carry."""
    return symbols[..., 1:, :], symbols[..., 1:], symbols[..., :-1, :], symbols[..., :-1]


def _symbols(glues: Ints, width: int, height: int) -> Ints:
    """The finest way to see each type as a width x height patch that overlaps its matching neighbours."""
    count, most = len(glues), int(glues.max()) + 1
    cells = np.arange(count * width * height).reshape(count, height, width)
    links = []
    for side, part in enumerate(_parts(cells)):
        carried = part.reshape(count, -1)
        slots = (glues[:, side, None] + side % 2 * most) * width * height + np.arange(carried.shape[1])
        links.append(np.stack([carried.ravel(), cells.size + slots.ravel()]))
    ends, nodes = np.hstack(links), cells.size + 2 * most * width * height
    graph = sparse.coo_array((np.ones(ends.shape[1]), (ends[0], ends[1])), shape=(nodes, nodes))
    components = connected_components(graph, directed=False)[1][: cells.size]
    return np.unique(components, return_inverse=True)[1].reshape(cells.shape).astype(np.int64)


def _rests(glues: Ints, symbols: Ints) -> list[Ints]:
    """For each side of each type, its glue's rank among the glues that carry the same symbols."""
    ranks: dict[tuple[int, ...], dict[int, int]] = {}
    rests = []
    for side, part in zip(SIDES, _parts(symbols), strict=True):
        rest = []
        for glue, carried in zip(glues[:, side].tolist(), part.reshape(len(glues), -1).tolist(), strict=True):
            alike = ranks.setdefault((side % 2, *carried), {})
            rest.append(alike.setdefault(glue, len(alike)))
        rests.append(np.array(rest, dtype=np.int64))
    return rests


def _widest_symbols(glues: Ints) -> Ints:
    """Widen the patch while that leaves no more of the glues unexplained. A wider patch has fewer symbols."""

    def unexplained(symbols: Ints) -> int:
        return int(np.prod([rest.max() + 1.0 for rest in _rests(glues, symbols)]))

    best, width, height = np.zeros((len(glues), 1, 1), dtype=np.int64), 1, 1
    left = unexplained(best)
    for steps in ([(1, 1)], [(1, 0), (0, 1)] * _MOST_SYMBOLS):
        failed = set()
        for dx, dy in steps:
            if (dx, dy) in failed or (width + dx) * (height + dy) > _MOST_SYMBOLS:
                continue
            symbols = _symbols(glues, width + dx, height + dy)
            if symbols.max() > 0 and (rest := unexplained(symbols)) <= left:
                best, width, height, left = symbols, width + dx, height + dy, rest
            else:
                failed.add((dx, dy))
    return best


def _functions(table: Ints) -> dict[int, tuple[int, ...]]:
    # Rows are compared by a hash of their columns. A collision can hide a function but cannot invent one.
    weights = np.random.default_rng(0).integers(1, 2**63, table.shape[1], dtype=np.uint64)
    hashed = table.astype(np.uint64) * weights

    def determines(key: NDArray[np.uint64], column: int) -> bool:
        _, first, group = np.unique(key, return_index=True, return_inverse=True)
        return bool((table[first[group], column] == table[:, column]).all())

    functions = {}
    for column in range(table.shape[1]):
        key = hashed[:, :column].sum(axis=1)
        if determines(key, column):
            needed = []
            for earlier in range(column):
                if determines(key - hashed[:, earlier], column):
                    key = key - hashed[:, earlier]
                else:
                    needed.append(earlier)
            functions[column] = tuple(needed)
    return functions
