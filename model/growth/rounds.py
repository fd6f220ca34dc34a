"""Error-free growth in rounds, with no canvas to confine it. In each round every tile that can attach does."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.binding import Binding, Facing
from model.tiles.canvases import Canvas
from model.tiles.system import SIDES, STEPS, Site, TileSystem


class Arrival(NamedTuple):
    """A placed tile. Its inputs include bonds to its own round, which some order of attachment would give it."""

    tile: int
    inputs: int
    round: int


class Rounds:
    """The rounds so far; the seed is round 0. Of `surface` only the seam matters, if it has one."""

    def __init__(self, system: TileSystem, binding: Binding, surface: Canvas) -> None:
        self.system, self.binding, self.surface, self.fold = system, binding, surface, surface.fold
        self.tiles = {self.fold(x, y): Arrival(tile, 0, 0) for x, y, tile in system.seed}
        self.fronts: list[list[Site]] = [list(self.tiles)]
        self.clashed = False  # two rivals could take one site in the last round, which is then no assembly
        self.going = True  # another round may follow
        self._binders, self._halves = cache(binding.binders), cache(binding.halves)
        self._input_bits = cache(binding.input_bits)

    def beside(self, site: Site) -> list[Site]:
        """North, east, south and west of a site."""
        return [self.fold(site[0] + dx, site[1] + dy) for dx, dy in STEPS]

    def advance(self) -> bool:
        """Add a round, and say whether another may follow. Whatever attaches touches the round before."""
        binding, fresh = self.binding, set[tuple[Site, int]]()
        for site in {near for at in self.fronts[-1] for near in self.beside(at) if near not in self.tiles}:
            facing = self._facing(site)
            fresh.update((site, tile) for tile in self._binders(facing))
            for half in self._halves(facing):
                side, partner = binding.joints[half]
                other = self.beside(site)[side]
                if other not in self.tiles and binding.pair_binds(half, facing, self._facing(other)):
                    fresh.update([(site, half), (other, partner)])
        placed, number = dict(fresh), len(self.fronts)
        self.clashed = len(placed) < len(fresh)
        self.tiles.update((site, Arrival(tile, 0, number)) for site, tile in placed.items())
        for site, tile in placed.items():
            self.tiles[site] = Arrival(tile, self._input_bits(tile, self._facing(site)), number)
        self.fronts.append(sorted(placed))
        self.going = bool(placed) and not self.clashed
        return self.going

    def canvas(self) -> Canvas:
        """The least canvas that holds every tile, and a ring of sites round them."""
        xs, ys = np.array(list(self.tiles)).T
        return self.surface.holding(xs, ys, 1)

    def growth(self) -> Growth:
        """The rounds so far as a growth that was cut short. A tile's turn is its round."""
        canvas = self.canvas()
        box, (xs, ys) = canvas.box, np.array(list(self.tiles)).T
        shape = (box.height, box.width)
        grid, inputs, times = np.full(shape, EMPTY, np.int32), np.zeros(shape, np.uint8), np.zeros(shape)
        places = (ys - box.y, xs - box.x)
        grid[places], inputs[places], times[places] = np.array(list(self.tiles.values())).T
        assembly = Assembly(self.system, grid, (box.x, box.y), times, canvas if canvas.wraps else None)
        return Growth(assembly, inputs, frozenset(SIDES), cut_short=True)

    def _facing(self, site: Site) -> Facing:
        glues, around = self.binding.glues, map(self.tiles.get, self.beside(site))
        north, east, south, west = (glues[near.tile][side ^ 2] if near else 0 for side, near in enumerate(around))
        return north, east, south, west
