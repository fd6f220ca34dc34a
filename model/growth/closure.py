"""Everything that can occur in a quadrant which is filled from its corner, row by row."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any, Protocol, TypeVar

from model.tiles.system import Sides

State = TypeVar("State", bound=Hashable)


class Recurrence(Protocol[State]):
    """How the state of a cell follows from the edges it shares with its west and south neighbours."""

    def step(self, west: Any, south: Any) -> State | None:
        """The state after these edges, or None if there is none. An edge is None on an axis."""

    def edges(self, state: State) -> Sides:
        """What a state shows on each side. The input edges are those that `step` was given."""


def closure(recurrence: Recurrence[State]) -> Iterator[State]:
    """The least set of states that holds the corner, both axes, and completes every matching 2x2 block.

    By induction on x + y it holds the state of every cell. It may hold more. States come one at a time,
    the corner first, so that the caller can stop at a limit.
    """
    corner = recurrence.step(None, None)
    if corner is None:
        return
    found = {corner: recurrence.edges(corner)}
    yield corner
    for along_x in (True, False):
        edges = found[corner]
        while True:
            state = recurrence.step(edges.east, None) if along_x else recurrence.step(None, edges.north)
            if state is None or state in found:
                break
            edges = found[state] = recurrence.edges(state)
            yield state

    blocks = _Blocks()
    pending = list(found.values())
    for edges in pending:
        for west, south in blocks.add(edges):
            state = recurrence.step(west, south)
            if state is not None and state not in found:
                found[state] = recurrence.edges(state)
                pending.append(found[state])
                yield state


class _Blocks:
    """Joins three cells u, v (east of u) and w (north of u), and finds the edges that face the fourth."""

    def __init__(self) -> None:
        self.edges: list[Any] = []
        self.numbers: dict[Any, int] = {}
        self.u_north: dict[int, set[int]] = defaultdict(set)  # by u's east edge
        self.u_east: dict[int, set[int]] = defaultdict(set)  # by u's north edge
        self.v_north: dict[int, set[int]] = defaultdict(set)  # by v's west edge
        self.w_east: dict[int, set[int]] = defaultdict(set)  # by w's south edge
        self.wests: dict[int, set[int]] = defaultdict(set)  # the pairs found so far, by south edge
        self.souths: dict[int, set[int]] = defaultdict(set)  # the same, by west edge

    def add(self, sides: Sides) -> Iterator[tuple[Any, Any]]:
        """The new (west, south) pairs that come of one more state, in each of the three places."""
        north, east, south, west = map(self._number, sides)
        self.u_north[east].add(north)
        self.u_east[north].add(east)
        new_v, new_w = north not in self.v_north[west], east not in self.w_east[south]
        self.v_north[west].add(north)
        self.w_east[south].add(east)
        for below in self.v_north[east]:
            yield from self._pairs(self.w_east[north] - self.wests[below], {below})
        for u_north in self.u_north[west] if new_v else ():
            yield from self._pairs(self.w_east[u_north] - self.wests[north], {north})
        for u_east in self.u_east[south] if new_w else ():
            yield from self._pairs({east}, self.v_north[u_east] - self.souths[east])

    def _number(self, edge: Any) -> int:
        number = self.numbers.setdefault(edge, len(self.edges))
        if number == len(self.edges):
            self.edges.append(edge)
        return number

    def _pairs(self, wests: set[int], souths: set[int]) -> Iterator[tuple[Any, Any]]:
        for west in wests:
            for south in souths:
                self.wests[south].add(west)
                self.souths[west].add(south)
                yield self.edges[west], self.edges[south]
