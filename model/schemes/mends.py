"""Mends that add no tile type: making an outward glue inert, and splitting a glue that has several uses."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count, product
from typing import NamedTuple

import networkx as nx

from model.schemes.usage import Face, usage
from model.tiles.matching import matching_of
from model.tiles.system import NULL, SIDE_NAMES, SIDES, Glue, TileSystem, opposite


class Change(NamedTuple):
    """A type's new glue on one side."""

    tile: str
    side: str
    old: str
    new: str | None  # None if it is inert

    def __str__(self) -> str:
        return f"{self.tile} {self.side}: {self.old} becomes {'inert' if self.new is None else self.new}"


def inert(system: TileSystem) -> TileSystem | None:
    """Without the sticky glues that only ever face outwards. None if there are none."""
    classes = matching_of(system).classes
    faces = {face: NULL for face in usage(system).outward if classes[face]}
    return _with(system, faces) if faces else None


def split(system: TileSystem, blamed: Collection[str]) -> TileSystem | None:
    """Each glue of the `blamed` types gets one name for each group of faces that bond. None if each is one group.

    A type that is not placed may be meant for another seed, so it keeps all its partners.
    """
    matching, used = matching_of(system), usage(system)
    if not matching.by_class:
        return None
    faces = [face for face in product(range(len(system.tiles)), SIDES) if matching.classes[face]]
    kinds = {face: (face[1] % 2, int(matching.classes[face])) for face in faces}
    wanted = {kind for (tile, _), kind in kinds.items() if system.tiles[tile].name in blamed}
    taken, renamed = {glue.colour for tile in system.tiles for glue in tile.glues}, dict[Face, Glue]()
    bonds = list(system.bonds)
    for kind in sorted(wanted):
        graph = nx.empty_graph([face for face in faces if kinds[face] == kind])
        graph.add_edges_from(bond for bond in used.bonds if bond[0] in graph)
        spare = [face for face in graph if face[0] not in used.inputs]
        graph.add_edges_from((a, b) for a in spare for b in list(graph) if b[1] == opposite(a[1]))
        groups = sorted(sorted(group) for group in nx.connected_components(graph) if len(group) > 1)
        for group in groups[1:]:
            olds = sorted({system.tiles[tile].glues[side] for tile, side in group})
            ending = next(f"_{n}" for n in count(2) if not any(f"{old.colour}_{n}" in taken for old in olds))
            news = {old: Glue(old.colour + ending, old.strength) for old in olds}
            taken |= {new.colour for new in news.values()}
            renamed |= {(tile, side): news[system.tiles[tile].glues[side]] for tile, side in group}
            bonds += [(news.get(a, a), news.get(b, b), s) for a, b, s in system.bonds if a in news or b in news]
    return _with(replace(system, bonds=tuple(bonds)), renamed) if renamed else None


def _with(system: TileSystem, glues: Mapping[Face, Glue]) -> TileSystem:
    tiles = []
    for index, tile in enumerate(system.tiles):
        north, east, south, west = (glues.get((index, side), tile.glues[side]) for side in SIDES)
        tiles.append(replace(tile, north=north, east=east, south=south, west=west))
    kept = {glue for tile in tiles for glue in tile.glues}
    return replace(system, tiles=tuple(tiles), bonds=tuple(bond for bond in system.bonds if kept >= {*bond[:2]}))


def changes(before: TileSystem, after: TileSystem) -> list[Change]:
    """What these mends did."""
    return [
        Change(old.name, side, was.colour, None if now == NULL else now.colour)
        for old, new in zip(before.tiles, after.tiles, strict=True)
        for side, was, now in zip(SIDE_NAMES, old.glues, new.glues, strict=True)
        if was != now
    ]
