"""The colours that every picture shares."""

import re

from model.tiles.palette import tile_colours
from model.tiles.system import TileSystem

MISMATCH = "#e00018"
SITE = "#0a5fd6"
EMPTY_SITE = "#dcebf7"
INK = "#14181f"
PAPER = "#ffffff"
FADE = 0.5  # how far tiles pale under error marks, so that a mark shows on a red tile too
_UNREADABLE = "#c8c8c8"


def fills(system: TileSystem) -> list[str]:
    """Each type's `#rrggbb`. Other text, which a Python caller can give, must not reach a page."""
    return [c if re.fullmatch("#[0-9a-fA-F]{6}", c) else _UNREADABLE for c in tile_colours(system)]


def channels(colour: str) -> tuple[int, ...]:
    """Red, green and blue, from 0 to 255."""
    return tuple(bytes.fromhex(colour[1:]))


def ink_on(colour: str) -> str:
    """Whichever of dark and white text is easier to read on a colour.

    >>> ink_on("#000080"), ink_on("#f0e442")
    ('#ffffff', '#14181f')
    """
    red, green, blue = ((channel / 255) ** 2.2 for channel in channels(colour))
    return INK if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.2 else PAPER
