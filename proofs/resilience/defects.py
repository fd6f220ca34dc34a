"""Every defect that starts at one cell of a background without mismatches.

A flaw is a cell with a mismatch inside it or on its west or south side. A defect is a group of flaws, joined by
sides or corners, such that every other cell can take the filling that fits. Flaws are added diagonal by diagonal,
so each defect is met once, and none is added past the first cell that nothing fits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from model.schemes.sheet import Sheet
from model.tiles.assembly import Assembly
from model.tiles.system import Site
from proofs.effort import Effort
from proofs.resilience.cell_fillings import Filling, Fillings

Background = Callable[[int, int], int]  # the index of the block at each cell


def _turn(site: Site) -> Site:
    return site[0] + site[1], site[0]


def _distance(one: Site, other: Site) -> int:
    return max(abs(one[0] - other[0]), abs(one[1] - other[1]))


class DefectSearch:
    """The defects of one sheet."""

    def __init__(self, sheet: Sheet, effort: Effort) -> None:
        self.sheet, self.effort, self.fillings = sheet, effort, Fillings(sheet, effort)
        self.values: list[int] = sheet.values.tolist()
        self.offsets = [(dx // sheet.scale, dy // sheet.scale) for dx, dy in sheet.offsets]
        # A fault has a flaw among the cells that the rule spans, so none lies further on than this.
        self.reach = [1 + max([1, *(-offset[axis] for offset in self.offsets)]) for axis in (0, 1)]

    def defects(self, background: Background, budget: int) -> Iterator[Flawed]:
        """Those whose first flaw is at (0, 0), and that cost no more than `budget`."""
        return self._adding(Flawed(self, background, {}, {}), (0, 0), budget, budget)

    def _adding(self, before: Flawed, site: Site, most: int, budget: int) -> Iterator[Flawed]:
        """The defects whose next flaw is at this site, and costs `most` or less."""
        (x, y), fits, cheapest = site, self.fillings.fits, self.fillings.cheapest
        west, south = before.at(x - 1, y), before.at(x, y - 1)
        if west is None or south is None:
            return
        south_east, north_west = before.at(x + 1, y - 1), before.at(x - 1, y + 1)
        below, beside = (south_east.north if south_east else ()), (north_west.east if north_west else ())
        flaws, spare = self.fillings.flaws(west.east, south.north, most), budget - before.cost
        self.effort.spend(4 + len(flaws) // 8)
        for flaw in flaws:
            # If nothing fits to the east, or to the north, it takes a later flaw to mend each.
            stuck = ((flaw.east, below) not in fits) + ((beside, flaw.north) not in fits)
            if flaw.cost + stuck * cheapest <= spare:
                yield from self._extending(before.with_flaw(site, flaw), budget)

    def _extending(self, flawed: Flawed, budget: int) -> Iterator[Flawed]:
        self.effort.spend(12)
        stuck, cheapest = flawed.first_stuck(), self.fillings.cheapest
        if stuck is None and flawed.connected():
            yield flawed
        spare = budget - flawed.cost
        last, room = _turn(next(reversed(flawed.flaws))), spare // cheapest
        for site in flawed.cells(room, room, room) if room else ():
            if stuck and _turn(site) > _turn(stuck):
                break
            if _turn(site) > last:
                links = min(_distance(site, flaw) for flaw in flawed.flaws) - 1
                leaves_stuck = bool(stuck and (site[0] > stuck[0] or site[1] > stuck[1]))
                if (most := spare - cheapest * max(links, leaves_stuck)) >= cheapest:
                    yield from self._adding(flawed, site, most, budget)


class Flawed:
    """A background with some flaws, and with what follows from them downstream."""

    def __init__(
        self,
        search: DefectSearch,
        background: Background,
        flaws: dict[Site, Filling],
        known: dict[Site, Filling | None],
    ) -> None:
        self.search, self.background, self.flaws, self._known = search, background, flaws, known
        self.cost = sum(flaw.cost for flaw in flaws.values())

    def with_flaw(self, site: Site, flaw: Filling) -> Flawed:
        known = {cell: filling for cell, filling in self._known.items() if cell[0] < site[0] or cell[1] < site[1]}
        return Flawed(self.search, self.background, {**self.flaws, site: flaw}, known | {site: flaw})

    def at(self, x: int, y: int) -> Filling | None:
        """The filling of a cell, or None if nothing fits there or upstream of it."""
        if (x, y) not in self._known:
            downstream = any(x >= i and y >= j for i, j in self.flaws)
            self._known[x, y] = self._fit(x, y) if downstream else self.search.fillings.clean[self.background(x, y)]
        return self._known[x, y]

    def _fit(self, x: int, y: int) -> Filling | None:
        west, south = self.at(x - 1, y), self.at(x, y - 1)
        return self.search.fillings.fits.get((west.east, south.north)) if west and south else None

    def cells(self, before: int, east: int, north: int) -> Iterator[Site]:
        """The cells of the flaws' bounding box with these margins, diagonal by diagonal."""
        xs, ys = zip(*self.flaws, strict=True)
        x0, y0, x1, y1 = min(xs) - before, min(ys) - before, max(xs) + east, max(ys) + north
        for diagonal in range(max(0, x0 + y0), x1 + y1 + 1):
            for x in range(max(x0, diagonal - y1), min(x1, diagonal - y0) + 1):
                yield x, diagonal - x

    def first_stuck(self) -> Site | None:
        return next((site for site in self.cells(0, *self.search.reach) if self.at(*site) is None), None)

    def connected(self) -> bool:
        joined = [(0, 0)]
        for site in joined:
            joined += [flaw for flaw in self.flaws if flaw not in joined and _distance(site, flaw) == 1]
        return len(joined) == len(self.flaws)

    def _tiles(self, x: int, y: int) -> tuple[int, ...]:
        filling = self.at(x, y)
        assert filling is not None, "a defect has a filling at every cell in reach"
        return filling.tiles

    @property
    def mismatches(self) -> int:
        return sum(len(flaw.misfits) for flaw in self.flaws.values())

    def faults(self) -> list[Site]:
        """The cells whose value is not the rule's."""
        values, offsets, right_value = self.search.values, self.search.offsets, self.search.sheet.right_value
        cells = list(self.cells(0, *self.search.reach))
        self.search.effort.spend(len(cells))
        return [
            (x, y)
            for x, y in cells
            if right_value(tuple([values[self._tiles(x + dx, y + dy)[-1]] for dx, dy in offsets]))
            != values[self._tiles(x, y)[-1]]
        ]

    def misfits(self) -> list[tuple[int, int]]:
        """Each type that lies east or north of a mismatch, and the type whose place it took.

        That is the type that fits there, or the background's if none does.
        """
        found = []
        for site, flaw in self.flaws.items():
            right = self._fit(*site) or self.search.fillings.clean[self.background(*site)]
            found += [(flaw.tiles[place], right.tiles[place]) for place in dict.fromkeys(flaw.misfits)]
        return found

    def weight(self) -> Fraction:
        """How much likelier the concentrations make this defect."""
        tiles, weight = self.search.sheet.system.tiles, Fraction(1)
        for wrong, right in self.misfits():
            if tiles[wrong].concentration != tiles[right].concentration:
                weight *= Fraction(str(tiles[wrong].concentration)) / Fraction(str(tiles[right].concentration))
        return weight

    def patch(self) -> Assembly:
        """The flaws and faults with a rim of one cell, as the sheet grows: north-east."""
        k, (xs, ys) = self.search.sheet.scale, zip(*self.flaws, *self.faults(), strict=True)
        reach = [max(axis) + more for axis, more in zip(zip(*self.flaws, strict=True), self.search.reach, strict=True)]
        columns = range(min(xs) - 1, min(max(xs) + 1, reach[0]) + 1)
        rows = range(min(ys) - 1, min(max(ys) + 1, reach[1]) + 1)
        grid = np.block([[np.reshape(self._tiles(x, y), (k, k)) for x in columns] for y in rows])
        return Assembly(self.search.sheet.system, grid.astype(np.int32), (k * columns[0], k * rows[0]))
