"""Patches of tiles in the terminal. Every mark is a character as well as a colour."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.text import Text

from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import EAST, NORTH, SIDE_NAMES, Site, Tile, opposite
from proofs.verdict import Example
from verify.draw.cropping import cropped
from verify.draw.text import clipped, glue_text, plain_text

__all__ = ["example", "patch", "plain_text"]

_RADIUS = 3
_MOST_LISTED = 8
_LONGEST_LABEL = 12
_MISMATCH, _SITE, _FAINT = "bold red", "bold reverse", "dim"
# Indexed by the lines that meet: 1 north, 2 east, 4 south, 8 west.
_LINES, _ASCII_LINES = " ╵╶└╷│┌├╴┘─┴┐┤┬┼", " +++||++++-+++++"
_VERTICAL, _HORIZONTAL = 5, 10

# West glue, label and east glue on one line; on a line each; or the label and the name with no glues.
_Layout = Literal["wide", "stacked", "bare"]


def patch(assembly: Assembly, site: Site | None = None, caption: str = "") -> RenderableType:
    """Tiles as boxes, north up, with as much detail as the width allows. `site` is marked `*like this*`."""
    return _Patch(assembly, site, caption)


def example(example: Example) -> RenderableType:
    """A counterexample or witness: its summary, then each of its patches."""
    pairs = zip(example.patches, example.captions, strict=True)
    patches = (patch(part, example.site, caption) for part, caption in pairs)
    return Group(Text(plain_text(example.summary)), *patches)


@dataclass(frozen=True)
class _Patch:
    assembly: Assembly
    site: Site | None
    caption: str

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        for radius in range(_RADIUS, 0, -1):
            part, note = cropped(self.assembly, self.site, radius)
            grid = _Grid(part, self.site, options.max_width, options.ascii_only)
            if grid.fits:
                break
        if self.caption:
            yield Text(plain_text(self.caption), "bold")
        yield Text("\n", no_wrap=True, overflow="crop").join(grid.lines())
        yield from _legend(part, self.site)
        if note:
            yield Text(note, _FAINT)


def _legend(assembly: Assembly, site: Site | None) -> Iterator[Text]:
    if site is not None:
        tile = assembly.tile_at(*site)
        holds = f"tile {clipped(tile.name, 60, '~')}" if tile else "empty"
        yield Text.assemble(("*", _SITE), f" site {site}: {holds}")
    mismatches = assembly.mismatches()
    for first, second in mismatches[:_MOST_LISTED]:
        yield Text.assemble(("X", _MISMATCH), " ", _mismatch_text(assembly, first, second))
    if len(mismatches) > _MOST_LISTED:
        yield Text.assemble(("X", _MISMATCH), f" and {len(mismatches) - _MOST_LISTED} more")


def _mismatch_text(assembly: Assembly, first: Site, second: Site) -> str:
    side, tiles = EAST if first[1] == second[1] else NORTH, assembly.system.tiles
    glues = (
        tiles[assembly.index_at(*first)].glues[side],
        tiles[assembly.index_at(*second)].glues[opposite(side)],
    )
    alike = len(set(map(assembly.system.strengths.of, glues))) == 1
    one, other = (clipped(g.colour if alike and g.colour else glue_text(g, assembly.system), 200, "~") for g in glues)
    return f"{SIDE_NAMES[side]} of {first}: {one} against {other}"


class _Grid:
    """The boxes of one patch. Neighbours share the line between them, so a mismatch is marked once."""

    def __init__(self, assembly: Assembly, site: Site | None, columns: int, ascii_only: bool) -> None:
        box = assembly.box
        self.assembly, self.site = assembly, site
        self.xs, self.ys = range(box.x, box.x + box.width), range(box.y, box.y + box.height)
        self.mismatches = set(assembly.mismatches())
        self.strokes, self.ellipsis = (_ASCII_LINES, "~") if ascii_only else (_LINES, "…")
        self.margin = max(len(f"y={y} ") for y in self.ys)
        tiles = [assembly.system.tiles[i] for i in set(assembly.grid.ravel().tolist()) - {EMPTY}]
        self.label_width = min(_LONGEST_LABEL, _widest([tile.label for tile in tiles]))
        least = max(self.label_width + 2, *(len(f"x={x}") for x in self.xs))
        across = _widest([glue.colour for tile in tiles for glue in (tile.east, tile.west)])
        longest = _widest([glue.colour for tile in tiles for glue in tile.glues])
        room = (columns - self.margin - 1) // box.width - 1
        widths: dict[_Layout, int] = {
            "wide": max(least, longest, 2 * across + self.label_width + 4),
            "stacked": max(least, longest + 2),
            "bare": max(least, min(room, 2 + min(_LONGEST_LABEL, _widest([tile.name for tile in tiles])))),
        }
        self.layout: _Layout = next((layout for layout, width in widths.items() if width <= room), "bare")
        self.width = widths[self.layout]
        self.fits = self.width <= room

    def lines(self) -> Iterator[Text]:
        for y in reversed(self.ys):
            yield self._rule(y)
            cells = [self._cell(x, y) for x in self.xs]
            for n, parts in enumerate(zip(*cells, strict=True)):
                line = Text.assemble(((f"y={y} " if n == (len(cells[0]) - 1) // 2 else "").rjust(self.margin), _FAINT))
                for x, part in zip(self.xs, parts, strict=True):
                    line.append(self._edge((x - 1, y), (x, y), _VERTICAL, 1)).append(part)
                yield line + self._edge((self.xs[-1], y), (self.xs.stop, y), _VERTICAL, 1)
        yield self._rule(self.ys.start - 1)
        yield Text(" " * self.margin + "".join(" " + f"x={x}".center(self.width) for x in self.xs), _FAINT)

    def _rule(self, y: int) -> Text:
        """The line along the north of row y."""
        line = Text(" " * self.margin)
        for x in self.xs:
            line.append(self._corner(x, y)).append(self._edge((x, y), (x, y + 1), _HORIZONTAL, self.width))
        return line + self._corner(self.xs.stop, y)

    def _lined(self, first: Site, second: Site) -> bool:
        """Whether a line parts a site from the one east or north of it. The joint of a double tile has none."""
        side, joints = EAST if first[1] == second[1] else NORTH, self.assembly.system.joints
        tiles = {side: self.assembly.index_at(*first), opposite(side): self.assembly.index_at(*second)}
        joined = any(tile in joints and joints[tile][0] == facing for facing, tile in tiles.items())
        return set(tiles.values()) != {EMPTY} and not joined

    def _corner(self, x: int, y: int) -> Text:
        """The north-west corner of a site."""
        nw, ne, se, sw = (x - 1, y + 1), (x, y + 1), (x, y), (x - 1, y)
        edges = ((nw, ne), (se, ne), (sw, se), (sw, nw))
        return Text(self.strokes[sum(self._lined(*edge) << bit for bit, edge in enumerate(edges))], _FAINT)

    def _edge(self, first: Site, second: Site, stroke: int, length: int) -> Text:
        if (first, second) in self.mismatches:
            return Text("X" * length, _MISMATCH)
        return Text(self.strokes[stroke if self._lined(first, second) else 0] * length, _FAINT)

    def _cell(self, x: int, y: int) -> list[Text]:
        index, tile = self.assembly.index_at(x, y), self.assembly.tile_at(x, y) or Tile("", "")
        label = Text(clipped(tile.label, self.label_width, self.ellipsis), "bold")
        if (x, y) == self.site:
            label = Text(f"*{label.plain or ' '}*", _SITE)
        if self.layout == "bare":
            return [
                self._spread(label),
                self._spread(Text(clipped(tile.name, self.width, self.ellipsis), _FAINT)),
            ]
        north, east, south, west = (
            Text(plain_text(glue.colour), _MISMATCH if edge in self.mismatches else "")
            for glue, edge in zip(
                tile.glues if index == EMPTY else self.assembly.system.outer_glues[index],
                (((x, y), (x, y + 1)), ((x, y), (x + 1, y)), ((x, y - 1), (x, y)), ((x - 1, y), (x, y))),
                strict=True,
            )
        )
        if self.layout == "wide":
            middle = [self._spread(label, west, east)]
        else:
            middle = [self._spread(left=west), self._spread(label), self._spread(right=east)]
        return [self._spread(north), *middle, self._spread(south)]

    def _spread(self, centre: Text | None = None, left: Text | None = None, right: Text | None = None) -> Text:
        centre, left, right = centre or Text(), left or Text(), right or Text()
        spare = self.width - centre.cell_len - left.cell_len - right.cell_len
        before = max(0, min(spare, (self.width - centre.cell_len) // 2 - left.cell_len))
        return Text.assemble(left, " " * before, centre, " " * (spare - before), right)


def _widest(texts: list[str]) -> int:
    return max([1, *(cell_len(plain_text(text)) for text in texts)])
