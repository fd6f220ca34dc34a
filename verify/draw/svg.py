"""Tiles as SVG, in the manner of the paper's figures.

The drawings use no ids, classes or style sheets, so any number of them can sit in one page.
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.cells import cell_len

from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import SIDE_NAMES, SIDES, Site, Tile, TileSystem
from proofs.verdict import Example, counted
from verify.draw.colours import INK, MISMATCH, PAPER, SITE, fills, ink_on
from verify.draw.cropping import cropped
from verify.draw.text import clipped, escaped, glue_text, plain_text

KEY = "Dotted, thin and thick sides have strength 0, 1 and 2 or more; σ marks the seed."
MOST_TILES = 400
RADIUS = 8  # of the largest patch that is drawn whole
_CROP_RADIUS = 3
_FONT = "DejaVu Sans Mono,Menlo,Consolas,monospace"
_ADVANCE = 0.61  # the width of a character of any such font, in ems; it lets text be fitted without the font
_GAP, _MARGIN, _LINE, _CORNER = 6, 12, 17, 21
_FAINT = "#667080"


class _Drawing(NamedTuple):
    body: str
    width: float
    height: float


def patch_svg(assembly: Assembly, site: Site | None = None, *, errors: bool = True) -> str:
    """Placed tiles, north up, with mismatched edges ringed in red and `site` framed in blue."""
    return _finished(_patch(assembly, site, errors), f"Tiles of {assembly.system.name}")


def example_svg(example: Example) -> str:
    """A counterexample or witness: its summary over its patches, side by side."""
    figures = []
    for assembly, caption in zip(example.patches, example.captions, strict=True):
        drawing = _patch(assembly, example.site, errors=True)
        figures.append(_stacked([drawing, _paragraph(caption, max(drawing.width, 240))]))
    row = _beside(figures, 3 * _MARGIN)
    return _finished(_stacked([_paragraph(example.summary, max(row.width, 480)), row]), example.summary)


def tileset_svg(system: TileSystem, most: int = MOST_TILES) -> str:
    """The tile types with their names, the seed marked σ. Past `most` they are counted but not drawn."""
    drawings = list(_types(system, most).values())
    across = min(len(drawings), max(6, math.ceil(math.sqrt(len(drawings)))))
    rows = [_beside(drawings[i : i + across], 2 * _GAP) for i in range(0, len(drawings), across)]
    title = f"{system.name} ({system.scheme}): {counted(len(system.tiles), 'tile type')}"
    cut = f", of which the first {most:,} are drawn" if len(system.tiles) > most else ""
    width = max(rows[0].width, 360)
    return _finished(_stacked([_paragraph(title + cut, width), *rows, _paragraph(KEY, width, _FAINT)]), title)


def type_svgs(system: TileSystem, most: int) -> list[str]:
    """The first types, a drawing each, for a page to flow into its own width."""
    drawings = _types(system, most).items()
    return [_finished(drawing, _description(system, index), margin=_GAP) for index, drawing in drawings]


def document(body: str, width: float, height: float, title: str) -> str:
    """A standalone SVG on white."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="{_FONT}" text-anchor="middle">'
        f'<title>{escaped(title)}</title><rect width="{width:g}" height="{height:g}" fill="{PAPER}"/>'
        f"{body}</svg>\n"
    )


def _finished(drawing: _Drawing, title: str, margin: int = _MARGIN) -> str:
    body = _moved(drawing.body, margin, margin)
    return document(body, drawing.width + 2 * margin, drawing.height + 2 * margin, title)


def _types(system: TileSystem, most: int) -> dict[int, _Drawing]:
    """A drawing for each of the first types. The halves of a double tile share one, under the first of them."""
    seeds, colours, side = {index for _, _, index in system.seed}, fills(system), _side(system.tiles[:most])
    doubles, drawings = {half: double for double in system.doubles for half in double[:2]}, {}
    for index in range(len(system.tiles))[:most]:
        halves, vertical = (doubles[index][:2], doubles[index].vertical) if index in doubles else ((index,), False)
        if index == min(halves):
            length = len(halves) * (side + _GAP) - _GAP
            width, height = (side, length) if vertical else (length, side)
            places = ((0, 0), (width - side, height - side))
            squares = (_tile(system, half, colours[half], side, half in seeds) for half in halves)
            body = "".join(_moved(square, *place) for square, place in zip(squares, places, strict=False))
            name = _text(
                " + ".join(system.tiles[half].name for half in halves), width / 2, height + 12, width, 11, _FAINT
            )
            drawings[index] = _Drawing(body + name, width, height + _LINE)
    return drawings


