"""The plane or a tube with no walls, and what can attach to an assembly on it, firmly or by a slip."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from model.tiles.assembly import EMPTY
from model.tiles.binding import Facing, binding_of
from model.tiles.canvases import Box, Canvas, Tube, tube_of
from model.tiles.system import SIDES, STEPS, Site, TileSystem

Cell = int  # a site as one number
Tiles = dict[Cell, int]  # an assembly: the type in each cell
Piece = tuple[tuple[Cell, int], ...]  # a single or a double tile in its place, in the order of its types

_SPAN = 2**34  # of y, in the number of a cell


class Slip(NamedTuple):
    """A piece that attaches too weakly, and the strength that it lacks, in UNITS."""

    cost: int
    piece: Piece


class Move(NamedTuple):
    """One step of a path."""

    piece: Piece
    attaches: bool = True


class _Neighbours(dict[Cell, tuple[Cell, ...]]):
    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice

    def __missing__(self, cell: Cell) -> tuple[Cell, ...]:
        x, y = self.lattice.site(cell)
        self[cell] = found = tuple(self.lattice.cell(x + dx, y + dy) for dx, dy in STEPS)
        return found


class Lattice:
    """`near[cell]` are the cells to the north, east, south and west. Without `wrong_pairs`, those bind nothing."""

    def __init__(self, system: TileSystem, wrong_pairs: bool = True) -> None:
        self.system, self.binding, self.tube = system, binding_of(system), tube_under(system)
        self.surface = self.tube or Canvas(Box(0, 0, 1, 1))  # of which only the seam matters
        self.threshold, self.unit, self.joints = self.binding.threshold, self.binding.unit, system.joints
        self.uneven = wrong_pairs and bool(system.strengths.wrong_pairs)
        self._kinetic = binding_of(system, kinetic=self.uneven)
        tables = (*self.binding.partners, *self._kinetic.partners)
        self.step = math.gcd(self.threshold, *(units for bonds in tables for units in bonds.values()))  # of energy
        self.near = _Neighbours(self)
        self.seed = {self.cell(x, y): tile for x, y, tile in system.seed}
        self._shown = [[*(glues[side ^ 2] for glues in self.binding.glues), 0] for side in SIDES]
        self._binders, self._halves = cache(self.binding.binders), cache(self.binding.halves)
        self._strength = list(map(self.binding.strength, range(len(self.binding.partners))))
        self._gains, self.bond = cache(self._gains_among), cache(self._bond)

    def cell(self, x: int, y: int) -> Cell:
        """The same for all the copies of a site on a tube."""
        x, y = self.fold(x, y)
        return x * _SPAN + y

    def fold(self, x: int, y: int) -> Site:
        """The copy of a site that a tube keeps."""
        return self.tube.fold(x, y) if self.tube else (x, y)

    def site(self, cell: Cell) -> Site:
        x, y = divmod(cell + _SPAN // 2, _SPAN)
        return x, y - _SPAN // 2

    def beside(self, site: Site) -> list[Site]:
        """North, east, south and west of a site."""
        return [self.fold(site[0] + dx, site[1] + dy) for dx, dy in STEPS]

    def moved(self, cell: Cell, step: Site, times: int = 1) -> Cell:
        x, y = self.site(cell)
        return self.cell(x + times * step[0], y + times * step[1])

    def around(self, tiles: Tiles, cells: Iterable[Cell]) -> list[Cell]:
        """The empty neighbours of these cells."""
        near = self.near
        return list({other: None for cell in cells for other in near[cell] if other not in tiles})

    def facing(self, tiles: Tiles, cell: Cell) -> Facing:
        (north, east, south, west), shown, get = self.near[cell], self._shown, tiles.get
        return (
            shown[0][get(north, EMPTY)], shown[1][get(east, EMPTY)],
            shown[2][get(south, EMPTY)], shown[3][get(west, EMPTY)],
        )  # fmt: skip

    def piece(self, cell: Cell, tile: int) -> Piece:
        """The whole tile of which this type lies in this cell."""
        if tile not in self.joints:
            return ((cell, tile),)
        side, partner = self.joints[tile]
        own, other = (cell, tile), (self.near[cell][side], partner)
        return (own, other) if tile < partner else (other, own)

    def fitting(self, tiles: Tiles, cell: Cell) -> list[Piece]:
        """The pieces that reach the temperature and cover an empty cell, making some bond there."""
        facing = self.facing(tiles, cell)
        if not self.joints:
            return [((cell, tile),) for tile in self._binders(facing)]
        found: list[Piece] = [((cell, tile),) for tile in self._binders(facing)]
        for half in self._halves(facing):
            other = self.near[cell][self.joints[half][0]]
            if other not in tiles and self.binding.pair_binds(half, facing, self.facing(tiles, other)):
                found.append(self.piece(cell, half))
        return found

    def is_stalled(self, tiles: Tiles, cell: Cell) -> bool:
        """Whether the glues that face an empty cell are strong enough for a tile, but none fits."""
        offered = sum(map(self._strength.__getitem__, self.facing(tiles, cell)))
        return offered >= self.threshold and not self.fitting(tiles, cell)

    def pieces(self, tiles: Tiles) -> list[Piece]:
        """Those of which these tiles consist."""
        return list(dict.fromkeys(self.piece(cell, tile) for cell, tile in tiles.items()))

    def attachments(self, tiles: Tiles, cell: Cell) -> Iterator[tuple[Piece, int, int]]:
        """Each piece in solution that makes some bond in an empty cell, and what partners and wrong pairs give it."""
        for tile, (firm, slight) in self.bonding(tiles, cell).items():
            if tile in self.joints:
                side, partner = self.joints[tile]
                if (other := self.near[cell][side]) in tiles:
                    continue
                more = self.bonding(tiles, other).get(partner, (0, 0))
                firm, slight = firm + more[0], slight + more[1]
            yield self.piece(cell, tile), firm, slight

    def slips(self, tiles: Tiles, cell: Cell) -> list[Slip]:
        """Those that partners do not hold."""
        found, needed = self.attachments(tiles, cell), self.threshold
        return [Slip(max(0, needed - firm - slight), piece) for piece, firm, slight in found if firm < needed]

    def bonds(self, tiles: Tiles, piece: Piece) -> Iterator[tuple[Cell, int]]:
        """The cells among these tiles with which a piece bonds, and how strongly."""
        for cell, tile in piece:
            for side, other in enumerate(self.near[cell]):
                if other in tiles and (units := self.bond(tile, side, tiles[other])):
                    yield other, units

    def lacks(self, tiles: Tiles, piece: Piece) -> int:
        """How much the energy rises if a piece attaches to these tiles, or falls if it leaves them."""
        return self.threshold - sum([units for _, units in self.bonds(tiles, piece)])

    def joined(self, tiles: Tiles, cells: Iterable[Cell]) -> Tiles:
        """The part of the tiles that bonds join to these cells."""
        pending, part = list(cells), dict[Cell, int]()
        for cell in pending:
            if cell not in part:
                part.update(piece := self.piece(cell, tiles[cell]))
                pending += (other for other, _ in self.bonds(tiles, piece))
        return part

    def _bond(self, tile: int, side: int, other: int) -> int:
        meant, real = self.binding, self._kinetic
        firm = meant.partners[meant.glues[tile][side]].get(meant.glues[other][side ^ 2])
        return firm or real.partners[real.glues[tile][side]].get(real.glues[other][side ^ 2], 0)

    def bonding(self, tiles: Tiles, cell: Cell) -> dict[int, tuple[int, int]]:
        """For each type in solution that makes a bond in this cell, what partners give it and what wrong pairs do."""
        return self._gains(tuple([tiles.get(other, EMPTY) for other in self.near[cell]]))

    def _gains_among(self, neighbours: tuple[int, ...]) -> dict[int, tuple[int, int]]:
        gains: dict[int, tuple[int, int]] = {}
        for side, neighbour in enumerate(neighbours):
            if neighbour == EMPTY:
                continue
            meant = self.binding.partners[self._shown[side][neighbour]]
            for glue, units in self._kinetic.partners[self._kinetic.glues[neighbour][side ^ 2]].items():
                for tile in self._kinetic.holders[side].get(glue, ()):
                    if self.system.supply[tile]:
                        (firm, slight), own = gains.get(tile, (0, 0)), meant.get(self.binding.glues[tile][side], 0)
                        gains[tile] = (firm + own, slight + (0 if own else units))
        return dict(sorted(gains.items()))


def tube_under(system: TileSystem) -> Tube | None:
    """The tube that a system grows on, if it does."""
    options = system.options
    return tube_of(options, system.seed[0][:2]) if options.tube_rows and options.shape else None


def rivals_among(pieces: Iterable[Piece]) -> list[Piece]:
    """Two or more of these pieces that all cover one cell, or none."""
    covering: dict[Cell, list[Piece]] = {}
    for piece in pieces:
        for cell, _ in piece:
            covering.setdefault(cell, []).append(piece)
    return next((those for those in covering.values() if len(those) > 1), [])


def after(start: Tiles, moves: Iterable[Move]) -> Tiles:
    """The tiles that these moves leave."""
    tiles = dict(start)
    for piece, attaches in moves:
        for cell, tile in piece:
            if attaches:
                tiles[cell] = tile
            else:
                del tiles[cell]
    return tiles
