"""Floods of whole assemblies, which start from one tile in solution, from a seed, or on a straight edge."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Hashable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from model.growth.lattice import Cell, Lattice, Move, Tiles
from proofs.effort import CutShortError, Effort
from proofs.slips.flood import Flood, State

_PROMISING = 24  # assemblies of each height that the search for a path follows. No lower bound rests on it


class Lowest(NamedTuple):
    """No path to the goal is lower than `cleared`. It gives the `reason` if it stopped before it found a `goal`."""

    cleared: float
    goal: State | None = None
    reason: str = ""


class Assemblies:
    """The tiles that can be added to some `fixed` ones or, if there are none, that can come together in solution."""

    def __init__(self, lattice: Lattice, fixed: Tiles, effort: Effort, within: Container[Cell] | None = None) -> None:
        self.lattice, self.fixed, self.effort, self.within = lattice, fixed, effort, within

    def lowest(self, is_goal: Callable[[State], bool], below: float = math.inf) -> Lowest:
        """The lowest path to a goal, among all paths."""

        def rank(state: State) -> tuple[int, float]:
            """Large assemblies of little energy come first, so that growth without end is met soon."""
            return state.detached, 3 * state.energy / self.lattice.unit - state.size

        flood = Flood(self.effort, self._shape, below)
        try:
            flood.add(self._firsts(), rank)
            for state in flood:
                if is_goal(state):
                    return Lowest(state.height, state)
                flood.add([*self._attachments(state, below), *self._detachments(state, below)], rank)
        except CutShortError as error:
            return Lowest(flood.cleared, reason=str(error))
        return Lowest(below)

    def promising(self, size: int, kinds: Mapping[int, int]) -> State | None:
        """A path to so many tiles, if there is one through the assemblies with the most types in the fewest tiles.

        Of assemblies that differ only in types of one kind, one is followed.
        """

        def rank(state: State) -> tuple[bool, int]:
            xs, ys = zip(*map(self.lattice.site, self.fixed | state.tiles), strict=True)
            spread = max(len(set(xs)), len(set(ys))) + 2 * len(set(state.tiles.values()))
            return state.size < size, state.size - spread

        flood, followed = Flood(self.effort, lambda state: self._shape(state, kinds)), dict[float, int]()
        with suppress(CutShortError):
            flood.add(firsts := [self.grown(state, size) for state in self._firsts()], rank)
            for state in flood:
                if state.size >= size:
                    return state
                followed[state.height] = followed.get(state.height, 0) + 1
                if followed[state.height] <= max(_PROMISING, len(firsts)):
                    flood.add((self.grown(each, size) for each in self._attachments(state, math.inf)), rank)
        return None

    def grown(self, state: State, size: int) -> State:
        """With all that attaches for nothing, in one order of growth, up to so many tiles."""
        lattice, tiles, moves, energy = self.lattice, self.fixed | state.tiles, list[Move](), state.energy
        pending = lattice.around(tiles, tiles)
        for cell in pending:
            if len(tiles) - len(self.fixed) >= size:
                break
            if cell not in tiles and self._allows(cell) and (pieces := lattice.fitting(tiles, cell)):
                energy += lattice.lacks(tiles, pieces[0])
                tiles.update(pieces[0])
                moves.append(Move(pieces[0]))
                pending += lattice.around(tiles, dict(pieces[0]))
        self.effort.spend(len(pending) // 2)
        return State(state, moves, energy)

    def _allows(self, cell: Cell) -> bool:
        return self.within is None or cell in self.within

    def _firsts(self) -> list[State]:
        if self.fixed:
            return [State(None, (), 0)]
        origin, supply = self.lattice.cell(0, 0), self.lattice.system.supply
        return [State(None, [Move(self.lattice.piece(origin, tile))], 0) for tile, some in enumerate(supply) if some]

    def _shape(self, state: State, kinds: Mapping[int, int] | None = None) -> Hashable:
        """The same wherever an assembly in solution lies."""
        lattice, tiles = self.lattice, {cell: kinds[t] for cell, t in state.tiles.items()} if kinds else state.tiles
        if self.fixed or not lattice.tube:
            corner = 0 if self.fixed else min(tiles)
            return frozenset([(cell - corner, tile) for cell, tile in tiles.items()])
        x, y = min(map(lattice.site, tiles), key=lambda site: (site[0] - site[1], site))
        return frozenset([(lattice.moved(cell, (x, y), -1), tile) for cell, tile in tiles.items()])

    def _attachments(self, state: State, below: float) -> Iterator[State]:
        lattice, tiles = self.lattice, self.fixed | state.tiles
        for cell in lattice.around(tiles, tiles):
            if self._allows(cell):
                for piece, firm, slight in lattice.attachments(tiles, cell):
                    if (energy := state.energy + lattice.threshold - firm - slight) < below:
                        yield State(state, [Move(piece)], energy)

    def _detachments(self, state: State, below: float) -> Iterator[State]:
        """The kTAM refuses one that would split the assembly."""
        lattice, tiles = self.lattice, self.fixed | state.tiles
        for piece in lattice.pieces(state.tiles):
            bonds = list(lattice.bonds(tiles, piece))
            if bonds and (energy := state.energy - lattice.threshold + sum(units for _, units in bonds)) < below:
                self.effort.spend(len(tiles) // 3)
                rest = {cell: tile for cell, tile in tiles.items() if (cell, tile) not in piece}
                if len(bonds) == 1 or len(lattice.joined(rest, self.fixed or [bonds[0][0]])) == len(rest):
                    yield State(state, [Move(piece, attaches=False)], energy)
