"""Error-free growth in rounds, with no canvas to confine it. In each round every tile that can attach does."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from model.growth.lattice import Cell, Lattice, Piece, Tiles, rivals_among
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.canvases import Box, Canvas
from model.tiles.system import Site


class Arrival(NamedTuple):
    """A placed tile. Bit `side` of its `inputs` is set where it bound as it arrived, and on a joint."""

    tile: int
    inputs: int
    round: int


class Reference:
    """It grows as far as it is asked to. Of rival pieces one is drawn, by its concentration, and `draw` says which."""

    def __init__(self, lattice: Lattice, draw: int = 0) -> None:
        self.lattice, self._chance = lattice, random.Random(draw)
        self.tiles: Tiles = dict(lattice.seed)  # in the order of their rounds
        self.round: dict[Cell, int] = dict.fromkeys(self.tiles, 0)
        self.fronts: list[list[Piece]] = [[]]  # the pieces of each round
        self.sizes = [len(self.tiles)]  # the tiles after each round
        self.held_by: dict[Piece, dict[Cell, int]] = {}  # the bonds that each piece made as it came
        self.abreast: set[Cell] = set()  # the cells that have a neighbour of their own round
        self.choices: list[tuple[list[Piece], bool]] = []  # each group of rivals, and whether one bond held each
        self.ended = False
        self.inputs = cache(self._inputs)
        self._open = lattice.around(self.tiles, self.tiles)

    @property
    def last(self) -> int:
        """The latest round so far."""
        return len(self.fronts) - 1

    @property
    def going(self) -> bool:
        """Whether another round may follow, and no rivals have clashed so far."""
        return not self.ended and not self.choices

    def reach(self, number: int = 0, size: int = 0) -> None:
        """Grow up to this round and to so many tiles, unless growth ends first."""
        while not self.ended and (self.last < number or len(self.tiles) < size):
            self.advance()

    def advance(self) -> None:
        """Add a round. Whatever attaches touches the round before."""
        lattice, tiles = self.lattice, self.tiles
        pieces = {piece: self._bonds(piece) for cell in self._open for piece in lattice.fitting(tiles, cell)}
        crowded = sum(map(len, pieces)) > len({cell for piece in pieces for cell, _ in piece})
        contested: list[Cell] = []
        while crowded and (rivals := rivals_among(pieces)):
            self.choices.append((rivals, all(len(pieces[piece]) == 1 for piece in rivals)))
            (chosen,) = self._chance.choices(rivals, [lattice.system.supply[piece[0][1]] for piece in rivals])
            for piece in rivals:
                if piece != chosen:
                    del pieces[piece]
                    contested += dict(piece)
        self.ended = not pieces
        if pieces:
            placed = {cell: tile for piece in pieces for cell, tile in piece}
            tiles.update(placed)
            self.round.update(dict.fromkeys(placed, len(self.fronts)))
            self.abreast.update(
                cell
                for piece in pieces
                for cell, _ in piece
                if len(pieces) > 1 and sum(other in placed for other in lattice.near[cell]) >= len(piece)
            )
            self.held_by.update(pieces)
            self.fronts.append(list(pieces))
            self.sizes.append(len(tiles))
            self._open = lattice.around(tiles, placed) + [cell for cell in contested if cell not in tiles]

    def _bonds(self, piece: Piece) -> dict[Cell, int]:
        lattice, found = self.lattice, dict[Cell, int]()
        for cell, tile in piece:
            bonds = lattice.binding.bonds(tile, lattice.facing(self.tiles, cell))
            for other, units in zip(lattice.near[cell], bonds, strict=True):
                if units:
                    found[other] = found.get(other, 0) + units
        return found

    def arrivals(self, own_round: bool = True) -> dict[Site, Arrival]:
        """Every tile. With `own_round`, its inputs include the bonds that only some orders of its round give it."""
        lattice, found = self.lattice, {}
        input_bits, before = cache(lattice.binding.input_bits), dict(lattice.seed)
        for number, front in enumerate(self.fronts[1:], 1):
            placed = {cell: tile for piece in front for cell, tile in piece}
            before.update(placed if own_round else ())
            for cell, tile in placed.items():
                found[lattice.site(cell)] = Arrival(tile, input_bits(tile, lattice.facing(before, cell)), number)
            before.update(placed)
        return {lattice.site(cell): Arrival(tile, 0, 0) for cell, tile in lattice.seed.items()} | found

    def canvas(self, margin: int = 1) -> Canvas:
        """The least that holds every tile and every rival, and so many rings of sites round them."""
        contested = (cell for rivals, _ in self.choices for piece in rivals for cell, _ in piece)
        xs, ys = np.array([self.lattice.site(cell) for cell in (*self.tiles, *contested)]).T
        return self.lattice.surface.holding(xs, ys, margin)

    def piece(self, cell: Cell) -> Piece:
        """The piece that covers a filled cell."""
        return self.lattice.piece(cell, self.tiles[cell])

    def _inputs(self, piece: Piece) -> dict[Piece, int]:
        """What it costs a piece at least to do without each of its inputs."""
        bonds = Counter[Piece]()
        for cell, units in self.held_by.get(piece, {}).items():
            bonds[self.piece(cell)] += units
        surplus = bonds.total() - self.lattice.threshold
        return {other: units - surplus for other, units in bonds.items() if units > surplus}

    def surplus(self, piece: Piece) -> int:
        """What a right piece gains, by its bonds with all that is there after its round."""
        number = self.round[piece[0][0]]
        bonds = (units for cell, units in self.lattice.bonds(self.tiles, piece) if self.round[cell] <= number)
        return sum(bonds) - self.lattice.threshold

    def turn(self, cell: Cell) -> int:
        """The round of a cell's tile or, if it stays empty, the one after its first neighbour's."""
        if cell in self.round:
            return self.round[cell]
        return 1 + min(self.round.get(other, self.last) for other in self.lattice.near[cell])

    def cells(self, first: int, last: int) -> list[Cell]:
        """Every cell whose turn lies in these rounds, filled or beside the assembly, in order. The seed has none."""
        rounds = range(max(1, first - 1), min(last, self.last) + 1)
        near = [*self.lattice.seed, *(cell for number in rounds for piece in self.fronts[number] for cell, _ in piece)]
        found = (*near, *self.lattice.around(self.tiles, near))
        return sorted((cell for cell in found if max(1, first) <= self.turn(cell) <= last), key=self.turn)


def assembly_of(lattice: Lattice, tiles: Tiles) -> Assembly:
    """These tiles on the least canvas that holds them."""
    xs, ys, types = np.array([(*lattice.site(cell), tile) for cell, tile in tiles.items()]).T
    canvas = lattice.surface.holding(xs, ys)
    xs, ys = canvas.fold(xs, ys)
    grid = np.full((canvas.box.height, canvas.box.width), EMPTY, dtype=np.int32)
    grid[ys - canvas.box.y, xs - canvas.box.x] = types
    return Assembly(lattice.system, grid, canvas.box[:2], canvas=canvas if canvas.wraps else None)


def patch_of(lattice: Lattice, tiles: Tiles, sites: Iterable[Site], rim: int) -> Assembly:
    """The tiles round some sites, laid flat."""
    x, y, width, height = Box.holding(*zip(*sites, strict=True)).widened(rim)
    rows = [[tiles.get(lattice.cell(x + i, y + j), EMPTY) for i in range(width)] for j in range(height)]
    return Assembly(lattice.system, np.array(rows, dtype=np.int32), (x, y))
