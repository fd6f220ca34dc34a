"""The wrong tiles of an assembly, apart from its right ones. This makes the flood local, however wide the front is.

A *cluster* is a group of wrong tiles that bonds join. Its energy is the least that it can have together with any set of
right tiles, so it is never above that of an assembly which holds no other wrong tiles. A right tile costs the bonds of
its inputs that are missing, and gains those that it makes with the cluster. That least energy is a minimum cut.

Other clusters change nothing if each is *dispensable*: whatever lies round it, the energy is no higher without it, or
with right tiles in its cells. Then on a path below some level, every cluster is below that level at every moment. A
cluster changes by one tile at a time, and that tile may join it to others or part it from them. So the flood has it.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from functools import cache

from model.growth.lattice import Cell, Move, Piece, Tiles, after
from model.growth.reference import Reference
from model.growth.repeats import Arm
from proofs.effort import Effort
from proofs.slips.flood import State

Sides = Sequence[tuple[int, int, Cell]]  # a type, one of its sides, and the cell beyond that
Rooms = dict[Piece, dict[Piece, int]]  # what more can flow from a right piece to others, where something flows already


class Clusters:
    """Those that can form on a reference. `choosers` draw a random input, which stays as it was drawn.

    On an `arm` that repeats, clusters that differ by whole periods are one.
    """

    def __init__(self, reference: Reference, effort: Effort, choosers: frozenset[int], arm: Arm | None) -> None:
        self.reference, self.lattice, self.effort = reference, reference.lattice, effort
        self.choosers, self.arm, self._phase = choosers, arm, cache(self._phase_of)
        self._lowest = 0  # of the floors that were met
        self._met: dict[Cell, dict[int, list[tuple[State, int, int]]]] = defaultdict(lambda: defaultdict(list))

    def key(self, state: State) -> Hashable:
        """The same for its copies in other periods."""
        return frozenset(self._moved(state.tiles, -min(self._phase(cell)[1] for cell in state.tiles)).items())

    def moved_on(self, state: State, periods: int) -> State:
        """Its copy so many periods later."""
        pieces = self.lattice.pieces(self._moved(state.tiles, periods))
        return State(None, map(Move, pieces), state.energy, state.height)

    def _phase_of(self, cell: Cell) -> tuple[Cell, int]:
        """Its copy in one fixed period, and how many periods it lies beyond that."""
        if not self.arm:
            return cell, 0
        (x, y), (dx, dy), (ax, ay) = self.lattice.site(cell), self.arm.step, self.arm.ahead
        periods = (x * ax + y * ay) // (dx * ax + dy * ay)
        return self.lattice.moved(cell, self.arm.step, -periods), periods

    def _moved(self, tiles: Tiles, periods: int) -> Tiles:
        if not (self.arm and periods):
            return tiles
        return {self.lattice.moved(cell, self.arm.step, periods): tile for cell, tile in tiles.items()}

    def firsts(self, cells: Iterable[Cell], below: float) -> Iterator[State]:
        """Each wrong piece alone that bonds with a right tile in one of these cells."""
        for piece in self._wrong(self.reference.tiles, cells, ()):
            if (energy := self.energy(dict(piece), below)) < below:
                yield State(None, [Move(piece)], energy)

    def following(self, state: State, below: float) -> Iterator[State]:
        """With one piece more, alone or with the clusters met so far that it would join; and with one piece less."""
        lattice, tiles, floor = self.lattice, state.tiles, self._floor(state.tiles)
        for cell, tile in tiles.items():
            self._met[self._phase(cell)[0]][tile].append((state, self._phase(cell)[1], floor))
        self._lowest = min(self._lowest, floor)
        for piece in self._wrong(tiles, lattice.around(tiles, tiles), tiles):
            sides = [(tile, side, other) for cell, tile in piece for side, other in enumerate(lattice.near[cell])]
            for added, height in self._joined(tiles, dict(piece), sides, below - floor):
                if (energy := self.energy(tiles | added, below)) < below:
                    yield State(state, map(Move, lattice.pieces(added)), energy, height)
        for piece in lattice.pieces(tiles):
            rest = {cell: tile for cell, tile in tiles.items() if (cell, tile) not in piece}
            while rest:
                part = lattice.joined(rest, [next(iter(rest))])
                rest = {cell: tile for cell, tile in rest.items() if cell not in part}
                if (energy := self.energy(part, below)) < below and self._gains(part):
                    gone = (each for each in lattice.pieces(tiles) if each[0][0] not in part)
                    yield State(state, (Move(each, attaches=False) for each in gone), energy)

    def energy(self, tiles: Tiles, below: float = math.inf) -> int:
        """The least that a cluster can have, or some value from `below` on if that is no lower."""
        self.effort.spend(1 + len(tiles) // 2)
        gains, blocked = self._gains(tiles), self._blocked(tiles)
        energy = self._alone(tiles) - gains.total()
        return energy if energy >= below else energy + self._pushed(gains, blocked, below - energy)[0]

    def leaned_on(self, tiles: Tiles, missing: Container[Cell]) -> list[Piece]:
        """The right pieces, among those of the `missing` cells, that a cluster has with it at its least energy."""
        gains, blocked = self._gains(tiles), self._blocked(tiles)
        rooms = self._pushed(gains, blocked, math.inf)[1]
        found = [piece for piece in +gains if piece[0][0] in missing]
        for piece in found:
            onward = (rooms.get(piece) or self.reference.inputs(piece)).items()
            found += [other for other, room in onward if room and other[0][0] in missing and other not in found]
        return found

    def is_dispensable(self, tiles: Tiles) -> bool:
        """Each bond with a right neighbour is taken to be there only if that speaks against it."""
        lattice, right, blocked = self.lattice, self.reference.tiles, self._blocked(tiles)
        inside = {cell: tile for piece in blocked if tiles.keys() >= dict(piece).keys() for cell, tile in piece}
        spare, gains = self._alone(tiles), self._gains(tiles)
        around = {cell: right[cell] for piece in gains for cell, _ in piece}
        made = Counter[Piece]()
        for piece in lattice.pieces(inside):
            for cell, units in lattice.bonds(around, piece):
                made[self.reference.piece(cell)] += units
        return spare >= gains.total() or spare - self._alone(inside) >= (gains - made).total()

    def _wrong(self, bonding: Tiles, cells: Iterable[Cell], taken: Container[Cell]) -> Iterator[Piece]:
        lattice = self.lattice
        pieces = (lattice.piece(cell, tile) for cell in cells for tile in lattice.bonding(bonding, cell))
        for piece in dict.fromkeys(pieces):
            free = not any(cell in taken or cell in lattice.seed for cell, _ in piece)
            if free and piece not in self.reference.held_by and piece[0][1] not in self.choosers:
                yield piece

    def _joined(self, tiles: Tiles, added: Tiles, sides: Sides, room: float) -> Iterator[tuple[Tiles, float]]:
        """What is added, with any clusters that bond on these sides of it and fit the `room`; and their height."""
        yield added, 0
        for number, (tile, side, cell) in enumerate(sides):
            phase, periods = self._phase(cell)
            met = self._met[phase].items() if phase in self._met and cell not in tiles and cell not in added else ()
            for state, own, floor in [e for kind, those in met if self.lattice.bond(tile, side, kind) for e in those]:
                other = self._moved(state.tiles, periods - own) if floor + 2 * self._lowest < room else tiles
                if other.keys().isdisjoint(tiles) and other.keys().isdisjoint(added):
                    for more, height in self._joined(tiles, added | other, sides[number + 1 :], room - floor):
                        yield more, max(height, state.height)

    def _floor(self, tiles: Tiles) -> int:
        """Clusters that no bond joins have together at least the sum of these."""
        covered = {piece for piece in self._blocked(tiles) if tiles.keys() >= dict(piece).keys()}
        inputs = ((units, self.reference.inputs(piece).items()) for piece, units in self._gains(tiles).items())
        return self._alone(tiles) - sum(max(0, gain - sum(u for p, u in own if p in covered)) for gain, own in inputs)

    def _alone(self, tiles: Tiles) -> int:
        lattice, pieces = self.lattice, self.lattice.pieces(tiles)
        return sum(lattice.threshold + lattice.lacks(tiles, piece) for piece in pieces) // 2

    def _blocked(self, tiles: Tiles) -> set[Piece]:
        return {self.reference.piece(cell) for cell in tiles if cell in self.reference.tiles}

    def _gains(self, tiles: Tiles) -> Counter[Piece]:
        """What each right piece that has room beside a cluster gains by its bonds with it."""
        gains, reference = Counter[Piece](), self.reference
        for cell, units in self.lattice.bonds(reference.tiles, tuple(tiles.items())):
            if cell not in tiles and tiles.keys().isdisjoint(dict(piece := reference.piece(cell))):
                gains[piece] += units
        return gains

    def _pushed(self, gains: Counter[Piece], blocked: set[Piece], enough: float) -> tuple[int, Rooms]:
        """The most that flows from the gains, through inputs, into blocked pieces. What flows is taken off `gains`."""
        turns, inputs, rooms, total = self.reference.round, self.reference.inputs, Rooms(), 0
        earliest = min([turns[piece[0][0]] for piece in blocked], default=math.inf)
        while total < enough:
            reached = [piece for piece, units in gains.items() if units and turns[piece[0][0]] >= earliest]
            came: dict[Piece, tuple[Piece, int] | None] = dict.fromkeys(reached)
            for end in reached:
                if end in blocked:
                    break
                for other, room in (rooms.get(end) or inputs(end)).items():
                    if room and other not in came and turns[other[0][0]] >= earliest:
                        came[other] = (end, room)
                        reached.append(other)
            self.effort.spend(len(reached) // 4)
            if not reached or end not in blocked:
                break
            edges = []
            while step := came[end]:
                edges.append((step[0], end, step[1]))
                end = step[0]
            amount = min(gains[end], *(room for _, _, room in edges))
            for source, target, room in edges:
                rooms.setdefault(source, dict(inputs(source)))[target] = room - amount
                back = rooms.setdefault(target, dict(inputs(target)))
                back[source] = back.get(source, 0) + amount
            gains[end], total = gains[end] - amount, total + amount
        return total, rooms

    def path(self, states: Sequence[State], start: Tiles, missing: Container[Cell]) -> list[Move]:
        """From error-free tiles through these clusters, each with what it leans on, by the cheapest move each time."""
        lattice, tiles, moves, present = self.lattice, dict(start), list[Move](), set[Piece]()
        for state in states:
            wanted = {*lattice.pieces(state.tiles), *self.leaned_on(state.tiles, missing)}
            while wanted != present:
                rises = [(-lattice.lacks(tiles, piece), True, piece) for piece in present - wanted]
                free = (piece for piece in wanted - present if tiles.keys().isdisjoint(dict(piece)))
                rises += [(lacks, False, p) for p in free if (lacks := lattice.lacks(tiles, p)) < lattice.threshold]
                if not rises:
                    return []
                _, leaves, piece = min(rises)
                moves.append(Move(piece, not leaves))
                present ^= {piece}
                tiles = after(tiles, moves[-1:])
        return moves
