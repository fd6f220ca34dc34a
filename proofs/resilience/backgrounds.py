"""Sites of a pattern without mismatches, at which defects are counted. The draws are seeded, so a count repeats."""

from __future__ import annotations

from functools import partial
from itertools import islice

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from model import limits
from model.errors import UnsuitableError
from model.schemes.helix import random_bands
from model.schemes.sheet import Sheet
from proofs.effort import CutShortError
from proofs.resilience.defects import Background

GROUPS, SITES = 16, 512  # site n belongs to group n mod GROUPS, and the groups are independent
_WIDTH = 32
_MARGIN, _STRETCH = 2_304, 2_048  # cells of a band: at each end, so that no search leaves it, and to sample from
_SQUARE, _CLEARANCE = 96, 10  # cells: the side of the pattern grown from the seed, and what must surround a site

Backgrounds = tuple[list[Background], str]  # each site as the block at every offset, and in words where they come from


def backgrounds(sheet: Sheet, one: bool) -> Backgrounds:
    """Sites of a steady front or, if none is found, of the pattern that grows from the seed."""
    rng = np.random.default_rng(0)
    try:
        return _on_helix(sheet, 1 if one else GROUPS, rng)
    except UnsuitableError:  # a periodic pattern may not close round the helix, and a set may lack types for a start
        return _from_seed(sheet, rng)


def _on_helix(sheet: Sheet, count: int, rng: np.random.Generator) -> Backgrounds:
    bands = [band.tolist() for band in islice(random_bands(sheet.sides, _WIDTH, 2 * _MARGIN + _STRETCH, rng), count)]

    def block(band: list[int], start: int, x: int, y: int) -> int:
        return band[start + (_WIDTH - 1) * x + _WIDTH * y]

    starts = (_MARGIN + rng.integers(_STRETCH, size=SITES)).tolist()
    origin = f"{count} random starts on a helix {_WIDTH} cells round"
    if all(len(set(band[_MARGIN:])) == 1 for band in bands):
        origin += ", where the pattern died out to a constant"
    return [partial(block, bands[n % count], start) for n, start in enumerate(starts)], origin


def _from_seed(sheet: Sheet, rng: np.random.Generator) -> Backgrounds:
    side = min(_SQUARE, limits.CANVAS // 4 // sheet.scale)
    cells, span = sheet.grown(side), 2 * _CLEARANCE + 1
    clear = (
        np.argwhere(sliding_window_view(cells >= 0, (span, span)).all(axis=(2, 3))) if min(cells.shape) >= span else ()
    )
    if not len(clear):
        raise UnsuitableError(f"the interior types fill no square of {span} cells within {side} of the seed")
    known = {(x, y): int(cells[y, x]) for y, x in np.argwhere(cells >= 0).tolist()}

    def block(y0: int, x0: int, x: int, y: int) -> int:
        if (x0 + x, y0 + y) not in known:
            raise CutShortError("the search left the part of the pattern that was grown")
        return known[x0 + x, y0 + y]

    sites: list[Background] = [partial(block, *site) for site in (rng.choice(clear, SITES) + _CLEARANCE).tolist()]
    return sites, f"the pattern within {side} cells of the seed"
