"""The ways to fill one cell of a sheet, given the glues that its west and south neighbours show it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from model.schemes.sheet import Sheet
from model.tiles.binding import UNITS
from model.tiles.system import EAST, NORTH, SOUTH, WEST
from proofs.effort import Effort

Rim = tuple[int, ...]  # the glues along one side of a cell


class Filling(NamedTuple):
    """The tiles of one cell, row by row from the south. It is a flaw if it has a mismatch inside or on an input."""

    cost: int  # the bond strength lost, in UNITS
    east: Rim
    north: Rim
    tiles: tuple[int, ...]
    misfits: tuple[int, ...]  # for each mismatch, the place in `tiles` of its eastern or northern tile


class Fillings:
    """Each type keeps to its own place in a block. A mismatch loses the strength of the glue that was offered."""

    def __init__(self, sheet: Sheet, effort: Effort) -> None:
        self.k, self.effort = sheet.scale, effort
        self.glues: list[list[int]] = sheet.glues.tolist()
        meant = sheet.whole.strengths.meant
        self.strength = {
            number: max(meant.get(glue, {}).values(), default=0)
            for numbers, tile in zip(self.glues, sheet.system.tiles, strict=True)
            for number, glue in zip(numbers, tile.glues, strict=True)
        }
        self.cheapest = min(filter(None, self.strength.values()), default=UNITS)
        rows = sheet.blocks.reshape(len(sheet.blocks), -1)
        self.clean = [self._filling(tuple(row), 0, ()) for row in rows.tolist()]
        self.fits = {self._inputs(filling.tiles): filling for filling in self.clean}
        # The types of each place, by their west and south glue; None stands for any glue.
        self._types: dict[tuple[int, int | None, int | None], list[int]] = defaultdict(list)
        for place, types in enumerate(rows.T.tolist()):
            for tile in dict.fromkeys(types):
                _, _, south, west = self.glues[tile]
                for key in ((place, west, south), (place, west, None), (place, None, south), (place, None, None)):
                    self._types[key].append(tile)
        self._flaws: dict[tuple[Rim, Rim, int], list[Filling]] = {}
        self._twice: dict[int, list[Filling]] = {}

    def flaws(self, west: Rim, south: Rim, budget: int) -> list[Filling]:
        """Every filling with a mismatch that costs no more than `budget`."""
        key = (west, south, budget)
        if key not in self._flaws:
            costs = [self.strength[rim[0]] for rim in (west, south)]
            if self.k == 1 and all(costs) and sum(costs) <= budget:
                self._flaws[key] = self._any_tile(west, south, sum(costs))
            else:
                self._flaws[key] = list(self._search(west, south, budget))
        return self._flaws[key]

    def _any_tile(self, west: Rim, south: Rim, cost: int) -> list[Filling]:
        """At scale 1 nearly every type mismatches twice, and all sites share those fillings."""
        if cost not in self._twice:
            self._twice[cost] = [Filling(cost, clean.east, clean.north, clean.tiles, (0, 0)) for clean in self.clean]
        self.effort.spend(len(self.clean) // 8)
        left, below = west[0], south[0]
        pairs = zip(self._twice[cost], self.glues, strict=True)
        twice = [flaw for flaw, glues in pairs if glues[WEST] != left and glues[SOUTH] != below]
        return [*self._search(west, south, cost - 1), *twice]

    def _search(self, west: Rim, south: Rim, budget: int) -> Iterator[Filling]:
        k, glues, strength = self.k, self.glues, self.strength
        stack: list[tuple[tuple[int, ...], int, tuple[int, ...]]] = [((), 0, ())]
        while stack:
            tiles, cost, misfits = stack.pop()
            place = len(tiles)
            if place == k * k:
                yield from [self._filling(tiles, cost, misfits)] if misfits else ()
                continue
            left = glues[tiles[-1]][EAST] if place % k else west[place // k]
            below = glues[tiles[-k]][NORTH] if place >= k else south[place]
            candidates = self._candidates(place, left, below, budget - cost)
            self.effort.spend(1 + len(candidates))
            for tile in candidates:
                total, found = cost, misfits
                for offered, own in ((left, glues[tile][WEST]), (below, glues[tile][SOUTH])):
                    if offered != own:
                        total, found = total + (strength[offered] or strength[own]), (*found, place)
                if total <= budget:
                    stack.append(((*tiles, tile), total, found))

    def _candidates(self, place: int, left: int, below: int, spare: int) -> list[int]:
        west_cost, south_cost = (self.strength[glue] or self.cheapest for glue in (left, below))
        if west_cost + south_cost <= spare:
            return self._types[place, None, None]
        keys = [
            (place, None if west_cost <= spare else left, below),
            (place, left, None if south_cost <= spare else below),
        ]
        return list(dict.fromkeys(tile for key in keys for tile in self._types.get(key, ())))

    def _filling(self, tiles: tuple[int, ...], cost: int, misfits: tuple[int, ...]) -> Filling:
        k, glues = self.k, self.glues
        east, north = [glues[tile][EAST] for tile in tiles[k - 1 :: k]], [glues[tile][NORTH] for tile in tiles[-k:]]
        return Filling(cost, tuple(east), tuple(north), tiles, misfits)

    def _inputs(self, tiles: tuple[int, ...]) -> tuple[Rim, Rim]:
        k, glues = self.k, self.glues
        return tuple([glues[tile][WEST] for tile in tiles[::k]]), tuple([glues[tile][SOUTH] for tile in tiles[:k]])
