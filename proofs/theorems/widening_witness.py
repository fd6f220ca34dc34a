"""Looking for a rule on two symbols, and tiles of one window size, in which few mismatches make a fault."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import z3

from model.schemes.constructions import Construction
from model.schemes.recursive import spelled
from model.schemes.tuples import CONCRETE
from model.tiles.assembly import Assembly
from model.tiles.system import EAST, NORTH, STEPS, Glue, Sides, Site, Tile, TileSystem, opposite
from proofs.smt.solver import Deadline, conjunction, disjunction, script, solve
from proofs.verdict import counted

Size = tuple[int, int]
Rows = list[list[Any]]  # a window with its label, the southmost row first


@dataclass(frozen=True)
class Fault:
    """Tiles with a fault at (0, 0), confirmed without the solver, and the script that found them."""

    patch: Assembly
    caption: str
    rule: dict[str, int]  # the part that is used: the cells read, in the paper's order, and the value
    script: str


def find_fault(
    construction: Construction, rule: Size, window: Size, sub_windows: bool, mismatches: int, deadline: Deadline
) -> Fault | None:
    """A fault of at most so many mismatches. Unless `sub_windows`, only a tile's own label obeys the rule."""
    patch = _TheoremPatch(construction, rule, window, sub_windows)
    text = patch.script(mismatches)
    answer = solve(text, deadline)
    if answer.status != "sat":
        return None
    true = {each.name() for each in answer.model.decls() if not each.arity() and z3.is_true(answer.model[each])}
    windows = {site: [[int(f"c{cell}" in true) for cell in row] for row in rows] for site, rows in patch.cells.items()}

    table: dict[str, int] = {}
    obeyed = all(table.setdefault("".join(map(str, read)), value) == value for *read, value in patch.obeying(windows))
    *read, label = patch.labels(windows)
    wrong = table.setdefault("".join(map(str, read)), 1 - label) != label
    tiles = patch.assembly(windows)
    if not (obeyed and wrong and len(tiles.mismatches()) <= mismatches):
        return None
    caption = f"a {rule[0]}x{rule[1]} rule on a {window[0]}x{window[1]} window"
    if not sub_windows:
        caption += ", sub-windows free"
    caption += f": a fault of {counted(len(tiles.mismatches()), 'mismatch', 'mismatches')}"
    return Fault(tiles, caption, table, text)


class _TheoremPatch:
    """The theorem's patch. Every cell of every tile's window is an unknown, and has a number."""

    def __init__(self, construction: Construction, rule: Size, window: Size, sub_windows: bool) -> None:
        self.construction, self.rule, self.window, self.sub_windows = construction, rule, window, sub_windows
        self.xs, self.ys = (range(2 - 2 * side, 3) for side in rule)
        sites = [(x, y) for y in self.ys for x in self.xs]
        self.count = len(sites) * window[0] * window[1]
        self.cells = dict(zip(sites, np.arange(self.count).reshape(-1, *window[::-1]).tolist(), strict=True))

    def colours(self, rows: Rows) -> Sides:
        *below, top = map(tuple, rows)
        return Sides(*self.construction(CONCRETE, tuple(below), top[:-1], top[-1]))

    def obeying(self, windows: dict[Site, Rows]) -> Iterator[list[Any]]:
        """The cells of each sub-window that must obey the rule."""
        (w, h), (width, height) = self.rule, self.window
        corners = list(product(range(width - w + 1), range(height - h + 1)))
        for rows, (i, j) in product(windows.values(), corners if self.sub_windows else corners[-1:]):
            yield [cell for row in rows[j : j + h] for cell in row[i : i + w]]

    def labels(self, windows: dict[Site, Rows]) -> list[Any]:
        """The labels in the rule's window at (0, 0)."""
        return [windows[x, y][-1][-1] for y in range(1 - self.rule[1], 1) for x in range(1 - self.rule[0], 1)]

    def script(self, mismatches: int) -> str:
        def obeys(cells: list[int]) -> str:
            return f"(= c{cells[-1]} (rule {' '.join(f'c{cell}' for cell in cells[:-1])}))"

        colours = {site: self.colours(rows) for site, rows in self.cells.items()}
        edges = [
            _same(colours[x, y][side], colours[other][opposite(side)])
            for (x, y), side in product(colours, (EAST, NORTH))
            if (other := (x + STEPS[side][0], y + STEPS[side][1])) in colours
        ]
        commands = [f"(declare-fun rule ({' '.join(['Bool'] * (self.rule[0] * self.rule[1] - 1))}) Bool)"]
        commands += [f"(declare-const c{cell} Bool)" for cell in range(self.count)]
        commands += [f"(declare-const mismatch{n} Int)" for n in range(mismatches)]
        commands += [f"(assert {obeys(cells)})" for cells in self.obeying(self.cells)]
        for number, match in enumerate(edges):
            commands.append(
                f"(assert {disjunction([match, *(f'(= mismatch{n} {number})' for n in range(mismatches))])})"
            )
        commands.append(f"(assert (not {obeys(self.labels(self.cells))}))")
        comments = [
            f"A fault of at most {mismatches} mismatches, for some {self.rule[0]}x{self.rule[1]} rule on two symbols.",
            f"The constants c are the cells of each tile's {self.window[0]}x{self.window[1]} window, row by row.",
        ]
        return script(comments, "QF_UFLIA", commands)

    def assembly(self, windows: dict[Site, Rows]) -> Assembly:
        types: dict[str, Tile] = {}
        for rows in windows.values():
            north, east, south, west = (Glue(spelled(colour), 1) for colour in self.colours(rows))
            types.setdefault(str(rows), Tile(f"t{len(types)}", str(rows[-1][-1]), north, east, south, west))
        grid = np.array([list(types).index(str(rows)) for rows in windows.values()], dtype=np.int32)
        system = TileSystem("widening", tuple(types.values()), seed=((3, 3, 0),))  # off the patch, so not drawn
        return Assembly(system, grid.reshape(len(self.ys), -1), (self.xs[0], self.ys[0]))


def _same(one: Any, other: Any) -> str:
    if isinstance(one, tuple) and isinstance(other, tuple) and len(one) == len(other):
        return conjunction(map(_same, one, other))
    if isinstance(one, int) and isinstance(other, int):
        return f"(= c{one} c{other})"
    return "true" if one == other else "false"
