"""The fewest mismatches in a square patch of tiles under some condition, decided exactly by Z3."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, product
from typing import Any

import numpy as np

from model.growth.inputs import CORNERS, Corner
from model.tiles.assembly import Assembly
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, STEPS, Site, TileSystem, opposite
from proofs.resilience.glue_factoring import factor
from proofs.smt import relations
from proofs.smt.relations import call
from proofs.smt.solver import Deadline, conjunction, disjunction, script, solve
from proofs.verdict import Obligation

_HEAD_START = 2.0  # seconds that Z3 has before an exhaustive search is tried. Either gives the same verdict.

CellNames = dict[Site, str]  # the name of the cell at each site; fillings may share cells


@dataclass(frozen=True)
class BoundedPatches:
    """Either `patches` that stay within the bound, or a `reason` why that is undecided, or neither: none do."""

    bound: int | None  # on the mismatches; None for no bound
    patches: tuple[Assembly, ...] = ()
    reason: str = ""
    obligations: tuple[Obligation, ...] = ()


def splits_a_double(patch: Assembly) -> bool:
    """Whether some half has another tile where its partner should be."""
    joints = patch.system.joints
    for first, second in patch.mismatches():
        side = EAST if first[1] == second[1] else NORTH
        if any(joints.get(patch.index_at(*at), (None,))[0] == s for at, s in ((first, side), (second, opposite(side)))):
            return True
    return False


class PatchProblem:
    """Fillings of a square with the given types, as SMT-LIB. Mismatches are counted in the last filling."""

    def __init__(
        self, name: str, claim: str, system: TileSystem, types: Sequence[int], radius: int, corner: Corner = CORNERS[0]
    ) -> None:
        """`corner` is where most tiles take their inputs. It changes only the time that the solver needs."""
        self.name, self.claim, self.system, self.factoring = name, claim, system, factor(system, types, corner)
        self.side, self.centre = 2 * radius + 1, (radius, radius)
        self.sites = [(x, y) for y, x in product(range(self.side), repeat=2)]
        self.free = [c for c in range(self.factoring.label + 1) if c not in self.factoring.functions]
        self.fillings: list[CellNames] = []
        self.conditions: list[str] = []
        self._subsets: dict[frozenset[int], str] = {}  # the name of the predicate for each
        # Given a bound, fillings that the caller believes to meet it and the conditions, or none.
        self.guess: Callable[[int], tuple[Assembly, ...]] = lambda bound: ()
        # Given a bound, such fillings, or none if there certainly are none, or None if the search is too long.
        self.exhaust: Callable[[int], tuple[Assembly, ...] | None] | None = None
        self._slow = False

    def filling(self, name: Callable[[int, int], str]) -> CellNames:
        """Add a filling, given the name of the cell at each site. Only its border may cut a double tile."""
        filling = {(x, y): f"{name(x, y)}_{x}_{y}" for x, y in self.sites}
        self.fillings.append(filling)
        joints = self.system.joints
        for side, (dx, dy) in enumerate(STEPS):
            halves = [tile for tile in self.factoring.types if tile in joints and joints[tile][0] == side]
            for x, y in self.sites if halves else ():
                if (x + dx, y + dy) in filling:  # a joint matches only its other half
                    half = conjunction(self.among(halves, [filling[x, y]]))
                    self.conditions.append(f"(=> {half} {self.matches(filling, (x, y), side)})")
        return filling

    def matches(self, filling: CellNames, site: Site, side: int) -> str:
        """That the tile at a site does not mismatch its neighbour on that side."""
        own, other = filling[site], filling[site[0] + STEPS[side][0], site[1] + STEPS[side][1]]
        if not (matching := matching_of(self.system)).by_class:
            types, choices = np.array(self.factoring.types), []
            for glue in np.unique(matching.classes[types, side]):
                holders = types[matching.classes[types, side] == glue]
                if len(partners := types[~matching.mismatch(holders[0], side, types)]):
                    both = self.among(holders.tolist(), [own]) + self.among(partners.tolist(), [other])
                    choices.append(conjunction(both))
            return disjunction(choices)
        pairs = zip(self.factoring.sides[side], self.factoring.sides[opposite(side)], strict=True)
        return conjunction(f"(= {own}.{a} {other}.{b})" for a, b in pairs)

    def edges(self, filling: CellNames) -> list[str]:
        """For each inner edge, that it matches."""
        edges = product(self.sites, (EAST, NORTH))
        return [self.matches(filling, site, side) for site, side in edges if site[side == NORTH] < self.side - 1]

    def among(self, types: Collection[int], cells: Iterable[str]) -> list[str]:
        """That each of these cells holds one of these types, of which there must be one at least."""
        if len(types) == len(self.factoring.types):
            return []
        name = self._subsets.setdefault(frozenset(types), f"subset{len(self._subsets)}")
        return [call(name, (f"{cell}.{column}" for column in self.free)) for cell in cells]

    def label(self, filling: CellNames) -> str:
        """The centre's label."""
        return f"{filling[self.centre]}.{self.factoring.label}"

    def within(self, bound: int | None, deadline: Deadline) -> BoundedPatches:
        """Look for fillings with at most `bound` mismatches. The caller replays any that are found."""
        if bound is None or self.exhaust is None:
            return self._solved(bound, deadline)
        if not self._slow and not (quick := self._solved(bound, Deadline(min(deadline.left, _HEAD_START)))).reason:
            return quick
        self._slow = True
        if not deadline.left or (patches := self.exhaust(bound)) is None:
            return self._solved(bound, deadline)
        return self._witnessed(bound, patches) if patches else self._ruled_out(bound, self._script(bound, True))

    def _solved(self, bound: int | None, deadline: Deadline) -> BoundedPatches:
        # Without the table's values most bounds fall to reasoning about equality alone.
        patches: tuple[Assembly, ...] = ()
        for exact in (False, True):
            text = self._script(bound, exact)
            answer = solve(text, deadline)
            if answer.status == "unknown":
                return BoundedPatches(bound, reason=answer.reason)
            if answer.status == "unsat":
                return self._ruled_out(bound, text)
            if patches := self._decode(answer.model) if exact else self.guess(self.side**2 if bound is None else bound):
                break
        return self._witnessed(bound, patches)

    def _ruled_out(self, bound: int | None, text: str) -> BoundedPatches:
        name = f"{self.name}-never" if bound is None else f"{self.name}-needs-more-than-{bound}"
        return BoundedPatches(bound, obligations=(Obligation(name, text),))

    def _witnessed(self, bound: int | None, patches: tuple[Assembly, ...]) -> BoundedPatches:
        witness = Obligation(f"{self.name}-witness", self._script(bound, True, patches), "sat")
        return BoundedPatches(bound, patches, obligations=(witness,))

    def least(self, start: int, deadline: Deadline) -> BoundedPatches:
        """The least bound from `start` that can be met, the bound that is undecided, or that none can be met."""
        below: tuple[Obligation, ...] = ()
        for bound in count(start):
            outcome = self.within(bound, deadline)
            if outcome.patches or outcome.reason:
                break
            below = outcome.obligations
            perhaps_never = bound == start + (4 if self._slow else 2)
            if perhaps_never and not (free := self.within(None, deadline)).patches and not free.reason:
                return free
        return replace(outcome, obligations=below + outcome.obligations)

    def _script(self, bound: int | None, exact: bool, witness: Sequence[Assembly] = ()) -> str:
        factoring, edges = self.factoring, self.edges(self.fillings[-1])  # which may name further subsets
        comments = [
            f"{self.system.name} ({self.system.scheme}), {len(factoring.types)} tile types.",
            f"Is there a full {self.side}x{self.side} patch in which {self.claim}"
            + ("?" if bound is None else f", with at most {bound} mismatches?"),
            "CELL_X_Y.C is column C of the tile at (X, Y). "
            + ("Two sides match when their columns are equal." if matching_of(self.system).by_class else ""),
            f"Columns of north, east, south, west: {factoring.sides}. The label: {factoring.label}.",
            "fC gives column C from earlier ones, and `tile` lists the values of the other columns."
            if exact
            else "fC gives column C from earlier ones. It is left open, so unsat holds for any such table.",
        ]
        commands = [
            *self._shapes,
            *(self._tables if exact else ()),
            *(self._subset(name, types, exact) for types, name in self._subsets.items()),
            *(f"(assert {c})" for c in self.conditions),
        ]
        if bound is not None:
            commands += relations.at_most([f"(not {edge})" for edge in edges], bound)
        for filling, patch in zip(self.fillings, witness, strict=False):
            commands.append("; The witness.")
            for site, cell in filling.items():
                row = factoring.table[factoring.types.index(patch.index_at(*site))]
                commands.append(f"(assert {conjunction(f'(= {cell}.{c} v{row[c]})' for c in self.free)})")
        return script(comments, "QF_UF", commands)

    def _subset(self, name: str, types: frozenset[int], exact: bool) -> str:
        if not exact:
            return f"(declare-fun {name} ({' '.join(['V'] * len(self.free))}) Bool)"
        rows = [row for row, tile in enumerate(self.factoring.types) if tile in types]
        return relations.relation(name, self.factoring.table[rows][:, self.free].tolist())

    @cached_property
    def _cells(self) -> list[str]:
        return list(dict.fromkeys(cell for filling in self.fillings for cell in filling.values()))

    @cached_property
    def _shapes(self) -> list[str]:
        """The columns of each cell, and which are functions of which."""
        functions = self.factoring.functions
        commands = ["(declare-sort V 0)", *(relations.declare(f"f{c}", len(a)) for c, a in functions.items())]
        for cell, column in product(self._cells, range(self.factoring.label + 1)):
            commands.append(f"(declare-const {cell}.{column} V)")
            if column in functions:
                value = call(f"f{column}", (f"{cell}.{argument}" for argument in functions[column]))
                commands.append(f"(assert (= {cell}.{column} {value}))")
        return commands

    @cached_property
    def _tables(self) -> list[str]:
        """That each cell is one of the table's types."""
        table = self.factoring.table
        commands = relations.constants(int(table.max()) + 1)
        for column, arguments in self.factoring.functions.items():
            commands += relations.facts(f"f{column}", table[:, [*arguments, column]].tolist())
        commands.append(relations.relation("tile", table[:, self.free].tolist()))
        return commands + [f"(assert {call('tile', (f'{cell}.{c}' for c in self.free))})" for cell in self._cells]

    def _decode(self, model: Any) -> tuple[Assembly, ...]:
        keys = self.factoring.table[:, self.free]
        names = [f"v{value}" for value in np.unique(keys)]
        names += [f"{cell}.{column}" for cell in self._cells for column in self.free]
        meaning = dict(zip(names, relations.elements(model, names), strict=True))
        rows = (tuple(meaning[f"v{value}"] for value in row) for row in keys.tolist())
        types = dict(zip(rows, self.factoring.types, strict=True))
        grids = (
            [types[tuple(meaning[f"{f[site]}.{c}"] for c in self.free)] for site in self.sites] for f in self.fillings
        )
        return tuple(Assembly(self.system, np.array(grid, np.int32).reshape(self.side, -1)) for grid in grids)
