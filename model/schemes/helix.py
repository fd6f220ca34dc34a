"""Random growth without mismatches on a helix: one flat array of cells, with a step of W - 1 east and W north.

A pattern that repeats only every few sites cannot close round a helix of single sites, whose two steps differ by one.
So a cell of the helix may be a square of several sites on a side, which are numbered row by row.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from model.errors import UnsuitableError
from model.schemes.cells import Numbers
from model.tiles.system import EAST, NORTH, SOUTH, STEPS, WEST

Mask = NDArray[np.bool_]
_TRIES = 200


def random_bands(
    sides: Numbers, width: int, length: int, rng: np.random.Generator, phases: Mask | None = None
) -> Iterator[Numbers]:
    """The first `length` cells of one helix after another. A site holds the index of a row of `sides`.

    `phases[y, x, row]` says which rows a random start may put at each site of a cell. By default a cell is one site.
    """
    phases = np.ones((1, 1, len(sides)), dtype=bool) if phases is None else phases
    period = len(phases)
    north, east, south, west = sides.T.tolist()
    fits = {inputs: index for index, inputs in enumerate(zip(west, south, strict=True))}
    area = period**2

    def site(x: int, y: int) -> int:
        return (x // period * (width - 1) + y // period * width) * area + y % period * period + x % period

    back = [(site(x, y) - site(x - 1, y), site(x, y) - site(x, y - 1)) for y, x in np.ndindex(period, period)]
    exits = [EAST if step * (width - 1) % (2 * width - 1) < width else SOUTH for step in range(2 * width - 1)] * period
    staircase = [site(x, y) for x, y in np.cumsum([(0, 0), *(STEPS[side] for side in exits[:-1])], axis=0).tolist()]

    allowed = phases.reshape(area, -1)[np.array(staircase) % area]

    def grown(band: dict[int, int]) -> list[int]:
        """What follows from the staircase, from the first cell after which none has a gap; or nothing."""
        start = at = min(band) // area * area
        while at < start + length * area:
            if at not in band:
                to_west, to_south = back[at % area]
                if at - to_west not in band or at - to_south not in band:
                    start = (at // area + 1) * area
                elif (fit := fits.get((east[band[at - to_west]], north[band[at - to_south]]))) is None:
                    return []
                else:
                    band[at] = fit
            at += 1
        return [band[index] for index in range(start, at)]

    failures = 0
    while failures < _TRIES:
        ring = _ring(sides, exits, allowed, rng)
        band = ring and grown(dict(zip(staircase, ring, strict=True)))
        failures = 0 if band else failures + 1
        if band:
            yield np.array(band, dtype=np.int32)
    cause = f"no growth without mismatches was found round a helix of {width * period} cells, in {_TRIES} random starts"
    raise UnsuitableError(cause, "`verify simulate` grows the set from its seed")


def _ring(sides: Numbers, exits: list[int], allowed: Mask, rng: np.random.Generator) -> list[int]:
    """Allowed types that match along a staircase with these steps, which closes round the helix; or none."""
    starts = np.flatnonzero(allowed[0])
    first = int(starts[rng.integers(len(starts))])
    # Walk backwards to learn which types can still close the ring, then forwards to choose among them.
    able = [np.arange(len(sides)) == first]
    for side, mask in zip(exits[::-1], allowed[::-1], strict=True):
        wanted = np.zeros(int(sides.max()) + 1, dtype=bool)
        wanted[sides[able[-1], WEST if side == EAST else NORTH]] = True
        able.append(wanted[sides[:, side]] & mask)
        if not able[-1].any():
            return []
    if not able.pop()[first]:
        return []
    ring, tile = [], first
    for side in exits:
        ring.append(tile)
        options = np.flatnonzero(able.pop() & (sides[:, side ^ 2] == sides[tile, side]))
        tile = int(options[rng.integers(len(options))])
    return ring