def _patch(whole: Assembly, site: Site | None, errors: bool) -> _Drawing:
    assembly, note = cropped(whole, site, RADIUS if max(whole.grid.shape) <= 2 * RADIUS + 1 else _CROP_RADIUS)
    system, box, colours = assembly.system, assembly.box, fills(assembly.system)
    side = _side(system.tiles[i] for i in set(assembly.grid.ravel().tolist()) - {EMPTY})
    xs, ys = range(box.x, box.x + box.width), range(box.y, box.y + box.height)
    pitch, left, fold = side + _GAP, 10 + 7 * max(len(str(y)) for y in ys), whole.surface.fold
    seed = {(*fold(x, y), index) for x, y, index in system.seed}
    width, height = left + box.width * pitch - _GAP, box.height * pitch - _GAP

    def corner(x: float, y: float) -> tuple[float, float]:
        return left + (x - box.x) * pitch, (ys[-1] - y) * pitch

    parts = [_text(str(x), corner(x, 0)[0] + side / 2, height + 13, side, 11, _FAINT) for x in xs]
    parts += [_text(str(y), left / 2 - 4, corner(0, y)[1] + side / 2, left, 11, _FAINT) for y in ys]
    for x, y in ((x, y) for y in ys for x in xs):
        if (index := assembly.index_at(x, y)) != EMPTY:
            tile = _tile(system, index, colours[index], side, (*fold(x, y), index) in seed)
            parts.append(_moved(tile, *corner(x, y)))
    if site and site[0] in xs and site[1] in ys:
        parts.append(_moved(_frame(side), *corner(*site)))
    for (x1, y1), (x2, y2) in assembly.mismatches() if errors else ():
        parts.append(_moved(_ring(side, upright=y1 == y2), *corner((x1 + x2) / 2, (y1 + y2) / 2)))
    drawing = _Drawing("".join(parts), width, height + _LINE + 3)
    return _stacked([drawing, _paragraph(note, max(width, 240), _FAINT)])


def _side(tiles: Iterable[Tile]) -> int:
    """Tiles grow with their longest glue colour, up to a point; after that the text shrinks and is cut."""
    longest = max((cell_len(plain_text(glue.colour)) for tile in tiles for glue in tile.glues), default=0)
    return 2 * min(88, max(42, math.ceil(longest * _ADVANCE * 5) + _CORNER))


