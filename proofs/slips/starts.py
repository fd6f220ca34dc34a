"""The cheapest slips after which growth goes on by itself.

The searches go from cheap to dear. Those over mixtures, which allow too much, give a cost that cannot be beaten. One
that keeps only the most promising assemblies finds a start. If they disagree, one over every order decides.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from proofs.slips.effort import CutShortError, Effort
from proofs.slips.lattice import Cell, Lattice, Piece, Tiles
from proofs.slips.mixtures import Mixture, Mixtures
from proofs.smt.solver import Deadline

_PROMISING = 24  # assemblies of each cost

State = TypeVar("State")


class Path(NamedTuple):
    """An assembly and how it came about. `nucleus` counts the steps up to its last slip."""

    tiles: Tiles
    steps: tuple[Piece, ...] = ()
    slips: tuple[Piece, ...] = ()
    nucleus: int = 0


class Outcome(NamedTuple):
    """No start costs less than `least`, which is infinite if there is none. `path` is the best known, at `cost`."""

    least: float
    cost: int | None = None
    path: Path | None = None
    reason: str = ""  # why the two costs differ


class _Cheapest(Generic[State]):
    """Dijkstra's search. `reached` is the cost below which every state has been seen, also if it was cut short."""

    def __init__(self, key: Callable[[State], Hashable], size: Callable[[State], int], most: int) -> None:
        self.key, self.size, self.most, self.reached = key, size, most, 0.0

    def run(
        self,
        firsts: Iterable[State],
        moves: Callable[[State], Iterable[tuple[int, State]]],
        below: float = math.inf,
        rank: Callable[[State], Any] = lambda state: 0,
        width: float = math.inf,
    ) -> tuple[int, State] | None:
        """The cheapest state past the size `most`. Of each cost only the `width` first by `rank` are followed."""
        queue: list[tuple[int, bool, Any, int, State]] = []
        known: dict[Hashable, int] = {}
        order, followed = count(), 0

        def add(cost: int, state: State) -> None:
            if cost < below and cost < known.get(key := self.key(state), math.inf):
                known[key] = cost
                heapq.heappush(queue, (cost, self.size(state) <= self.most, rank(state), next(order), state))

        for state in firsts:
            add(0, state)
        while queue:
            cost, small, _, _, state = heapq.heappop(queue)
            followed, self.reached = followed * (cost == self.reached) + 1, cost
            if not small:
                return cost, state
            if followed <= width:
                for more, following in moves(state):
                    add(cost + more, following)
        self.reached = below
        return None


