"""Tiles placed on a rectangle of the plane, or on a canvas that wraps."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from model.display import Drawable
from model.tiles.canvases import Box as Box
from model.tiles.canvases import Canvas
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, Site, Tile, TileSystem

EMPTY = -1


@dataclass(frozen=True, eq=False, repr=False)
class Assembly(Drawable):
    """Placed tiles. `grid[row, column]` indexes `system.tiles`, or is -1; row 0 is the southmost.

    >>> import verify
    >>> verify.grow("triangle", size=4).labels()[1]
    ['1', '0', '1', '0']
    """

    system: TileSystem
    grid: NDArray[np.int32]
    origin: Site = (0, 0)  # the site of grid[0, 0]
    times: NDArray[np.float64] | None = None  # when each tile arrived: seconds in the kTAM, else its turn
    canvas: Canvas | None = None  # one that wraps; the grid covers its box, and is empty outside its mask

    def __repr__(self) -> str:
        return f"<Assembly of {self.system.name!r}: {self.tile_count} tiles on {self.box.width}x{self.box.height}>"

    @property
    def box(self) -> Box:
        """The sites that the grid covers."""
        return Box(*self.origin, self.grid.shape[1], self.grid.shape[0])

    @property
    def surface(self) -> Canvas:
        """The canvas, which is the box unless one was given."""
        return self.canvas or Canvas(self.box)

    @property
    def tile_count(self) -> int:
        """How many sites are filled."""
        return int(np.count_nonzero(self.grid != EMPTY))

    def copy(self) -> Assembly:
        """The same tiles, in arrays of their own."""
        return replace(self, grid=self.grid.copy(), times=None if self.times is None else self.times.copy())

    def index_at(self, x: int, y: int) -> int:
        """The index of the type at a site, or -1."""
        if self.canvas:
            x, y = self.canvas.fold(x, y)
        column, row = x - self.origin[0], y - self.origin[1]
        height, width = self.grid.shape
        return int(self.grid[row, column]) if 0 <= row < height and 0 <= column < width else EMPTY

    def tile_at(self, x: int, y: int) -> Tile | None:
        """The type at a site, if it is filled."""
        index = self.index_at(x, y)
        return None if index == EMPTY else self.system.tiles[index]

    def labels(self) -> list[list[str | None]]:
        """The labels, southmost row first; None at an empty site."""
        labels = np.array([*(tile.label for tile in self.system.tiles), None], dtype=object)
        return list(labels[self.grid].tolist())

    def mismatch_masks(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """For each site, whether its tile mismatches its east neighbour, and whether its north one."""
        matching, filled = matching_of(self.system), self.grid != EMPTY
        padded = self.surface.padded(self.grid, 1, EMPTY)
        right, above = padded[1:-1, 2:], padded[2:, 1:-1]
        east = filled & (right != EMPTY) & matching.mismatch(self.grid, EAST, right)
        north = filled & (above != EMPTY) & matching.mismatch(self.grid, NORTH, above)
        return east, north

    def mismatches(self) -> list[tuple[Site, Site]]:
        """Each mismatched edge as its two sites, the western or southern one first. Across a seam they still abut."""
        x0, y0 = self.origin
        return [
            ((x0 + x, y0 + y), (x0 + x + dx, y0 + y + dy))
            for mask, (dx, dy) in zip(self.mismatch_masks(), ((1, 0), (0, 1)), strict=True)
            for y, x in np.argwhere(mask).tolist()
        ]

    def around(self, site: Site, radius: int) -> Assembly:
        """The part within `radius` of a site, less the empty rows and columns that do not lead to it."""
        span = range(-radius, radius + 1)
        near = [(site[0] + dx, site[1] + dy) for dx in span for dy in span]
        xs, ys = zip(site, *(s for s in near if self.index_at(*s) != EMPTY), strict=True)
        rows = [[self.index_at(x, y) for x in range(min(xs), max(xs) + 1)] for y in range(min(ys), max(ys) + 1)]
        return Assembly(self.system, np.array(rows, dtype=np.int32), (min(xs), min(ys)))
