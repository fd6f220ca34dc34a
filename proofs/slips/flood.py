"""The one search: states in the order of the least height at which a path reaches them."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from itertools import count
from typing import Any

from model.growth.lattice import Move, Tiles, after
from proofs.effort import Effort


class State:
    """The tiles that are left by some `moves` from the state `before`. `top` is the highest energy on the way."""

    def __init__(self, before: State | None, moves: Iterable[Move], energy: int, top: float = 0) -> None:
        self.before, self.moves, self.energy = before, tuple(moves), energy
        self.height: float = max(before.height if before else 0, energy, top)
        change = sum(len(piece) if attaches else -len(piece) for piece, attaches in self.moves)
        self.detached: int = (before.detached if before else 0) + sum(not attaches for _, attaches in self.moves)
        self.size: int = (before.size if before else 0) + change

    @cached_property
    def tiles(self) -> Tiles:
        return after(self.before.tiles if self.before else {}, self.moves)

    def history(self) -> list[State]:
        """From the first state to this one."""
        states = [self]
        while states[-1].before:
            states.append(states[-1].before)
        return states[::-1]

    def path(self) -> list[Move]:
        """Every move from the first state to this one."""
        return [move for state in self.history() for move in state.moves]


class Flood:
    """It yields one state for each `key`, and the caller adds those that follow. None as high as `below` is kept."""

    def __init__(self, effort: Effort, key: Callable[[State], Hashable], below: float = math.inf) -> None:
        self.effort, self.below, self._key = effort, below, key
        self.cleared: float = 0  # every state that is lower has been yielded, also if the search is cut short
        self._queue: list[tuple[float, Any, int, State]] = []
        self._order = count()

    def add(self, states: Iterable[State], rank: Callable[[State], Any] = lambda state: state.size) -> None:
        """At one height the lowest `rank` comes first."""
        for state in states:
            if state.height < self.below:
                self.effort.spend(1)
                self.cleared = min(self.cleared, state.height)
                heapq.heappush(self._queue, (state.height, rank(state), next(self._order), state))

    def __iter__(self) -> Iterator[State]:
        seen: set[Hashable] = set()
        while self._queue and self._queue[0][0] < self.below:
            self.cleared, *_, state = heapq.heappop(self._queue)
            if (key := self._key(state)) not in seen:
                seen.add(key)
                self.effort.spend(2 + state.size)
                yield state
        self.cleared = self.below
