"""A quick search for a cheap error: put a wrong tile in the centre of a good patch, and fill in the rest.

Among thousands of types a solver is slow to find even a common patch. Finding none here proves nothing.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np

from model.tiles.assembly import Assembly
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, STEPS, Site, TileSystem, opposite

_FEW_TYPES = 64  # up to here the solver is as quick
_TRIES = 200
_STEPS_PER_TRY = 1500


def guess(
    system: TileSystem, types: Sequence[int], radius: int, inputs: Sequence[int], most: int, relabel: bool
) -> tuple[Assembly, ...]:
    """A mismatch-free patch, and one with the same input edges and up to `most` mismatches; or nothing.

    In the second the centre mismatches on an input side and, if `relabel`, has another label.
    """
    if len(types) <= _FEW_TYPES or most < 1 or system.doubles or not matching_of(system).by_class:
        return ()
    filler, centre = _Filler(system, types, radius, inputs), (radius, radius)
    order = filler.order
    after = [site for site in order[order.index(centre) + 1 :] if site[0] != order[0][0]]
    for _ in range(_TRIES):
        filler.steps, right = _STEPS_PER_TRY, dict[Site, int]()
        if not filler.fill(right, order, 0):
            continue
        wrong = {site: tile for site, tile in right.items() if site not in after}
        fits, *near_fits = filler.options(right, centre)
        wrong[centre] = rival = filler.chance.choice(filler.chance.choice(near_fits))
        same_label = system.tiles[rival].label == system.tiles[right[centre]].label
        if rival not in fits and not (relabel and same_label) and filler.fill(wrong, after, most - 1):
            span = range(2 * radius + 1)
            grids = ([[patch[x, y] for x in span] for y in span] for patch in (right, wrong))
            return tuple(Assembly(system, np.array(grid, np.int32)) for grid in grids)
    return ()


class _Filler:
    def __init__(self, system: TileSystem, types: Sequence[int], radius: int, inputs: Sequence[int]) -> None:
        self.inputs, self.glues = inputs[:2], matching_of(system).classes.tolist()
        self.chance, self.steps = random.Random(0), 0
        self.fitting: dict[tuple[int | None, ...], list[int]] = defaultdict(list)
        for tile in types:
            for key in product(*((self.glues[tile][side], None) for side in self.inputs)):
                self.fitting[key].append(tile)
        xs, ys = (range(2 * radius + 1)[:: -1 if side in self.inputs else 1] for side in (EAST, NORTH))
        self.order = [(x, y) for y in ys for x in xs]

    def options(self, patch: dict[Site, int], site: Site) -> tuple[list[int], list[int], list[int]]:
        """The types that match both inputs of a site, its first, and its second."""
        tiles = ((side, patch.get((site[0] + STEPS[side][0], site[1] + STEPS[side][1]))) for side in self.inputs)
        a, b = (None if tile is None else self.glues[tile][opposite(side)] for side, tile in tiles)
        return self.fitting[a, b], self.fitting[a, None], self.fitting[None, b]

    def fill(self, patch: dict[Site, int], sites: list[Site], spare: int) -> bool:
        """Fill the sites in order with up to `spare` mismatches, backtracking while steps are left."""
        if not sites:
            return True
        for cost, tiles in zip((0, 1, 1), self.options(patch, sites[0]), strict=True):
            for tile in self.chance.sample(tiles, min(len(tiles), 8)) if cost <= spare and self.steps > 0 else ():
                self.steps -= 1
                patch[sites[0]] = tile
                if self.fill(patch, sites[1:], spare - cost):
                    return True
        return False
