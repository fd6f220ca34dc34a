"""A canvas as one flat list of cells, in which a step to a neighbour is an addition, across a seam too."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.tiles.canvases import Canvas

# Sites just off the canvas are tried but never filled. A double tile reaches two steps out, and looks one further.
MARGIN = 3


class FlatCanvas:
    """The canvas with a margin. Cells across a seam are copies, which whoever fills a cell must fill too."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.frame = canvas, canvas.box.widened(MARGIN)
        self.stride = self.frame.width
        self.steps = (self.stride, 1, -self.stride, -1)
        self.inside = bytearray(np.pad(canvas.mask(), MARGIN).tobytes())
        copies, kept = canvas.copies(MARGIN)
        self.kept: dict[int, int] = dict(zip(copies.tolist(), kept.tolist(), strict=True))
        self.copies: dict[int, list[int]] = {}
        for copy, cell in self.kept.items():
            self.copies.setdefault(cell, []).append(copy)

    def cell(self, x: int, y: int) -> int:
        """The cell of a site."""
        x, y = self.canvas.fold(x, y)
        return (y - self.frame.y) * self.stride + x - self.frame.x

    def beside(self, cell: int, side: int) -> int:
        """The cell on that side."""
        return self.kept.get(near := cell + self.steps[side], near)

    def sites(self, cells: Any) -> tuple[Any, Any]:
        """The x and the y of a cell, or of an array of them."""
        rows, columns = divmod(cells, self.stride)
        return columns + self.frame.x, rows + self.frame.y

    def cropped(self, values: NDArray[Any]) -> NDArray[Any]:
        """From a value for each cell to an array over the canvas's box."""
        return values.reshape(-1, self.stride)[MARGIN:-MARGIN, MARGIN:-MARGIN].copy()
