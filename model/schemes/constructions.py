"""The paper's two constructions, written once. Tile tables and the symbolic proofs both come from here."""

from collections.abc import Callable
from typing import Any

from model.schemes.tuples import Algebra
from model.tiles.system import Sides

# From the h-1 rows below a cell, the w-1 cells west of it and its label, to its four glue colours.
Construction = Callable[[Algebra, Any, Any, Any], Sides]


def plain(tuples: Algebra, below: Any, row: Any, label: Any) -> Sides:
    """Construction 1 (Kautz and Lathrop)."""
    north = tuples.shift(below, tuples.append(row, label))
    return Sides(north=north, east=tuples.shift(row, label), south=below, west=row)


def compact(tuples: Algebra, below: Any, row: Any, label: Any) -> Sides:
    """Construction 2: both input sides carry the block to the south-west."""
    shift, deep_shift = tuples.shift, tuples.deep_shift
    block, col = tuples.split(below)
    west = (block, row)
    south = (block, col)
    east = (deep_shift(block, col), shift(row, label))
    north = (shift(block, row), shift(col, label))
    return Sides(north, east, south, west)


def strengths(tuples: Algebra, on_x_axis: Any, on_y_axis: Any) -> Sides:
    """The strengths of both constructions. The seed is on both axes."""
    north, east = tuples.choose(on_y_axis, 2, 1), tuples.choose(on_x_axis, 2, 1)
    return Sides(north, east, south=tuples.choose(on_x_axis, 0, north), west=tuples.choose(on_y_axis, 0, east))
