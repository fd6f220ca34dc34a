"""Random growth without mismatches on a helix: one flat array, with a step of W - 1 east and W north."""

from collections.abc import Iterator

import numpy as np

from model.errors import UnsuitableError
from model.schemes.cells import Numbers
from model.tiles.system import EAST, NORTH, SOUTH, WEST

_TRIES = 200


def random_bands(sides: Numbers, width: int, length: int, rng: np.random.Generator) -> Iterator[Numbers]:
    """The first `length` sites of one helix after another. A site holds the index of a row of `sides`."""
    north, east, south, west = sides.T.tolist()
    fits = {inputs: index for index, inputs in enumerate(zip(west, south, strict=True))}
    failures = 0
    while failures < _TRIES:
        band = _ring(sides, width, rng)
        while (
            band and len(band) < length and (fit := fits.get((east[band[1 - width]], north[band[-width]]))) is not None
        ):
            band.append(fit)
        failures = 0 if len(band) >= length else failures + 1
        if not failures:
            yield np.array(band[:length], dtype=np.int32)
    cause = f"no growth without mismatches was found round a helix of {width} cells, in {_TRIES} random starts"
    raise UnsuitableError(cause, "try another width, or --tiles closed")


def _ring(sides: Numbers, width: int, rng: np.random.Generator) -> list[int]:
    """The first 2W - 1 sites, or none. Their edges make one staircase, which closes round the helix."""
    count = 2 * width - 1
    sites = [step * (width - 1) % count for step in range(count)]
    exits = [EAST if site < width else SOUTH for site in sites]
    first = int(rng.integers(len(sides)))
    # Walk backwards to learn which types can still close the ring, then forwards to choose among them.
    able = [np.arange(len(sides)) == first]
    for side in exits[::-1]:
        wanted = np.zeros(int(sides.max()) + 1, dtype=bool)
        wanted[sides[able[-1], WEST if side == EAST else NORTH]] = True
        able.append(wanted[sides[:, side]])
    if not able.pop()[first]:
        return []
    ring, tile = [0] * count, first
    for site, side in zip(sites, exits, strict=True):
        ring[site] = tile
        options = np.flatnonzero(able.pop() & (sides[:, side ^ 2] == sides[tile, side]))
        tile = int(options[rng.integers(len(options))])
    return ring
