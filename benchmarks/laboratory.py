"""A zig-zag ribbon and a tube, of the kinds that laboratories build. They serve tests and benchmarks only."""

from dataclasses import replace

import verify
from model.tiles.placing import on_canvas
from model.tiles.system import NULL, Double, Glue, RunOptions, Tile, TileSystem


def ribbon(length: int) -> TileSystem:
    """A ribbon four rows wide that grows east, up one column and down the next, and copies two bits along.

    Double tiles turn it round at the top and at the bottom.
    """

    def glue(name: str, strength: float = 1) -> Glue:
        return Glue(name, strength)

    def copier(way: str, onward: str, row: int, bit: int) -> Tile:
        sides = (f"{way}{row}", f"{onward}{row}={bit}", f"{way}{row - 1}", f"{way}{row}={bit}")
        return Tile(f"{way}{row}={bit}", str(bit), *map(glue, sides))

    turns = (
        Tile("top-west", "t", NULL, glue("top", 2), glue("up2"), glue("roof")),
        Tile("top-east", "t", NULL, glue("roof"), glue("down2"), glue("top", 2)),
        Tile("bottom-west", "b", glue("down0"), glue("bottom", 2), NULL, glue("floor")),
        Tile("bottom-east", "b", glue("up0"), glue("floor"), NULL, glue("bottom", 2)),
    )
    starts = (
        Tile("start1", "s", glue("s1"), glue("up1=0"), glue("down0"), concentration=0),
        Tile("start2", "s", glue("s2"), glue("up2=1"), glue("s1"), concentration=0),
        Tile("start3", "s", NULL, glue("roof"), glue("s2"), concentration=0),
    )
    ways = (("up", "down"), ("down", "up"))
    copiers = (copier(*pair, row, bit) for pair in ways for row in (1, 2) for bit in (0, 1))
    seed = ((0, 0, 2), (1, 0, 3), (0, 1, 4), (0, 2, 5), (0, 3, 6))
    options, doubles = RunOptions(size=length, shape=(length, 8)), (Double(0, 1), Double(2, 3))
    return TileSystem("ribbon", (*turns, *starts, *copiers), seed, options=options, doubles=doubles)


def tube(rows: int, length: int) -> TileSystem:
    """The four tiles that compute XOR, growing both ways along a tube from a ring of zeros."""
    made = verify.tileset("triangle", "minimal").mirrored(True, False)
    tiles = tuple(replace(made.tiles[index], role=None) for index in made.interior)
    zero = next(index for index, tile in enumerate(tiles) if len(set(tile.glues)) == 1)
    ring = tuple((step // 2, (step + 1) // 2, zero) for step in range(rows))
    return on_canvas(TileSystem("tube", tiles, ring), (rows, length), "tube")[0]
