"""Thinning out the types that build the axes, so that they do not outrun the interior."""

from dataclasses import replace

from model.errors import InputError, excerpt
from model.tiles.system import TileSystem


def with_boundary(system: TileSystem, factor: float) -> TileSystem:
    """The system with the concentration of each boundary type multiplied by `factor`.

    >>> import verify
    >>> sorted({tile.concentration for tile in with_boundary(verify.tileset("triangle"), 0.5).tiles})
    [0.0, 0.5, 1.0]
    """
    if isinstance(factor, bool) or not isinstance(factor, int | float) or not 1e-6 <= factor <= 1e6:
        raise InputError(
            f"the boundary's concentration is {excerpt(factor)}", "give a number from 1e-06 to 1e+06, such as 0.5"
        )
    if factor == 1:
        return system
    tiles = (
        replace(tile, concentration=tile.concentration * factor) if role == "boundary" else tile
        for tile, role in zip(system.tiles, system.roles, strict=True)
    )
    return replace(system, tiles=tuple(tiles))
