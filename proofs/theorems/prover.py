"""Proving a statement about a construction for every window size, and guarding against empty proofs."""

from __future__ import annotations

from typing import Any

import numpy as np
import z3

from model.errors import InputError
from model.schemes.constructions import Construction, compact, plain
from model.schemes.recursive import spelled
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import Glue, Tile, TileSystem
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline, script_of, solve
from proofs.theorems import statements
from proofs.theorems.arbitrary_tiles import Formulas, Replay
from proofs.theorems.quantifier_instances import instantiated
from proofs.theorems.statements import Statement
from proofs.verdict import Check, Example, Obligation, Status

SCOPE = "all w, h >= 2, any alphabet, any rule"
_SMALL = ((2, 2), (3, 3))
_LARGER = ((3, 2), (2, 3), (4, 4), (5, 5))
_LOGIC = "UFNIA"
_FIRST_TRY = 3  # seconds
_PLACES = {name: (i % 3, i // 3) for i, name in enumerate("uvpwtqrsx")}

# In the paper's order.
_OF_CONSTRUCTION_2: dict[str, Statement] = {
    "lemma-1.size": statements.same_size,
    "lemma-1.pattern": statements.same_pattern,
    "lemma-2.1": statements.lemma_2_1,
    "lemma-2.2": statements.lemma_2_2,
    "lemma-2.3": statements.lemma_2_3,
    "forcing.case-1a": statements.case_1a,
    "forcing.case-1b": statements.case_1b,
    "forcing.south": statements.forcing_south,
    "forcing.case-2a": statements.case_2a,
    "forcing.case-2b": statements.case_2b,
    "forcing.west": statements.forcing_west,
}
# What is claimed of any error-resilient construction. The rest are the steps by which the paper gets there.
GOALS = {
    name: _OF_CONSTRUCTION_2[name] for name in ("lemma-1.size", "lemma-1.pattern", "forcing.south", "forcing.west")
}
PAPER: dict[str, tuple[Statement, Construction]] = {
    "theorem-1.bound": (statements.bound, plain),
    "theorem-1.pattern": (statements.same_pattern, plain),
    **{name: (statement, compact) for name, statement in _OF_CONSTRUCTION_2.items()},
}


def prove(name: str, statement: Statement, construction: Construction, timeout: float = DEFAULT_TIMEOUT) -> Check:
    """Proved means: no counterexample at any size, and hypotheses that some real tiles meet."""
    try:
        return _Attempt(name, statement, construction, Deadline(timeout)).check()
    except (TypeError, AttributeError, IndexError, z3.Z3Exception) as error:
        mend = "build its colours from the algebra's operations and Python tuples of their results"
        raise InputError(f"the construction cannot be read symbolically ({error})", mend) from error


class _Attempt:
    def __init__(self, name: str, statement: Statement, construction: Construction, deadline: Deadline) -> None:
        self.name, self.statement, self.construction, self.deadline = name, statement, construction, deadline
        self.meaning = statement.__doc__ or name
        self.scope = SCOPE + ("; the 3x3 patch is full" if name.startswith("forcing.") else "")

    def check(self) -> Check:
        if not self.deadline.left:
            return Check(self.name, Status.UNKNOWN, self.scope, self.deadline.reason)
        # A solver may search for ever for a model of quantified formulas, so small cases are tried first.
        if refuted := self.refutation(_SMALL):
            return refuted
        unneeded = self.unneeded()
        # Solvers do well on the quantified claim or not at all. Its instances always get an answer.
        for without, instances, seconds in ((unneeded, False, _FIRST_TRY), (unneeded, True, None), (None, False, None)):
            general = self.script(None, negated=True, without=without or frozenset(), instances=instances)
            answer = solve(general, Deadline(min(seconds, self.deadline.left)) if seconds else self.deadline)
            if answer.status == "unsat":
                break
        if answer.status != "unsat":
            reason = answer.reason or "it fails, but for no window small enough to replay"
            return self.refutation(_LARGER) or Check(self.name, Status.UNKNOWN, self.scope, reason)
        witness = self.witness(_SMALL[-1], negated=False)
        if witness is None:
            reason = "its hypotheses were not shown to be satisfiable" if self.deadline.left else self.deadline.reason
            return Check(self.name, Status.UNKNOWN, self.scope, reason)
        obligations = (
            Obligation(self.name, general),
            Obligation(f"{self.name}-hypotheses", witness[0], "sat"),
        )
        return Check(self.name, Status.PROVED, self.scope, self.meaning, obligations=obligations)

    def unneeded(self) -> frozenset[int]:
        """Hypotheses that a small case does without. Leaving them out proves more, and far sooner."""
        hypotheses, conclusion = self.statement(Formulas(self.construction, _SMALL[-1]))
        spare: set[int] = set()
        for index in reversed(range(len(hypotheses))):
            kept = [h for i, h in enumerate(hypotheses) if i != index and i not in spare]
            if solve(script_of([], _LOGIC, [*kept, z3.Not(conclusion)]), self.deadline).status == "unsat":
                spare.add(index)
        return frozenset(spare)

    def script(
        self,
        size: tuple[int, int] | None,
        negated: bool,
        without: frozenset[int] = frozenset(),
        instances: bool = False,
    ) -> str:
        world = Formulas(self.construction, size)
        hypotheses, conclusion = self.statement(world)
        hypotheses = [hypothesis for index, hypothesis in enumerate(hypotheses) if index not in without]
        comments = [
            f"{self.name}: {self.meaning}",
            f"For a {size[0]}x{size[1]} window." if size else f"For {SCOPE}. With cvc5, pass --enum-inst.",
            "Tile T has the window T_below(column, row) and T_row(column), or a part of the pattern P.",
            "The last assertion denies the conclusion." if negated else "These are the hypotheses alone.",
        ]
        assertions = [world.w >= 2, world.h >= 2, *hypotheses]
        if negated:
            assertions.append(z3.Not(conclusion))
        if without:
            comments.append(f"{len(without)} of the hypotheses are not needed, and are left out.")
        if instances:
            comments.append("Each quantifier is replaced by its instances at a few indices.")
            assertions = instantiated(assertions)
        return script_of(comments, _LOGIC, assertions)

    def witness(self, size: tuple[int, int], negated: bool) -> tuple[str, Replay] | None:
        """Tiles that meet the hypotheses and, if `negated`, fail the conclusion, confirmed in plain Python."""
        text = self.script(size, negated)
        answer = solve(text, self.deadline)
        if answer.status != "sat":
            return None
        world = Replay(self.construction, size, answer.model)
        hypotheses, conclusion = self.statement(world)
        return (text, world) if all(hypotheses) and bool(conclusion) != negated else None

    def refutation(self, sizes: tuple[tuple[int, int], ...]) -> Check | None:
        for size in sizes:
            if found := self.witness(size, negated=True):
                example = _example(found[1])
                obligation = Obligation(f"{self.name}-counterexample", found[0], "sat")
                detail = f"It is false that: {self.meaning}"
                return Check(
                    self.name,
                    Status.REFUTED,
                    self.scope,
                    detail,
                    counterexample=example,
                    obligations=(obligation,),
                )
        return None


def _example(world: Replay) -> Example:
    tiles: list[Tile] = []
    grid = np.full((3, 3), EMPTY, dtype=np.int32)
    windows: dict[str, Any] = {}
    for name, tile in world.tiles.items():
        x, y = _PLACES[name]
        grid[y, x], windows[name] = len(tiles), {"window": spelled(tile.window), "label": tile.label}
        north, east, south, west = map(Glue, map(spelled, tile.colour), tile.strength)
        tiles.append(Tile(name, str(tile.label), north, east, south, west))
    patch = Assembly(TileSystem("counterexample", tuple(tiles)), grid)
    summary = f"with a {world.w}x{world.h} window, these tiles meet the hypotheses but not the conclusion"
    values = {"w": world.w, "h": world.h, "windows": windows}
    return Example(summary, (patch,), (f"tiles {', '.join(world.tiles)}",), values=values)
