"""The proof of the widening theorem for every window size, as steps that a solver checks one by one.

Tiles have a W x H window and the rule a w x h one. The tile at p *holds* the cells of its window, and *claims* a
value for each; its label is its claim on p. Suppose that from (2 - 2w, 2 - 2h) to (2, 2) all edges match but two.
Then the label at (0, 0) is the rule's.

Each lemma is a method that gives its formula for any arguments. A step proves one for unknown arguments, from
instances of the premises and of the lemmas before it. Only `line` needs an induction, on its length.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from itertools import product
from typing import Any, NamedTuple

import z3

from model.schemes.constructions import Construction
from model.tiles.system import EAST, NORTH, SIDE_NAMES, STEPS, opposite
from proofs.theorems.arbitrary_tiles import Formulas
from proofs.theorems.quantifier_instances import instantiated
from proofs.theorems.symbolic_tuples import LABEL, H, W

Point = tuple[Any, Any]

SIZES = "the rule's window is at least 2x2, the tiles' window is at least as wide and as high"


class Condition(Enum):
    """What the theorem asks of a set, beyond `SIZES`."""

    THREE_BY_THREE = "it is at least 3x3"
    WIDER = "it is larger than the rule's in some direction"
    SUB_WINDOWS = "every sub-window obeys the rule"


class ProofStep(NamedTuple):
    name: str
    meaning: str
    given: list[Any]
    conclusion: Any

    @property
    def premises(self) -> list[Any]:
        """What is given, and what the conclusion itself supposes. If these cannot all hold, the step is empty."""
        parts = self.conclusion.children() if z3.is_and(self.conclusion) else [self.conclusion]
        return [*self.given, *(part.arg(0) for part in parts if z3.is_implies(part))]


_INT = z3.IntSort()
_CLAIM = z3.Function("claim", _INT, _INT, _INT, _INT, LABEL)
_RULE_ON_AGREED = z3.Function("rule_on_agreed_values", _INT, _INT, LABEL)
_RULE_W, _RULE_H = z3.Ints("rule_w rule_h")
_MISMATCHES = [(z3.Bool(f"mismatch{n}_is_east"), *z3.Ints(f"mismatch{n}_x mismatch{n}_y")) for n in (1, 2)]
_ORIGIN = (z3.IntVal(0), z3.IntVal(0))


def _point(name: str) -> Point:
    return z3.Int(f"{name}_x"), z3.Int(f"{name}_y")


def _moved(point: Point, side: int, steps: Any = 1) -> Point:
    dx, dy = STEPS[side]
    return point[0] + dx * steps if dx else point[0], point[1] + dy * steps if dy else point[1]


def _mismatch_within(tile: Point, side: int, length: Any = 1) -> Any:
    """One of the two mismatches lies on the straight run of edges that leaves a tile by this side."""
    if side not in (NORTH, EAST):
        return _mismatch_within(_moved(tile, side, length), opposite(side), length)
    along = int(side == NORTH)
    return z3.Or(
        [
            z3.And(east == (side == EAST), at[1 - along] == tile[1 - along], _among(at[along] - tile[along], length))
            for east, *at in _MISMATCHES
        ]
    )


def _among(index: Any, length: Any) -> Any:
    return z3.And(index >= 0, index < length)


def _in_window(cell: Point, last: Point, width: Any, height: Any) -> Any:
    return z3.And(_among(last[0] - cell[0], width), _among(last[1] - cell[1], height))


def _in_patch(tile: Point) -> Any:
    return z3.And(tile[0] >= 2 - 2 * _RULE_W, tile[0] <= 2, tile[1] >= 2 - 2 * _RULE_H, tile[1] <= 2)


def _holds(tile: Point, cell: Point) -> Any:
    return z3.And(_in_patch(tile), _in_window(cell, tile, W, H))


def _reads(site: Point, cell: Point) -> Any:
    return z3.And(_in_window(cell, site, _RULE_W, _RULE_H), z3.Or(cell[0] != site[0], cell[1] != site[1]))


def _agreed(cell: Point) -> Any:
    """The agreed value of a cell is the claim of one tile that is no corner of the block that holds it."""
    return _CLAIM(cell[0] + 1, cell[1] + 1, *cell)


class Proof:
    def __init__(self, construction: Construction, conditions: frozenset[Condition]) -> None:
        self.world, self.conditions = Formulas(construction), conditions
        self.sizes = [_RULE_W >= 2, _RULE_H >= 2, W >= _RULE_W, H >= _RULE_H]
        if Condition.THREE_BY_THREE in conditions:
            self.sizes += [W >= 3, H >= 3]
        if Condition.WIDER in conditions:
            self.sizes.append(z3.Or(W > _RULE_W, H > _RULE_H))

    def matches(self, tile: Point, side: int) -> Any:
        """Premise: an edge of the patch that is not one of the two has the same colour on both sides."""
        other = _moved(tile, side)
        one, two = (
            self.world.tile_over(name, lambda x, y, at=at: _CLAIM(*at, x, y), at[0] - W + 1, at[1] - H + 1)
            for name, at in (("t", tile), ("neighbour", other))
        )
        sound = z3.And(_in_patch(tile), _in_patch(other), z3.Not(_mismatch_within(tile, side)))
        return z3.Implies(sound, self.world.equal(one.colour[side], two.colour[opposite(side)]))

    def obeys(self, tile: Point, site: Point, differing: Point) -> Any:
        """Premise: a sub-window obeys the rule, which is a function of what it reads.

        So the tile claims the rule's value on the agreed values, or else there is a cell on which it differs.
        """
        whole = z3.And(_holds(tile, site), _holds(tile, (site[0] - _RULE_W + 1, site[1] - _RULE_H + 1)))
        if Condition.SUB_WINDOWS not in self.conditions:
            whole = z3.And(whole, tile[0] == site[0], tile[1] == site[1])
        differs = z3.And(_reads(site, differing), _CLAIM(*tile, *differing) != _agreed(differing))
        return z3.Implies(whole, z3.Or(_CLAIM(*tile, *site) == _RULE_ON_AGREED(*site), differs))

    def line(self, tile: Point, side: int, length: Any, cell: Point) -> Any:
        """Two tiles that hold a cell agree on it if a straight run of matching edges joins them."""
        other = _moved(tile, side, length)
        joined = z3.And(length >= 0, z3.Not(_mismatch_within(tile, side, length)))
        return z3.Implies(
            z3.And(_holds(tile, cell), _holds(other, cell), joined), _CLAIM(*tile, *cell) == _CLAIM(*other, *cell)
        )

    def dissent(self, tile: Point, cell: Point) -> Any:
        """A tile claims the agreed value, unless it mismatches every neighbour that also holds the cell."""
        cut_off = [z3.Implies(_holds(_moved(tile, side), cell), _mismatch_within(tile, side)) for side in range(4)]
        relevant = z3.And(_holds(tile, cell), _in_patch(cell), cell[0] <= 0, cell[1] <= 0)
        return z3.Implies(relevant, z3.Or(_CLAIM(*tile, *cell) == _agreed(cell), z3.And(cut_off)))

    def agreed_values(self, site: Point) -> Any:
        """The agreed values obey the rule."""
        return z3.Implies(_in_window(site, _ORIGIN, _RULE_W, _RULE_H), _agreed(site) == _RULE_ON_AGREED(*site))

    def own_label(self, site: Point) -> Any:
        """A tile's label is the agreed value."""
        return z3.Implies(_in_window(site, _ORIGIN, _RULE_W, _RULE_H), _CLAIM(*site, *site) == _agreed(site))

    def steps(self) -> Iterator[ProofStep]:
        for step in self._steps():
            yield step._replace(given=[*self.sizes, *step.given])

    def _steps(self) -> Iterator[ProofStep]:
        tile, cell, site, n = _point("tile"), _point("cell"), _point("site"), z3.Int("length")
        for side in (EAST, NORTH):
            column, row = cell[0] - tile[0] + W - 1, cell[1] - tile[1] + H - 1
            match = instantiated([self.matches(tile, side)], columns=[column - 1, column], rows=[row - 1, row])
            meaning = "Matching neighbours agree on every cell that both hold."
            yield ProofStep(f"overlap-{SIDE_NAMES[side]}", meaning, match, self.line(tile, side, 1, cell))
            shorter = [n >= 0, self.line(tile, side, n, cell), self.line(_moved(tile, side, n), side, 1, cell)]
            longer = z3.And(self.line(tile, side, 0, cell), self.line(tile, side, n + 1, cell))
            meaning = "So do the ends of a straight run of matching edges: the base and the step of an induction."
            yield ProofStep(f"line-{SIDE_NAMES[side]}", meaning, shorter, longer)

        meaning = "Only a tile that the two mismatches cut off can dissent from a cell's agreed value."
        yield ProofStep("dissent", meaning, list(self._routes(tile, cell)), self.dissent(tile, cell))

        holders = {"own": site, "east": _moved(site, EAST), "north": _moved(site, NORTH)}
        testimony = {
            name: [self.obeys(at, site, _point(name)), self.dissent(at, site), self.dissent(at, _point(name))]
            for name, at in holders.items()
        }
        meaning = "Two tiles hold the rule's window and are not both cut off, so the agreed values obey the rule."
        yield ProofStep(
            "agreed-values", meaning, [f for each in testimony.values() for f in each], self.agreed_values(site)
        )
        meaning = "A tile that dissents on its own label agrees on all that the rule reads, so it cannot dissent."
        yield ProofStep("own-label", meaning, [*testimony["own"], self.agreed_values(site)], self.own_label(site))

        right = z3.Const("rule_on_labels", LABEL)
        differs = z3.And(_reads(_ORIGIN, cell), _CLAIM(*cell, *cell) != _agreed(cell))
        given = [z3.Or(right == _RULE_ON_AGREED(*_ORIGIN), differs), self.agreed_values(_ORIGIN)]
        given += [self.own_label(_ORIGIN), self.own_label(cell)]
        yield ProofStep(
            "no-fault", "So the labels obey the rule at (0, 0).", given, _CLAIM(*_ORIGIN, *_ORIGIN) == right
        )

    def _routes(self, tile: Point, cell: Point) -> Iterator[Any]:
        """Lines from a tile, or from a neighbour, by way of the first three rows and columns of the cell's block."""
        for side, across in ((EAST, NORTH), (NORTH, EAST)):
            axis = int(side == NORTH)
            starts = [tile, _moved(tile, across), _moved(tile, across, -1)]
            yield from (self.line(start, across, 1, cell) for start in (tile, starts[2]))
            for start, offset in product(starts, range(3)):
                length = cell[axis] + offset - start[axis]
                turn, rest = _moved(start, side, length), cell[1 - axis] + 1 - start[1 - axis]
                yield from (self.line(start, side, length, cell), self.line(turn, side, -length, cell))
                yield from (
                    self.line(turn, across, rest, cell),
                    self.line(_moved(turn, across, rest), across, -rest, cell),
                )
            for i, j in product(range(2), range(3)):
                yield self.line(_moved(_moved(cell, side, i), across, j), side, 1, cell)
