"""The error-free assembly, with a numbered mark wherever a kind of defect strikes."""

from __future__ import annotations

from collections.abc import Sequence

from model.tiles.assembly import Assembly
from model.tiles.system import Site
from verify.draw import raster
from verify.draw.colours import INK, MISMATCH, PAPER

_TILE, _WIDEST = 24, 1_000  # pixels
_LEGIBLE = 11  # a smaller tile gets a mark without a number


def defect_map(assembly: Assembly, strikes: Sequence[Sequence[Site]]) -> str:
    """As SVG. `strikes` has the sites of each kind; where kinds share a site, the first of them is shown."""
    frame, box = assembly.box.widened(1), assembly.box
    tile = min(_TILE, _WIDEST / max(frame.width, frame.height))
    marks = {site: number for number, sites in reversed(list(enumerate(strikes, 1))) for site in sites}
    picture = raster.data_address(raster.png(assembly, side=2 * _WIDEST))
    parts = [
        f'<rect width="{frame.width}" height="{frame.height}" fill="{PAPER}"/>',
        f'<image href="{picture}" x="1" y="1" width="{box.width}" height="{box.height}" opacity="0.45"'
        ' style="image-rendering:pixelated"/>',
    ]
    for site, number in marks.items():
        x, y = assembly.surface.fold(*site)
        x, y = x - frame.x + 0.5, frame.y + frame.height - y - 0.5
        parts.append(f'<circle cx="{x}" cy="{y}" r="0.46" fill="{MISMATCH}" stroke="{INK}" stroke-width="0.03"/>')
        if tile >= _LEGIBLE:
            parts.append(f'<text x="{x}" y="{y + 0.24}" fill="{PAPER}">{number}</text>')
    size = f'width="{round(tile * frame.width)}" height="{round(tile * frame.height)}"'
    style = 'font-size="0.68" font-family="sans-serif" font-weight="bold" text-anchor="middle"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {frame.width} {frame.height}" {size} {style} role="img"'
        f' aria-label="Where defects strike">{"".join(parts)}</svg>'
    )
