"""What a designer wants to know of a tile set besides the verdicts: unused parts, and where growth stops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from model.growth.analysis import analyse
from model.growth.inputs import side_names
from model.growth.kinds import Periodic
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY
from model.tiles.binding import Binding
from model.tiles.system import SIDE_NAMES, SIDES, STEPS, Site, TileSystem, opposite
from proofs.growth.pieces import Pieces
from proofs.verdict import HOLDS, Status, counted


@dataclass(frozen=True)
class Inventory:
    """Findings that are neither right nor wrong.

    >>> import verify
    >>> len(verify.audit("triangle", scheme="plain", tiles="all").tilesets[0].inventory.never_placed)
    6
    """

    rectilinear: bool
    direction: str | None  # of growth, if it heads into one quadrant
    never_placed: tuple[str, ...]  # types that error-free growth can never place
    not_seen: tuple[str, ...]  # further types that this growth did not place
    unpartnered_glues: tuple[str, ...]  # glues that no opposite side can bind
    stalls: tuple[Site, ...]  # empty sites whose glues are strong enough, but fit no type
    final_tiles: int | None  # the size at which growth ends, if it does
    canvas: int
    trace_types: tuple[str, ...] = ()  # types at a trace concentration, without which the set is judged

    def sentences(self) -> list[str]:
        """The findings in words."""
        ending = self.final_tiles and f"Growth ends at {counted(self.final_tiles, 'tile')}."
        heads = self.direction and not self.rectilinear and f"Growth heads {self.direction}."
        lists = {
            "Never placed without an error": self.never_placed,
            f"Not seen on a canvas of {self.canvas}": self.not_seen,
            "Glues with no partner": self.unpartnered_glues,
            "Growth stalls, for want of a tile, at": tuple(map(str, self.stalls)),
        }
        listed = [f"{title}: {_some(items)}." for title, items in lists.items() if items]
        return [sentence for sentence in (ending, heads) if sentence] + listed

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        data = {key: list(value) if isinstance(value, tuple) else value for key, value in vars(self).items()}
        return data | {"stalls": list(map(list, self.stalls))}


def _some(items: Sequence[str], most: int = 8) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def inventory(growth: Growth, size: int, unique: Status) -> Inventory:
    """`growth` covers a canvas of `size`. Its gaps mean something only if `unique` says that it is the only one."""
    assembly = growth.assembly
    system, analysis = assembly.system, analyse(assembly.system)
    if system.not_audited:
        return Inventory(False, None, (), (), (), (), None, size)
    binding, shape, alone = analysis.binding, analysis.rectilinear, unique in HOLDS
    placed = set(np.unique(assembly.grid).tolist())
    if growth.terminal and alone:
        possible = placed
    elif shape:
        possible = {tile for _, _, tile in shape.placements}
    elif unique == Status.PROVED and isinstance(analysis.kind, Periodic):
        possible = set(np.unique(analysis.kind.repeat.growth.assembly.grid).tolist())
    else:
        possible = binding.placeable(tile for _, _, tile in system.seed)
    names = {i: system.tiles[i].name for i in system.judged}
    return Inventory(
        shape is not None,
        analysis.heading and side_names(analysis.heading, "-"),
        tuple(name for i, name in names.items() if i not in possible),
        tuple(name for i, name in names.items() if alone and i in possible and i not in placed),
        _unpartnered(system, binding),
        _stalls(growth, binding),
        assembly.tile_count if growth.terminal and alone else None,
        size,
        tuple(system.tiles[i].name for i in system.traces),
    )


def _unpartnered(system: TileSystem, binding: Binding) -> tuple[str, ...]:
    present = [{binding.glues[tile][side] for tile in system.judged} for side in SIDES]
    lonely = (
        f"{system.tiles[tile].glues[side].colour} ({SIDE_NAMES[side]})"
        for tile in system.judged
        for side, glue in enumerate(binding.glues[tile])
        if glue and present[opposite(side)].isdisjoint(binding.partners[glue])
    )
    return tuple(dict.fromkeys(lonely))


def _stalls(growth: Growth, binding: Binding) -> tuple[Site, ...]:
    assembly, (height, width) = growth.assembly, growth.assembly.grid.shape
    strongest = np.array(list(map(binding.strength, range(len(binding.partners)))))
    offers = strongest[np.array([*binding.glues, (0, 0, 0, 0)])]
    grid = assembly.surface.padded(assembly.grid, 1, EMPTY)
    near = (grid[1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width] for dx, dy in STEPS)
    offered = sum(offers[tiles, opposite(side)] for side, tiles in enumerate(near))
    empty = (assembly.grid == EMPTY) & assembly.surface.mask()
    sites = np.argwhere(empty & (offered >= binding.threshold))[:, ::-1] + assembly.origin
    nearest = np.argsort(np.abs(sites - assembly.system.seed[0][:2]).sum(axis=1), kind="stable")
    pieces = Pieces(growth)

    def cut_off(site: Site) -> bool:
        """Whether a double tile fits there but for the edge of the canvas."""
        for half in binding.halves(pieces.facing(site, pieces.tile)):
            side, partner = binding.joints[half]
            other = pieces.beside(site)[side]
            if not assembly.surface.holds(*other) and pieces.binds({site: half, other: partner}, pieces.tile):
                return True
        return False

    return tuple((x, y) for x, y in sites[nearest].tolist() if not (binding.joints and cut_off((x, y))))
