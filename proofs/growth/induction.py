"""An inductive invariant that ties a rectilinear tile table to a rule: the pairs of tile and window that occur."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from contextlib import suppress
from itertools import islice, product
from typing import Any, NamedTuple

from model import limits
from model.errors import InputError
from model.growth.closure import closure
from model.growth.rectilinear import Placement, Rectilinear, TileRecurrence
from model.patterns.rules import Rule
from model.schemes.substitution import BreachError, Substitution, substitution_of
from model.schemes.windows import Filled, Overlaps
from model.tiles.system import Sides
from proofs.smt import relations
from proofs.smt.relations import call
from proofs.smt.solver import conjunction, disjunction, script
from proofs.verdict import Obligation

_MOST_CASES = 2 * limits.TILE_TYPES


class InductionCase(NamedTuple):
    placement: Placement
    window: Filled
    within: tuple[int, int]  # the site's place in its block, for a scaled set


class Invariant(NamedTuple):
    """Cases that cover every site. They are closed under growth, or else they are those of a `substitution`."""

    cases: list[InductionCase]
    substitution: Substitution | None = None


class _SideBySide:
    """The table and the rule, run in step."""

    def __init__(self, shape: Rectilinear, rule: Rule, scale: int, meanings: Mapping[str, str]) -> None:
        self.table, self.windows, self.system = TileRecurrence(shape), Overlaps(rule), shape.system
        self.symbols, self.scale, self.meanings = rule.symbols, scale, meanings

    def step(self, west: Any, south: Any) -> InductionCase | None:
        placement = self.table.step(west and west[0], south and south[0])
        window = self.windows.step(west and west[1], south and south[1])
        if placement is None and window is None and self.windows.rule.partial:
            return None
        if placement is None or window is None:
            raise BreachError
        if self.meanings.get(self.system.tiles[placement[2]].label) != self.symbols[window[1]]:
            raise BreachError
        return InductionCase(placement, window, (west or south or (0, 0, (0, 0)))[2])

    def edges(self, case: InductionCase) -> Sides:
        # Inside a block the rule's input edges are handed on unchanged.
        glues, cells, scale = self.table.edges(case.placement), self.windows.edges(case.window), self.scale
        i, j = case.within
        return Sides(
            (glues.north, cells.north if j == scale - 1 else cells.south, (i, (j + 1) % scale)),
            (glues.east, cells.east if i == scale - 1 else cells.west, ((i + 1) % scale, j)),
            (glues.south, cells.south, (i, j)),
            (glues.west, cells.west, (i, j)),
        )


def invariant(shape: Rectilinear, rule: Rule, scale: int, meanings: Mapping[str, str]) -> Invariant | None:
    """Cases that all have the right label, or None if none are found. A site that is wrong raises BreachError."""
    both = _SideBySide(shape, rule, scale, meanings)
    with suppress(BreachError, InputError):  # the closure may hold cases that never occur
        if len(cases := list(islice(closure(both), _MOST_CASES + 1))) <= _MOST_CASES:
            return Invariant(cases)
    found = substitution_of(both, len({*meanings.values()} & {*rule.symbols}))
    return Invariant(found.occurring, found) if found else None


def obligation(
    shape: Rectilinear, rule: Rule, cases: list[InductionCase], meanings: Mapping[str, str]
) -> Obligation | None:
    """The base case and the three steps at scale 1, as one script. There is none for a pattern with gaps."""
    system = shape.system
    if rule.partial:
        return None
    numbers: dict[Hashable, int] = {None: 0}

    def numbered(*values: Hashable) -> list[int]:
        return [numbers.setdefault(value, len(numbers)) for value in values]

    tables: dict[str, list[list[int]]] = {name: [] for name in ("case", "rule", "symbol", "north", "east", "label")}
    for (west, south, tile), (window, value), _ in cases:
        north, east = shape.binding.glues[tile][:2]
        tables["case"].append(numbered(*window.cells, value, north, east, south, west))
        tables["rule"].append(numbered(*window.cells, value))
        tables["symbol"].append(numbered(value, rule.symbols[value]))
        for name, result in (("north", north), ("east", east), ("label", meanings[system.tiles[tile].label])):
            tables[name].append(numbered(south, west, result))

    w, h = rule.width, rule.height
    cells = {(x, y): f"cell_{x}_{y}" for y, x in product(range(h + 1), range(w + 1))}
    glues = [f"{tile}.{side}" for tile in "uvwt" for side in "nesw"]
    commands = [
        "(declare-sort V 0)",
        *relations.constants(len(numbers)),
        relations.relation("case", tables.pop("case")),
    ]
    for name, rows in tables.items():
        commands += [relations.declare(name, len(rows[0]) - 1), *relations.facts(name, rows)]
    commands += [f"(declare-const {name} V)" for name in (*cells.values(), *glues)]

    def window_at(x0: int, y0: int) -> list[str]:
        return [cells[x0 + x, y0 + y] for y, x in product(range(h), range(w))]

    corners = zip("uvwt", ((0, 0), (1, 0), (0, 1), (1, 1)), strict=True)
    u, v, west_tile, t = (call("case", [*window_at(*at), *(f"{n}.{side}" for side in "nesw")]) for n, at in corners)
    x_axis = ["(= t.s v0)", *(f"(= {cell} v0)" for (_, y), cell in cells.items() if y < h)]
    y_axis = ["(= t.w v0)", *(f"(= {cell} v0)" for (x, _), cell in cells.items() if x < w)]
    from_west, from_south = [west_tile, "(= t.w w.e)"], [v, "(= t.s v.n)"]
    situations = (
        [*x_axis, *y_axis],
        [*x_axis, *from_west, "(= w.s v0)"],
        [*y_axis, *from_south, "(= v.w v0)"],
        [u, "(= u.e v.w)", "(= u.n w.s)", *from_west, *from_south],
    )
    commands += [
        "; t is the seed, or follows w on the x axis, or v on the y axis, or completes the block u, v, w.",
        f"(assert {disjunction(map(conjunction, situations))})",
        "; The rule gives its cell, and the table its glues.",
        f"(assert (= {cells[w, h]} {call('rule', window_at(1, 1)[:-1])}))",
        "(assert (and (= t.n (north t.s t.w)) (= t.e (east t.s t.w))))",
        "; Can t fall outside the invariant, or have the wrong label?",
        f"(assert (not (and {t} (= (label t.s t.w) (symbol {cells[w, h]})))))",
    ]
    comments = [
        f"{system.name} ({system.scheme}) produces the pattern of {rule.name}: the induction on x + y.",
        "`case` is the invariant: a window's cells, then its tile's north, east, south and west glues.",
        "v0 is an off-pattern cell or a missing neighbour. A function is open where no value is listed.",
    ]
    return Obligation("pattern-induction", script(comments, "QF_UF", commands))
