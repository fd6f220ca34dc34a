"""`strengthen` for a ribbon, a tube or a shape: the cheap mends first, and ever larger blocks last."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from model import schemes
from model.errors import TooLargeError, UnsuitableError
from model.schemes import mends
from model.tiles.system import TileSystem
from proofs.growth.scaled_pattern import grows_the_same
from proofs.resilience.choices import Choice, unbeaten
from proofs.resilience.strengthen import NAME, Candidate, Search
from proofs.slips.budget import Budget
from proofs.smt.solver import Deadline
from proofs.verdict import HOLDS, Check, Status, counted
from verify.answers.resistance import has_no_defect
from verify.api.auditing import Auditor
from verify.results import TileSetAudit


class _Trial(NamedTuple):
    audit: TileSetAudit
    check: Check  # that it grows the source's pattern, with the order that is wanted
    base: TileSystem  # before any blocks

    @property
    def choice(self) -> Choice:
        if not (budget := self.audit.budget):
            return Choice(self.audit.system)
        clean = has_no_defect(self.audit)
        return Choice(self.audit.system, budget.order, budget.constant, vouched=budget.vouched, no_defect=clean)

    def gains_on(self, other: _Trial) -> bool:
        return _worth(self.audit.budget) > _worth(other.audit.budget)


def mend(
    source: TileSystem, order: int, max_side: int, deadline: Deadline, progress: Callable[[str], None]
) -> tuple[Search, tuple[TileSetAudit, ...]]:
    """The search, and the audit of the set that it recommends."""
    mender = _Mender(source, order, deadline, progress)
    best = mender.cheaply()
    at_one_scale = ("overlay:2x1", "compact") if schemes.fills_a_quadrant(best.base) else ()
    for scheme in () if mender.reached else at_one_scale:
        mender.apply(best.base, scheme)
    for side in range(2, max_side + 1):
        for kind in () if mender.reached else ("proofread", "snake")[: 2 - side % 2]:
            mender.apply(best.base, f"{kind}:{side}")
    tried = tuple(
        Candidate(each.audit.scheme, each.audit.tile_types, each.audit.interior_types, each.check)
        for each in mender.trials
    )
    kinds = ", ".join(["inert and split glues", *at_one_scale])
    scope = f"among {counted(len(tried), 'set')}: {kinds}, and blocks up to {max_side}x{max_side}"
    scope += "".join(f"; {cause}" for cause in mender.obstacles.values())
    if not mender.reached:
        doubts = [f"{each.scheme}: {each.check.detail}" for each in tried if each.check.status == Status.UNKNOWN]
        verdict = Check(NAME, Status.REFUTED, scope, f"none of these sets reaches order {order}")
        return Search(
            order, replace(verdict, status=Status.UNKNOWN, detail=doubts[0]) if doubts else verdict, tried
        ), ()
    choices = unbeaten([each.choice for each in mender.reached])
    found = next(each for each in mender.reached if each.audit.system is choices[0].system)
    audit, done = found.audit, tuple(map(str, mends.changes(source, found.base)))
    detail = f"{source.name} ({audit.scheme}) has order {order} or more: {counted(audit.tile_types, 'tile type')}"
    verdict = Check(NAME, found.check.status, f"{scope}; {found.check.scope}", detail)
    return Search(order, verdict, tried, audit.system, choices, done), (audit,)


class _Mender:
    def __init__(self, source: TileSystem, order: int, deadline: Deadline, progress: Callable[[str], None]) -> None:
        self.source, self.order, self.deadline, self.progress = source, order, deadline, progress
        self.trials: list[_Trial] = []
        self.obstacles: dict[str, str] = {}  # for each kind of scheme, why it could not be made

    @property
    def reached(self) -> list[_Trial]:
        return [each for each in self.trials if each.check.status in HOLDS]

    def cheaply(self) -> _Trial:
        """The best of the source and its mends. A mend is kept only if the budget gains by it."""
        best = self._try(self.source, self.source)
        if best.audit.start or best.audit.choosers or not best.audit.budget:
            cause = "strengthen needs a set that grows one result from its seed, and this one is not known to"
            raise UnsuitableError(cause, "`verify audit` shows why")
        if not self.reached and (system := mends.inert(self.source)):
            best = self._better(best, system, "inert")
        while not self.reached and best.audit.budget and self.deadline.left:
            system = mends.split(best.base, {defect.wrong for defect in best.audit.budget.defects})
            if not system or best is (best := self._better(best, system, "split")):
                break
        return best

    def _better(self, best: _Trial, system: TileSystem, step: str) -> _Trial:
        named = replace(system, scheme=self._name(best.base, step))
        trial = self._try(named, named)
        return trial if trial.gains_on(best) else best

    def _name(self, base: TileSystem, step: str) -> str:
        done = [] if base is self.source else base.scheme.split("+")
        return "+".join(dict.fromkeys([*done, step]))

    def apply(self, base: TileSystem, scheme: str) -> None:
        try:
            made = schemes.apply(base, scheme)
        except (UnsuitableError, TooLargeError) as error:
            self.obstacles.setdefault(scheme.partition(":")[0], error.cause)
            return
        if all(made.tiles != each.audit.system.tiles for each in self.trials):
            self._try(replace(made, scheme=self._name(base, scheme)), base)

    def _try(self, system: TileSystem, base: TileSystem) -> _Trial:
        self.progress(system.scheme)
        audit = Auditor(timeout=self.deadline.left / 2).budget(system)
        same = None
        if system is not self.source and audit.check("unique-result").status in HOLDS and not audit.start:
            same = grows_the_same(system, self.source)
            audit = replace(audit, checks=(*audit.checks, same), source_types=len(self.source.tiles))
        if system is not self.source and not (same and same.status in HOLDS):
            undecided = audit.check("unique-result").status == Status.UNKNOWN
            detail = "it is not known to have one result" if undecided else "it does not grow the same pattern"
            audit = replace(audit, budget=None)
            check = Check("required-order", Status.UNKNOWN if undecided else Status.REFUTED, "its growth", detail)
        else:
            check = _has_order(audit, self.order, same)
        self.trials.append(_Trial(audit, check, base))
        return self.trials[-1]


def _has_order(audit: TileSetAudit, order: int, same: Check | None) -> Check:
    """An order that was cut short is a lower bound, so it can be enough, but rules nothing out."""
    found, budget = audit.check("budget"), audit.budget
    if budget and (budget.order is None or budget.order >= order) and (budget.order or budget.status in HOLDS):
        proved = found.status == Status.PROVED and (not same or same.status == Status.PROVED)
        return Check("required-order", Status.PROVED if proved else Status.CHECKED, found.scope, found.detail)
    status = Status.REFUTED if found.status in HOLDS else Status.UNKNOWN
    return Check("required-order", status, found.scope, found.detail, counterexample=found.witness)


def _worth(budget: Budget | None) -> tuple[float, float]:
    if budget is None:
        return 0, 0
    if budget.order is None:
        return (float("inf") if budget.status in HOLDS else 0), 0
    return budget.order, -(budget.constant or float("inf"))
