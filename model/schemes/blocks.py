"""Schemes that replace each tile by a K x K block: proofreading, and its snaked form."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from model.errors import UnsuitableError
from model.growth.rectilinear import Rectilinear
from model.tiles.system import EAST, NORTH, NULL, Glue, Role, Tile, TileSystem, opposite, require_few_types

# The strengths of the inner edges to the north and east of the tile in column i and row j of a block.
Layout = Callable[[int, int], tuple[int, int]]


def proofread(base: Rectilinear, k: int) -> TileSystem:
    """Winfree and Bekbolatov's blocks: every inner edge has a glue of its own, of strength 1."""
    return _blocks(base, k, f"proofread:{k}", lambda i, j: (1, 1))


def snake(base: Rectilinear, k: int) -> TileSystem:
    """Blocks that grow along one path, which turns back and forth between the two input sides."""
    return _blocks(base, k, f"snake:{k}", snaked(k))


def snaked(k: int) -> Layout:
    """The path runs round the south-west corner in ever larger hooks.

    An inert edge makes each hook start from an input side, and an edge of strength 2 carries it round the diagonal.
    """
    if k % 2:
        raise UnsuitableError(f"a snaked block needs an even side, not {k}", "use snake:2 or snake:4")

    def layout(i: int, j: int) -> tuple[int, int]:
        north = 0 if i == 0 and j % 2 else 2 if i == j + 1 and j % 2 else 1
        east = 0 if j == 0 and i % 2 == 0 else 2 if j == i + 1 and j % 2 else 1
        return north, east

    return layout


def _blocks(base: Rectilinear, k: int, scheme: str, layout: Layout) -> TileSystem:
    original = base.system
    base.require_one_partner_each(scheme)
    kinds = {(tile, south is None, west is None): None for west, south, tile in base.placements}
    kinds |= {(tile, False, False): None for tile in original.interior}
    require_few_types(len(kinds) * k * k, mend="use smaller blocks")
    tiles = [tile for number, kind in enumerate(kinds) for tile in _block(base, k, layout, number, *kind)]
    tiles[0] = replace(tiles[0], concentration=0.0)
    return TileSystem(original.name, tuple(tiles), scheme=scheme, scale=k)


def _block(
    base: Rectilinear, k: int, layout: Layout, number: int, index: int, on_x: bool, on_y: bool
) -> Iterator[Tile]:
    """Row by row. A block on an axis is a plain one whose outer row or column is a chain of strength 2."""
    own, outer = base.system.tiles[index], base.binding.glues[index]
    role: Role = "boundary" if on_x or on_y else "margin" if base.system.roles[index] == "margin" else "interior"

    def glue(side: int, i: int, j: int) -> Glue:
        """That to the north or the east of column i and row j. The inputs are those of column or row -1."""
        along, depth, has_chain, is_bare = (i, j, on_y, on_x) if side == NORTH else (j, i, on_x, on_y)
        strength = 2 if has_chain and along == 0 else 1
        if 0 <= depth < k - 1:
            strength = strength if role == "boundary" else layout(i, j)[side]
            return Glue(f"b{number}{'ne'[side]}{i}.{j}", strength) if strength else NULL
        if depth < 0 and is_bare:
            return NULL
        return Glue(f"{'vh'[side]}{outer[opposite(side) if depth < 0 else side]}.{along}", strength)

    for j, i in product(range(k), repeat=2):
        glues = glue(NORTH, i, j), glue(EAST, i, j), glue(NORTH, i, j - 1), glue(EAST, i - 1, j)
        yield Tile(f"b{number}.{i}.{j}", own.label, *glues, base.system.supply[index] or 1.0, own.colour, role)
