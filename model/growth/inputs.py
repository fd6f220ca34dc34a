"""The sides that each type takes as inputs, and the regions of an assembly that grow one way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from model.errors import excerpt
from model.growth.room import reach
from model.growth.sequence import seed_box
from model.growth.survey import Attachment, Survey
from model.tiles.binding import Binding
from model.tiles.system import EAST, NORTH, SIDE_NAMES, SIDES, SOUTH, WEST, TileSystem, opposite

Corner = tuple[int, int]  # north or south, then east or west
CORNERS: tuple[Corner, ...] = ((SOUTH, WEST), (SOUTH, EAST), (NORTH, WEST), (NORTH, EAST))
SHEET = 3  # the side of the smallest patch


def side_names(sides: Iterable[int], joint: str = " and ") -> str:
    """Sides in words, north and south first.

    >>> side_names({WEST, SOUTH}), side_names((NORTH, EAST), "-")
    ('south and west', 'north-east')
    """
    return joint.join(SIDE_NAMES[side] for side in sorted(sides, key=lambda side: (side % 2, side)))


class Region(NamedTuple):
    """The interior types that grow from one corner: a pair of adjacent input sides."""

    corner: Corner
    types: tuple[int, ...]

    @property
    def heading(self) -> Corner:
        """The two sides towards which it grows."""
        return opposite(self.corner[0]), opposite(self.corner[1])


@dataclass(frozen=True)
class Inputs:
    """How the tiles of a system attach."""

    regions: tuple[Region, ...]
    sides: tuple[frozenset[int], ...]  # for each type, its input sides; all four where nothing is known
    observed: int | None = None  # at how many sites; None where it is proved for all growth
    irregular: str = ""  # an interior type that attached from no corner, in words
    strips: bool = False  # whether strips narrower than SHEET grow in ways that no region does


def from_one_corner(system: TileSystem, corner: Corner, observed: int | None = None) -> Inputs:
    """The inputs of a system in which everything grows one way."""
    return Inputs((Region(corner, system.interior),), (frozenset(corner),) * len(system.tiles), observed)


def observed_inputs(system: TileSystem, binding: Binding, survey: Survey) -> Inputs:
    """The inputs that tiles used in a survey. Interior types decide the regions, if any of them attached."""
    sites = int(survey.filled.sum())
    if system.scale > 1 and not system.options.tube_rows and (corner := _block_corner(system, survey)):
        return from_one_corner(system, corner, sites)
    used: dict[int, set[int]] = defaultdict(set)
    for attachment in survey.attachments:
        used[attachment.tile] |= _sides(attachment)
    inner = [each for each in survey.attachments if system.roles[each.tile] == "interior"]
    seen, strays = _corners(inner or survey.attachments, binding.threshold)
    if not seen:  # no tile needed a corner, but all of them together may keep to one
        seen = {corner: set() for corner in CORNERS if set(corner) == set[int]().union(*used.values())}

    # Beside a sheet, the strips that build its boundary are no regions.
    sheets = {corner: types for corner, types in seen.items() if _covers_a_sheet(survey, corner)}
    strips = bool(sheets) and len(sheets) < len(seen)
    seen = sheets or seen

    if len(seen) == 1:
        regions = [Region(min(seen), system.interior)]
        used = {tile: used[tile].union(*seen) for tile in range(len(system.tiles))}
    else:
        regions = [Region(c, _able_to_join(system, binding, c, seen[c])) for c in CORNERS if c in seen]
        for region in regions:
            for tile in region.types:
                used[tile].update(region.corner)
    irregular = ""
    if inner and strays:
        stray = min(strays)
        irregular = f"{excerpt(system.tiles[stray.tile].name)} takes its inputs from the {side_names(_sides(stray))}"
    sides = tuple(frozenset(used[tile] or SIDES) for tile in range(len(system.tiles)))
    return Inputs(tuple(regions), sides, sites, irregular, strips)


def _sides(attachment: Attachment) -> set[int]:
    return {side for side in SIDES if attachment.bonds[side]}


def _corners(attachments: Iterable[Attachment], threshold: int) -> tuple[dict[Corner, set[int]], list[Attachment]]:
    """The types that attached from each corner, and the attachments that no such corner explains."""
    seen: dict[Corner, set[int]] = defaultdict(set)
    others = []
    for each in attachments:
        if corner := next((corner for corner in CORNERS if set(corner) == _sides(each)), None):
            seen[corner].add(each.tile)
        else:
            others.append(each)
    # Where two fronts meet, a tile has more neighbours than it needs.
    strays = [each for each in others if all(each.bonds[a] + each.bonds[b] < threshold for a, b in seen)]
    return dict(seen), strays


def _covers_a_sheet(survey: Survey, corner: Corner) -> bool:
    """Whether all the tiles of some square of side SHEET attached from this corner."""
    alike = survey.inputs == sum(1 << side for side in corner)
    for _ in range(SHEET - 1):
        alike = alike[1:, 1:] & alike[1:, :-1] & alike[:-1, 1:] & alike[:-1, :-1]
    return bool(alike.any())


def _able_to_join(system: TileSystem, binding: Binding, corner: Corner, seen: set[int]) -> tuple[int, ...]:
    """The interior types seen in a region, and those whose two input glues its types offer, as after an error."""
    offered: list[set[int]] = [set(), set()]

    def fits(tile: int) -> bool:
        halves = (tile, system.joints[tile][1]) if tile in system.joints else (tile,)
        return all(
            binding.glues[half][side] in glues or side == system.joints.get(half, (None,))[0]
            for half in halves
            for glues, side in zip(offered, corner, strict=True)
        )

    members, fresh = set[int](), seen
    while fresh:
        fresh = fresh | {system.joints[tile][1] for tile in fresh if tile in system.joints}
        members |= fresh
        for glues, side in zip(offered, corner, strict=True):
            glues.update(*(binding.partners[binding.glues[tile][opposite(side)]] for tile in fresh))
        fresh = {tile for tile in system.interior if tile not in members and fits(tile)}
    return tuple(tile for tile in system.interior if tile in members)


def _block_corner(system: TileSystem, survey: Survey) -> Corner | None:
    """The corner from which a scaled set's blocks take all their inputs, whatever path growth takes inside them."""
    extent = reach(seed_box(system), survey.box)
    corners = [corner for corner in CORNERS if not any(extent[side] for side in corner)]
    if len(system.seed) > 1 or len(corners) != 1:
        return None
    (vertical, horizontal), k = corners[0], system.scale
    masks = survey.inputs[:: -1 if vertical == NORTH else 1, :: -1 if horizontal == EAST else 1]
    backwards = (masks[k - 1 :: k] >> opposite(vertical) & 1, masks[:, k - 1 :: k] >> opposite(horizontal) & 1)
    return None if any(map(np.any, backwards)) else corners[0]
