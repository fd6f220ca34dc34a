"""The paper's claims. Each gives its hypotheses and its conclusion, and its docstring says what it means.

Tiles are named as in the paper's figure of a neighbourhood:

    r s x
    w t q
    u v p
"""

from collections.abc import Callable
from typing import Any

from model.tiles.system import EAST, NORTH, opposite
from proofs.theorems.arbitrary_tiles import AnyTile, World
from proofs.theorems.symbolic_tuples import cell_count

Claim = tuple[list[Any], Any]
Statement = Callable[[World], Claim]


def _agree(world: World, one: AnyTile, side: int, other: AnyTile) -> Any:
    """The colours are equal between a tile and its neighbour on that side."""
    return world.equal(one.colour[side], other.colour[opposite(side)])


def _match(world: World, one: AnyTile, side: int, other: AnyTile) -> Any:
    """No mismatch. A north or east glue never has strength 0, so the exception for those does not arise."""
    return world.all(_agree(world, one, side, other), one.strength[side] == other.strength[opposite(side)])


def _corner(world: World) -> tuple[list[Any], AnyTile, AnyTile]:
    u, v, w = map(world.tile, "uvw")
    return [_agree(world, u, EAST, v), _agree(world, u, NORTH, w)], v, w


def lemma_2_1(world: World) -> Claim:
    """If u matches v and w, then v's north and w's east glues carry the same block."""
    corner, v, w = _corner(world)
    return corner, world.equal(v.colour.north[0], w.colour.east[0])


def lemma_2_2(world: World) -> Claim:
    """If u matches v and w, then v's north and east glues describe the same next block."""
    corner, v, _ = _corner(world)
    return corner, world.equal(world.tuples.deep_shift(*v.colour.north), world.tuples.shift(*v.colour.east))


def lemma_2_3(world: World) -> Claim:
    """If u matches v and w, then w's east and north glues describe the same next block."""
    corner, _, w = _corner(world)
    return corner, world.equal(world.tuples.shift(*w.colour.east), world.tuples.deep_shift(*w.colour.north))


def case_1a(world: World) -> Claim:
    """If t differs from v in the block, it also mismatches w."""
    (corner, v, w), t = _corner(world), world.tile("t")
    differs = world.no(world.equal(t.colour.south[0], v.colour.north[0]))
    return [*corner, differs], world.no(_agree(world, w, EAST, t))


def case_1b(world: World) -> Claim:
    """If t differs from v in the column alone, then t and q, q and p, or p and v mismatch."""
    (corner, v, _), (t, p, q) = _corner(world), map(world.tile, "tpq")
    block, column = map(world.equal, t.colour.south, v.colour.north)
    loop = world.all(_agree(world, t, EAST, q), _agree(world, p, NORTH, q), _agree(world, v, EAST, p))
    return [*corner, block, world.no(column)], world.no(loop)


def case_2a(world: World) -> Claim:
    """If t differs from w in the block, it also mismatches v."""
    (corner, v, w), t = _corner(world), world.tile("t")
    differs = world.no(world.equal(t.colour.west[0], w.colour.east[0]))
    return [*corner, differs], world.no(_agree(world, v, NORTH, t))


def case_2b(world: World) -> Claim:
    """If t differs from w in the row alone, then t and s, s and r, or r and w mismatch."""
    (corner, _, w), (t, r, s) = _corner(world), map(world.tile, "trs")
    block, row = map(world.equal, t.colour.west, w.colour.east)
    loop = world.all(_agree(world, t, NORTH, s), _agree(world, r, EAST, s), _agree(world, w, NORTH, r))
    return [*corner, block, world.no(row)], world.no(loop)


def _never_alone(world: World, edge: str) -> Claim:
    tiles = {name: world.tile(name) for name in "uvpwtqrsx"}
    sides = dict.fromkeys(("uv", "vp", "wt", "tq", "rs", "sx"), EAST) | dict.fromkeys(
        ("uw", "wr", "vt", "ts", "pq", "qx"), NORTH
    )
    matches = {pair: _match(world, tiles[pair[0]], side, tiles[pair[1]]) for pair, side in sides.items()}
    first = matches.pop(edge)
    return list(matches.values()), first


def forcing_south(world: World) -> Claim:
    """A mismatch of colour or strength on the centre's south side is never alone in a full 3x3 patch."""
    return _never_alone(world, "vt")


def forcing_west(world: World) -> Claim:
    """A mismatch of colour or strength on the centre's west side is never alone in a full 3x3 patch."""
    return _never_alone(world, "wt")


def _same_inputs(world: World, one: AnyTile, other: AnyTile) -> Any:
    return world.equal((one.colour.south, one.colour.west), (other.colour.south, other.colour.west))


def same_size(world: World) -> Claim:
    """Different windows give different input glues, so there is one tile type for each window."""
    t, r = map(world.tile, "tr")
    return [_same_inputs(world, t, r)], world.equal(t.window, r.window)


def same_pattern(world: World) -> Claim:
    """The induction step: a pattern's tile fits its two neighbours with strength 2, and no other window's does."""
    t, v, w = world.pattern_tile("t", 0, 0), world.pattern_tile("v", 0, -1), world.pattern_tile("w", -1, 0)
    rival, no, implies = world.tile("r"), world.no, world.implies
    placed = [v.on_y_axis == t.on_y_axis, w.on_x_axis == t.on_x_axis, no(world.all(t.on_x_axis, t.on_y_axis))]
    return placed, world.all(
        implies(no(t.on_x_axis), _match(world, v, NORTH, t)),
        implies(no(t.on_y_axis), _match(world, w, EAST, t)),
        t.strength.south + t.strength.west == 2,
        implies(_same_inputs(world, t, rival), world.equal(t.window, rival.window)),
    )


def bound(world: World) -> Claim:
    """A type is fixed by its input glues, which hold wh - 1 cells; so there are at most (|L|+1)^(wh-1) types."""
    t, r = map(world.tile, "tr")
    rule_is_a_function = world.implies(world.equal(t.window, r.window), world.equal(t.label, r.label))
    cells = cell_count((t.colour.south, t.colour.west))
    same_type = world.equal((t.label, *t.colour), (r.label, *r.colour))
    return [rule_is_a_function, _same_inputs(world, t, r)], world.all(same_type, cells == world.w * world.h - 1)
