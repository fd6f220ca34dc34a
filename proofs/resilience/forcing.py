"""The forced count of a tile table: how many further mismatches the first one brings with it."""

from model import limits
from model.tiles.analysis import analyse
from model.tiles.rectilinear import NotRectilinearError, rectilinear
from model.tiles.system import SIDE_NAMES, SIDES, STEPS, TileSystem, opposite
from proofs.resilience.patch_problem import PatchProblem
from proofs.resilience.witness_search import guess
from proofs.smt.solver import Deadline, disjunction
from proofs.verdict import Check, Example, Status, counted


def input_sides(system: TileSystem) -> tuple[int, ...]:
    """The two sides that face the seed where growth heads into one quadrant, and otherwise all four."""
    try:
        towards = analyse(system).heading or tuple(map(SIDE_NAMES.index, rectilinear(system).direction.split("-")))
    except NotRectilinearError:
        return SIDES
    return tuple(map(opposite, towards))


def forced_mismatches(
    system: TileSystem,
    *,
    interior: bool = False,
    radius: int = 1,
    deadline: Deadline | None = None,
) -> Check:
    """Over all full patches whose centre mismatches on an input side: the fewest mismatches, less one."""
    limits.require_between("the radius", radius, 1, limits.RADIUS)
    name, inputs = "forced-mismatches" + "-interior" * interior, input_sides(system)
    types = system.interior if interior else range(len(system.tiles))
    sides = "any side" if len(inputs) == 4 else "its " + " or ".join(SIDE_NAMES[side] for side in inputs) + " side"
    claim = f"the centre mismatches on {sides}"
    size, kind = 2 * radius + 1, "interior" if interior else "tile"
    scope = f"every full {size}x{size} patch of the {len(types)} {kind} types where {claim}"
    if system.bonds:
        scope += "; glues joined by an extra bond still mismatch"
    if not types:
        return Check(name, Status.NOT_APPLICABLE, scope, "the set has no interior types")

    problem = PatchProblem(name, claim, system, types, radius)
    filling = problem.filling(lambda x, y: "tile")
    problem.conditions.append(disjunction(f"(not {problem.matches(filling, problem.centre, s)})" for s in inputs))
    problem.guess = lambda most: guess(system, types, radius, inputs, most, relabel=False)[1:]
    found = problem.least(1, deadline or Deadline())
    if found.bound is None:
        detail = "no two of these types can mismatch there"
        return Check(name, Status.NOT_APPLICABLE, scope, detail, obligations=found.obligations)
    forced = found.bound - 1
    if found.reason:
        detail = f"at least {forced}, but {found.reason}"
        return Check(name, Status.UNKNOWN, scope, detail, obligations=found.obligations)

    (patch,), (x, y) = found.patches, problem.centre
    edges = [set(edge) for edge in patch.mismatches()]
    if len(edges) != found.bound or not any({(x, y), (x + STEPS[s][0], y + STEPS[s][1])} in edges for s in inputs):
        return Check(name, Status.UNKNOWN, scope, "the witness did not replay")
    detail = f"a mismatch forces {forced} more" if forced else "a mismatch can stand alone"
    summary = f"{claim}, and the patch has {counted(len(edges), 'mismatch', 'mismatches')} in all"
    witness = Example(summary, (patch,), ("the cheapest patch",), problem.centre)
    return Check(name, Status.PROVED, scope, detail, forced, witness=witness, obligations=found.obligations)


def require_forced(forced: Check, wanted: int) -> Check:
    """Turn the finding into a claim that fails below `wanted`."""
    name = "required-forced"
    if forced.value is None:
        return Check(name, forced.status, forced.scope, forced.detail)
    if forced.value >= wanted:
        return Check(name, Status.PROVED, forced.scope, f"{forced.value} forced, and {wanted} required")
    detail = f"only {forced.value} forced, but {wanted} required"
    return Check(name, Status.REFUTED, forced.scope, detail, counterexample=forced.witness)
