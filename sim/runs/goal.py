"""Where a run can end when error-free growth never fills its share of the canvas: a finite shape, or a ribbon."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from model.tiles.analysis import analyse
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.canvases import Canvas
from model.tiles.growth import Growth, grow
from model.tiles.system import SIDES
from sim.runs.conditions import Conditions, Outcome

Grid = NDArray[np.int32]
_FRINGE = 8  # tiles


def falls_short(reference: Growth, target: float) -> bool:
    """Whether error-free growth leaves the seed, but ends with fewer tiles than this."""
    return len(reference.assembly.system.seed) < reference.assembly.tile_count < target


def is_sheet(reference: Growth) -> bool:
    """Whether error-free growth fills the usual share of its canvas. Only then does a clean rectangle say much."""
    return reference.assembly.tile_count >= Conditions.fill * reference.assembly.surface.size


class Goal:
    """The sites of the error-free assembly. A run's tiles are given for each site of the canvas, in order."""

    def __init__(self, reference: Growth, neighbours: NDArray[np.int32]) -> None:
        self.reference, self.tiles = reference, reference.assembly.tile_count
        self.outcome = Outcome.COMPLETE if reference.terminal else Outcome.REACHED_EDGE
        self._mask = reference.assembly.surface.mask()
        self._right, inputs = reference.assembly.grid[self._mask], reference.inputs[self._mask]
        self._sites = np.flatnonzero(self._right != EMPTY)
        beside = neighbours[self._sites]
        used = np.concatenate([beside[inputs[self._sites] >> side & 1 > 0, side] for side in SIDES])
        self._last = np.setdiff1d(self._sites, used)  # no tile is built on these
        self._edge = self._sites[(beside[:, sorted(reference.open_sides)] < 0).any(axis=1)]

    def is_outgrown(self, tiles: int) -> bool:
        """Whether so many tiles are more than the shape and a passing fringe along two of its sides."""
        return tiles > self.tiles + _FRINGE + 2 * math.isqrt(self.tiles)

    def at_edge(self, tiles: Grid) -> bool:
        """Whether a tile lies against a wall that cuts growth off."""
        return bool((tiles[self._edge] != EMPTY).any())

    def reached(self, tiles: Grid, settled: bool = False) -> bool:
        """Whether every site is filled, and no more can attach.

        Unless the run has `settled`, a tile that mismatches at one of the last sites is taken to be only passing.
        """
        if (tiles[self._sites] == EMPTY).any():
            return False
        if (tiles == self._right).all():
            return True
        right, canvas = self.reference.assembly, self.reference.assembly.surface
        grid = np.full_like(right.grid, EMPTY)
        grid[self._mask] = tiles
        doubtful = self._last[tiles[self._last] != self._right[self._last]]
        if len(doubtful) and not settled:
            flawed = _flawed(Assembly(right.system, grid, right.origin, None, right.canvas), canvas)
            if flawed[self._mask][doubtful].any():
                return False
        start = [(right.origin[0] + x, right.origin[1] + y, grid[y, x]) for y, x in np.argwhere(grid != EMPTY).tolist()]
        further = grow(right.system, canvas, start=start, max_tiles=1, binding=analyse(right.system).binding)
        return further.assembly.tile_count == len(start)


def _flawed(assembly: Assembly, canvas: Canvas) -> NDArray[np.bool_]:
    """The sites that have a mismatch on some side."""
    east, north = assembly.mismatch_masks()
    return east | north | canvas.padded(east, 1)[1:-1, :-2] | canvas.padded(north, 1)[:-2, 1:-1]
