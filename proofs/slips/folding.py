"""A tile set in which all types that could stand in for each other are one.

Each assembly of the set is one of the folded set too, with the same bonds or more. So a height that no path of the
folded set is below holds for the set itself, whatever its tiles compute, and the folded set has far fewer assemblies.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import product

from networkx.utils import UnionFind

from model.growth.lattice import Lattice
from model.tiles.strengths import UNITS
from model.tiles.system import NULL, SIDES, Double, Glue, Tile, TileSystem


def folded(lattice: Lattice, types: Collection[int]) -> tuple[TileSystem, dict[int, int]] | None:
    """The folded set with only these types in solution, and the kind of each. None if double tiles do not fold."""
    system, binding = lattice.system, lattice.binding
    # A part is a type, or a side of one with its number. Sides that can meet are one bond.
    same, sides = UnionFind(), [(tile, side) for tile, side in product(types, SIDES) if binding.glues[tile][side]]
    for glue, side in product(range(len(binding.partners)), SIDES):
        same.union(("glue", side, glue), *(("glue", side ^ 2, other) for other in binding.partners[glue]))
    links = [(tile, side, ("glue", side, binding.glues[tile][side])) for tile, side in sides]
    for tile, (side, partner) in system.joints.items():
        links += [(tile, side, ("joint", 0, min(tile, partner)))] if tile in types else []
    settled = False
    while not settled:
        settled, first = True, {}  # type: ignore[var-annotated]
        for tile, side, bond in links:
            for key, part in (((same[tile], side), bond), ((same[bond], side), tile)):
                if same[other := first.setdefault(key, part)] != same[part]:
                    same.union(other, part)
                    settled = False
    kinds = {root: number for number, root in enumerate(dict.fromkeys(same[tile] for tile in types))}
    kind = {tile: kinds[same[tile]] for tile in types}
    joints = {(kind[tile], system.joints[tile][0] if tile in system.joints else None) for tile in types}
    halves = [(kind[a], kind[b], vertical) for a, b, vertical in system.doubles if a in kind]
    if len(joints) > len(kinds) or any(a == b for a, b, _ in halves):
        return None
    planted = [tile for _, _, tile in system.seed]
    faces = [*sides, *((tile, side) for tile, side in product(planted, SIDES) if binding.glues[tile][side])]
    bonds = {(tile, side): same["glue", side, binding.glues[tile][side]] for tile, side in faces}
    strongest: dict[object, int] = {}
    for (tile, side), bond in bonds.items():
        strongest[bond] = max(strongest.get(bond, 0), binding.strength(binding.glues[tile][side]))
    named = {bond: Glue(str(number), units / UNITS) for number, (bond, units) in enumerate(strongest.items())}
    glues = {(kind[tile], side): named[bonds[tile, side]] for tile, side in sides}
    kinds_and_seed = [[glues.get((n, side), NULL) for side in SIDES] for n in kinds.values()]
    kinds_and_seed += [[named.get(bonds.get((tile, side)), NULL) for side in SIDES] for tile in planted]
    tiles = [Tile(str(n), "", a, b, c, d, float(n < len(kinds))) for n, (a, b, c, d) in enumerate(kinds_and_seed)]
    seed = tuple((x, y, len(kinds) + number) for number, (x, y, _) in enumerate(system.seed))
    doubles, temperature = tuple(Double(*each) for each in dict.fromkeys(halves)), lattice.threshold / UNITS
    made = replace(system, tiles=tuple(tiles), seed=seed, bonds=(), doubles=doubles, temperature=temperature)
    return None if made.strengths.rounded or made.strengths.threshold != lattice.threshold else (made, kind)