def _tile(system: TileSystem, index: int, fill: str, side: int, seed: bool) -> str:
    """A half has no line and no glue at its joint, and reaches across the gap to meet its partner."""
    tile, (joint, _) = system.tiles[index], system.joints.get(index, (None, None))
    north, east, south, west = (_GAP // 2 * (each == joint) for each in SIDES)
    left, top, right, bottom = -west, -north, side + east, side + south
    ink, middle, room = ink_on(fill), side / 2, side - 2 * _CORNER
    edges = (f"M{left} 0H{right}", f"M{side} {top}V{bottom}", f"M{left} {side}H{right}", f"M0 {top}V{bottom}")
    corner = f'x="{left}" y="{top}" ' if left or top else ""
    strokes: dict[str, str] = {}
    for each in (each for each in SIDES if each != joint):
        style = _stroke(system.strengths.in_bonds(tile.glues[each]))
        strokes[style] = strokes.get(style, "") + edges[each]
    places = ((middle, 10, False), (side - 10, middle, True), (middle, side - 12, False), (12, middle, True))
    return "".join(
        [
            f'<g fill="{ink}"><title>{escaped(_description(system, index))}</title>',
            f'<rect {corner}width="{right - left}" height="{bottom - top}" fill="{fill}"/>',
            *(f'<path d="{path}" fill="none" stroke="{INK}"{style}/>' for style, path in strokes.items()),
            *(
                _text(glue.colour, x, y, room, 11, turned=upright and cell_len(plain_text(glue.colour)) > 2)
                for glue, (x, y, upright) in zip(system.outer_glues[index], places, strict=True)
            ),
            _text(tile.label, middle, middle, room - 4, 18),
            _text("σ", 10, side - 11, _CORNER, 14) if seed else "",
            "</g>",
        ]
    )


def _stroke(strength: float) -> str:
    if strength >= 2:
        return ' stroke-width="4" stroke-linecap="square"'
    return "" if strength else ' stroke-width="1.6" stroke-dasharray="1.6 3.4"'


def _description(system: TileSystem, index: int) -> str:
    tile = system.tiles[index]
    texts = [glue_text(glue, system) for glue in tile.glues]
    if index in system.joints:
        joint, partner = system.joints[index]
        texts[joint] = f"joined to {system.tiles[partner].name}"
    sides = (f"{name}: {clipped(text, 200)}" for name, text in zip(SIDE_NAMES, texts, strict=True))
    return "; ".join([f"{clipped(tile.name, 200)}, label {clipped(tile.label, 200)}", *sides])


def _frame(side: int) -> str:
    square = f'x="-3" y="-3" width="{side + 6}" height="{side + 6}" rx="3"'
    return f'<rect {square} fill="none" stroke="{SITE}" stroke-width="4"/>'


def _ring(side: int, upright: bool) -> str:
    """Round the two glues that meet at the middle of a tile's square. White behind it shows on a red tile."""
    width, height = (46, side - 32) if upright else (side - 32, 46)
    shape = f'x="{(side - width) / 2:g}" y="{(side - height) / 2:g}" width="{width}" height="{height}" rx="9"'
    strokes = ((PAPER, 5), (MISMATCH, 3))
    return "".join(f'<rect {shape} fill="none" stroke="{c}" stroke-width="{w}"/>' for c, w in strokes)


def _text(text: str, x: float, y: float, room: float, size: float, fill: str = "", turned: bool = False) -> str:
    """Text centred on a point. It shrinks to fit `room`, and is cut once that would be unreadable."""
    text = clipped(text, int(room / (_ADVANCE * 7)))
    if not text:
        return ""
    size = math.floor(10 * min(size, room / (_ADVANCE * max(1, cell_len(text))))) / 10
    turn = f' transform="rotate(90 {x:g} {y:g})"' if turned else ""
    paint = f' fill="{fill}"' if fill else ""
    return f'<text x="{x:g}" y="{y + 0.33 * size:.1f}" font-size="{size:g}"{paint}{turn}>{escaped(text)}</text>'


def _paragraph(text: str, width: float, fill: str = INK) -> _Drawing:
    text = clipped(text, 2000)
    columns = int(width / (_ADVANCE * 12))
    lines = textwrap.wrap(text, columns if cell_len(text) <= len(text) else columns // 2)
    rows = "".join(f'<text y="{_LINE * n + 12}">{escaped(line)}</text>' for n, line in enumerate(lines))
    body = f'<g font-size="12" text-anchor="start" fill="{fill}">{rows}</g>'
    return _Drawing(body, width if lines else 0, _LINE * len(lines))


def _moved(body: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:g} {y:g})">{body}</g>'


def _stacked(drawings: Sequence[_Drawing]) -> _Drawing:
    body, y = [], 0.0
    for drawing in drawings:
        if drawing.height:
            body.append(_moved(drawing.body, 0, y))
            y += drawing.height + _MARGIN
    return _Drawing("".join(body), max(drawing.width for drawing in drawings), max(0, y - _MARGIN))


def _beside(drawings: Sequence[_Drawing], gap: float) -> _Drawing:
    body, x = [], 0.0
    for drawing in drawings:
        body.append(_moved(drawing.body, x, 0))
        x += drawing.width + gap
    return _Drawing("".join(body), max(0, x - gap), max((drawing.height for drawing in drawings), default=0))
