"""A look at where a system grows and how its tiles attach, which favours no direction and no order of types.

Growth goes in rounds. In each, every empty site at which something binds takes all the types that bind there. So a
turned or reordered system has the same survey, turned or reordered. For a system with one result it is that result.
With rivals it overlays them, and shows where to look but proves nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.tiles.assembly import Box
from model.tiles.binding import Binding, Facing
from model.tiles.growth import seed_box
from model.tiles.system import SIDES, TileSystem

_MOST_COMPARISONS = 5_000_000  # of a type with a glue, at sites next to rivals


class Attachment(NamedTuple):
    """A type, and the strength that it gained on each side as it arrived."""

    tile: int
    bonds: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Survey:
    """`filled` and `inputs` cover `box`, the smallest that holds every site reached; row 0 is the southmost."""

    box: Box
    filled: NDArray[np.bool_]
    inputs: NDArray[np.uint8]  # bit `side` is set where a type bound on that side as it arrived
    attachments: frozenset[Attachment]
    reach: int  # how far from the seed it was allowed to go
    ended: bool  # nothing more could attach, there or beyond


def survey(system: TileSystem, binding: Binding, reach: int, most_sites: int | None = None) -> Survey:
    """Follow growth up to `reach` from the seed, and stop after the round that passes `most_sites`."""
    frame = seed_box(system, reach + 2)  # the outer two rings are never filled, and the inner of them is tried
    stride, mixtures = frame.width, _Mixtures(binding)
    inside = np.pad(np.ones((frame.height - 4, stride - 4), dtype=np.uint8), 2).tobytes()
    cells, inputs = [0] * len(inside), bytearray(len(inside))
    north, east, south, west = mixtures.shown

    arrivals = [((y - frame.y) * stride + x - frame.x, mixtures.number([tile]), 0) for x, y, tile in system.seed]
    choices: dict[Facing, tuple[int, int]] = {}
    placed: list[int] = []
    blocked = False
    while arrivals:
        for at, mixture, mask in arrivals:
            cells[at], inputs[at] = mixture, mask
            placed.append(at)
        if len(placed) > (most_sites or len(cells)) or mixtures.comparisons > _MOST_COMPARISONS:
            break
        front = {near for at, _, _ in arrivals for near in (at + stride, at + 1, at - stride, at - 1)}
        arrivals = []
        for at in front:
            if cells[at]:
                continue
            facing = (south[cells[at + stride]], west[cells[at + 1]], north[cells[at - stride]], east[cells[at - 1]])
            mixture, mask = choices.get(facing) or choices.setdefault(facing, mixtures.attach(facing))
            if mixture and inside[at]:
                arrivals.append((at, mixture, mask))
            elif mixture:
                blocked = True

    ys, xs = np.divmod(placed, stride)
    x, y, width, height = int(xs.min()), int(ys.min()), int(np.ptp(xs)) + 1, int(np.ptp(ys)) + 1
    filled = np.zeros((height, width), dtype=np.bool_)
    filled[ys - y, xs - x] = True
    masks = np.frombuffer(inputs, dtype=np.uint8).reshape(-1, stride)[y : y + height, x : x + width].copy()
    box = Box(frame.x + x, frame.y + y, width, height)
    return Survey(box, filled, masks, frozenset(mixtures.attachments), reach, not (blocked or arrivals))


class _Mixtures:
    """Numbers for the sets of types that share a site, and for the sets of glues that they show. 0 is the empty set."""

    def __init__(self, binding: Binding) -> None:
        self.binding, self.comparisons = binding, 0
        self.attachments: set[Attachment] = set()
        self.shown: list[list[int]] = [[0] for _ in SIDES]  # by side and mixture: the number of its set of glues
        self._mixtures: dict[frozenset[int], int] = {frozenset(): 0}
        self._glue_sets: list[frozenset[int]] = [frozenset()]
        self._glue_numbers = {self._glue_sets[0]: 0}

    def number(self, tiles: Iterable[int]) -> int:
        mixture = frozenset(tiles)
        if mixture not in self._mixtures:
            self._mixtures[mixture] = len(self._mixtures)
            for side in SIDES:
                glues = frozenset(self.binding.glues[tile][side] for tile in mixture) - {0}
                if glues not in self._glue_numbers:
                    self._glue_numbers[glues] = len(self._glue_sets)
                    self._glue_sets.append(glues)
                self.shown[side].append(self._glue_numbers[glues])
        return self._mixtures[mixture]

    def attach(self, facing: Facing) -> tuple[int, int]:
        """The mixture that binds to these sets of glues, and the sides on which it does."""
        binding, offered = self.binding, [self._glue_sets[number] for number in facing]
        if all(len(glues) <= 1 for glues in offered):
            north, east, south, west = (min(glues, default=0) for glues in offered)
            plain = (north, east, south, west)
            bonds = {tile: binding.bonds(tile, plain) for tile in binding.binders(plain)}
        else:
            bonds = self._best_bonds(offered)
        self.attachments.update(Attachment(tile, tuple(units)) for tile, units in bonds.items())
        return self.number(bonds), sum(1 << side for side in SIDES if any(units[side] for units in bonds.values()))

    def _best_bonds(self, offered: list[frozenset[int]]) -> dict[int, list[int]]:
        best: dict[int, list[int]] = defaultdict(lambda: [0, 0, 0, 0])
        for side, glues in enumerate(offered):
            for glue in glues:
                for partner, units in self.binding.partners[glue].items():
                    holders = self.binding.holders[side].get(partner, ())
                    self.comparisons += len(holders)
                    for tile in holders:
                        best[tile][side] = max(best[tile][side], units)
        return {tile: units for tile, units in best.items() if sum(units) >= self.binding.threshold}
