"""Where a run can end when error-free growth never fills its share of the canvas: a finite shape, or a ribbon."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from model.growth.sequence import Growth, grow, placed_tiles
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.canvases import Canvas
from model.tiles.system import SIDES
from model.tiles.temperature import typical_supply
from sim.runs.conditions import Conditions, Outcome

Grid = NDArray[np.int32]
_FRINGE = 8  # tiles
# At a small gap each tile gains so little that a corner lacks π²/6/gap² of them on average, and is whole about once in
# e to the power of that times the gap. From these two values on, a run will not see it.
_SMALL_GAP, _HOPELESS = 0.15, 8


def falls_short(reference: Growth, target: float) -> bool:
    """Whether error-free growth leaves the seed, but ends with fewer tiles than this."""
    return len(reference.assembly.system.seed) < reference.assembly.tile_count < target


def may_hover(reference: Growth) -> bool:
    """Whether it is a finite shape that is large enough never to be whole at a small gap."""
    return reference.terminal and reference.assembly.tile_count * _SMALL_GAP > _HOPELESS


def is_sheet(reference: Growth) -> bool:
    """Whether error-free growth fills the usual share of its canvas. Only then does a clean rectangle say much."""
    return reference.assembly.tile_count >= Conditions.fill * reference.assembly.surface.size


class Goal:
    """The sites of the error-free assembly. A run's tiles are given for each site of the canvas, in order."""

    def __init__(self, reference: Growth, neighbours: NDArray[np.int32]) -> None:
        self.reference, self.tiles = reference, reference.assembly.tile_count
        self.outcome = Outcome.COMPLETE if reference.terminal else Outcome.REACHED_EDGE
        self._may_hover, self._plenty = may_hover(reference), math.log(typical_supply(reference.assembly.system))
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

    def is_hopeless(self, tiles: float, conditions: Conditions) -> bool:
        """Whether a run that hovers about so many tiles, which are most of the shape, will never have them all."""
        gap = conditions.gap(self.reference.assembly.system) + self._plenty
        hovers = self._may_hover and gap <= _SMALL_GAP and 2 * tiles > self.tiles
        return hovers and gap * (self.tiles - tiles) > _HOPELESS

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
        grown, doubtful = replace(right, grid=grid), self._last[tiles[self._last] != self._right[self._last]]
        if len(doubtful) and not settled and _flawed(grown, canvas)[self._mask][doubtful].any():
            return False
        further = grow(right.system, canvas, start=placed_tiles(grown), max_tiles=1)
        return further.assembly.tile_count == grown.tile_count


def _flawed(assembly: Assembly, canvas: Canvas) -> NDArray[np.bool_]:
    """The sites that have a mismatch on some side."""
    east, north = assembly.mismatch_masks()
    return east | north | canvas.padded(east, 1)[1:-1, :-2] | canvas.padded(north, 1)[:-2, 1:-1]
