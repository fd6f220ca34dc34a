"""The content of a picture file, chosen by what is drawn and by the file's suffix."""

from model.errors import InputError, excerpt
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Example
from verify.draw import raster, svg
from verify.draw.csv_text import csv_text

SUFFIXES = (".png", ".svg", ".csv")
_SIDE = 1024


def picture(subject: Assembly | TileSystem | Example, suffix: str, *, errors: bool = False) -> bytes | str:
    """An assembly as `.png`, `.svg` or `.csv`, or a tile set or an example as `.svg`.

    With `errors`, the mismatched edges of an assembly are marked. Those of an example always are.
    """
    if isinstance(subject, TileSystem):
        _require(suffix, "a tile set", (".svg",))
        return svg.tileset_svg(subject)
    if isinstance(subject, Example):
        _require(suffix, "an example", (".svg",))
        return svg.example_svg(subject)
    if not isinstance(subject, Assembly):
        raise InputError(f"cannot draw {excerpt(subject)}", "give an assembly, a tile system or an example")
    match _require(suffix, "an assembly", SUFFIXES):
        case ".csv":
            return csv_text(subject.labels())
        case ".png":
            return raster.png(subject, errors=errors, side=_SIDE)
        case _:
            return _assembly_svg(subject, errors)


def _require(suffix: str, subject: str, known: tuple[str, ...]) -> str:
    if suffix.lower() not in known:
        cause = f"cannot draw {subject} as {excerpt(suffix)}" if suffix else "the name has no suffix"
        raise InputError(cause, f"use {' or '.join(known)}")
    return suffix.lower()


def _assembly_svg(assembly: Assembly, errors: bool) -> str:
    if max(assembly.grid.shape) <= 2 * svg.RADIUS + 1:
        return svg.patch_svg(assembly, errors=errors)
    height, width = (length * raster.scale_for(assembly, _SIDE) for length in assembly.grid.shape)
    address = raster.data_address(raster.png(assembly, errors=errors, side=_SIDE))
    # Older editors know a link only by its XLink name, which browsers accept too.
    link = f'xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="{address}"'
    image = f'<image width="{width}" height="{height}" style="image-rendering:pixelated" {link}/>'
    return svg.document(image, width, height, f"An assembly of {assembly.system.name}")
