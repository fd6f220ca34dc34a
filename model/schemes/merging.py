"""The joining of a set's glues with the fewest types, and then the fewest glues, that keeps an error distance.

A greedy pass finds a good one. Z3 then proposes better ones, and learns from each that has a flaw, until none is left.
All limits are counts, so the result does not depend on the machine's speed.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations
from typing import Any, NamedTuple

from model.errors import TooLargeError, UnsuitableError
from model.schemes.cells import Numbers
from model.schemes.joins import Flaw, Joins, Pair
from model.tiles.system import EAST, NORTH, SOUTH, WEST, TileSystem

_MOST_GLUES, _MOST_PAIRS = 300, 700  # for any merging, and for the solver
_GLANCE, _WHOLE_SEARCH = 100_000, 120_000_000  # steps of one search
_GREEDY_STEPS, _SOLVER_STEPS = 300_000_000, 200_000_000
_MOST_PROPOSALS, _SOLVER_EFFORT = 600, 20_000_000


class Merged(NamedTuple):
    """`least` says that no other joining of the same set's glues is smaller."""

    system: TileSystem
    least: bool


@lru_cache(maxsize=4)
def merged(system: TileSystem, distance: int) -> Merged:
    """A generated set that grows north-east, with glues joined."""
    joins = Joins(system, distance)
    outcome = len(joins.none) <= _MOST_GLUES and joins.flaw(joins.none, _WHOLE_SEARCH)
    if isinstance(outcome, Flaw):
        cause = f"fewer than {distance} mismatches can corrupt {system.scheme}, or start an error that spreads"
        raise UnsuitableError(f"{cause}, so it cannot be merged", "use a wider window, or a lower distance")
    if not outcome:
        raise TooLargeError(f"{system.scheme} has too many glues or patches to be merged", "use it as it is")
    alone = {pair: joining for pair in joins.pairs() if (joining := joins.joined(joins.none, [pair])) is not None}
    best, least = _greedy(joins, sorted(alone, key=lambda pair: joins.size(alone[pair]))), False
    if len(alone) <= _MOST_PAIRS:
        flaws = {pair: joins.flaw(joining, _GLANCE, pair) for pair, joining in alone.items()}
        # No further join can mend a wrong label.
        possible = [pair for pair, flaw in flaws.items() if not isinstance(flaw, Flaw) or flaw.apart]
        best, least = _improved(joins, possible, best)
    return Merged(joins.applied(best), least)


def _greedy(joins: Joins, pairs: list[Pair]) -> Numbers:
    joining, limit = joins.none, joins.steps + _GREEDY_STEPS
    for a, b in pairs:
        trial = joins.joined(joining, [(a, b)]) if joins.steps < limit and joining[a] != joining[b] else None
        if trial is not None and joins.flaw(trial, _WHOLE_SEARCH, (a, b)) is True:
            joining = trial
    return joining


def _improved(joins: Joins, pairs: list[Pair], best: Numbers) -> tuple[Numbers, bool]:
    proposals, limit = _Proposals(joins, pairs), joins.steps + _SOLVER_STEPS
    proposals.beat(best)
    for _ in range(_MOST_PROPOSALS):
        if (answer := proposals.next()) is None or joins.steps > limit:
            return best, answer is None and proposals.exhausted
        joining = joins.joined(joins.none, answer)
        assert joining is not None
        if (flaw := joins.flaw(joining, _WHOLE_SEARCH)) is False:
            break
        if isinstance(flaw, Flaw):
            proposals.avoid(_essential(joins, flaw))
        else:
            proposals.beat(best := joining)
    return best, False


def _essential(joins: Joins, flaw: Flaw) -> Flaw:
    """A flaw that needs fewer of the same joins rules out more."""
    for pair in list(flaw.joined):
        fewer = joins.joined(joins.none, [other for other in flaw.joined if other != pair])
        if pair in flaw.joined and fewer is not None and fewer[pair[0]] != fewer[pair[1]]:
            other = joins.flaw(fewer, _GLANCE, sum(flaw.joined, ()))
            if isinstance(other, Flaw) and len(other.joined) < len(flaw.joined):
                flaw = other
    return flaw


class _Proposals:
    """One Boolean for each possible pair. They form classes, and keep the pattern."""

    def __init__(self, joins: Joins, pairs: list[Pair]) -> None:
        import z3

        self.z3, self.joins, self.exhausted, context = z3, joins, False, z3.Context()
        self.solver, self.context = z3.SolverFor("QF_FD", ctx=context), context
        self.solver.set(rlimit=_SOLVER_EFFORT, ctrl_c=False)
        self.chosen = {(a, b): z3.Bool(f"j{a}_{b}", context) for a, b in sorted(pairs)}
        self.true, self.false = z3.BoolVal(True, context), z3.BoolVal(False, context)
        self.rows, glues = joins.glues.tolist(), range(len(joins.none))
        for middle in glues:
            for a, b in combinations([g for g in glues if (min(g, middle), max(g, middle)) in self.chosen], 2):
                self.solver.add(z3.Or(z3.Not(self.same(a, middle)), z3.Not(self.same(b, middle)), self.same(a, b)))
        earlier: list[list[Any]] = [[] for _ in self.rows]
        for s, t in combinations(range(len(self.rows)), 2):
            if (one := self.one_type(s, t)) is not self.false:
                outputs = [self.same(self.rows[s][side], self.rows[t][side]) for side in (NORTH, EAST)]
                self.solver.add(z3.Implies(one, z3.And(outputs) if joins.labels[s] == joins.labels[t] else self.false))
                earlier[t].append(one)
        # A type or a glue is saved if it is one with an earlier one. A type outweighs all the glues.
        self.savings = [(z3.Or(self.false, *ones), len(glues)) for ones in earlier]
        self.savings += [(z3.Or(self.false, *(self.same(a, b) for a in range(b))), 1) for b in glues]

    def same(self, a: int, b: int) -> Any:
        return self.true if a == b else self.chosen.get((min(a, b), max(a, b)), self.false)

    def one_type(self, s: int, t: int) -> Any:
        inputs = [self.same(self.rows[s][side], self.rows[t][side]) for side in (SOUTH, WEST)]
        return self.false if any(each is self.false for each in inputs) else self.z3.And(inputs)

    def beat(self, joining: Numbers) -> None:
        (types, glues), count = self.joins.size(joining), len(joining)
        self.solver.add(self.z3.PbGe(self.savings, (len(self.rows) - types) * count + count - glues))

    def avoid(self, flaw: Flaw) -> None:
        broken = (self.z3.Not(self.same(a, b)) for a, b in flaw.joined)
        self.solver.add(self.z3.Or(self.false, *broken, *(self.one_type(s, t) for s, t in flaw.apart)))

    def next(self) -> list[Pair] | None:
        answer = self.solver.check()
        self.exhausted = answer == self.z3.unsat
        if answer != self.z3.sat:
            return None
        model = self.solver.model()
        return [pair for pair, chosen in self.chosen.items() if self.z3.is_true(model[chosen])]
