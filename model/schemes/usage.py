"""How a set's types are used in error-free growth: which sides bond with which, and which are inputs."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from model.growth.analysis import analyse
from model.tiles.matching import matching_of
from model.tiles.system import SIDES, TileSystem, opposite

Face = tuple[int, int]  # a type and one of its sides
_WATCHED = 4_000  # tiles. Whatever is made from so much growth must be audited afterwards.


class Usage(NamedTuple):
    inputs: dict[int, set[int]]  # for each type that is placed, its sets of input sides, one bit for each side
    bonds: set[tuple[Face, Face]]  # each from both ends
    outward: set[Face]  # the faces that never have a neighbour, though growth has moved on


def usage(system: TileSystem) -> Usage:
    """What the first few thousand tiles show."""
    rounds, matching = analyse(system).rounds(_WATCHED), matching_of(system)
    tiles, settled = rounds.arrivals(), rounds.last // (2 if rounds.going else 1)
    inputs: dict[int, set[int]] = defaultdict(set)
    abutting, bare = set(), set()
    for site, each in tiles.items():
        inputs[each.tile].add(each.inputs)
        for side, beside in zip(SIDES, rounds.lattice.beside(site), strict=True):
            if beside in tiles:
                abutting.add(((each.tile, side), (tiles[beside].tile, opposite(side))))
            elif each.round <= settled:
                bare.add((each.tile, side))
    bonds = {(a, b) for a, b in abutting if matching.classes[a] and not matching.mismatch(a[0], a[1], b[0])}
    return Usage(dict(inputs), bonds, bare - {face for face, _ in abutting})
