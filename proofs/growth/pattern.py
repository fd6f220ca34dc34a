"""That a tile set produces a rule's pattern: cell by cell on a square, then by induction on the quadrant."""

from __future__ import annotations

from model import limits
from model.patterns.rules import Rule
from model.schemes.windows import SEEN_SIZE
from model.tiles.analysis import analyse
from model.tiles.assembly import Assembly
from model.tiles.growth import Growth, grow
from model.tiles.rectilinear import DIRECTIONS, Rectilinear
from model.tiles.system import SOUTH, WEST, TileSystem
from proofs.growth.determinism import QUADRANT
from proofs.growth.induction import invariant, obligation
from proofs.smt.solver import Deadline, solve
from proofs.verdict import Check, Example, Obligation, Status

NAME = "pattern"
_SOLVER_CASES = 1000  # larger invariants rest on the exhaustive closure that found them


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
    meanings = {tile.label: tile.label for tile in system.tiles} if literal else {}
    square = growth.assembly
    if growth.terminal:  # its box shows nothing of the cells that it fails to fill
        square = grow(system, analyse(system).canvas(min(max(*square.box[2:], 62) + 2, limits.CANVAS))).assembly
    size, wrong = _first_difference(square, rule, shape, scale, meanings)
    cases = invariant(shape, rule, scale, meanings) if shape and shape.deterministic and not wrong else None
    if not (wrong or cases) and square.box.width < SEEN_SIZE:
        size, wrong = _first_difference(
            grow(system, analyse(system).canvas(SEEN_SIZE)).assembly, rule, shape, scale, meanings
        )
    scope = f"the {size}x{size} cells at the seed"
    if wrong:
        return Check(NAME, Status.REFUTED, scope, wrong.summary, counterexample=wrong)

    detail = f"the labels are the pattern of {rule.name}"
    if not literal:
        pairs = [f"{label} as {symbol}" for label, symbol in sorted(meanings.items())]
        detail += ", reading " + ", ".join(pairs[:12]) + ", ..." * (len(pairs) > 12)
    if not (shape and cases):
        return Check(NAME, Status.CHECKED, scope, detail)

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


def _first_difference(
    assembly: Assembly, rule: Rule, shape: Rectilinear | None, scale: int, meanings: dict[str, str]
) -> tuple[int, Example | None]:
    """The side of the square compared, and the wrong cell nearest the seed. New labels enter `meanings`."""
    system, box = assembly.system, assembly.box
    towards = analyse(system).heading or ()
    flip_x, flip_y = DIRECTIONS[shape.direction] if shape else (WEST in towards, SOUTH in towards)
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
            return size, Example(summary, (assembly.around(site, 1),), ("error-free growth",), site, values)
    return size, None
