"""That a tile set produces a rule's pattern: cell by cell on a square, then by induction on the quadrant."""

from __future__ import annotations

import math
from typing import NamedTuple

from model import limits
from model.growth.analysis import analyse
from model.growth.inputs import side_names
from model.growth.rectilinear import DIRECTIONS, Rectilinear
from model.growth.sequence import Growth
from model.patterns.rules import Rule
from model.schemes.substitution import BreachError
from model.schemes.windows import SEEN_SIZE
from model.tiles.assembly import Assembly, Box
from model.tiles.system import TileSystem
from proofs.growth.induction import invariant, obligation
from proofs.growth.scopes import QUADRANT
from proofs.smt.solver import Deadline, solve
from proofs.verdict import Check, Example, Obligation, Status

NAME = "pattern"
_SOLVER_CASES = 1000  # larger invariants rest on the exhaustive closure that found them
_TOWARDS = {flips: direction for direction, flips in DIRECTIONS.items()}

Flips = tuple[bool, bool]  # whether x counts westward, and y southward


class _Comparison(NamedTuple):
    flips: Flips
    size: int  # the side of the square, in cells
    meanings: dict[str, str]  # the symbol that each label stands for
    wrong: Example | None  # the wrong cell nearest the seed


def has_symbols(system: TileSystem, rule: Rule) -> bool:
    """Whether the labels are meant as the rule's symbols, and are not just names of tiles."""
    return system.labelled and any(tile.label in rule.symbols for tile in system.tiles)


