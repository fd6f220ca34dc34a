"""Which tile types bind where. Glues are numbered, and strengths are exact integers."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Iterable

from model.tiles.system import SIDES, Glue, TileSystem, opposite

# The numbers of the glues that face a site from the north, east, south and west; 0 where nothing can bind.
Facing = tuple[int, int, int, int]

UNITS = 10**9  # per unit of strength, so that 0.1 + 0.2 is exactly 0.3


class Binding:
    """The bonds of one tile system, indexed for look-up."""

    def __init__(self, system: TileSystem) -> None:
        self.threshold = max(1, round(system.temperature * UNITS))
        bonded = {glue for a, b, _ in system.bonds for glue in (a, b)}
        numbers: dict[Glue, int] = {}

        def number(glue: Glue) -> int:
            return numbers.setdefault(glue, len(numbers) + 1) if glue.strength or glue in bonded else 0

        self.glues = [tuple(map(number, glues)) for glues in system.outer_glues]
        self.joints = system.joints
        extra = [(number(a), number(b), round(strength * UNITS)) for a, b, strength in system.bonds]
        # partners[g][h] is the strength with which glue g binds glue h, if it does.
        self.partners: list[dict[int, int]] = [{}]
        self.partners += [{n: units} if (units := round(g.strength * UNITS)) else {} for g, n in numbers.items()]
        for a, b, units in extra:
            if units:
                self.partners[a][b] = self.partners[b][a] = units

        # holders[side][g] lists the types in solution that have glue g on that side.
        self.holders: list[dict[int, list[int]]] = [defaultdict(list) for _ in SIDES]
        for index, concentration in enumerate(system.concentrations):
            if concentration:
                for side, glue in enumerate(self.glues[index]):
                    self.holders[side][glue].append(index)

    def mirrored(self, flip_x: bool, flip_y: bool) -> Binding:
        """The table of the mirrored system. Its glues keep their numbers."""
        order = [opposite(side) if (flip_x if side % 2 else flip_y) else side for side in SIDES]
        image = copy.copy(self)
        image.glues = [tuple(glues[side] for side in order) for glues in self.glues]
        image.holders = [self.holders[side] for side in order]
        image.joints = {half: (order[side], partner) for half, (side, partner) in self.joints.items()}
        return image

    def bonds(self, tile: int, facing: Facing) -> list[int]:
        """The strength that the type gains on each of its sides."""
        return [self.partners[met].get(own, 0) for met, own in zip(facing, self.glues[tile], strict=True)]

    def holds_alone(self, side: int, glue: int) -> bool:
        """Whether this glue, on this side of a placed tile, is enough to attach some type."""
        holders = self.holders[opposite(side)]
        return any(units >= self.threshold and other in holders for other, units in self.partners[glue].items())

    def binders(self, facing: Facing) -> list[int]:
        """The single tiles in solution that reach the temperature at such a site, in order."""
        groups = [
            (self.holders[side].get(glue, ()), units)
            for side in SIDES
            for glue, units in self.partners[facing[side]].items()
        ]
        # A type that binds is in one strong group or in two weak ones, so the largest weak one can be skipped.
        weak = sorted((types for types, units in groups if units < self.threshold), key=len)[:-1]
        strong = [types for types, units in groups if units >= self.threshold]
        candidates = set[int]().union(*weak, *strong) - self.joints.keys()
        return sorted(tile for tile in candidates if sum(self.bonds(tile, facing)) >= self.threshold)

    def halves(self, facing: Facing) -> list[int]:
        """The halves of double tiles in solution that gain any strength at such a site, in order."""
        if not self.joints:
            return []
        groups = (self.holders[side].get(glue, ()) for side in SIDES for glue in self.partners[facing[side]])
        return sorted({tile for types in groups for tile in types if tile in self.joints})

    def pair_binds(self, half: int, facing: Facing, beside: Facing) -> bool:
        """Whether a double tile reaches the temperature, given what faces this half and what faces its partner."""
        return sum(self.bonds(half, facing)) + sum(self.bonds(self.joints[half][1], beside)) >= self.threshold

    def input_bits(self, tile: int, facing: Facing) -> int:
        """A bit for each side on which the type gains strength, and one for its joint."""
        bits = sum(1 << side for side, units in enumerate(self.bonds(tile, facing)) if units)
        return bits | 1 << self.joints[tile][0] if tile in self.joints else bits

    def placeable(self, seed: Iterable[int]) -> set[int]:
        """The types that could reach the temperature if every glue of a placeable type were at hand."""
        found, best = set(seed), [[0, 0, 0, 0] for _ in self.glues]
        exposed: set[tuple[int, int]] = set()
        pending = list(found)
        for tile in pending:
            for side, glue in set(enumerate(self.glues[tile])) - exposed:
                exposed.add((side, glue))
                for partner, units in self.partners[glue].items():
                    for other in self.holders[opposite(side)].get(partner, ()):
                        best[other][side] = max(best[other][side], units)
                        piece = (other, self.joints[other][1]) if other in self.joints else (other,)
                        if other not in found and sum(sum(best[half]) for half in piece) >= self.threshold:
                            found.update(piece)
                            pending += piece
        return found
