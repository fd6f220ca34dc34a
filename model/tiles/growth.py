"""Error-free growth in the abstract Tile Assembly Model."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from model.tiles.assembly import EMPTY, Assembly, Box
from model.tiles.binding import Binding, Facing
from model.tiles.system import SIDES, Site, TileSystem


@dataclass(frozen=True, eq=False)
class Growth:
    """One assembly sequence, confined to a box. `assembly.times` holds each tile's turn; the seed's is 0."""

    assembly: Assembly
    inputs: NDArray[np.uint8]  # bit `side` is set where the tile bound on that side as it arrived
    open_sides: frozenset[int]  # the sides of the box beyond which a tile could attach
    cut_short: bool  # growth was stopped at `max_tiles`

    @property
    def terminal(self) -> bool:
        """Whether no tile can attach anywhere in the plane."""
        return not self.open_sides and not self.cut_short

    def trimmed(self) -> Growth:
        """The same growth in the smallest box that holds it, if it has ended."""
        if not self.terminal:
            return self
        whole, box = self.assembly, filled_box(self.assembly)
        assert whole.times is not None
        x, y = box.x - whole.origin[0], box.y - whole.origin[1]
        part = np.s_[y : y + box.height, x : x + box.width]
        assembly = Assembly(whole.system, whole.grid[part], (box.x, box.y), whole.times[part])
        return replace(self, assembly=assembly, inputs=self.inputs[part])


def grow(
    system: TileSystem,
    box: Box,
    *,
    start: Iterable[tuple[int, int, int]] | None = None,
    avoid: Site | None = None,
    max_tiles: int | None = None,
    binding: Binding | None = None,
) -> Growth:
    """Attach tiles breadth first until none fits in the box. Of rival types, the first is taken.

    Growth begins from `start`, by default the seed, and leaves the site `avoid` empty.
    """
    binding = binding or Binding(system)
    # Two rings of padding: the inner one is tried, to find the open sides, but is never filled.
    stride, rows = box.width + 4, box.height + 4
    allowed = np.zeros((rows, stride), dtype=np.uint8)
    allowed[2:-2, 2:-2] = 1
    if avoid is not None:
        allowed[avoid[1] - box.y + 2, avoid[0] - box.x + 2] = 0
    inside = allowed.tobytes()
    cells = [EMPTY] * (stride * rows)
    north, east, south, west = ([*(glues[side] for glues in binding.glues), 0] for side in SIDES)
    steps = (stride, 1, -stride, -1)

    queue: deque[int] = deque()
    for x, y, tile in system.seed if start is None else start:
        at = (y - box.y + 2) * stride + x - box.x + 2
        cells[at] = tile
        queue.extend(at + step for step in steps)

    choices: dict[Facing, tuple[int, int]] = {}
    inputs = bytearray(len(cells))
    placed: list[int] = []
    blocked: set[int] = set()
    budget = len(cells) if max_tiles is None else max_tiles
    while queue and len(placed) < budget:
        at = queue.popleft()
        if cells[at] != EMPTY:
            continue
        facing = (
            south[cells[at + stride]],
            west[cells[at + 1]],
            north[cells[at - stride]],
            east[cells[at - 1]],
        )
        tile, mask = choices.get(facing) or choices.setdefault(facing, _choose(binding, facing))
        if tile == EMPTY:
            continue
        if not inside[at]:
            blocked.add(at)
            continue
        cells[at], inputs[at] = tile, mask
        placed.append(at)
        for step in steps:
            if cells[at + step] == EMPTY:
                queue.append(at + step)

    turns = np.zeros(len(cells))
    turns[placed] = np.arange(1, len(placed) + 1)
    core = np.s_[2:-2, 2:-2]
    grid = np.array(cells, dtype=np.int32).reshape(rows, stride)[core].copy()
    assembly = Assembly(system, grid, (box.x, box.y), turns.reshape(rows, stride)[core].copy())
    ys, xs = {at // stride for at in blocked}, {at % stride for at in blocked}
    beyond = (rows - 2 in ys, stride - 2 in xs, 1 in ys, 1 in xs)
    masks = np.frombuffer(inputs, dtype=np.uint8).reshape(rows, stride)[core].copy()
    return Growth(assembly, masks, frozenset(side for side in SIDES if beyond[side]), bool(queue))


def _choose(binding: Binding, facing: Facing) -> tuple[int, int]:
    binders = binding.binders(facing)
    if not binders:
        return EMPTY, 0
    return binders[0], sum(1 << side for side, units in enumerate(binding.bonds(binders[0], facing)) if units)


def seed_box(system: TileSystem, margin: int = 0) -> Box:
    """The smallest box that holds the seed, widened on every side."""
    xs, ys, _ = zip(*system.seed, strict=True)
    width, height = max(xs) - min(xs) + 1, max(ys) - min(ys) + 1
    return Box(min(xs) - margin, min(ys) - margin, width + 2 * margin, height + 2 * margin)


def filled_box(assembly: Assembly) -> Box:
    """The smallest box that holds every tile."""
    ys, xs = np.nonzero(assembly.grid != EMPTY)
    x, y = assembly.origin
    return Box(x + int(xs.min()), y + int(ys.min()), int(np.ptp(xs)) + 1, int(np.ptp(ys)) + 1)