class Starts:
    """From the seed if `seeded`, and otherwise from any one tile in solution. A start passes `most` tiles."""

    def __init__(self, lattice: Lattice, seeded: bool, most: int, deadline: Deadline, steps: int) -> None:
        self.lattice, self.seeded, self.deadline, self.steps = lattice, seeded, deadline, steps
        self.effort, self.most = Effort(deadline, steps), most
        origin = lattice.cell(0, 0)
        alone = (lattice.piece(origin, tile) for tile, amount in enumerate(lattice.system.supply) if amount)
        self.firsts: list[Piece] = [tuple(lattice.seed.items())] if seeded else list(alone)

    def cheapest(self) -> Outcome:
        """Each of the searches has the whole limit of steps."""
        least = self.lower_bound(coarse=True)
        found = None if least == math.inf else self.promising()
        if least < (found[0] if found else math.inf):
            least = max(least, self.lower_bound(coarse=False))
        if least == math.inf or (found and found[0] <= least):
            return Outcome(least, *(found or ()))
        search = self._search(lambda path: path.tiles)
        try:
            firsts = (each for piece in self.firsts for each in self._with_and_without_growth(Path(dict(piece))))
            found = search.run(firsts, self._every_move, found[0] if found else math.inf) or found
        except CutShortError as error:
            least = max(least, search.reached)
            if not found or least < found[0]:
                return Outcome(least, *(found or ()))._replace(reason=str(error))
        return Outcome(found[0], *found) if found else Outcome(math.inf)

    def lower_bound(self, coarse: bool) -> float:
        """No start costs less. It is infinite if nothing can grow on, whatever slips."""
        search = self._search(lambda mixture: mixture)
        mixtures = Mixtures(self.lattice, coarse, self.lattice.seed if self.seeded else (), self.effort)

        def grown(mixture: Mixture, pieces: Sequence[Piece]) -> Mixture:
            return mixtures.grown(mixture, pieces, self.most)

        def moves(mixture: Mixture) -> Iterator[tuple[int, Mixture]]:
            """A mixture can do all that a part of it can, so a slip that another brings along is not followed."""
            made: list[tuple[int, Mixture]] = []
            for cost, pieces in mixtures.slips(mixture):
                tiles = [entry for piece in pieces for entry in piece]
                if not any(c <= cost and all(t in other.get(at, ()) for at, t in tiles) for c, other in made):
                    made.append((cost, grown(mixture, pieces)))
            return iter(made)

        with suppress(CutShortError):
            search.run((grown({}, [piece]) for piece in self.firsts), moves)
        return search.reached

    def promising(self) -> tuple[int, Path] | None:
        """A start, if one is found among the assemblies with the most types in the fewest tiles."""
        search = self._search(lambda path: path.tiles)

        def moves(path: Path) -> Iterator[tuple[int, Path]]:
            return ((cost, self._grown(slipped)) for cost, slipped in self._slipped(path))

        def rank(path: Path) -> int:
            xs, ys = zip(*map(self.lattice.site, path.tiles), strict=True)
            return -max(len(set(xs)), len(set(ys))) - len(set(path.tiles.values())) * 2 + len(path.tiles)

        with suppress(CutShortError):
            firsts = (self._grown(Path(dict(piece))) for piece in self.firsts)
            return search.run(firsts, moves, rank=rank, width=max(_PROMISING, len(self.firsts)))
        return None

    def _search(self, cells: Callable[[Any], Mapping[Cell, Any]]) -> _Cheapest[Any]:
        self.effort = Effort(self.deadline, self.steps)
        return _Cheapest(lambda state: self._shape(cells(state)), lambda state: len(cells(state)), self.most)

    def _shape(self, cells: Mapping[Cell, Any]) -> Hashable:
        """The same wherever an unseeded assembly lies on the plane."""
        corner = 0 if self.seeded or self.lattice.tube else min(cells)
        return frozenset([(cell - corner, content) for cell, content in cells.items()])

    def _slipped(self, path: Path) -> Iterator[tuple[int, Path]]:
        lattice, steps = self.lattice, path.steps
        slips = (slip for cell in lattice.around(path.tiles, path.tiles) for slip in lattice.slips(path.tiles, cell))
        for cost, piece in dict.fromkeys(slips):
            yield cost, Path(path.tiles | dict(piece), (*steps, piece), (*path.slips, piece), len(steps) + 1)

    def _grown(self, path: Path) -> Path:
        """In one order of growth, until it stops or goes on."""
        lattice, tiles, steps = self.lattice, dict(path.tiles), list[Piece]()
        pending = lattice.around(tiles, dict(path.steps[-1]) if path.steps else tiles)
        for cell in pending:
            if len(tiles) > self.most:
                break
            if cell not in tiles and (pieces := lattice.fitting(tiles, cell)):
                tiles.update(pieces[0])
                steps.append(pieces[0])
                pending += lattice.around(tiles, dict(pieces[0]))
        self.effort.spend(2 + len(tiles) // 4 + 2 * len(steps))
        return path._replace(tiles=tiles, steps=(*path.steps, *steps))

    def _with_and_without_growth(self, path: Path) -> Iterator[Path]:
        """Growth that goes on is so found at once, and not after all its parts."""
        grown = self._grown(path)
        return iter([grown] if len(grown.tiles) > self.most else [path])

    def _every_move(self, path: Path) -> Iterator[tuple[int, Path]]:
        lattice, tiles = self.lattice, path.tiles
        fitting = (piece for cell in lattice.around(tiles, tiles) for piece in lattice.fitting(tiles, cell))
        firm = ((0, path._replace(tiles=tiles | dict(p), steps=(*path.steps, p))) for p in dict.fromkeys(fitting))
        for cost, moved in (*firm, *self._slipped(path)):
            yield from ((cost, each) for each in self._with_and_without_growth(moved))
