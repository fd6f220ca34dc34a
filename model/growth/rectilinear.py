"""Tile sets that fill a quadrant from one seed tile, each site from its two neighbours nearer the seed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from model.errors import UnsuitableError, excerpt
from model.growth.closure import closure
from model.tiles.binding import Binding, binding_of
from model.tiles.system import EAST, NORTH, SIDE_NAMES, SOUTH, WEST, Sides, TileSystem

DIRECTIONS = {
    "north-east": (False, False),
    "north-west": (True, False),
    "south-east": (False, True),
    "south-west": (True, True),
}

# The glues that a site is offered from the west and the south (None beyond an axis), and the type there.
Placement = tuple[int | None, int | None, int]


class NotRectilinearError(UnsuitableError):
    """Some type that may be placed would let growth leave the row-by-row order."""


class Rectilinear:
    """A tile system, mirrored to grow north-east, with every placement that error-free growth may make.

    No type in `placements` can hold a tile by one glue, except the next one along an axis, and off the axes
    a type needs both inputs. So every producible assembly is a staircase at the seed, and a site is filled
    from its west and south neighbours alone. Rival types are all followed.
    """

    def __init__(self, original: TileSystem, direction: str, binding: Binding) -> None:
        self.original, self.direction = original, direction
        self.system = original.mirrored(*DIRECTIONS[direction])
        self.binding = binding if self.system is original else binding.mirrored(*DIRECTIONS[direction])
        self.seed = self.system.seed[0][2]
        self._binders: dict[tuple[int | None, int | None], list[int]] = {(None, None): [self.seed]}
        self.placements = self._reachable()

    def binders(self, west: int | None, south: int | None) -> list[int]:
        """The types that bind to these glues."""
        if (west, south) not in self._binders:
            self._binders[west, south] = self.binding.binders((0, 0, south or 0, west or 0))
        return self._binders[west, south]

    @property
    def corner(self) -> tuple[int, int]:
        """The input sides in the original system: north or south, then east or west."""
        flip_x, flip_y = DIRECTIONS[self.direction]
        return NORTH if flip_y else SOUTH, EAST if flip_x else WEST

    @cached_property
    def deterministic(self) -> bool:
        """Whether no site that may arise has a choice of types."""
        return len({placement[:2] for placement in self.placements}) == len(self.placements)

    def require_one_partner_each(self, purpose: str) -> None:
        """Refuse a set in which the glues' numbers do not say what binds."""
        if not self.binding.by_number:
            cause = f"{purpose} needs each glue to have one partner, but extra bonds give some of them several"
            raise UnsuitableError(cause, "remove those bonds, or use compact")

    def _reachable(self) -> list[Placement]:
        placements = []
        for placement in closure(TileRecurrence(self)):
            self._require_orderly(placement)
            placements.append(placement)
        if any(len(types) > 1 for types in self._binders.values()):
            return self._reachable_with_rivals()
        return placements

    def _reachable_with_rivals(self) -> list[Placement]:
        """A coarser closure, over glues and not blocks, that follows every rival."""
        placements: list[Placement] = [(None, None, self.seed)]
        easts: set[int] = set()
        norths: set[int] = set()
        tried: set[tuple[int | None, int | None]] = set()
        for west, south, tile in placements:
            self._require_orderly((west, south, tile))
            north, east = self.binding.glues[tile][:2]
            offers: list[tuple[int | None, int | None]] = []
            if south is None:
                offers.append((east, None))
            elif east not in easts:
                easts.add(east)
                offers += [(east, other) for other in norths]
            if west is None:
                offers.append((None, north))
            elif north not in norths:
                norths.add(north)
                offers += [(other, north) for other in easts]
            if len(easts) * len(norths) > 20 * len(self.system.tiles) + 10_000:
                raise NotRectilinearError("rival types leave too many pairs of glues to follow")
            for offer in offers:
                if offer not in tried:
                    tried.add(offer)
                    placements += [(*offer, rival) for rival in self.binders(*offer)]
        return placements

    def _require_orderly(self, placement: Placement) -> None:
        west, south, tile = placement
        for side in sorted([WEST if west is None else NORTH, SOUTH if south is None else EAST]):
            if self.binding.holds_alone(side, self.binding.glues[tile][side]):
                side ^= 2 * DIRECTIONS[self.direction][side % 2 == 0]
                name = excerpt(self.system.tiles[tile].name)
                raise NotRectilinearError(f"a tile can attach by one glue to the {SIDE_NAMES[side]} of {name}")

    @property
    def stalls(self) -> bool:
        """Whether some site that may arise fits no type."""
        return not all(self._binders.values())


@dataclass(frozen=True)
class TileRecurrence:
    """The recurrence in which each site takes the first type that binds."""

    owner: Rectilinear

    def step(self, west: Any, south: Any) -> Placement | None:
        west, south = west and west[0], south and south[0]
        types = self.owner.binders(west, south)
        return (west, south, types[0]) if types else None

    def edges(self, state: Placement) -> Sides:
        # An edge also says whether it lies along an axis, since a glue may occur both there and inside.
        west, south, tile = state
        north, east = self.owner.binding.glues[tile][:2]
        on_x, on_y = south is None, west is None
        return Sides((north, on_y), (east, on_x), (south, on_y), (west, on_x))


def rectilinear(system: TileSystem, binding: Binding | None = None) -> Rectilinear:
    """Show that a system is rectilinear in one of the four directions, or raise NotRectilinearError."""
    if system.options.tube_rows:
        raise NotRectilinearError("it grows on a tube")
    if len(system.seed) > 1:
        raise NotRectilinearError("the seed has several tiles")
    binding = binding or binding_of(system)
    if system.doubles and (halves := binding.placeable([system.seed[0][2]]) & system.joints.keys()):
        raise NotRectilinearError(f"{excerpt(system.tiles[min(halves)].name)} is half of a double tile")
    glues = binding.glues[system.seed[0][2]]
    arms = [side for side, glue in enumerate(glues) if binding.holds_alone(side, glue)]
    if len(arms) != 2 or (arms[0] + arms[1]) % 2 == 0:
        where = " and ".join(SIDE_NAMES[side] for side in arms)
        raise NotRectilinearError(f"the seed does not start two axes: it grows {where or 'nowhere'}")
    direction = "-".join(SIDE_NAMES[side] for side in sorted(arms, key=lambda side: side % 2))
    return Rectilinear(system, direction, binding)
