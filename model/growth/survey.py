"""A look at where a system grows and how its tiles attach, which favours no direction and no order of types.

Growth goes in rounds. In each, every empty site at which something binds takes all the types that bind there. So a
turned or reordered system has the same survey, turned or reordered. For a system with one result it is that result.
With rivals it overlays them, and shows where to look but proves nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.growth.flat_canvas import FlatCanvas
from model.growth.sequence import seed_box
from model.tiles.binding import Binding, Facing
from model.tiles.canvases import Box, Canvas, Tube
from model.tiles.system import SIDES, TileSystem

_MOST_COMPARISONS = 5_000_000  # of a type with a glue, at sites next to rivals


class Attachment(NamedTuple):
    """A type, and the strength that it gained on each side as it arrived. A half has that of its whole double tile."""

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


def survey(
    system: TileSystem, binding: Binding, reach: int, most_sites: int | None = None, tube: Tube | None = None
) -> Survey:
    """Follow growth up to `reach` from the seed, and stop after the round that passes `most_sites`."""
    xs, ys, _ = zip(*system.seed, strict=True)
    flat = FlatCanvas(tube.holding(xs, ys, reach) if tube else Canvas(seed_box(system, reach)))
    inside, stride, kept, mixtures = flat.inside, flat.stride, flat.kept, _Mixtures(binding)
    cells, inputs = [0] * len(inside), bytearray(len(inside))
    north, east, south, west = mixtures.shown

    def facing_at(at: int) -> Facing:
        return south[cells[at + stride]], west[cells[at + 1]], north[cells[at - stride]], east[cells[at - 1]]

    arrivals = {flat.cell(x, y): (mixtures.number([tile]), 0) for x, y, tile in system.seed}
    choices: dict[Facing, tuple[int, int]] = {}
    placed: list[int] = []
    blocked = False
    while arrivals:
        for at, arrival in arrivals.items():
            cells[at], inputs[at] = arrival
            for copy in flat.copies.get(at, ()):
                cells[copy], inputs[copy] = arrival
        placed += arrivals
        if len(placed) > (most_sites or len(cells)) or mixtures.comparisons > _MOST_COMPARISONS:
            break
        front = {near for at in arrivals for near in (at + stride, at + 1, at - stride, at - 1) if not cells[near]}
        front = {kept.get(at, at) for at in front} if kept else front
        arrivals = {}
        for at in front:
            facing = facing_at(at)
            arrival = choices.get(facing) or choices.setdefault(facing, mixtures.attach(facing))
            if arrival[0] and inside[at]:
                arrivals[at] = arrival
            elif arrival[0]:
                blocked = True
        for at, side in product(front, {side for side, _ in binding.joints.values()}):
            if not cells[other := flat.beside(at, side)]:
                halves = mixtures.attach_pair(side, facing_at(at), facing_at(other))
                if halves and inside[at] and inside[other]:
                    for cell, arrival in zip((at, other), halves, strict=True):
                        arrivals[cell] = mixtures.merged(arrival, arrivals.get(cell, (0, 0)))
                elif halves:
                    blocked = True

    xs, ys = flat.sites(np.array(placed))
    box, frame = Box.holding(xs, ys), flat.frame
    filled = np.zeros((box.height, box.width), dtype=np.bool_)
    filled[ys - box.y, xs - box.x] = True
    masks = np.frombuffer(inputs, dtype=np.uint8).reshape(-1, stride)[box.y - frame.y :, box.x - frame.x :]
    masks = masks[: box.height, : box.width].copy()
    return Survey(box, filled, masks, frozenset(mixtures.attachments), reach, not (blocked or arrivals))


class _Mixtures:
    """Numbers for the sets of types that share a site, and for the sets of glues that they show. 0 is the empty set."""

    def __init__(self, binding: Binding) -> None:
        self.binding, self.comparisons = binding, 0
        self.attachments: set[Attachment] = set()
        self.shown: list[list[int]] = [[0] for _ in SIDES]  # by side and mixture: the number of its set of glues
        self._mixtures: dict[frozenset[int], int] = {frozenset(): 0}
        self._members: list[frozenset[int]] = [frozenset()]
        self._pairs: dict[tuple[int, Facing, Facing], tuple[tuple[int, int], ...]] = {}
        self._glue_sets: list[frozenset[int]] = [frozenset()]
        self._glue_numbers = {self._glue_sets[0]: 0}

    def number(self, tiles: Iterable[int]) -> int:
        mixture = frozenset(tiles)
        if mixture not in self._mixtures:
            self._mixtures[mixture] = len(self._mixtures)
            self._members.append(mixture)
            for side in SIDES:
                glues = frozenset(self.binding.glues[tile][side] for tile in mixture) - {0}
                if glues not in self._glue_numbers:
                    self._glue_numbers[glues] = len(self._glue_sets)
                    self._glue_sets.append(glues)
                self.shown[side].append(self._glue_numbers[glues])
        return self._mixtures[mixture]

    def attach(self, facing: Facing) -> tuple[int, int]:
        """The mixture of single tiles that binds to these sets of glues, and the sides on which it does."""
        binding, offered = self.binding, [self._glue_sets[number] for number in facing]
        if all(len(glues) <= 1 for glues in offered):
            north, east, south, west = (min(glues, default=0) for glues in offered)
            plain = (north, east, south, west)
            bonds = {tile: binding.bonds(tile, plain) for tile in binding.binders(plain)}
        else:
            best = self._best_bonds(offered).items()
            bonds = {t: units for t, units in best if sum(units) >= binding.threshold and t not in binding.joints}
        return self._arrival(bonds)

    def attach_pair(self, side: int, facing: Facing, beside: Facing) -> tuple[tuple[int, int], ...]:
        """The same for the double tiles that cover a site and the one on that side of it: for both, or for neither."""
        if (side, facing, beside) not in self._pairs:
            joints, bonds = self.binding.joints, {}
            here, there = (self._best_bonds([self._glue_sets[n] for n in each]) for each in (facing, beside))
            for half in (tile for tile in here if tile in joints and joints[tile][0] == side):
                units = [a + b for a, b in zip(here[half], there[joints[half][1]], strict=True)]
                if sum(units) >= self.binding.threshold:
                    bonds[half] = units
            partners = {joints[half][1]: units for half, units in bonds.items()}
            self._pairs[side, facing, beside] = (self._arrival(bonds), self._arrival(partners)) if bonds else ()
        return self._pairs[side, facing, beside]

    def merged(self, one: tuple[int, int], other: tuple[int, int]) -> tuple[int, int]:
        """Two arrivals at one site as one."""
        return self.number(self._members[one[0]] | self._members[other[0]]), one[1] | other[1]

    def _arrival(self, bonds: dict[int, list[int]]) -> tuple[int, int]:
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
        return best
