"""The surfaces that tiles grow on: a rectangle, a torus, and rgrow's two tubes.

Every canvas is drawn in the plane. One that wraps keeps a single copy of each site, and `fold` finds that copy.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.errors import InputError
from model.tiles.assembly import Box
from model.tiles.system import STEPS, Site

Ints = NDArray[np.int32]


@dataclass(frozen=True)
class Canvas:
    """A rectangle with walls round it. The methods take numbers or arrays of them."""

    box: Box

    def fold(self, x: Any, y: Any) -> tuple[Any, Any]:
        """The copy of a site that the canvas keeps."""
        return x, y

    def holds(self, x: Any, y: Any) -> Any:
        """Whether a site is one of the copies kept."""
        box = self.box
        return (box.x <= x) & (x < box.x + box.width) & (box.y <= y) & (y < box.y + box.height)

    @property
    def size(self) -> int:
        """How many sites it has."""
        return int(np.count_nonzero(self.mask()))

    def mask(self) -> NDArray[np.bool_]:
        """For each site of the box, whether it belongs to the canvas; row 0 is the southmost."""
        box = self.box
        return self.holds(np.arange(box.x, box.x + box.width), np.arange(box.y, box.y + box.height)[:, None])

    def numbers(self) -> Ints:
        """The sites of the canvas, numbered row by row; -1 elsewhere in the box."""
        mask = self.mask()
        return np.where(mask, np.cumsum(mask, dtype=np.int32).reshape(mask.shape) - 1, -1)

    def neighbours(self) -> Ints:
        """`[number, side]` is the number of the site on that side, or -1 at a wall."""
        numbers, box = self.numbers(), self.box
        rows, columns = (part.astype(np.int32) for part in np.nonzero(numbers >= 0))
        table = np.full((len(rows), 4), -1, dtype=np.int32)
        for side, (dx, dy) in enumerate(STEPS):
            x, y = self.fold(columns + (box.x + dx), rows + (box.y + dy))
            inside = self.holds(x, y)
            table[inside, side] = numbers[y[inside] - box.y, x[inside] - box.x]
        return table

    def __str__(self) -> str:
        return f"{self.box.width}x{self.box.height} canvas"


@dataclass(frozen=True)
class Torus(Canvas):
    """A rectangle whose opposite edges are joined."""

    def fold(self, x: Any, y: Any) -> tuple[Any, Any]:
        box = self.box
        return box.x + (x - box.x) % box.width, box.y + (y - box.y) % box.height

    def __str__(self) -> str:
        return f"{self.box.width}x{self.box.height} torus"


@dataclass(frozen=True)
class Tube(Canvas):
    """A tube whose axis runs from north-west to south-east. Going `rows` / 2 north and as far east leads round it.

    rgrow numbers its sites by row and column. A row is a line of constant x + y. A column zigzags round the tube,
    or with `diagonals` it is a line of constant x. `origin` is where row 0 meets column 0.
    """

    rows: int
    columns: int
    diagonals: bool
    origin: Site

    @classmethod
    def of(cls, rows: int, columns: int, diagonals: bool, place: tuple[int, int] | None, site: Site = (0, 0)) -> Tube:
        """The tube on which `site` has the row and column `place`, by default the middle."""
        if rows % 2:
            raise InputError(f"a tube has an even number of rows round it, not {rows}", f"give {rows + 1}")
        limits.require_between("the rows round the tube", rows, 4, limits.CANVAS)
        bare = cls(Box(0, 0, 0, 0), rows, columns, diagonals, (0, 0))
        limits.require_between("the length of the tube", columns, 2 * bare.margin + 1, limits.CANVAS)
        x, y = bare.site(*(place or (rows // 2, columns // 2)))
        origin = (site[0] - x, site[1] - y)
        ends = [
            bare.site(row, c) for row in (0, 1, rows - 2, rows - 1) for c in (bare.margin, columns - bare.margin - 1)
        ]
        xs, ys = zip(*ends, strict=True)
        box = Box(min(xs) + origin[0], min(ys) + origin[1], max(xs) - min(xs) + 1, max(ys) - min(ys) + 1)
        return cls(box, rows, columns, diagonals, origin)

    @property
    def margin(self) -> int:
        """How many columns rgrow keeps empty at each end."""
        return 2 + self.rows // 2 if self.diagonals else 1

    def site(self, row: Any, column: Any) -> tuple[Any, Any]:
        """The site at a row and a column."""
        x = column if self.diagonals else column - row // 2
        return self.origin[0] + x, self.origin[1] - row - x

    def place(self, x: Any, y: Any) -> tuple[Any, Any]:
        """The row and the column of a site, which is not folded first."""
        x, y = x - self.origin[0], y - self.origin[1]
        return -x - y, x if self.diagonals else (x - y) // 2

    def fold(self, x: Any, y: Any) -> tuple[Any, Any]:
        shift = self.place(x, y)[0] // self.rows * (self.rows // 2)
        return x + shift, y + shift

    def holds(self, x: Any, y: Any) -> Any:
        row, column = self.place(x, y)
        return (row >= 0) & (row < self.rows) & (self.margin <= column) & (column < self.columns - self.margin)

    def __str__(self) -> str:
        return f"tube of {self.rows} rows and {self.columns} columns"
