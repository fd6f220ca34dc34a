"""Error-free growth in the abstract Tile Assembly Model."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from model.errors import InputError
from model.growth.flat_canvas import FlatCanvas
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.binding import Binding, Facing, binding_of
from model.tiles.canvases import Box, Canvas, Tube
from model.tiles.system import EAST, NORTH, SIDES, SOUTH, WEST, Site, TileSystem


@dataclass(frozen=True, eq=False)
class Growth:
    """One assembly sequence, confined to a canvas. `assembly.times` holds each tile's turn; the seed's is 0."""

    assembly: Assembly
    inputs: NDArray[np.uint8]  # bit `side` is set where the tile bound on that side as it arrived, and on a joint
    open_sides: frozenset[int]  # the sides of the box beyond which a tile could attach
    cut_short: bool  # growth was stopped at `max_tiles`

    @property
    def terminal(self) -> bool:
        """Whether no tile can attach anywhere on the plane, or on the tube however long."""
        return not self.open_sides and not self.cut_short

    def trimmed(self) -> Growth:
        """The same growth in the smallest box that holds it, if it has ended on the plane."""
        if not self.terminal or self.assembly.canvas:
            return self
        whole, box = self.assembly, filled_box(self.assembly)
        assert whole.times is not None
        x, y = box.x - whole.origin[0], box.y - whole.origin[1]
        part = np.s_[y : y + box.height, x : x + box.width]
        assembly = Assembly(whole.system, whole.grid[part], (box.x, box.y), whole.times[part])
        return replace(self, assembly=assembly, inputs=self.inputs[part])


def grow(
    system: TileSystem,
    canvas: Box | Canvas,
    *,
    start: Iterable[tuple[int, int, int]] | None = None,
    avoid: Iterable[Site] = (),
    max_tiles: int | None = None,
) -> Growth:
    """Attach tiles breadth first until none fits on the canvas. Of rivals, the first single tile is taken, if any.

    Growth begins from `start`, by default the seed, and leaves the sites in `avoid` empty.
    """
    binding, flat = binding_of(system), FlatCanvas(as_canvas(canvas))
    inside, stride, steps, kept, copies = flat.inside, flat.stride, flat.steps, flat.kept, flat.copies
    for site in avoid:
        if flat.canvas.holds(*flat.canvas.fold(*site)):
            inside[flat.cell(*site)] = 0
    cells, inputs = [EMPTY] * len(inside), bytearray(len(inside))
    north, east, south, west = ([*(glues[side] for glues in binding.glues), 0] for side in SIDES)
    queue: deque[int] = deque()

    def facing_at(at: int) -> Facing:
        return south[cells[at + stride]], west[cells[at + 1]], north[cells[at - stride]], east[cells[at - 1]]

    def put(at: int, tile: int) -> None:
        for cell in (at, *copies.get(at, ())):
            cells[cell] = tile
        queue.extend(at + step for step in steps)

    for x, y, tile in system.seed if start is None else start:
        if not flat.canvas.holds(*flat.canvas.fold(x, y)):
            raise InputError(f"the seed does not fit the {flat.canvas}", "give a larger size")
        if cells[at := flat.cell(x, y)] not in (EMPTY, tile):
            raise InputError(f"the seed overlaps itself on the {flat.canvas}", "give a larger size")
        put(at, tile)

    choices: dict[Facing, tuple[int, int, list[int]]] = {}
    placed: list[int] = []
    partners: dict[int, int] = {}  # the other half of each double tile in `placed`
    blocked: set[tuple[int, ...]] = set()
    budget = len(cells) if max_tiles is None else max_tiles
    while queue and len(placed) < budget:
        at = queue.popleft()
        if cells[at] != EMPTY:
            continue
        if kept:
            at = kept.get(at, at)
        facing = (south[cells[at + stride]], west[cells[at + 1]], north[cells[at - stride]], east[cells[at - 1]])
        tile, mask, halves = choices.get(facing) or choices.setdefault(facing, _choose(binding, facing))
        if tile == EMPTY:
            for half in halves:
                side, partner = binding.joints[half]
                other = flat.beside(at, side)
                if cells[other] != EMPTY or not binding.pair_binds(half, facing, beside := facing_at(other)):
                    continue
                if inside[at] and inside[other]:
                    inputs[at], inputs[other] = binding.input_bits(half, facing), binding.input_bits(partner, beside)
                    put(at, half)
                    put(other, partner)
                    placed.append(at)
                    partners[other] = at
                    break
                blocked.add((at, other))
        elif inside[at]:
            cells[at], inputs[at] = tile, mask
            placed.append(at)
            if at in copies:
                put(at, tile)
                continue
            for step in steps:
                if cells[at + step] == EMPTY:
                    queue.append(at + step)
        else:
            blocked.add((at,))

    turns, grid = np.zeros(len(cells)), np.array(cells, dtype=np.int32)
    turns[placed] = np.arange(1, len(placed) + 1)
    turns[list(partners)] = turns[list(partners.values())]
    grid[list(kept)] = EMPTY
    surface = flat.canvas
    assembly = Assembly(
        system, flat.cropped(grid), surface.box[:2], flat.cropped(turns), surface if surface.wraps else None
    )
    beyond = [flat.sites(at) for piece in blocked if all(cells[at] == EMPTY for at in piece) for at in piece]
    sides = frozenset(side for site in beyond for side in _sides_past(surface, site))
    return Growth(assembly, flat.cropped(np.frombuffer(inputs, dtype=np.uint8)), sides, bool(queue))


def as_canvas(canvas: Box | Canvas) -> Canvas:
    """A box stands for the canvas with walls round it."""
    return canvas if isinstance(canvas, Canvas) else Canvas(canvas)


def _choose(binding: Binding, facing: Facing) -> tuple[int, int, list[int]]:
    """The single tile to take and its inputs, or else the halves to try."""
    if binders := binding.binders(facing):
        return binders[0], binding.input_bits(binders[0], facing), []
    return EMPTY, 0, binding.halves(facing)


def _sides_past(canvas: Canvas, site: Site) -> Iterable[int]:
    """The sides of the canvas that a site lies beyond. Each end of a tube counts as two."""
    (x, y), box = canvas.fold(*site), canvas.box
    if canvas.holds(x, y):
        return ()
    if isinstance(canvas, Tube):
        return (NORTH, WEST) if canvas.place(x, y)[1] < canvas.margin else (SOUTH, EAST)
    return compress(SIDES, (y >= box.y + box.height, x >= box.x + box.width, y < box.y, x < box.x))


def seed_box(system: TileSystem, margin: int = 0) -> Box:
    """The smallest box that holds the seed, widened on every side."""
    xs, ys, _ = zip(*system.seed, strict=True)
    return Box.holding(xs, ys).widened(margin)


def filled_sites(assembly: Assembly) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The x and the y of every tile."""
    rows, columns = np.nonzero(assembly.grid != EMPTY)
    return columns + assembly.origin[0], rows + assembly.origin[1]


def placed_tiles(assembly: Assembly) -> tuple[tuple[int, int, int], ...]:
    """The x, the y and the type of every tile, as in a seed."""
    xs, ys = filled_sites(assembly)
    return tuple(zip(xs.tolist(), ys.tolist(), assembly.grid[assembly.grid != EMPTY].tolist(), strict=True))


def filled_box(assembly: Assembly) -> Box:
    """The smallest box that holds every tile."""
    return Box.holding(*filled_sites(assembly))
