"""Errors that come and go inside the finished lattice, when a right tile leaves and a rival sits there for a while.

One such exchange starts with a single very unlikely event, which splitting cannot make more frequent. So a split run
all but never sees one, and its interval must allow for them.
"""

import numpy as np

from model.schemes.sheet import Sheet

_MOST_TYPES = 256


def exchange_errors(sheet: Sheet, gse: float) -> tuple[float, float]:
    """The mismatches and, at most, the faults per cell that exchanged tiles make at equilibrium."""
    tiles = sheet.system.tiles
    strengths = np.array([list(map(sheet.whole.strengths.of, tile.glues)) for tile in tiles])
    concentrations = np.array([tile.concentration for tile in tiles])
    sampled, mismatches, faults = range(0, len(tiles), -(-len(tiles) // _MOST_TYPES)), 0.0, 0.0
    for right in sampled:
        differs = sheet.glues != sheet.glues[right]
        lost = differs @ strengths[right]
        rivals = (lost > 0) & (lost < strengths[right].sum())
        chances = rivals * concentrations / concentrations[right] * np.exp(-gse * lost)
        mismatches += chances @ differs.sum(axis=1)
        # A wrong value is a fault itself, and may make one of each cell that reads it.
        faults += chances @ (sheet.values != sheet.values[right]) * sheet.anchors[right] * (1 + len(sheet.offsets))
    per_cell = sheet.scale**2 / len(sampled)
    return float(mismatches * per_cell), float(faults * per_cell)
