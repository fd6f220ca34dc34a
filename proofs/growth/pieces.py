"""A grown assembly as the pieces that attached, single and double tiles alike, with their bonds and their rivals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from model.growth.analysis import analyse
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY
from model.tiles.binding import Facing
from model.tiles.system import STEPS, Site, opposite

Piece = tuple[Site, ...]  # the sites of a placed tile, in the order of their types; none at an empty site
Rival = dict[Site, int]  # a tile that is not the one placed there: the type at each of its sites
Look = Callable[[Site], int]  # the type at a site


class Contact(NamedTuple):
    """A bond that one side of a piece makes with another piece."""

    slot: tuple[int, int]  # the type and its side
    other: Piece
    units: int
    is_input: bool


class Pieces:
    """All sites are the copies that the canvas keeps."""

    def __init__(self, growth: Growth) -> None:
        self.growth, self.assembly, self.system = growth, growth.assembly, growth.assembly.system
        self.binding, self._fold = analyse(self.system).binding, growth.assembly.surface.fold
        self.tile: Look = cache(lambda site: growth.assembly.index_at(*site))
        self._binders, self._halves = cache(self.binding.binders), cache(self.binding.halves)
        self._joint_sides = sorted({side for side, _ in self.system.joints.values()})
        self._contacts: dict[Piece, list[Contact]] = {(): []}

    def beside(self, site: Site) -> list[Site]:
        """North, east, south and west of a site."""
        return [self._fold(site[0] + dx, site[1] + dy) for dx, dy in STEPS]

    def at(self, site: Site) -> Piece:
        """The piece that covers a site."""
        if (tile := self.tile(site)) not in self.system.joints:
            return () if tile == EMPTY else (site,)
        return tuple(sorted((site, self.beside(site)[self.system.joints[tile][0]]), key=self.tile))

    def turn(self, site: Site) -> float:
        """When the tile at a filled site arrived; 0 for the seed."""
        assert self.assembly.times is not None
        return float(self.assembly.times[self._place(site)])

    def contacts(self, piece: Piece) -> list[Contact]:
        """Its bonds in the finished assembly."""
        if piece not in self._contacts:
            self._contacts[piece] = found = []
            for site in piece:
                tile, inputs = self.tile(site), int(self.growth.inputs[self._place(site)])
                bonds = zip(self.beside(site), self.binding.bonds(tile, self.facing(site, self.tile)), strict=True)
                for side, (near, units) in enumerate(bonds):
                    if units and near not in piece:
                        found.append(Contact((tile, side), self.at(near), units, bool(inputs >> side & 1)))
        return self._contacts[piece]

    def facing(self, site: Site, look: Look) -> Facing:
        """The glues that face a site."""
        glues, tiles = self.binding.glues, map(look, self.beside(site))
        north, east, south, west = (0 if t == EMPTY else glues[t][opposite(side)] for side, t in enumerate(tiles))
        return north, east, south, west

    def binds(self, rival: Rival, look: Look) -> bool:
        """Whether a rival reaches the temperature among these tiles, which must leave its sites empty."""
        bonds = (self.binding.bonds(tile, self.facing(site, look)) for site, tile in rival.items())
        return sum(map(sum, bonds)) >= self.binding.threshold

    def rivals(self, site: Site, followers: Callable[[Piece], Iterable[Piece]]) -> Iterator[Rival]:
        """What else could cover a filled site, once the pieces in its way and their followers are taken out."""

        def without(*sites: Site) -> Look:
            gone = {each for at in sites for piece in (self.at(at), *followers(self.at(at))) for each in piece}
            return lambda near: EMPTY if near in gone else self.tile(near)

        own = self.tile(site)
        yield from ({site: tile} for tile in self._binders(self.facing(site, without(site))) if tile != own)
        for side in self._joint_sides:
            other = self.beside(site)[side]
            if self.tile(other) != EMPTY and not self.turn(other):
                continue
            look, joints = without(site, other), self.system.joints
            here, there = self.facing(site, look), self.facing(other, look)
            for half in sorted({*self._halves(here), *(joints[partner][1] for partner in self._halves(there))}):
                if half != own and joints[half][0] == side and self.binding.pair_binds(half, here, there):
                    yield {site: half, other: joints[half][1]}

    def _place(self, site: Site) -> tuple[int, int]:
        return site[1] - self.assembly.origin[1], site[0] - self.assembly.origin[0]
