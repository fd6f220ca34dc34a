"""Zig-zag ribbons and tubes, of the kinds that laboratories build. They serve tests and benchmarks only."""

import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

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


def copier(word: Sequence[int], rows: int = 1) -> TileSystem:
    """A zig-zag ribbon that copies a word, with `rows` rows to each bit. Glues between those rows carry the bit too."""
    height = rows * len(word)

    def between(way: str, row: int, bit: int) -> Glue:
        """The glue below this row."""
        return Glue(f"{way}{row}" + f"={bit}" * bool(row % rows), 1)

    def copy(way: str, onward: str, row: int, bit: int) -> Tile:
        east, west = Glue(f"to-{onward}{row}={bit}", 1), Glue(f"to-{way}{row}={bit}", 1)
        return Tile(f"{way}{row}={bit}", str(bit), between(way, row + 1, bit), east, between(way, row, bit), west)

    roof, floor, spine, joint = (Glue(name, 1) for name in ("roof", "floor", "spine", "joint"))
    tiles = [
        Tile("top-west", "t", NULL, joint, between("up", height, 0), roof),
        Tile("top-east", "t", NULL, roof, between("down", height, 0), joint),
        Tile("foot-west", "f", between("down", 0, 0), joint, NULL, floor),
        Tile("foot-east", "f", between("up", 0, 0), floor, NULL, joint),
    ]
    tiles += [
        copy(*ways, row, bit) for ways in (("up", "down"), ("down", "up")) for row in range(height) for bit in (0, 1)
    ]
    posts = {(0, row): (spine, Glue(f"to-up{row}={word[row // rows]}", 1), spine, NULL) for row in range(height)}
    posts |= {(0, height): (NULL, roof, spine, NULL), (0, -1): (spine, spine, NULL, NULL)}
    posts[1, -1] = (between("up", 0, 0), floor, NULL, spine)
    seed = tuple((x, y, len(tiles) + number) for number, (x, y) in enumerate(posts))
    tiles += [Tile(f"seed{number}", "s", *glues, concentration=0) for number, glues in enumerate(posts.values())]
    return TileSystem(f"copier of {rows}", tuple(tiles), seed, doubles=(Double(0, 1), Double(2, 3)))


def uneven(system: TileSystem, spread: float = 0.03, wrong: float = 0.3, seed: int = 0) -> TileSystem:
    """As if made of DNA: each bond is up to `spread` off its strength, and wrong pairs bind by up to `wrong`.

    Those are the glues of the types in solution that can face each other.
    """
    draw, supplied = (
        random.Random(seed),
        [t for t, amount in zip(system.outer_glues, system.supply, strict=True) if amount],
    )
    glues = dict.fromkeys(glue for tile in system.tiles for glue in tile.glues if glue.strength)
    made = {glue: Glue(glue.colour, round(glue.strength * draw.uniform(1 - spread, 1 + spread), 3)) for glue in glues}
    axes = (sorted({made[g] for sides in supplied for g in sides[axis::2] if g.strength}) for axis in (0, 1))
    pairs = dict.fromkeys(pair for axis in axes for pair in combinations(axis, 2))
    bonds = tuple((a, b, round(draw.uniform(0.001, wrong), 3)) for a, b in pairs if wrong)
    sides = ("north", "east", "south", "west")
    tiles = (replace(t, **{side: made.get(g, g) for side, g in zip(sides, t.glues, strict=True)}) for t in system.tiles)
    return replace(system, name=f"uneven {system.name}", tiles=tuple(tiles), bonds=bonds, temperature=2 * (1 - spread))


def circuit(word: Sequence[int], table: Sequence[tuple[int, int]]) -> TileSystem:
    """A tube that starts from a ring of these bits. `table[2 * north + west]` is what a tile shows east and south."""
    bits = (Glue("0", 1), Glue("1", 1))
    gates = [
        Tile(f"gate{index}", str(east), bits[index // 2], bits[east], bits[south], bits[index % 2])
        for index, (east, south) in enumerate(table)
    ]
    posts = [Tile(f"seed{bit}", "s", NULL, bits[bit], bits[bit], NULL, concentration=0) for bit in (0, 1)]
    ring = tuple((place, place, len(gates) + bit) for place, bit in enumerate(word))
    options = RunOptions(size=128, canvas="tube", shape=(2 * len(word), 128), place=(0, 2))
    return TileSystem("circuit", (*gates, *posts), ring, options=options)
