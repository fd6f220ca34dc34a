"""A rectilinear tile set as a rule, so that the constructions apply to it."""

from model.growth.rectilinear import Rectilinear
from model.patterns.rules import Cell, Rule, Window
from model.tiles.system import EAST, NORTH


def as_rule(base: Rectilinear) -> Rule:
    """The paper's closing remark: the assembly as a 2x2 recursive pattern whose values are the types."""
    glues, tiles = base.binding.glues, base.system.tiles

    def value(window: Window) -> Cell:
        west, south = window.at(-1, 0), window.at(0, -1)
        types = base.binders(
            None if west is None else glues[west][EAST], None if south is None else glues[south][NORTH]
        )
        return types[0] if types else None

    labels, colours = tuple(tile.label for tile in tiles), tuple(tile.colour for tile in tiles)
    text = "the tile set's own growth"
    return Rule(base.system.name, labels, 2, 2, value, ((-1, 0), (0, -1)), text, colours, base.stalls)
