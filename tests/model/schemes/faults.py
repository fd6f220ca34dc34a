"""Faults by the definition in `Sheet`, site by site."""

import numpy as np


def faults_in(sheet, grid):
    """Which sites of `grid[y, x]` are faults. A site that reads an empty one, or past the grid, is not."""
    found = np.zeros(grid.shape, dtype=bool)
    for y, x in np.argwhere((grid >= 0) & sheet.anchors[grid]).tolist():
        read = [grid[y + dy, x + dx] if min(x + dx, y + dy) >= 0 else -1 for dx, dy in sheet.offsets]
        if -1 not in read:
            found[y, x] = sheet.right_value(tuple(sheet.values[read].tolist())) != sheet.values[grid[y, x]]
    return found
