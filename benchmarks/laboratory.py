"""Zig-zag ribbons and tubes, of the kinds that laboratories build. They serve tests and benchmarks only."""

import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, count

import verify
from model.growth.analysis import analyse
from model.growth.placing import on_canvas
from model.tiles.system import NULL, Double, Glue, RunOptions, Tile, TileSystem
from verify.api.auditing import Auditor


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
        return Glue(f"{way}{row}={bit}" if row % rows else f"{way}{row}", 1)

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


def rail(rows: int) -> TileSystem:
    """A strong rail that grows east by itself, and a bit that so many rows above it copy along."""

    def above(row: int, bit: int) -> Glue:
        return Glue(f"row{row}" + (f"={bit}" if 0 < row < rows else ""), 1)

    strong, copies = Glue("rail", 2), [(row, bit) for row in range(rows) for bit in (0, 1)]
    tiles = [Tile("rail", "r", above(0, 0), strong, NULL, strong), Tile("end", "s", east=strong, concentration=0)]
    tiles += [Tile(f"post{row}", "s", east=Glue(f"bit{row}=0", 1), concentration=0) for row in range(rows)]
    for row, bit in copies:
        along = Glue(f"bit{row}={bit}", 1)
        tiles.append(Tile(f"copy{row}={bit}", str(bit), above(row + 1, bit), along, above(row, bit), along))
    return TileSystem("rail", tuple(tiles), tuple((0, y, y + 1) for y in range(rows + 1)))


def framed(chance: random.Random) -> TileSystem:
    """A rectangle that a random table fills, between the two arms of its seed."""
    glues = [Glue(name, 1) for name in "abc"[: chance.choice([2, 2, 3])]]
    inputs = [(south, west) for south in glues for west in glues if chance.random() < 0.9]
    table = [Tile(f"t{n}", chance.choice("01"), *chance.choices(glues, k=2), *pair) for n, pair in enumerate(inputs)]
    arms = {(x, 0): (chance.choice(glues), NULL) for x in range(1, chance.randint(3, 4))}
    arms |= {(0, y): (NULL, chance.choice(glues)) for y in range(1, chance.randint(3, 4))}
    posts = [Tile(f"post{n}", "s", *shown, concentration=0) for n, shown in enumerate(arms.values())]
    return TileSystem("framed", (*posts, *table), tuple((*site, n) for n, site in enumerate(arms)))


def with_decoys(system: TileSystem, chance: random.Random) -> TileSystem:
    """A few more types, each like one of the set's but for a glue or two. Some have new glues, weak or strong."""
    singles = [tile for i, tile in enumerate(system.tiles) if i not in system.joints and tile.concentration]
    new, sides = [NULL, Glue("weak", 1), Glue("strong", 2), Glue("strong", 2)], ("north", "east", "south", "west")
    decoys = []
    for number in range(chance.randint(1, 4)):
        changed = {
            sides[side]: chance.choice(new) if chance.random() < 0.5 else chance.choice(system.outer_glues)[side]
            for side in chance.sample(range(4), chance.choice([1, 2, 2, 3]))
        }
        decoys.append(replace(chance.choice(singles), name=f"decoy{number}", label=chance.choice("01"), **changed))
    return replace(system, tiles=(*system.tiles, *decoys))


def with_strong_turns(system: TileSystem) -> TileSystem:
    """A copier whose double tiles are two single ones each, joined by more than holds a tile."""
    tiles = list(system.tiles)
    for first, second, _ in system.doubles:
        joint = Glue(f"joint{first}", 3)
        tiles[first], tiles[second] = replace(tiles[first], east=joint), replace(tiles[second], west=joint)
    return replace(system, tiles=tuple(tiles), doubles=())


def random_set(number: int) -> tuple[TileSystem, str, tuple[int, int]]:
    """A sound set with decoys that has one result; its kind; and rounds between which it shows all that it can do."""
    for attempt in count():
        chance = random.Random(f"{number} {attempt}")
        word, rows = [chance.randrange(2) for _ in range(chance.choice([1, 1, 2]))], chance.choice([1, 2, 2, 3])
        word = word[: 1 + (rows < 3)]
        column = rows * len(word) + 2
        table = [(chance.randrange(2), chance.randrange(2)) for _ in range(4)]
        sound, kind, rounds = [
            (copier(word, rows), "a ribbon with double tiles", (2 * column, 7 * column)),
            (copier(word, rows), "a ribbon with double tiles", (2 * column, 7 * column)),
            (with_strong_turns(copier(word, rows)), "a ribbon with a surplus", (2 * column, 7 * column)),
            (rail(min(rows, 2)), "a ribbon on a rail", (4, 10)),
            (circuit([*word, 0, 1][:3], table), "a tube", (8, 14)),
            (framed(chance), "a shape", (0, 40)),
        ][number % 6]
        system = replace(with_decoys(sound, chance), name=f"random{number}")
        if Auditor(16).determinism(system)[-1].status == "proved":
            grown = [analyse(each).sample(16).assembly.tile_count for each in (system, sound)]
            if grown[0] == grown[1] > len(system.seed):
                return system, kind, rounds
    raise AssertionError
