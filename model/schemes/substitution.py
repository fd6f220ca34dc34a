"""Exactly what occurs in a self-similar quadrant: a substitution is guessed from a grown square, and then proved.

A substitution turns each letter into a square of letters. Repeated from the origin's letter, it fills the quadrant.
Its 2x2 blocks are the least set that holds the origin's and is closed under that step, so they can all be listed.
If each of them obeys a recurrence, the substitution makes the recurrence's pattern, by induction on x + y.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from model.errors import InputError
from model.growth.closure import Recurrence
from model.schemes.cells import Numbers, numbered
from model.tiles.system import Sides

OFF, ORIGIN = 0, 1  # the letter of every cell off the quadrant, and that of (0, 0)

# These bound the guessing alone. Past them there is no proof, and never a wrong one.
_MOST_STEPS, _MOST_LEVELS, _MOST_BLOCKS = 800_000, 24, 200_000
_SIDES, _LARGEST_SIDE = (2, 3, 5), 31
_SAMPLE_LEVELS = 7


class BreachError(Exception):
    """A recurrence raises this at a step that must not occur. If one does, the search gives it its `site`."""

    site = (0, 0)


@dataclass(frozen=True, eq=False)
class Substitution:
    """`images[letter, y, x]` is the square that a letter becomes, and `states[letter]` the state that it stands for."""

    images: Numbers
    states: tuple[Any, ...]

    @property
    def side(self) -> int:
        return self.images.shape[1]

    @cached_property
    def blocks(self) -> list[tuple[int, ...]]:
        """The letters south-west, south, west and at each cell of the quadrant. Empty if there are too many."""
        k, found = self.side, {(OFF, OFF, OFF, ORIGIN): None}
        fresh: list[Any] = list(found)
        while fresh:
            if len(found) > _MOST_BLOCKS:
                return []
            large = self.images[np.array(fresh).reshape(-1, 2, 2)].transpose(0, 1, 3, 2, 4).reshape(-1, 2 * k, 2 * k)
            shifted = [large[:, y : y + k, x : x + k].ravel() for y in (k - 1, k) for x in (k - 1, k)]
            fresh = [block for block in map(tuple, _distinct(np.column_stack(shifted)).tolist()) if block not in found]
            found |= dict.fromkeys(fresh)
        return list(found)

    @property
    def occurring(self) -> list[Any]:
        """The states of the quadrant, the origin's first."""
        return list(dict.fromkeys(self.states[block[-1]] for block in self.blocks))

    def generates(self, recurrence: Recurrence[Any]) -> bool:
        """The proof that every cell of the quadrant stands for the state that the recurrence gives it."""
        if self.images[OFF].any() or not self.images[ORIGIN:].all() or self.images[ORIGIN, 0, 0] != ORIGIN:
            return False
        edges = [Sides(None, None, None, None), *map(recurrence.edges, self.states[ORIGIN:])]
        steps = {(edges[west].east, edges[south].north, self.states[own]) for _, south, west, own in self.blocks}
        try:
            return bool(steps) and all(recurrence.step(west, south) == state for west, south, state in steps)
        except (InputError, BreachError):  # a wrong guess may hold a step that never occurs
            return False


class _GivenUpError(Exception):
    pass


