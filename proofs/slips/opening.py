"""The error-free assembly with a place left open, in which something else may grow."""

from __future__ import annotations

from itertools import islice

from model.growth.lattice import Cell, Piece, Tiles
from model.growth.reference import Reference

_BYSTANDERS = 6  # a horizon is also reached when so many times its tiles have come anywhere


class Opening:
    """The assembly in which some cells are still empty, up to the round at which `horizon` tiles would follow them.

    With `whole_rim` it goes on at least until all their neighbours have come.
    """

    def __init__(self, reference: Reference, roots: frozenset[Cell], horizon: int, whole_rim: bool = False) -> None:
        self.reference, self.roots, self.horizon, lattice = reference, roots, horizon, reference.lattice
        self.first = number = min(map(reference.turn, roots))
        self.removed: dict[Cell, Piece] = {}
        rim = [other for cell in roots for other in lattice.near[cell]] if whole_rim else []
        beside = max((reference.round.get(cell, 0) for cell in rim), default=0)
        crowd = reference.sizes[min(number, reference.last)] + _BYSTANDERS * horizon
        leaving = {cell for root in roots if root in reference.tiles for cell in dict(reference.piece(root))}
        pending: list[Cell] = []  # removed cells that have a bond to a tile which stays
        while number <= reference.last:
            for piece in reference.fronts[number]:
                bonds = reference.held_by[piece]
                if piece[0][0] in leaving or not self.removed.keys().isdisjoint(bonds):
                    left = sum([units for cell, units in bonds.items() if cell not in self.removed])
                    if piece[0][0] in leaving or left < lattice.threshold:
                        self.removed.update(dict.fromkeys(dict(piece), piece))
                    else:
                        pending += bonds
            if number >= beside and (len(self.removed) >= horizon or reference.sizes[number] >= crowd):
                break
            reference.reach(number := number + 1)
        reference.reach(number + 1 + (number - self.first) // 2)  # so that cells which fill later are known
        self.last = min(number, reference.last)
        self.whole = reference.ended and self.last == reference.last
        self.tiles: Tiles = dict(islice(reference.tiles.items(), reference.sizes[self.last]))
        for cell in self.removed:
            del self.tiles[cell]
        self.kept: list[Piece] = []  # removed pieces that can come in another order without those cells
        pending += reference.abreast.intersection(self.removed)
        for cell in pending:
            piece = self.removed.get(cell, ())
            if piece and cell not in self.tiles and cell not in leaving and piece in lattice.fitting(self.tiles, cell):
                self.tiles.update(piece)
                self.kept.append(piece)
                pending += lattice.around(self.tiles, dict(piece))
        self.removed = {cell: piece for cell, piece in self.removed.items() if cell not in self.tiles}

    def is_beyond(self, piece: Piece) -> bool:
        """Whether it covers a cell that is filled only after the horizon."""
        turns = self.reference.round
        return any(turns.get(cell, 0) > self.last for cell, _ in piece)
