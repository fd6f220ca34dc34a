"""The colour of each tile type, the same in pictures and in exports."""

import colorsys
from collections.abc import Iterable

from model.tiles.system import TileSystem

_BINARY = {"0": "#f4f4f0", "1": "#5b6b82"}
# Okabe and Ito's hues, which stay apart under the common kinds of colour blindness.
_SAFE = ("#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7")
_GOLDEN_TURN = 0.381966


def tile_colours(system: TileSystem) -> list[str]:
    """`#rrggbb` for each type: its own colour if it has one, else that of its label.

    >>> from model.tiles.system import Tile
    >>> tile_colours(TileSystem("two", (Tile("a", "1"), Tile("b", "1", colour="#ff0000"))))
    ['#5b6b82', '#ff0000']
    """
    by_label = label_colours(tile.label for tile in system.tiles)
    return [tile.colour or by_label[tile.label] for tile in system.tiles]


def label_colours(labels: Iterable[str]) -> dict[str, str]:
    """A colour for each label. It does not depend on their order, so all schemes of a rule agree."""
    others = sorted(set(labels) - set(_BINARY), key=lambda label: (len(label), label))
    return _BINARY | {label: _nth_colour(n) for n, label in enumerate(others)}


def _nth_colour(n: int) -> str:
    if n < len(_SAFE):
        return _SAFE[n]
    # No long list is safe for every eye, so lightness varies as well as hue.
    channels = colorsys.hls_to_rgb(n * _GOLDEN_TURN % 1, (0.38, 0.56, 0.74)[n % 3], 0.55)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
