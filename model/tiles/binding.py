"""Which tile types bind where. Glues are numbered, and strengths are exact integers."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Iterable

from model.tiles.strengths import UNITS as UNITS
from model.tiles.system import SIDES, SOUTH, Glue, TileSystem, opposite

# The numbers of the glues that face a site from the north, east, south and west; 0 where nothing can bind.
Facing = tuple[int, int, int, int]


def binding_of(system: TileSystem, kinetic: bool = False) -> Binding:
    """The one table on which every verdict and every count of mismatches rests. It lives as long as the system."""
    kept, name = vars(system), "_kinetic_binding" if kinetic else "_binding"
    return kept.get(name) or kept.setdefault(name, Binding(system, kinetic))


class Binding:
    """The bonds between partners, among the types in solution, indexed for look-up.

    A `kinetic` table has instead what the kTAM sees: every bond at its own strength, and the traces too.
    Two glues that bind each other and nothing else get equal numbers where they abut, as if they had one name.
    """

    def __init__(self, system: TileSystem, kinetic: bool = False) -> None:
        read = system.strengths
        bonds = read.real if kinetic else read.meant
        self.threshold = max(1, round(system.temperature * UNITS)) if kinetic else read.threshold
        self.unit = read.unit
        only = {glue: next(iter(partners)) for glue, partners in bonds.items() if len(partners) == 1}
        complement = {glue: other for glue, other in only.items() if only.get(other) == glue}
        numbers: dict[Glue, int] = {}

        def number(side: int, glue: Glue) -> int:
            glue = complement.get(glue, glue) if side >= SOUTH else glue
            return numbers.setdefault(glue, len(numbers) + 1) if glue in bonds else 0

        self.glues = [tuple(map(number, SIDES, glues)) for glues in system.outer_glues]
        self.joints = system.joints
        # partners[g][h] is the strength with which glue g binds glue h, if it does. One that no type has may be listed.
        self.partners: list[dict[int, int]] = [{}]
        for glue in bonds:
            if glue not in complement:
                number(0, glue)
        for glue, own in numbers.items():
            self.partners.append({own if glue in complement else numbers[b]: s for b, s in bonds[glue].items()})

        # holders[side][g] lists the types in solution that have glue g on that side.
        self.holders: list[dict[int, list[int]]] = [defaultdict(list) for _ in SIDES]
        for index, concentration in enumerate(system.concentrations if kinetic else system.supply):
            if concentration:
                for side, own in enumerate(self.glues[index]):
                    self.holders[side][own].append(index)

    @property
    def by_number(self) -> bool:
        """Whether two glues are partners just when their numbers are equal."""
        return all(partners.keys() == {glue} for glue, partners in enumerate(self.partners) if glue)

    def strength(self, glue: int) -> int:
        """The most that a glue can give."""
        return max(self.partners[glue].values(), default=0)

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
