"""Tile tables from a rule: one type for each window, with the glues of a construction."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from model.errors import UnsuitableError
from model.patterns.rules import Rule
from model.schemes.constructions import Construction, strengths
from model.schemes.tuples import CONCRETE, Algebra
from model.schemes.windows import windows
from model.tiles.system import Glue, Sides, Tile, TileSystem

# Glue colours, label, tile colour, whether on the x axis, whether on the y axis, and whether interior.
Draft = tuple[Sides, str, str | None, bool, bool, bool]


def tile_system(rule: Rule, construction: Construction, scheme: str, which: str = "closed") -> TileSystem:
    """Apply a construction to the chosen windows."""
    drafts = (
        (
            Sides(*map(spelled, construction(CONCRETE, window.below, window.row, value))),
            rule.symbols[value],
            rule.colours[value] if rule.colours else None,
            window.on_x_axis,
            window.on_y_axis,
            window.below[0][0] is not None,
        )
        for window, value in windows(rule, which)
    )
    return generated(rule.name, scheme, drafts)


def generated(name: str, scheme: str, drafts: Iterable[Draft]) -> TileSystem:
    """A system with the paper's strengths. The first draft is the seed, and equal drafts share one type."""
    tiles: dict[tuple[Any, ...], Tile] = {}
    for colours, label, colour, on_x, on_y, inside in drafts:
        north, east, south, west = map(Glue, colours, strengths(CONCRETE, on_x, on_y))
        key = (label, north, east, south, west)
        known = tiles.get(key)
        if known is None or inside:
            tiles[key] = Tile(
                known.name if known else f"t{len(tiles)}" if tiles else "seed",
                label, north, east, south, west,
                concentration=0.0 if on_x and on_y else 1.0,
                colour=colour,
                role="boundary" if on_x or on_y else "interior" if inside else "margin",
            )  # fmt: skip
    return TileSystem(name, tuple(tiles.values()), scheme=scheme)


@lru_cache(maxsize=2**16)
def spelled(colour: Any) -> str:
    """A colour as the paper's figures print it: no brackets round a 1-tuple, and _ for ⊥."""
    if not isinstance(colour, tuple):
        return "_" if colour is None else str(colour)
    return spelled(colour[0]) if len(colour) == 1 else f"({','.join(map(spelled, colour))})"


def _labels_only(tuples: Algebra, below: Any, row: Any, label: Any) -> Sides:
    return Sides(north=label, east=label, south=below[-1][-1], west=row[-1])


def minimal(rule: Rule, which: str = "closed") -> TileSystem:
    """The smaller set for a 2x2 rule that ignores its diagonal cell: every glue is one label."""
    if (rule.width, rule.height) != (2, 2):
        cause = f"the minimal scheme needs a 2x2 window, not {rule.width}x{rule.height}"
        raise UnsuitableError(cause, "use plain")
    system = tile_system(rule, _labels_only, "minimal", which)
    if len({(tile.south, tile.west) for tile in system.tiles}) < len(system.tiles):
        raise UnsuitableError("the minimal scheme needs a rule that ignores P(x-1,y-1)", "use plain")
    return system
