"""The assembly that an experiment is to make, and whether one that grew is whole and right."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.errors import InputError, UnsuitableError
from model.growth.analysis import analyse
from model.growth.sequence import Growth, filled_sites, grow
from model.tiles.assembly import EMPTY
from model.tiles.canvases import Box, Canvas
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, TileSystem
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator
from sim.runs.levels import bond_unit

USUAL_TILES, MOST_TILES = 256, 20_000
_MARGIN = 2  # sites round the error-free assembly, in which to see what grows out of it
_BEYOND = 1.25  # endless growth has room for so many times the wanted tiles
_LEAST_SHAPE = 3
_LOOKED_AT = 4096  # tiles, among which two that could take one site are sought


class Wanted:
    """The first `size` tiles of error-free growth, with the seed. By default that is a whole finite shape.

    With a `canvas` but no size, it is the usual share of all that grows there. Where nothing attaches to the seed, it
    is the shape that slips would complete. That is `unseeded` if the seed is in solution, and no `seeds` are added.
    A set may grow in `several` ways, as on a random input. Then any tiles are right that do not mismatch.
    """

    def __init__(self, system: TileSystem, size: int | None, canvas: Canvas | None = None, seeds: bool = False) -> None:
        if size is not None:
            limits.require_between("the size of an assembly", size, 1, MOST_TILES)
        analysis, laid = analyse(system), len(system.seed)
        shape = analysis.growth(analysis.extent) if analysis.extent else None
        slipping = shape is not None and shape.assembly.tile_count == laid
        shape = _with_slips(system) if slipping else shape
        self.system, self.finite = system, shape is not None
        self.unseeded = slipping and not seeds and all(system.supply[tile] for _, _, tile in system.seed)
        if shape and (size or 0) > shape.assembly.tile_count:
            total = shape.assembly.tile_count
            raise InputError(f"{system.name} is whole with {total:,} tiles", f"give a --size up to {total}")
        if shape and self.unseeded:
            if canvas or size not in (None, shape.assembly.tile_count):
                raise InputError(f"{system.name} forms with no seed, and counts only when whole", "leave out --size")
            box = shape.trimmed().assembly.box
            canvas = Canvas(Box(box.x, box.y, 1, 1).widened(max(box.width, box.height) + 1))
        elif canvas is None:
            size = size or (None if shape else USUAL_TILES)
            canvas = _round(shape) if shape else _room_for(system, size or 0)
        self.several = not slipping and bool(analysis.rounds(min(size or canvas.size, _LOOKED_AT)).choices)
        self.reference = _with_slips(system, canvas) if slipping else analysis.growth(canvas)
        self.simulator = Simulator(system, canvas)
        mask, grown = self.simulator.mask, self.reference.assembly
        assert grown.times is not None
        self.right, turns = grown.grid[mask], grown.times[mask]
        filled = np.flatnonzero(self.right != EMPTY)
        if len(filled) <= laid or (size or 0) > len(filled):
            raise InputError(f"a {canvas} is too small for the assembly that is wanted", "give a larger --size")
        usual = len(filled) if self.reference.terminal else math.ceil(Conditions.fill * len(filled))
        self.size = max(size or usual, laid + 1)
        order = filled[np.argsort(turns[filled], kind="stable")]
        self.sites, own = order[: self.size], 0 if self.unseeded else laid
        self.needs = np.bincount(self.right[self.sites[own:]], minlength=len(system.tiles))  # of each type
        self.takes = np.bincount(self.right[order[own:]], minlength=len(system.tiles))  # with all that grows beyond
        near = np.append(self.right != EMPTY, False)
        self._far = np.flatnonzero(~near[:-1] & ~near[self.simulator.neighbours].any(axis=1))
        names = [tile.label for tile in system.tiles]
        self._labels = np.append(np.unique(names, return_inverse=True)[1], EMPTY)

    def most_seeds(self, needs: NDArray[np.int64]) -> float:
        """How many assemblies the tiles suffice for, over the concentration of a type, if each needs these."""
        return float((np.array(self.system.concentrations)[needs > 0] / needs[needs > 0]).min())

    def whole(self, tiles: NDArray[np.int32]) -> NDArray[np.bool_]:
        """For each row of `tiles`: whether every wanted site has its label, and nothing sticks out by two sites."""
        if self.unseeded:
            return self._whole_anywhere(tiles)
        if self.several:
            right = (tiles[:, self.sites] != EMPTY).all(axis=1) & ~self._mismatched(tiles, self.sites)
        else:
            right = (self._labels[tiles[:, self.sites]] == self._labels[self.right[self.sites]]).all(axis=1)
        return np.asarray(right & (tiles[:, self._far] == EMPTY).all(axis=1))

    def _whole_anywhere(self, tiles: NDArray[np.int32]) -> NDArray[np.bool_]:
        """It has just the shape's types, and no mismatch."""
        found = (tiles != EMPTY).sum(axis=1) == self.size
        same = (np.sort(tiles[found], axis=1) == np.sort(self.right)).all(axis=1)
        found[found] = same & ~self._mismatched(tiles[found], np.arange(tiles.shape[1]))
        return np.asarray(found)

    def _mismatched(self, tiles: NDArray[np.int32], sites: NDArray[np.int64]) -> NDArray[np.bool_]:
        found = np.zeros(len(tiles), bool)
        for side in (NORTH, EAST):
            inner = sites[np.isin(self.simulator.neighbours[sites, side], sites)]
            own, other = tiles[:, inner], tiles[:, self.simulator.neighbours[inner, side]]
            found |= (matching_of(self.system).mismatch(own, side, other) & (own != EMPTY) & (other != EMPTY)).any(1)
        return found


def _with_slips(system: TileSystem, canvas: Canvas | None = None) -> Growth:
    """What grows if one ordinary bond holds a tile. It must end, and have no mismatch."""
    eager = replace(system, temperature=min(system.temperature, bond_unit(system)))
    if room := canvas or analyse(eager).extent:
        found = grow(eager, room)
        if found.assembly.tile_count >= len(system.seed) + _LEAST_SHAPE - 1 and not found.assembly.mismatches():
            return replace(found, assembly=replace(found.assembly, system=system))
    cause = f"{system.name} cannot grow as it is: nothing grows from its seed, and slips complete no finite shape"
    raise UnsuitableError(cause, "see `verify audit`, or give a --start from which it grows")


def _round(shape: Growth) -> Canvas:
    return shape.assembly.surface.holding(*filled_sites(shape.assembly), _MARGIN)


def _room_for(system: TileSystem, size: int) -> Canvas:
    most = math.ceil(_BEYOND * size)
    rounds = analyse(system).rounds(most)
    room, (xs, ys) = rounds.canvas(_MARGIN), np.array(list(rounds.arrivals())).T
    while rounds.choices:  # any one way to grow shows the room
        found = grow(system, room.holding(xs, ys, min(most, 64)), max_tiles=most)
        before, (xs, ys) = len(xs), filled_sites(found.assembly)
        if found.cut_short or len(xs) == before:
            return _round(found)
    return room
