"""The error distance of a tile table: the fewest mismatches that can corrupt a label."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from model import limits
from model.growth.analysis import Analysis, analyse
from model.growth.inputs import SHEET, Region, side_names
from model.tiles.system import EAST, NORTH, TileSystem
from proofs.resilience import enumeration
from proofs.resilience.patch_problem import BoundedPatches, PatchProblem, splits_a_double
from proofs.resilience.premises import premises, too_narrow
from proofs.resilience.witness_search import guess
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status, counted, not_judged

DEFAULT_RADIUS = 2
_WORST_FIRST = (Status.REFUTED, Status.NOT_APPLICABLE, Status.UNKNOWN, Status.PROVED)


def error_distance(system: TileSystem, radius: int = DEFAULT_RADIUS, deadline: Deadline | None = None) -> Check:
    """Fix the input row and column of a patch: the fewest mismatches with which its centre changes label."""
    return _in_every_region("error-distance", system, radius, partial(_distance, deadline=deadline or Deadline()))


def distance_at_least(system: TileSystem, wanted: int, radius: int, deadline: Deadline, cheapest: bool = True) -> Check:
    """The claim that fewer than `wanted` mismatches cannot corrupt a label, refuted by the `cheapest` patch or any."""
    judge = partial(_at_least, wanted=wanted, deadline=deadline, cheapest=cheapest)
    return _in_every_region("required-distance", system, radius, judge)


class _Question:
    """The error distance of one region. Its own types make the patch without errors, and any interior type may err."""

    def __init__(self, name: str, scope: str, analysis: Analysis, region: Region, radius: int) -> None:
        self.name, self.scope, self.region, self.radius = name, scope, region, radius
        self.system, self.interior, self.alone = analysis.system, analysis.interior, analysis.heading is not None
        self.row, self.column = (2 * radius if side in region.corner else 0 for side in (NORTH, EAST))
        self.fixed = side_names(region.corner)

    def check(self, status: Status, detail: str, found: BoundedPatches | None = None, **parts: Any) -> Check:
        return Check(self.name, status, self.scope, detail, obligations=found.obligations if found else (), **parts)

    def problem(self) -> PatchProblem:
        corner, types = self.region
        name = self.name if self.alone else f"{self.name}-{side_names(self.region.heading, '-')}"
        claim = f"the centre's label differs from that of a mismatch-free patch with the same {self.fixed} tiles"
        problem = PatchProblem(name, claim, self.system, self.interior, self.radius, corner)
        right = problem.filling(lambda x, y: "fixed" if x == self.column or y == self.row else "right")
        wrong = problem.filling(lambda x, y: "fixed" if x == self.column or y == self.row else "wrong")
        problem.conditions += [
            *problem.edges(right),
            *problem.among(types, right.values()),
            f"(not (= {problem.label(right)} {problem.label(wrong)}))",
        ]
        problem.guess = partial(guess, self.system, types, self.radius, corner, relabel=True)
        if len(types) == len(self.interior) and enumeration.suits(self.system, types):
            problem.exhaust = partial(enumeration.corruption, self.system, types, self.radius, corner)
        return problem

    def replay(self, found: BoundedPatches) -> Example | None:
        """The two patches as an example, if they are what they should be by the definition."""
        (right, wrong), centre = found.patches, (self.radius, self.radius)
        labels = [patch.labels()[self.radius][self.radius] for patch in found.patches]
        same, cost = right.grid == wrong.grid, len(wrong.mismatches())
        shared = same[self.row].all() and same[:, self.column].all()
        if right.mismatches() or cost > (found.bound or 0) or labels[0] == labels[1] or not shared:
            return None
        if splits_a_double(wrong):
            return None
        if not cost:
            both = f"the same {self.fixed} edges allow {labels[0]!r} and {labels[1]!r} without a mismatch"
            captions = tuple(f"with {label!r} in the centre" for label in labels)
            return Example(f"the inputs do not fix the label: {both}", found.patches, captions, centre)
        summary = f"{counted(cost, 'mismatch', 'mismatches')} can turn a label from {labels[0]!r} to {labels[1]!r}"
        return Example(summary, found.patches, ("without errors", f"corrupted, same {self.fixed} edges"), centre)


def _in_every_region(name: str, system: TileSystem, radius: int, judge: Callable[[_Question], Check]) -> Check:
    """The verdict of the region that does worst."""
    size, analysis = 2 * limits.require_between("the radius", radius, 1, limits.RADIUS) + 1, analyse(system)
    if system.not_audited:
        return not_judged(name, system)
    scope = f"radius {radius}: every full {size}x{size} patch of the {len(analysis.interior)} interior types"
    if not analysis.interior:
        scope += premises(analysis, inputs=False, interior=True)
        return Check(name, Status.NOT_APPLICABLE, scope, "the set has no interior types")
    regions = analysis.inputs.regions
    if regions:
        scope += ", with inputs on the " + ", or the ".join(side_names(region.corner) for region in regions)
    if analysis.inputs.strips:
        scope += f" (not those of strips under {SHEET} tiles wide that grow other ways)"
    scope += premises(analysis, inputs=True, interior=True)
    if obstacle := too_narrow(analysis, size) or _obstacle(analysis):
        return Check(name, Status.NOT_APPLICABLE, scope, obstacle)

    checks = [judge(_Question(name, scope, analysis, region, radius)) for region in regions]
    worst = min(checks, key=lambda check: (_WORST_FIRST.index(check.status), not check.witness, check.value or 0))
    if len(regions) == 1:
        return worst
    headings = (side_names(region.heading, "-") for region in regions)
    detail = "; ".join(f"where it grows {to}, {check.detail}" for to, check in zip(headings, checks, strict=True))
    if all(check.detail == worst.detail for check in checks):
        detail = f"in each of the {len(regions)} ways that it grows, {worst.detail}"
    return replace(worst, detail=detail, obligations=tuple(each for check in checks for each in check.obligations))


def _obstacle(analysis: Analysis) -> str:
    """Why a patch has no two input edges to fix, if it has none."""
    inputs = analysis.inputs
    if inputs.irregular:
        return f"tile {inputs.irregular}, so no two edges of a patch are its inputs"
    if not inputs.regions or not all(region.types for region in inputs.regions):
        return "no interior type was seen to attach from two adjacent sides, so a patch has no input edges to fix"
    return ""


def _distance(question: _Question, deadline: Deadline) -> Check:
    found = question.problem().least(0, deadline)
    if found.bound is None:
        several = len({question.system.tiles[tile].label for tile in question.interior}) > 1
        reason = "its types fill no patch without a mismatch" if several else "no filling can change the centre's label"
        return question.check(Status.NOT_APPLICABLE, reason, found)
    if found.reason:
        return question.check(Status.UNKNOWN, f"at least {found.bound}, but {found.reason}", found)
    witness = question.replay(found)
    if witness is None or len(found.patches[1].mismatches()) != found.bound:
        return question.check(Status.UNKNOWN, "the witness did not replay")
    if not found.bound:
        return question.check(Status.NOT_APPLICABLE, witness.summary, found, witness=witness)
    detail = f"it takes {counted(found.bound, 'mismatch', 'mismatches')} to corrupt a label"
    return question.check(Status.PROVED, detail, found, value=found.bound, witness=witness)


def _at_least(question: _Question, wanted: int, deadline: Deadline, cheapest: bool) -> Check:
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