class _Squares:
    """The squares of side k^level that tile the quadrant. Each is worked out once, from the edges that it is given."""

    def __init__(self, recurrence: Recurrence[Any], k: int) -> None:
        self.recurrence, self.k, self.steps, self.allowed = recurrence, k, 0, 0
        self.states: list[Any] = []
        self.origins: list[int] = []  # for each level, the square at the origin
        # For each level: the edges and their numbers, the square after two edges, and each square's parts and outputs.
        self._edges: list[list[Any]] = [[None]]
        self._numbers: list[dict[Hashable, int]] = [{None: 0}]
        self._known: list[dict[tuple[int, int], int]] = [{}]
        self._outputs: list[list[tuple[int, int]]] = [[]]
        self.parts: list[list[list[int]]] = [[]]

    def deepen(self, allowed: int) -> None:
        """Grow a square k times as wide, unless that takes the steps past `allowed`. No work is lost if it does."""
        self.allowed, level = allowed, len(self.origins)
        if level == len(self._edges):
            axis = (0,) * self.k
            self._edges.append([axis])
            self._numbers.append({axis: 0})
            self._known.append({})
            self._outputs.append([])
            self.parts.append([])
        self.origins.append(self._square(level, 0, 0))

    def _square(self, level: int, west: int, south: int) -> int:
        edges = self._edges[level]
        if level:
            self.steps += self.k**2
            if self.steps > self.allowed:
                raise _GivenUpError
            known, outputs = self._known[level - 1], self._outputs[level - 1]
            norths, easts, parts = list(edges[south]), list[int](), []
            for edge in edges[west]:
                for x, below in enumerate(norths):
                    if (part := known.get((edge, below))) is None:
                        part = self._part(level - 1, edge, below, x, len(easts))
                    edge, norths[x] = outputs[part]
                    parts.append(part)
                easts.append(edge)
            self.parts[level].append(parts)
            east, north = tuple(easts), tuple(norths)
        else:
            self.steps += 20
            if (state := self.recurrence.step(edges[west], edges[south])) is None:
                raise InputError("the pattern stops")
            self.states.append(state)
            north, east, _, _ = self.recurrence.edges(state)
        self._outputs[level].append((self._number(level, east), self._number(level, north)))
        return self._known[level].setdefault((west, south), len(self._known[level]))

    def _part(self, level: int, west: int, south: int, x: int, y: int) -> int:
        try:
            return self._square(level, west, south)
        except BreachError as breach:
            breach.site = (breach.site[0] + x * self.k**level, breach.site[1] + y * self.k**level)
            raise

    def _number(self, level: int, edge: Hashable) -> int:
        number = self._numbers[level].setdefault(edge, len(self._edges[level]))
        if number == len(self._edges[level]):
            self._edges[level].append(edge)
        return number

    def guess(self) -> Substitution | None:
        """A letter is the squares at one place on the first few levels. It must fix the square on the next level."""
        parts, top = [np.array(level, dtype=np.int32) for level in self.parts], len(self.origins) - 1

        def split(towers: Numbers, level: int) -> Numbers:
            return np.column_stack([parts[level + i][column].ravel() for i, column in enumerate(towers.T)])

        for depth in range(1, top):
            towers = np.array([self.origins[top - depth :]], dtype=np.int32)
            for level in range(top - depth, 0, -1):
                self.steps += towers.size * self.k**2 // 16
                towers = _distinct(split(towers, level))
            if len(_distinct(towers[:, :-1])) < len(towers):
                continue
            numbers = numbered(np.concatenate([towers[:, :-1], split(towers[:, 1:], 1)]))
            if numbers.max() >= len(towers):
                return None
            letters = np.argsort(numbers[: len(towers)])[numbers[len(towers) :]]
            return self._least(towers[:, 0], letters.reshape(len(towers), -1))
        return None

    def _least(self, states: Numbers, images: Any) -> Substitution:
        """Letters that no number of steps tells apart become one. The origin's is the first."""
        classes = numbered(states[:, None])
        while (finer := numbered(np.column_stack([classes, classes[images]]))).max() > classes.max():
            classes = finer
        firsts = np.sort(np.unique(classes, return_index=True)[1])
        letters = (ORIGIN + np.argsort(classes[firsts]))[classes]
        squares = np.vstack([np.full(self.k**2, OFF), letters[images[firsts]]]).astype(np.int32)
        return Substitution(squares.reshape(-1, self.k, self.k), (None, *(self.states[i] for i in states[firsts])))


def _distinct(rows: Numbers) -> Numbers:
    """Each row once, in the order of their first places."""
    return rows[np.sort(np.unique(numbered(rows), return_index=True)[1])]


def substitution_of(recurrence: Recurrence[Any], symbols: int) -> Substitution | None:
    """A substitution that is proved to generate the recurrence's pattern, if one is found.

    The primes that divide the number of `symbols` are the likeliest sides, and get the most steps.
    """
    primes = [k for k in range(2, _LARGEST_SIDE + 1) if all(k % d for d in range(2, k))]
    shares = {k: 1 if symbols % k == 0 else 8 for k in primes if symbols % k == 0 or k in _SIDES}
    grown = [_Squares(recurrence, k) for k in sorted(shares, key=shares.__getitem__)]
    for allowed in (_MOST_STEPS // 64, _MOST_STEPS // 8, _MOST_STEPS):
        for squares in grown:
            try:
                while len(squares.origins) < _MOST_LEVELS:
                    squares.deepen(allowed // shares[squares.k])
                    if (found := squares.guess()) and found.generates(recurrence):
                        return found
            except _GivenUpError:
                continue
            except InputError:
                return None
    return None


def exact(recurrence: Recurrence[Any], symbols: int) -> list[Any] | None:
    """Just the states that occur in the whole quadrant, if that can be proved."""
    found = substitution_of(recurrence, symbols)
    return found.occurring if found else None


def sampled(recurrence: Recurrence[Any]) -> Iterator[Any]:
    """The states of a small square, one at a time, so that a caller can stop early. They certainly occur."""
    squares = _Squares(recurrence, 2)
    for _ in range(_SAMPLE_LEVELS):
        known = len(squares.states)
        try:
            squares.deepen(_MOST_STEPS)
        except (InputError, _GivenUpError):
            return
        yield from squares.states[known:]
