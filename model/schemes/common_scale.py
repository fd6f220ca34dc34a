"""Sets that are measured side by side, on one scale of strength, so that one Gse means the same for all of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from model.patterns.rules import Rule
from model.tiles.system import Glue, TileSystem

_ALIKE = 0.05  # an ordinary bond that is so near to 1 is on a scheme's scale already


def on_one_scale(source: Rule | TileSystem, sets: Mapping[str, TileSystem]) -> dict[str, TileSystem]:
    """A scheme's bonds have the strengths 1 and 2. Beside the file's own set, they are scaled to its temperature."""
    beside_the_source = any(system is source for system in sets.values())
    if isinstance(source, Rule) or not beside_the_source or abs(source.strengths.ordinary - 1) <= _ALIKE:
        return dict(sets)
    return {name: _scaled(system, source) for name, system in sets.items()}


def _scaled(system: TileSystem, source: TileSystem) -> TileSystem:
    factor = source.temperature / system.temperature
    if factor == 1:
        return system

    def scaled(glue: Glue) -> Glue:
        return Glue(glue.colour, factor * glue.strength)

    tiles = tuple(
        replace(
            tile, north=scaled(tile.north), east=scaled(tile.east), south=scaled(tile.south), west=scaled(tile.west)
        )
        for tile in system.tiles
    )
    bonds = tuple((scaled(one), scaled(other), factor * strength) for one, other, strength in system.bonds)
    options = replace(system.options, gse=source.options.gse, gmc=source.options.gmc)
    return replace(system, tiles=tiles, bonds=bonds, temperature=source.temperature, options=options)
