"""The surfaces that tiles grow on: a rectangle, a torus, and rgrow's two tubes.

Every canvas is drawn in the plane. One that wraps keeps a single copy of each site, and `fold` finds that copy.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.errors import InputError
from model.tiles.system import STEPS, RunOptions, Site

Ints = NDArray[np.int32]


class Box(NamedTuple):
    """A rectangle of sites, from its south-west corner."""

    x: int
    y: int
    width: int
    height: int

    @classmethod
    def holding(cls, xs: Any, ys: Any) -> Box:
        """The smallest box that holds these sites."""
        return cls(int(np.min(xs)), int(np.min(ys)), int(np.ptp(xs)) + 1, int(np.ptp(ys)) + 1)

    def widened(self, margin: int) -> Box:
        """With so many more sites on every side."""
        return Box(self.x - margin, self.y - margin, self.width + 2 * margin, self.height + 2 * margin)


@dataclass(frozen=True)
class Canvas:
    """A rectangle with walls round it. The methods take numbers or arrays of them."""

    box: Box

    @property
    def wraps(self) -> bool:
        """Whether it has a seam."""
        return type(self) is not Canvas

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

    def copies(self, margin: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The other copies of its sites within `margin` of it, and the ones kept: flat indices in the widened box."""
        if not self.wraps:
            return np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp)
        frame, mask = self.box.widened(margin), np.pad(self.mask(), margin)
        near = mask
        for _ in range(margin):
            near = near | np.roll(near, 1, 0) | np.roll(near, -1, 0) | np.roll(near, 1, 1) | np.roll(near, -1, 1)
        rows, columns = np.nonzero(near & ~mask)
        x, y = self.fold(columns + frame.x, rows + frame.y)
        held = self.holds(x, y)
        return (rows * frame.width + columns)[held], ((y - frame.y) * frame.width + x - frame.x)[held]

    def padded(self, values: NDArray[Any], margin: int, outside: int = 0) -> NDArray[Any]:
        """An array over the box, widened so that it shows what lies up to `margin` steps across the seam."""
        padded = np.pad(values, margin, constant_values=outside)
        copies, kept = self.copies(margin)
        padded.flat[copies] = padded.flat[kept]
        return padded

    def holding(self, xs: Any, ys: Any, margin: int = 0) -> Canvas:
        """The least canvas on the same plane or tube that holds these sites, with room round them."""
        return Canvas(Box.holding(xs, ys).widened(margin))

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
        return replace(bare, origin=origin)._boxed()

    def _boxed(self) -> Tube:
        rows, columns = (0, 1, self.rows - 2, self.rows - 1), (self.margin, self.columns - self.margin - 1)
        ends = [self.site(row, column) for row in rows for column in columns]
        return replace(self, box=Box.holding(*zip(*ends, strict=True)))

    def holding(self, xs: Any, ys: Any, margin: int = 0) -> Tube:
        zigzag = replace(self, diagonals=False)
        columns = zigzag.place(np.asarray(xs), np.asarray(ys))[1]
        origin = zigzag.site(0, int(columns.min()) - margin - 1)
        return replace(zigzag, columns=int(np.ptp(columns)) + 2 * margin + 3, origin=origin)._boxed()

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


def tube_of(options: RunOptions, first: Site = (0, 0)) -> Tube:
    """The tube of these options, on which the first seed tile has the site `first`."""
    if not options.shape:
        raise InputError("a tube has no shape", "give its rows and columns")
    return Tube.of(*options.shape, options.canvas == "tube-diagonals", options.place, first)
