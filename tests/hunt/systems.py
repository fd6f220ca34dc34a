"""Random small tile systems that tend to grow, and the ways of showing one system differently."""

import random
from dataclasses import replace

from verify import Glue, Tile, TileSystem

NONE = Glue("", 0)
STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))


def turned(system, way):
    """One of the eight images of a system: `way` % 4 quarter turns clockwise, after a mirror if `way` is 4 or more."""
    system = system.mirrored(way >= 4, False)
    for _ in range(way % 4):
        tiles = tuple(replace(t, north=t.west, east=t.north, south=t.east, west=t.south) for t in system.tiles)
        system = replace(system, tiles=tiles, seed=tuple((y, -x, tile) for x, y, tile in system.seed))
    return system


def disguised(system, chance):
    """The system with other names for its glues, and its types in another order."""
    colours = sorted({glue.colour for tile in system.tiles for glue in tile.glues})
    names = dict(zip(colours, chance.sample(range(len(colours)), len(colours)), strict=True))

    def renamed(glue):
        return glue._replace(colour=f"g{names[glue.colour]}")

    order = chance.sample(range(len(system.tiles)), len(system.tiles))
    tiles = (with_glues(system.tiles[i], map(renamed, system.tiles[i].glues)) for i in order)
    seed = tuple((x, y, order.index(tile)) for x, y, tile in system.seed)
    bonds = tuple((renamed(a), renamed(b), strength) for a, b, strength in system.bonds)
    return replace(system, tiles=tuple(tiles), seed=seed, bonds=bonds)


def with_glues(tile, glues):
    return replace(tile, **dict(zip(("north", "east", "south", "west"), glues, strict=True)))


def random_case(number):
    """A system and a canvas size: temperature 1 to 3, mixed strengths, any direction."""
    chance = random.Random(number)
    temperature = chance.choice([1, 2, 2, 3])
    rows, seed = chance.choice([_arbitrary, _framed, _framed, _drawn])(chance, temperature)
    glues = [glue for row in rows for glue in row]
    for _ in range(chance.choice([0, 0, 0, 1, 2])):
        chance.choice(rows)[chance.randrange(4)] = chance.choice(glues)
    tiles = [Tile(f"t{i}", chance.choice("01"), *row) for i, row in enumerate(rows)]
    tiles[0] = replace(tiles[0], concentration=chance.choice([0, 0, 1]))
    kinds = sorted({glue for row in rows for glue in row} - {NONE})
    bonds = (
        ((*chance.sample(kinds, 2), chance.choice([0.5, 1, 2])),) if len(kinds) > 1 and chance.random() < 0.1 else ()
    )
    system = TileSystem(f"case {number}", tuple(tiles), seed, temperature, bonds)
    return turned(system, chance.randrange(8)), chance.choice([3, 3, 4, 4, 5, 8, 11, 16, 33, 64])


def _arbitrary(chance, temperature):
    strengths = [1, 1, 2, 3, temperature, temperature / 2]
    glues = [NONE, *(Glue(chance.choice("abc"), chance.choice(strengths)) for _ in range(chance.randint(2, 5)))]
    rows = [chance.choices(glues, k=4) for _ in range(chance.randint(2, 6))]
    seed = [(0, 0, 0)] + [(*chance.choice([(1, 0), (1, 1), (0, 2)]), 1)] * (chance.random() < 0.25)
    return rows, tuple(seed)


def _framed(chance, temperature):
    """Weak types beside a boundary: two to four axes, or a staircase. Some are a table from each corner."""
    weak = chance.choice([temperature / 2] * 4 + [temperature / 3, temperature * 0.75])
    a, b = Glue("a", weak), Glue("b", chance.choice([weak, weak, temperature * 0.75]))
    strong = [Glue(name, temperature + (chance.random() < 0.1)) for name in "nesw"]

    def bit():
        return chance.choice([a, b])

    if chance.random() < 0.3:
        up, across = strong[:2]
        rows, corners = [[bit(), across, up, bit()], [bit(), across, up, bit()], [up, NONE, NONE, across]], [(2, 1)]
    else:
        arms = chance.choice([(0, 1), (0, 1), (0, 1, 3), (0, 1, 2, 3)])
        rows = [[strong[side] if side in arms else NONE for side in range(4)]]
        rows += [[strong[arm] if side % 2 == arm % 2 else bit() for side in range(4)] for arm in arms]
        corners = [(2, 3), *chance.sample([(2, 1), (0, 3), (0, 1)], len(arms) > 2)]
    offers = [(corner, inputs) for corner in corners for inputs in ((a, a), (a, b), (b, a), (b, b))]
    for corner, inputs in chance.sample(offers, chance.choice([2, 3, 4, 4])):
        given = dict(zip(corner, inputs, strict=True))
        rows.append([given.get(side) or bit() for side in range(4)])
    return rows, ((0, 0, 0),)


def _drawn(chance, temperature):
    """A type for each site of a winding shape, which ends unless a glue is used again."""
    sites = {(0, 0): [NONE] * 4}
    for count in range(chance.randint(3, 11)):
        free = [(x + dx, y + dy) for x, y in list(sites)[-2:] for dx, dy in STEPS if (x + dx, y + dy) not in sites]
        x, y = site = chance.choice(free or [(max(sites)[0] + 1, max(sites)[1])])
        near = [(side, (x + dx, y + dy)) for side, (dx, dy) in enumerate(STEPS) if (x + dx, y + dy) in sites]
        used, sites[site] = chance.sample(near, chance.choice([len(near), len(near), 1])), [NONE] * 4
        for side, other in used:
            name = f"{chance.choice([count, count, count, 0])}.{side % 2}"
            sites[site][side] = sites[other][side ^ 2] = Glue(name, temperature / min(len(used), 2))
    return list(sites.values()), ((0, 0, 0),)
