"""The error distance by trying every patch. Joined glues hide the structure that makes the solver quick."""

from collections.abc import Sequence

import numpy as np

from model.growth.inputs import Corner
from model.schemes import corruptions
from model.tiles.assembly import Assembly
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, TileSystem, opposite

_MOST_TYPES, _MOST_STEPS = 250, 250_000_000


def suits(system: TileSystem, types: Sequence[int]) -> bool:
    """Whether the types are single, few enough, and match just when their glues' classes are equal."""
    return len(types) <= _MOST_TYPES and not system.doubles and matching_of(system).by_class


def searched(
    system: TileSystem, types: Sequence[int], radius: int, corner: Corner, bound: int, most_steps: int
) -> corruptions.SearchResult:
    """The search on these types, mirrored so that `corner` is their south and west."""
    glues = matching_of(system).classes[list(types)][:, [opposite(corner[0]), opposite(corner[1]), *corner]]
    labels = np.unique([system.tiles[tile].label for tile in types], return_inverse=True)[1].astype(np.int32)
    return corruptions.search(glues, labels, corruptions.corrupting(radius), bound, most_steps)


def corruption(
    system: TileSystem, types: Sequence[int], radius: int, corner: Corner, bound: int
) -> tuple[Assembly, ...] | None:
    """A right patch and one corrupted by up to `bound` mismatches, or nothing. None if the search is too long."""
    found = searched(system, types, radius, corner, bound, _MOST_STEPS)
    if not found.tiles:
        return () if found.finished else None
    grids = np.zeros((2, 2 * radius + 1, 2 * radius + 1), dtype=np.int32)
    for (wrong, (x, y)), tile in sorted(zip(corruptions.corrupting(radius).places, found.tiles, strict=True)):
        grids[int(wrong) :, y, x] = types[tile]
    grids = grids[:, :: -1 if NORTH in corner else 1, :: -1 if EAST in corner else 1]
    return tuple(Assembly(system, grid.copy()) for grid in grids)
