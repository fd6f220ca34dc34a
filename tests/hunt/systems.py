"""Random small tile systems that tend to grow, and the ways of showing one system differently."""

import random
from dataclasses import replace

from model.tiles.system import Double, RunOptions
from verify import Glue, Tile, TileSystem

NONE = Glue("", 0)
STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))
TUBE_WAYS = (0, 2, 5, 7)


def turned(system, way):
    """One of the eight images of a system: `way` % 4 quarter turns clockwise, after a mirror if `way` is 4 or more.

    A tube's axis is a diagonal, so only the ways in TUBE_WAYS give a tube of the same kind.
    """
    options, system = system.options, replace(system, options=RunOptions()).mirrored(way >= 4, False)
    for _ in range(way % 4):
        tiles = tuple(replace(t, north=t.west, east=t.north, south=t.east, west=t.south) for t in system.tiles)
        doubles = tuple(Double(b, a) if vertical else Double(a, b, True) for a, b, vertical in system.doubles)
        system = replace(system, tiles=tiles, seed=tuple((y, -x, tile) for x, y, tile in system.seed), doubles=doubles)
    return replace(system, options=options)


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
    doubles = tuple(Double(order.index(a), order.index(b), vertical) for a, b, vertical in system.doubles)
    return replace(system, tiles=tuple(tiles), seed=seed, bonds=bonds, doubles=doubles)


def split(system):
    """Each glue as a sticky end and its complement, which a bond joins and which do not bind themselves."""

    def end(glue, side):
        return glue if glue == NONE else Glue(f"{glue.colour}/{float(glue.strength)}" + "*" * (side > 1), 0)

    tiles = tuple(with_glues(tile, map(end, tile.glues, range(4))) for tile in system.tiles)
    glues = dict.fromkeys(glue for tile in system.tiles for glue in tile.glues if glue.strength)
    pairs = [(glue, glue, glue.strength) for glue in glues]
    pairs += [pair for a, b, strength in system.bonds for pair in ((a, b, strength), (b, a, strength))]
    return replace(system, tiles=tiles, bonds=tuple((end(a, 0), end(b, 2), strength) for a, b, strength in pairs))


def scaled(system, factor):
    """Every strength and the temperature times a factor, so that the same happens at Gse over that factor."""

    def stronger(glue):
        return glue._replace(strength=glue.strength * factor)

    tiles = tuple(with_glues(tile, map(stronger, tile.glues)) for tile in system.tiles)
    bonds = tuple((stronger(a), stronger(b), strength * factor) for a, b, strength in system.bonds)
    return replace(system, tiles=tiles, bonds=bonds, temperature=system.temperature * factor)


def with_a_trace(system, chance):
    """One more type, which would be a rival if there were more of it."""
    model = chance.choice(
        [tile for index, tile in enumerate(system.tiles) if index not in system.joints] or system.tiles
    )
    glues = list(model.glues)
    glues[chance.randrange(4)] = chance.choice([Glue("weld", 50), *chance.choice(system.tiles).glues])
    trace = replace(with_glues(model, glues), name="trace", label="?", concentration=1e-9)
    return replace(system, tiles=(*system.tiles, trace))


def with_glues(tile, glues):
    return replace(tile, **dict(zip(("north", "east", "south", "west"), glues, strict=True)))


