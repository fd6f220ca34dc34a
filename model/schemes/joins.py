"""Ways to join the glues of a generated set that keep its pattern, and whether they keep its error distance.

Types whose inputs become equal must become one type, so their outputs are joined too and their labels must agree.
Each site then takes what has become of its old type, and the pattern is unchanged.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from model.schemes import corruptions
from model.schemes.cells import Numbers
from model.tiles.system import EAST, NORTH, NULL, SOUTH, WEST, TileSystem

Pair = tuple[int, int]  # of glues
_TRIAL_STEPS = 10_000  # what it costs to prepare a search


class Flaw(NamedTuple):
    """A cheap error. It is there whenever the `joined` pairs are, unless one of the pairs of types `apart` is one."""

    joined: list[Pair]
    apart: list[tuple[int, int]]


class Joins:
    """A joining is an array that gives each glue the least number of those joined with it. Glue 0 is inert."""

    def __init__(self, system: TileSystem, distance: int) -> None:
        self.system, self.distance, self.steps = system, distance, 0
        numbers = {(0, NULL): 0}
        rows = [
            [numbers.setdefault((side % 2, g), len(numbers)) if g.strength else 0 for side, g in enumerate(tile.glues)]
            for tile in system.tiles
        ]
        self.glues, self.names = np.array(rows, dtype=np.int32), [glue for _, glue in numbers]
        self.kinds = [(axis, glue.strength) for axis, glue in numbers]
        self.labels = np.unique([tile.label for tile in system.tiles], return_inverse=True)[1].astype(np.int32)
        self.none = np.arange(len(numbers), dtype=np.int32)
        radius = max(2, distance - 1)
        self.plans = (corruptions.corrupting(radius), *corruptions.spreading(radius))
        if distance == 2:  # a second mismatch that comes only three tiles later is poor protection
            self.plans += (corruptions.unforced(),)

    def pairs(self) -> list[Pair]:
        """The glues that have the same direction and strength."""
        return [(a, b) for a, b in combinations(range(len(self.kinds)), 2) if self.kinds[a] == self.kinds[b]]

    def types(self, joining: Numbers) -> Numbers:
        """For each type, the first with the same inputs."""
        inputs = joining[self.glues[:, SOUTH]].astype(np.int64) * len(joining) + joining[self.glues[:, WEST]]
        _, first, group = np.unique(inputs, return_index=True, return_inverse=True)
        return first[group].astype(np.int32)

    def size(self, joining: Numbers) -> tuple[int, int]:
        """Its types and its glues."""
        return len(np.unique(self.types(joining))), int((joining == self.none).sum()) - 1

    def joined(self, joining: Numbers, pairs: Iterable[Pair]) -> Numbers | None:
        """With these pairs joined as well, and all that follows. None if types of different labels would be one."""
        joining, pairs = joining.copy(), list(pairs)
        while pairs:
            self.steps += _TRIAL_STEPS // 4
            for pair in pairs:
                low, high = sorted(joining[list(pair)])
                joining[joining == high] = low
            firsts = self.types(joining)
            if (self.labels != self.labels[firsts]).any():
                return None
            outputs = joining[self.glues[:, [NORTH, EAST]]]
            split = outputs != outputs[firsts]
            pairs = list(zip(outputs[split].tolist(), outputs[firsts][split].tolist(), strict=True))
        return joining

    def flaw(self, joining: Numbers, most_steps: int, suspects: Iterable[int] = ()) -> Flaw | bool:
        """A cheap error, or else whether the search was complete. Types with the `suspects` are tried first.

        Such an error has fewer mismatches than the distance. It changes a label, or it spreads: joined glues could
        otherwise carry a wrong value out of the patch before any label shows it. The types of the axes take part, so
        that the first rows stay as safe as the rest.
        """
        types = np.unique(self.types(joining))
        glues = joining[self.glues[types]]
        order = np.argsort(~np.isin(glues, joining[list(suspects)]).any(axis=1), kind="stable")
        types, glues, pending, allowed = types[order], glues[order], list(self.plans), _TRIAL_STEPS
        while pending and allowed < most_steps:  # most flaws are soon found by one plan or another
            allowed = min(30 * allowed, most_steps)
            for plan in list(pending):
                found = corruptions.search(glues, self.labels[types], plan, self.distance - 1, allowed)
                self.steps += _TRIAL_STEPS + found.steps
                if found.tiles:
                    return self._described(joining, plan, types[found.tiles].tolist())
                if found.finished:
                    pending = [other for other in pending if other is not plan]
        return not pending

    def _described(self, joining: Numbers, plan: corruptions.SearchOrder, tiles: list[int]) -> Flaw:
        met = {
            (int(self.glues[tile, side]), int(self.glues[tiles[earlier], side ^ 2]))
            for tile, links in zip(tiles, plan.links.tolist(), strict=True)
            for side, earlier, _ in links
            if side >= 0
        }
        joined = {(min(a, b), max(a, b)) for a, b in met if a != b and joining[a] == joining[b]}
        differing = zip(tiles, plan.differs.tolist(), strict=True)
        return Flaw(sorted(joined), [(tile, tiles[other]) for tile, (other, by) in differing if by == corruptions.TYPE])

    def applied(self, joining: Numbers) -> TileSystem:
        """The tile set. Each glue and each type keeps the name of the first of those that it stands for.

        A margin type with a joined glue can stick inside the sheet, so it counts as interior.
        """
        firsts, shared = self.types(joining), np.bincount(joining)[joining] > 1
        tiles = []
        for index in np.unique(firsts).tolist():
            tile, numbers = self.system.tiles[index], self.glues[index]
            north, east, south, west = (self.names[number] for number in joining[numbers])
            role = "interior" if tile.role == "margin" and shared[numbers].any() else tile.role
            tiles.append(replace(tile, north=north, east=east, south=south, west=west, role=role))
        return replace(self.system, tiles=tuple(tiles))
