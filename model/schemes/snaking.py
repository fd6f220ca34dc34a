"""Snaked blocks for a set that grows in any direction: proofreading blocks, each turned to face its own inputs."""

from dataclasses import replace
from itertools import product

from model.schemes.blocks import snaked
from model.schemes.proofreading import proofread_any
from model.schemes.usage import usage
from model.tiles.system import EAST, NORTH, NULL, SIDES, SOUTH, STEPS, WEST, Glue, RunOptions, TileSystem

_CORNERS = {
    1 << upright | 1 << across: (across == EAST, upright == NORTH)
    for upright, across in product((NORTH, SOUTH), (EAST, WEST))
}


def snake_any(system: TileSystem, k: int, options: RunOptions) -> TileSystem:
    """A block stays plain unless its type always attaches by two weak bonds at one corner."""
    layout, blocks = snaked(k), proofread_any(system, k, options, "snake")
    tiles, corners = list(blocks.tiles), _corners(system)
    for number, (own, i, j) in enumerate(product(system.judged, range(k), range(k))):
        if own not in corners:
            continue
        glues, (flip_x, flip_y) = list(tiles[number].glues), corners[own]
        for side, (dx, dy) in enumerate(STEPS):
            if 0 <= i + dx < k and 0 <= j + dy < k:
                x = min(k - 1 - each if flip_x else each for each in (i, i + dx))
                y = min(k - 1 - each if flip_y else each for each in (j, j + dy))
                strength = layout(x, y)[side % 2]
                glues[side] = Glue(glues[side].colour, strength) if strength else NULL
        tiles[number] = replace(tiles[number], north=glues[0], east=glues[1], south=glues[2], west=glues[3])
    return replace(blocks, tiles=tuple(tiles))


def _corners(system: TileSystem) -> dict[int, tuple[bool, bool]]:
    """Whether each type's inputs are on the east, and on the north. One that is not placed takes its rivals' corner."""
    inputs, strengths = usage(system).inputs, system.strengths
    weak = [
        tile
        for tile in system.judged
        if tile not in system.joints
        and all(strengths.in_bonds(glue) < strengths.threshold / strengths.unit for glue in system.tiles[tile].glues)
    ]
    ways = {tile: inputs[tile] - {0} for tile in weak if tile in inputs}
    for tile in set(weak) - ways.keys():
        own = system.tiles[tile].glues
        ways[tile] = {
            way
            for other in weak
            for way in inputs.get(other, ())
            if any(way >> side & 1 and system.tiles[other].glues[side] == own[side] for side in SIDES)
        }
    return {tile: _CORNERS[min(way)] for tile, way in ways.items() if len(way) == 1 and min(way) in _CORNERS}
