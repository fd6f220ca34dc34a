"""Overlays: each tile carries a patch of the original tiles, and neighbours share the overlap."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from model.growth.closure import closure
from model.growth.rectilinear import Rectilinear
from model.schemes.recursive import generated, spelled
from model.tiles.system import EAST, NORTH, SOUTH, WEST, Sides, TileSystem, require_few_types

# Rows of original types, the southmost first, with None off the pattern. The tile stands for the last one.
Patch = tuple[tuple[int | None, ...], ...]


class Patches:
    """An edge is the overlap with that neighbour, and the original glues along the newest row or column."""

    def __init__(self, base: Rectilinear, width: int, height: int) -> None:
        self.base, self.width, self.height = base, width, height

    def glues(self, tiles: Any, side: int) -> tuple[int | None, ...]:
        return tuple([None if tile is None else self.base.binding.glues[tile][side] for tile in tiles])

    def step(self, west: Any, south: Any) -> Patch | None:
        types = self.base.binders(west and west[1][-1], south and south[1][-1])
        if not types:
            return None
        left = west[0] if west else ((None,) * (self.width - 1),) * self.height
        below = south[0] if south else ((None,) * self.width,) * (self.height - 1)
        return (*below, (*left[-1], types[0]))

    def edges(self, patch: Patch) -> Sides:
        top, last = patch[-1], [row[-1] for row in patch]
        # Where the overlap is empty, all the original glues must do its work; otherwise the newest is enough.
        top, last = top[-1:] if self.height > 1 else top, last[-1:] if self.width > 1 else last
        north, south = (patch[1:], self.glues(top, NORTH)), (patch[:-1], self.glues(top, SOUTH))
        east = (tuple([row[1:] for row in patch]), self.glues(last, EAST))
        return Sides(north, east, south, (tuple([row[:-1] for row in patch]), self.glues(last, WEST)))

    def interior(self, cells: tuple[int, ...] = ()) -> Iterator[Patch]:
        """Every mismatch-free patch of interior types."""
        width, glues = self.width, self.base.binding.glues
        if len(cells) == width * self.height:
            yield tuple(cells[i : i + width] for i in range(0, len(cells), width))
            return
        wanted = {WEST: glues[cells[-1]][EAST]} if len(cells) % width else {}
        wanted |= {SOUTH: glues[cells[-width]][NORTH]} if len(cells) >= width else {}
        holders = [self.base.binding.holders[side].get(glue, []) for side, glue in wanted.items()]
        for tile in min(holders, key=len, default=self.base.system.interior):
            if self.base.system.roles[tile] == "interior" and all(glues[tile][s] == g for s, g in wanted.items()):
                yield from self.interior((*cells, tile))


def overlay(base: Rectilinear, width: int, height: int, every_patch: bool = False, seen: bool = False) -> TileSystem:
    """The closed set of patches, growing north-east; with `every_patch`, all interior ones as well.

    With `seen` it is just the patches that occur, where that can be proved.
    """
    from model.schemes.substitution import exact  # it needs numpy, and `--help` reads this module

    original = base.system
    base.require_one_partner_each("an overlay")
    recurrence = Patches(base, width, height)
    patches: dict[Patch, None] = {}
    occurring = exact(recurrence, len({tile.label for tile in original.tiles})) if seen else None
    for patch in chain(occurring or closure(recurrence), recurrence.interior() if every_patch else ()):
        patches[patch] = None
        require_few_types(len(patches), width * height, "use a smaller overlay")

    on_axis = {tile: (south is None, west is None) for west, south, tile in base.placements}
    rows = []
    for patch in patches:
        own = patch[-1][-1]
        assert own is not None
        on_x, on_y = on_axis.get(own, (False, False))
        inside = all(tile is not None and original.roles[tile] == "interior" for row in patch for tile in row)
        colours = Sides(*(f"{spelled(overlap)}:{spelled(glues)}" for overlap, glues in recurrence.edges(patch)))
        rows.append((colours, original.tiles[own].label, original.tiles[own].colour, on_x, on_y, inside))
    return generated(original.name, f"overlay:{width}x{height}", rows)
