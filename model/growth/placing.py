"""From a file's options and the user's flags to the canvas that a system grows on."""

import re
from dataclasses import replace

from model import limits
from model.errors import InputError, excerpt
from model.growth.analysis import analyse
from model.tiles.canvases import Canvas, Torus
from model.tiles.system import CANVASES, TileSystem, is_tube

Size = int | str | tuple[int, int] | None  # a side, "WxH", or a width and a height


def on_canvas(system: TileSystem, size: Size, kind: str | None = None) -> tuple[TileSystem, int | None]:
    """The system with this canvas in place of its file's, and the longer side if a size was given.

    A tube's size is its rows and its columns. One number alone is its length, if the file gave its rows.

    >>> import verify
    >>> system, side = on_canvas(verify.tileset("triangle"), "8x4", "torus")
    >>> str(canvas_of(system, side))
    '8x4 torus'
    """
    options, sides = system.options, _sides(size)
    if kind is not None:
        if str(kind).lower() not in CANVASES:
            raise InputError(f"unknown canvas {excerpt(kind)}", f"use {', '.join(CANVASES)}")
        if kind.lower() != (options.canvas or "square"):
            options = replace(options, canvas=kind.lower(), place=None)
    if len(sides) == 1 and options.shape and is_tube(options):
        sides = (options.shape[0], sides[0])
    if len(sides) == 2 and (sides[0], sides[1]) != options.shape:
        options = replace(options, shape=(sides[0], sides[1]), size=max(sides), place=None)
    elif len(sides) == 1:
        options = replace(options, shape=None)
    if is_tube(options) and not options.shape:
        raise InputError("a tube needs its rows and its length", "add them, as in --size 8x128")
    return system if options == system.options else replace(system, options=options), max(sides, default=None)


def canvas_of(system: TileSystem, size: int) -> Canvas:
    """The canvas of the system's options; `size` is its side unless they give it a shape."""
    options = system.options
    width, height = options.shape or (limits.require_between("the canvas size", size, 2, limits.CANVAS),) * 2
    if tube := analyse(system).tube:
        return tube
    box = analyse(system).room(max(width, height)).canvas(width, height)
    return Torus(box) if options.canvas == "torus" else Canvas(box)


def _sides(size: Size) -> tuple[int, ...]:
    parts: object = size
    if isinstance(size, str):
        if not re.fullmatch(r"\s*[0-9]{1,9}(\s*[x×X]\s*[0-9]{1,9})?\s*", size):
            raise InputError(
                f"the size is {excerpt(size)}", "give a side such as 64, or a width and height such as 8x64"
            )
        parts = tuple(map(int, re.findall("[0-9]+", size)))
    sides = parts if isinstance(parts, tuple | list) and 0 < len(parts) <= 2 else () if size is None else (size,)
    return tuple(limits.require_between("the canvas size", side, 2, limits.CANVAS) for side in sides)
