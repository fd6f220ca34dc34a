"""A first look at a pattern: which assembly to show, and its corner in a few lines of text."""

from __future__ import annotations

from collections import Counter

import numpy as np

from model.growth.analysis import analyse
from model.patterns.rules import Rule
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import STEPS, Site, Tile, TileSystem
from verify.draw.colours import fills
from verify.draw.cropping import trimmed

_SIDE = 64
_TELLING = (0.2, 0.95)  # the shares of background between which it alone shows a pattern
_HALVES = " ▄▀█"  # indexed by the lower cell plus twice the upper
_SHADES, _ASCII_SHADES = "█▒░▓", "#+:*"
_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


def pattern_of(source: Rule | TileSystem) -> Assembly:
    """A rule's pattern, with one plain tile for each symbol; or a tile set's error-free growth."""
    if isinstance(source, TileSystem):
        return analyse(source).sample(_SIDE).assembly
    colours = source.colours or (None,) * len(source.symbols)
    cells = TileSystem(source.name, tuple(Tile(s, s, colour=c) for s, c in zip(source.symbols, colours, strict=True)))
    grid = [[EMPTY if cell is None else cell for cell in row] for row in source.evaluate(_SIDE, {})]
    return Assembly(cells, np.array(grid, dtype=np.int32))


def thumbnail(assembly: Assembly, lines: int, columns: int, ascii_only: bool = False) -> tuple[list[str], str]:
    """The part where growth leaves the seed, north up, and a few words on what it shows.

    Where it is enough to tell the background from the rest, a character holds two tiles. Otherwise each colour of
    tile has a shade or a letter.

    >>> import verify
    >>> thumbnail(verify.grow("triangle", 4), 8, 80)
    (['█▄  ', '█▄█▄'], '4x4 tiles, north up; 0 is blank')
    """
    assembly = trimmed(assembly)
    colours = [*fills(assembly.system), ""]  # the last is that of an empty site
    centre = np.subtract(_start(assembly), assembly.origin)

    def part(height: int, width: int) -> list[list[str]]:
        (x, y), (rows, across) = centre, assembly.grid.shape
        south, west = max(0, min(y - height // 2, rows - height)), max(0, min(x - width // 2, across - width))
        return [[colours[i] for i in row] for row in assembly.grid[south:, west:][:height, :width][::-1].tolist()]

    cells = part(2 * lines, min(columns, 32))
    counts = Counter(colour for row in cells for colour in row)
    blank, called = _background(assembly, counts)
    size = f"{len(cells[0])}x{len(cells)} tiles, north up"
    if not ascii_only and "" not in counts and _TELLING[0] <= counts[blank] / counts.total() <= _TELLING[1]:
        inked = [[False] * len(cells[0])] * (len(cells) % 2) + [[colour != blank for colour in row] for row in cells]
        pairs = (zip(upper, lower, strict=True) for upper, lower in zip(inked[::2], inked[1::2], strict=True))
        return ["".join(_HALVES[2 * a + b] for a, b in pair) for pair in pairs], f"{size}; {called} is blank"
    cells, shades = part(lines, min(columns // 2, 27)), _ASCII_SHADES if ascii_only else _SHADES
    counts = Counter(colour for row in cells for colour in row)
    others = [colour for colour, _ in counts.most_common() if colour not in (blank, "")]
    looks = {c: shades[n] * 2 if len(others) <= len(shades) else _LETTERS[n % 52] + " " for n, c in enumerate(others)}
    looks |= {blank: ". ", "": "  "}
    key = f"{len(cells[0])}x{len(cells)} sites, north up" + (f"; {called} is a dot" if blank in counts else "")
    return ["".join(looks[colour] for colour in row) for row in cells], key


def _start(assembly: Assembly) -> Site:
    """The first site of the seed that has a grown neighbour. Most of a large seed may have none."""
    seed = dict.fromkeys((x, y) for x, y, _ in assembly.system.seed)
    for x, y in seed:
        if any((x + dx, y + dy) not in seed and assembly.index_at(x + dx, y + dy) != EMPTY for dx, dy in STEPS):
            return x, y
    return next(iter(seed))


def _background(assembly: Assembly, counts: Counter[str]) -> tuple[str, str]:
    """The colour of the label 0, or else the commonest, and what to call it."""
    zeros = (c for tile, c in zip(assembly.system.tiles, fills(assembly.system), strict=True) if tile.label == "0")
    if zero := next((colour for colour in zeros if colour in counts), None):
        return zero, "0"
    return max(filter(None, counts), key=counts.__getitem__, default=""), "the commonest tile"