def random_case(number):
    """A system and a canvas size: temperature 1 to 3, mixed strengths, any direction, double tiles and tubes."""
    chance = random.Random(number)
    temperature = chance.choice([1, 2, 2, 3])
    rows, seed = chance.choice([_arbitrary, _framed, _framed, _drawn, _ribbon, _ribbon])(chance, temperature)
    glues = [glue for row in rows for glue in row]
    for _ in range(chance.choice([0, 0, 0, 1, 2])):
        chance.choice(rows)[chance.randrange(4)] = chance.choice(glues)
    tiles = [Tile(f"t{i}", chance.choice("01"), *row) for i, row in enumerate(rows)]
    tiles[0] = replace(tiles[0], concentration=chance.choice([0, 0, 1]))
    kinds = sorted({glue for row in rows for glue in row} - {NONE})
    joined = len(kinds) > 1 and chance.random() < 0.1
    extra = (*chance.sample(kinds, 2), chance.choice([1, 1, 2])) if joined else None
    bonds = ((*extra[:2], extra[2] * max(glue.strength for glue in kinds)),) if extra else ()
    system = TileSystem(f"case {number}", tuple(tiles), seed, temperature, bonds)
    for _ in range(chance.choice([0, 0, 1, 1, 2])):
        system = _with_double(system, chance)
    system = turned(system, chance.randrange(8))
    if chance.random() < 0.25:
        shape = (chance.choice([4, 4, 6, 8]), chance.choice([24, 30]))
        tube = replace(system, options=RunOptions(canvas=chance.choice(["tube", "tube-diagonals"]), shape=shape))
        return tube, None
    return system, chance.choice([3, 3, 4, 4, 5, 8, 11, 16, 33, 64])


def _with_double(system, chance):
    """Two types that can abut are joined, or copies of them are, which then rival them."""
    vertical, tiles = chance.random() < 0.5, list(system.tiles)
    side, taken = 2 if vertical else 1, {*system.joints, *(tile for _, _, tile in system.seed)}
    free = [tile for tile in range(len(tiles)) if tile not in taken and tiles[tile].concentration]
    pairs = [(a, b) for a in free for b in free if tiles[a].glues[side] == tiles[b].glues[side ^ 2]]
    if not (pairs := [pair for pair in pairs if tiles[pair[0]].glues[side] != NONE] or pairs):
        return system
    first, second = chance.choice(pairs)
    if first == second or chance.random() < 0.2:
        tiles += [replace(tiles[half], name=f"t{len(tiles) + n}") for n, half in enumerate((first, second))]
        if first == second and chance.random() < 0.7:
            tiles[first] = replace(tiles[first], concentration=0)
        first, second = len(tiles) - 2, len(tiles) - 1
    return replace(system, tiles=tuple(tiles), doubles=(*system.doubles, Double(first, second, vertical)))


def _ribbon(chance, temperature):
    """A shape whose copies follow each other for ever, one way or both. Some come back to an obstacle of the seed."""
    step = chance.choice([(1, 0), (2, 0), (3, 0), (4, 0), (2, 1), (2, -2), (3, 1)])

    def first_copy(site):
        turns = site[0] // step[0]
        return site[0] - turns * step[0], site[1] - turns * step[1]

    sites, order = {(0, 0): [NONE] * 4}, [(0, 0)]

    def join(site, side, strength):
        other = first_copy((site[0] + STEPS[side][0], site[1] + STEPS[side][1]))
        glue = Glue(f"{chance.choice([len(order)] * 5 + [0])}.{side}", strength)
        sites.setdefault(first_copy(site), [NONE] * 4)[side] = sites.setdefault(other, [NONE] * 4)[side ^ 2] = glue

    moves = [1] * step[0] + [0 if step[1] > 0 else 2] * abs(step[1])
    for side in chance.sample(moves, len(moves)):
        join(order[-1], side, temperature)
        order.append((order[-1][0] + STEPS[side][0], order[-1][1] + STEPS[side][1]))
    for _ in range(chance.randint(0, 5)):
        (x, y), (dx, dy) = chance.choice(order), chance.choice(STEPS)
        if first_copy(site := (x + dx, y + dy)) not in sites:
            near = [side for side, (dx, dy) in enumerate(STEPS) if first_copy((site[0] + dx, site[1] + dy)) in sites]
            used = chance.sample(near, min(len(near), chance.choice([1, 2, 2])))
            for side in used:
                join(site, side, temperature / len(used))
            order.append(site)
    start = list(sites[0, 0])
    if chance.random() < 0.5:
        start[3] = NONE
    rows, seed = [start, *sites.values()], [(0, 0, 0)]
    if step[1] == 0 and chance.random() < 0.3:
        rows.append([chance.choice(chance.choice(rows)) for _ in range(4)])
        seed.append((chance.choice([2, 2, -2]), chance.choice([-1, 0, 1, 2]), len(rows) - 1))
    return rows, tuple(seed)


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
