"""Growth in which a cell holds every type that could ever attach there. What this cannot do, no order of growth can."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from functools import cache

from model.tiles.system import opposite
from proofs.slips.effort import Effort
from proofs.slips.lattice import Cell, Lattice, Piece

Mixture = dict[Cell, frozenset[int]]
_NONE = frozenset[int]()


class Mixtures:
    """Nothing is ever in the way here, so a slip may wait until growth has stopped, and bring all its rivals along.

    If `coarse`, a slip into cells that are taken already costs nothing. That allows still more, in far fewer ways.
    Nothing attaches in the `fixed` cells of a seed.
    """

    def __init__(self, lattice: Lattice, coarse: bool, fixed: Container[Cell], effort: Effort) -> None:
        self.fixed, self.effort = fixed, effort
        self.lattice, self.coarse, self._gains = lattice, coarse, cache(self._gains_among)

    def grown(self, mixture: Mixture, pieces: Iterable[Piece], most: int) -> Mixture:
        """With these pieces and all that follows firmly, until it covers more than `most` cells."""
        mixture, pending = dict(mixture), list[Cell]()

        def add(piece: Piece) -> None:
            for cell, tile in piece:
                if tile not in mixture.get(cell, _NONE):
                    mixture[cell] = mixture.get(cell, _NONE) | {tile}
                    pending.extend(self.lattice.near[cell] + (cell,) * self.coarse)

        self.effort.spend(len(mixture) // 4)
        for piece in pieces:
            add(piece)
        for cell in pending:
            if len(mixture) > most:
                break
            for strength, piece in self._bonded(mixture, cell):
                if strength >= self.lattice.threshold or (self.coarse and all(at in mixture for at, _ in piece)):
                    add(piece)
        return mixture

    def slips(self, mixture: Mixture) -> Iterator[tuple[int, list[Piece]]]:
        """For each cell and each cost, all that can slip in there for no more."""
        near, threshold = self.lattice.near, self.lattice.threshold
        for cell in dict.fromkeys(other for taken in mixture for other in near[taken]):
            fresh = [
                (threshold - strength, piece)
                for strength, piece in self._bonded(mixture, cell)
                if any(tile not in mixture.get(at, _NONE) for at, tile in piece)
            ]
            for cost in {cost for cost, _ in fresh}:
                yield cost, [piece for lacking, piece in fresh if lacking <= cost]

    def _bonded(self, mixture: Mixture, cell: Cell) -> list[tuple[int, Piece]]:
        lattice, found = self.lattice, []
        for tile, strength in self._gained(mixture, cell).items():
            if tile in lattice.joints:
                side, partner = lattice.joints[tile]
                strength += self._gained(mixture, lattice.near[cell][side]).get(partner, 0)
            found.append((strength, lattice.piece(cell, tile)))
        self.effort.spend(1 + len(found) // 2)
        return [each for each in found if not any(at in self.fixed for at, _ in each[1])] if self.fixed else found

    def _gained(self, mixture: Mixture, cell: Cell) -> dict[int, int]:
        return self._gains(tuple([mixture.get(other, _NONE) for other in self.lattice.near[cell]]))

    def _gains_among(self, neighbours: tuple[frozenset[int], ...]) -> dict[int, int]:
        binding, gains = self.lattice.binding, dict[int, int]()
        for side, types in enumerate(neighbours):
            best: dict[int, int] = {}
            for shown in {binding.glues[tile][opposite(side)] for tile in types}:
                for glue, units in binding.partners[shown].items():
                    for tile in binding.holders[side].get(glue, ()):
                        best[tile] = max(best.get(tile, 0), units)
            for tile, units in best.items():
                gains[tile] = gains.get(tile, 0) + units
        return gains
