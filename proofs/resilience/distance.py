"""The error distance of a tile table: the fewest mismatches that can corrupt a label."""

from functools import partial
from typing import Any

from model import limits
from model.tiles.system import EAST, NORTH, SIDE_NAMES, TileSystem
from proofs.resilience.forcing import input_sides
from proofs.resilience.patch_problem import Outcome, PatchProblem
from proofs.resilience.witness_search import guess
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status, counted

DEFAULT_RADIUS = 2


def error_distance(system: TileSystem, radius: int = DEFAULT_RADIUS, deadline: Deadline | None = None) -> Check:
    """Fix the input row and column of a patch: the fewest mismatches with which its centre changes label."""
    question = _Question("error-distance", system, radius)
    if question.obstacle:
        return question.check(Status.NOT_APPLICABLE, question.obstacle)
    found = question.problem().least(0, deadline or Deadline())
    if found.bound is None:
        return question.check(Status.NOT_APPLICABLE, "no filling can change the centre's label", found)
    if found.reason:
        return question.check(Status.UNKNOWN, f"at least {found.bound}, but {found.reason}", found)
    witness = question.replay(found)
    if witness is None or len(found.patches[1].mismatches()) != found.bound:
        return question.check(Status.UNKNOWN, "the witness did not replay")
    detail = f"it takes {counted(found.bound, 'mismatch', 'mismatches')} to corrupt a label"
    return question.check(Status.PROVED, detail, found, value=found.bound, witness=witness)


def distance_at_least(system: TileSystem, wanted: int, radius: int, deadline: Deadline, cheapest: bool = True) -> Check:
    """The claim that fewer than `wanted` mismatches cannot corrupt a label, refuted by the `cheapest` patch or any."""
    question = _Question("required-distance", system, radius)
    if question.obstacle:
        return question.check(Status.NOT_APPLICABLE, question.obstacle)
    problem = question.problem()
    for bound in range(0 if cheapest else wanted - 1, wanted):
        found = problem.within(bound, deadline)
        if found.patches or found.reason:
            break
    if found.reason:
        return question.check(Status.UNKNOWN, found.reason)
    if not found.patches:
        return question.check(Status.PROVED, f"the distance is at least {wanted}", found)
    example = question.replay(found)
    if example is None:
        return question.check(Status.UNKNOWN, "the counterexample did not replay")
    return question.check(Status.REFUTED, example.summary, found, counterexample=example)


class _Question:
    def __init__(self, name: str, system: TileSystem, radius: int) -> None:
        inputs = input_sides(system)
        self.radius = limits.require_between("the radius", radius, 1, limits.RADIUS)
        self.name, self.system, self.inputs, size = name, system, inputs, 2 * radius + 1
        self.row, self.column = (size - 1) * (NORTH in inputs), (size - 1) * (EAST in inputs)
        self.fixed = " and ".join(SIDE_NAMES[side] for side in inputs)
        self.scope = f"radius {radius}: every full {size}x{size} patch of the {len(system.interior)} interior types"
        self.obstacle = "" if len(inputs) == 2 else "growth does not head into one quadrant"
        if not system.interior:
            self.obstacle = "the set has no interior types"

    def check(self, status: Status, detail: str, found: Outcome | None = None, **parts: Any) -> Check:
        return Check(self.name, status, self.scope, detail, obligations=found.obligations if found else (), **parts)

    def problem(self) -> PatchProblem:
        claim = f"the centre's label differs from that of a mismatch-free patch with the same {self.fixed} tiles"
        problem = PatchProblem(self.name, claim, self.system, self.system.interior, self.radius)
        right = problem.filling(lambda x, y: "fixed" if x == self.column or y == self.row else "right")
        wrong = problem.filling(lambda x, y: "fixed" if x == self.column or y == self.row else "wrong")
        problem.conditions += [
            *problem.edges(right),
            f"(not (= {problem.label(right)} {problem.label(wrong)}))",
        ]
        problem.guess = partial(guess, self.system, self.system.interior, self.radius, self.inputs, relabel=True)
        return problem

    def replay(self, found: Outcome) -> Example | None:
        """The two patches as an example, if they are what they should be by the definition."""
        (right, wrong), centre = found.patches, (self.radius, self.radius)
        labels = [patch.labels()[self.radius][self.radius] for patch in found.patches]
        same, cost = right.grid == wrong.grid, len(wrong.mismatches())
        shared = same[self.row].all() and same[:, self.column].all()
        if right.mismatches() or cost > (found.bound or 0) or labels[0] == labels[1] or not shared:
            return None
        summary = f"{counted(cost, 'mismatch', 'mismatches')} can turn a label from {labels[0]!r} to {labels[1]!r}"
        return Example(summary, found.patches, ("without errors", f"corrupted, same {self.fixed} edges"), centre)