def produces(
    growth: Growth,
    rule: Rule,
    shape: Rectilinear | None,
    deadline: Deadline,
    *,
    scale: int = 1,
    literal: bool = True,
    emit: bool = False,
) -> Check:
    """Cell (0, 0) is the seed, and x and y count along the growth. A cell is `scale` tiles wide.

    Unless `literal`, each label may stand for any one symbol. `emit` asks for the obligation however large.
    """
    system = growth.assembly.system
    if system.options.tube_rows:
        return Check(
            NAME, Status.UNKNOWN, "the tube", "a rule's pattern fills a quadrant, and this set grows on a tube"
        )
    own = {tile.label: tile.label for tile in system.tiles} if literal else {}
    found, proof = None, None
    if shape and shape.deterministic:
        found = _compare(growth.assembly, rule, DIRECTIONS[shape.direction], scale, own)
        try:
            proof = None if found.wrong else invariant(shape, rule, scale, found.meanings)
        except BreachError as breach:
            if max(breach.site) < limits.CANVAS:
                found = _as_far_as(shape, rule, scale, own, max(breach.site) + 1)
            elif found.meanings.keys() >= {tile.label for tile in system.tiles}:
                return _refuted_far_off(breach.site[0] // scale, breach.site[1] // scale)
    if found is None or not (found.wrong or proof):
        found = _on_a_large_square(growth, rule, scale, own)
    size, wrong, meanings = found.size, found.wrong, found.meanings
    scope = f"the {size}x{size} cells at the seed"
    if not (shape and shape.deterministic):
        scope += f", to its {_TOWARDS[found.flips]}, in one order of growth"
    if wrong:
        return Check(NAME, Status.REFUTED, scope, wrong.summary, counterexample=wrong)

    detail = f"the labels are the pattern of {rule.name}"
    if not literal:
        pairs = [f"{label} as {symbol}" for label, symbol in sorted(meanings.items())]
        detail += ", reading " + ", ".join(pairs[:12]) + (", ..." if len(pairs) > 12 else "")
    if not (shape and proof):
        return Check(NAME, Status.CHECKED, scope, detail)
    cases, substitution = proof
    if substitution:
        k, letters = substitution.side, len(substitution.states) - 1
        return Check(NAME, Status.PROVED, QUADRANT, f"{detail}, by a {k}x{k} substitution on {letters:,} letters")

    obligations: tuple[Obligation, ...] = ()
    if scale == 1 and (emit or len(cases) <= _SOLVER_CASES) and (step := obligation(shape, rule, cases, meanings)):
        obligations = (step,)
        if len(cases) <= _SOLVER_CASES and (answer := solve(step.script, deadline)).status != "unsat":
            return Check(NAME, Status.UNKNOWN, QUADRANT, answer.reason or "Z3 does not confirm the induction")
    return Check(
        NAME,
        Status.PROVED,
        QUADRANT,
        f"{detail}, by induction over {len(cases):,} cases",
        obligations=obligations,
    )


def _as_far_as(shape: Rectilinear, rule: Rule, scale: int, meanings: dict[str, str], side: int) -> _Comparison:
    (x, y, _), flips = shape.original.seed[0], DIRECTIONS[shape.direction]
    box = Box(x - side + 1 if flips[0] else x, y - side + 1 if flips[1] else y, side, side)
    return _compare(analyse(shape.original).growth(box).assembly, rule, flips, scale, meanings)


def _refuted_far_off(x: int, y: int) -> Check:
    """No canvas holds this cell, so the example has no picture."""
    summary = f"cell ({x}, {y}) stays empty or has another label than the rule gives"
    return Check(NAME, Status.REFUTED, QUADRANT, summary, counterexample=Example(summary, values={"cell": [x, y]}))


def _on_a_large_square(growth: Growth, rule: Rule, scale: int, meanings: dict[str, str]) -> _Comparison:
    """In the quadrant that growth heads into, or else in the one that does best."""
    analysis, grown = analyse(growth.assembly.system), growth.assembly.box
    # The box of a finished assembly shows nothing of the cells that it fails to fill.
    size = min(max(SEEN_SIZE, max(grown.width, grown.height) + (2 if growth.terminal else 0)), limits.CANVAS)
    quadrants = [DIRECTIONS[side_names(analysis.heading, "-")]] if analysis.heading else list(_TOWARDS)
    (x, y, _), box, least = analysis.system.seed[0], analysis.impartial_canvas(size), size // 2 - 1
    xs = [box.x, box.x + box.width - 1, *(x - least if flip else x + least for flip, _ in quadrants)]
    ys = [box.y, box.y + box.height - 1, *(y - least if flip else y + least for _, flip in quadrants)]
    assembly = analysis.growth(Box(min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1)).assembly
    tried = (_compare(assembly, rule, flips, scale, meanings) for flips in quadrants)
    return max(tried, key=lambda each: (sum(each.wrong.values["cell"]) if each.wrong else math.inf, each.size))


def _compare(assembly: Assembly, rule: Rule, flips: Flips, scale: int, known: dict[str, str]) -> _Comparison:
    """The largest square at the seed that the assembly covers in this quadrant."""
    system, box, (flip_x, flip_y), meanings = assembly.system, assembly.box, flips, dict(known)
    x0, y0, _ = system.seed[0]
    labels = [row[x0 - box.x :: -1 if flip_x else 1] for row in assembly.labels()[y0 - box.y :: -1 if flip_y else 1]]
    side = min(len(labels), len(labels[0]))
    size = -(-side // scale)
    wanted = rule.pattern(size)
    for distance in range(2 * side - 1):
        for x in range(max(0, distance - side + 1), min(distance, side - 1) + 1):
            y = distance - x
            label, symbol = labels[y][x], wanted[y // scale][x // scale]
            if (None if label is None else meanings.setdefault(label, symbol or "")) == symbol:
                continue
            site, cell = (x0 + (-x if flip_x else x), y0 + (-y if flip_y else y)), (x // scale, y // scale)
            found = "stays empty" if label is None else f"has label {label!r}"
            if label is not None and meanings[label] != label:
                found += f", which stood for {meanings[label]!r} before"
            summary = f"cell {cell} {found}, but the rule gives {symbol!r}"
            values = {"cell": list(cell), "label": label, "expected": symbol}
            wrong = Example(summary, (assembly.around(site, 1),), ("error-free growth",), site, values)
            return _Comparison(flips, size, meanings, wrong)
    return _Comparison(flips, size, meanings, None)
