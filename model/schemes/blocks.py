"""Schemes that replace each tile by a K x K block: proofreading, and its snaked form."""

from collections.abc import Callable
from dataclasses import replace

from model.errors import UnsuitableError
from model.growth.rectilinear import Rectilinear
from model.tiles.system import NULL, Glue, Tile, TileSystem, require_few_types

# The strengths of the inner edges to the north and east of the tile in column i and row j of a block.
Layout = Callable[[int, int], tuple[int, int]]


def proofread(base: Rectilinear, k: int) -> TileSystem:
    """Winfree and Bekbolatov's blocks: every inner edge has a glue of its own, of strength 1."""
    return _blocks(base, k, f"proofread:{k}", lambda i, j: (1, 1))


def snake(base: Rectilinear, k: int) -> TileSystem:
    """Blocks that grow along one path, which turns back and forth between the two input sides.

    The path runs round the south-west corner in ever larger hooks. An inert edge makes each hook start from
    an input side, and an edge of strength 2 carries it round the diagonal.
    """
    if k % 2:
        raise UnsuitableError(f"a snaked block needs an even side, not {k}", "use snake:2 or snake:4")
    return _blocks(base, k, f"snake:{k}", snaked)


def snaked(i: int, j: int) -> tuple[int, int]:
    """The layout of a snaked block."""
    north = 0 if i == 0 and j % 2 else 2 if i == j + 1 and j % 2 else 1
    east = 0 if j == 0 and i % 2 == 0 else 2 if j == i + 1 and j % 2 else 1
    return north, east


def _blocks(base: Rectilinear, k: int, scheme: str, layout: Layout) -> TileSystem:
    """Blocks on the axes are plain ones whose outer row or column is a chain of strength 2."""
    original = base.system
    base.require_one_partner_each(scheme)
    kinds = {(tile, south is None, west is None): None for west, south, tile in base.placements}
    kinds |= {(tile, False, False): None for tile in original.interior}
    require_few_types(len(kinds) * k * k, mend="use smaller blocks")
    tiles = []
    for number, (index, on_x, on_y) in enumerate(kinds):
        block = _Block(base, k, number, index, on_x, on_y, (lambda i, j: (1, 1)) if on_x or on_y else layout)
        tiles += [block.tile(i, j) for j in range(k) for i in range(k)]
    tiles[0] = replace(tiles[0], concentration=0.0)
    return TileSystem(original.name, tuple(tiles), scheme=scheme, scale=k)


class _Block:
    def __init__(self, base: Rectilinear, k: int, number: int, index: int, on_x: bool, on_y: bool, layout: Layout):
        self.k, self.number, self.on_x, self.on_y, self.layout = k, number, on_x, on_y, layout
        self.original, self.role = base.system.tiles[index], base.system.roles[index]
        self.supply = base.system.supply[index]
        self.north, self.east, self.south, self.west = base.binding.glues[index]

    def above(self, i: int, j: int) -> Glue:
        """The glue between rows j and j + 1 in column i."""
        if j < 0 and self.on_x:
            return NULL
        chain = self.on_y and i == 0
        if 0 <= j < self.k - 1:
            strength = 2 if chain else self.layout(i, j)[0]
            return Glue(f"b{self.number}n{i}.{j}", strength) if strength else NULL
        return Glue(f"v{self.south if j < 0 else self.north}.{i}", 2 if chain else 1)

    def beside(self, i: int, j: int) -> Glue:
        """The glue between columns i and i + 1 in row j."""
        if i < 0 and self.on_y:
            return NULL
        chain = self.on_x and j == 0
        if 0 <= i < self.k - 1:
            strength = 2 if chain else self.layout(i, j)[1]
            return Glue(f"b{self.number}e{i}.{j}", strength) if strength else NULL
        return Glue(f"h{self.west if i < 0 else self.east}.{j}", 2 if chain else 1)

    def tile(self, i: int, j: int) -> Tile:
        on_axis = self.on_x or self.on_y
        return Tile(
            f"b{self.number}.{i}.{j}",
            self.original.label,
            self.above(i, j), self.beside(i, j), self.above(i, j - 1), self.beside(i - 1, j),
            concentration=self.supply or 1.0,
            colour=self.original.colour,
            role="boundary" if on_axis else "margin" if self.role == "margin" else "interior",
        )  # fmt: skip
