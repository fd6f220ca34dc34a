"""An assembly as pixels, a square of colour for each tile."""

import base64
import io

import numpy as np
from PIL import Image, ImageDraw

from model.tiles.assembly import Assembly
from verify.draw.colours import EMPTY_SITE, FADE, INK, MISMATCH, PAPER, channels, fills

_LARGEST_TILE, _OUTLINED_FROM = 32, 6
_FEW = 200  # so few marks would be lost in a large picture, and are ringed as well


def png(assembly: Assembly, *, errors: bool = False, side: int = 1024) -> bytes:
    """North up, enlarged by a whole factor to at most `side` pixels, but never reduced."""
    scale = scale_for(assembly, side)
    colours = np.array([channels(c) for c in (*fills(assembly.system), EMPTY_SITE)], dtype=np.uint8)
    if errors:
        colours[:-1] += ((255 - colours[:-1]) * FADE).astype(np.uint8)
    pixels = colours[assembly.grid]
    pixels[~assembly.surface.mask()] = channels(PAPER)
    image = Image.fromarray(pixels[::-1])
    image = image.resize((image.width * scale, image.height * scale), Image.Resampling.NEAREST)
    if scale >= _OUTLINED_FROM:
        _outline_doubles(image, assembly, scale)
    if errors:
        _mark(image, assembly, scale)
    if (used := image.getcolors(256)) is not None:  # a palette makes the file several times smaller
        image = image.quantize(len(used), Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return stream.getvalue()


def scale_for(assembly: Assembly, side: int) -> int:
    """The pixels along one side of a tile."""
    return max(1, min(_LARGEST_TILE, side // max(assembly.grid.shape)))


def data_address(content: bytes, media_type: str = "image/png") -> str:
    """An address that holds the picture itself."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _outline_doubles(image: Image.Image, assembly: Assembly, scale: int) -> None:
    """Each half gets a line on its three outer sides, so a pair that an edge or a seam cuts is still drawn right."""
    pen, joints = ImageDraw.Draw(image), assembly.system.joints
    for row, column in np.argwhere(np.isin(assembly.grid, list(joints))).tolist():
        left, top = column * scale, image.height - (row + 1) * scale
        right, bottom, joint = left + scale - 1, top + scale - 1, joints[int(assembly.grid[row, column])][0]
        corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
        pen.line([corners[(joint + turn) % 4] for turn in range(1, 5)], INK)


def _mark(image: Image.Image, assembly: Assembly, scale: int) -> None:
    pen, (east, north) = ImageDraw.Draw(image), assembly.mismatch_masks()
    ringed = scale < 8 and east.sum() + north.sum() <= _FEW
    long, short, ring = max(3, scale) / 2, max(3, scale / 4) / 2, max(6, max(image.size) // 120)
    for mask, (dx, dy), (half_x, half_y) in (
        (east, (1, 0.5), (short, long)),
        (north, (0.5, 1), (long, short)),
    ):
        for row, column in np.argwhere(mask).tolist():
            x, y = (column + dx) * scale, image.height - (row + dy) * scale
            pen.rectangle((x - half_x, y - half_y, x + half_x - 1, y + half_y - 1), MISMATCH)
            if ringed:
                pen.ellipse((x - ring, y - ring, x + ring, y + ring), outline=MISMATCH, width=max(1, ring // 4))
