"""The forced count of a tile table: how many further mismatches the first one brings with it."""

from model import limits
from model.growth.analysis import analyse
from model.growth.inputs import CORNERS, side_names
from model.tiles.system import SIDES, STEPS, TileSystem
from proofs.resilience.patch_problem import PatchProblem, splits_a_double
from proofs.resilience.premises import premises, too_narrow
from proofs.resilience.witness_search import guess
from proofs.smt.solver import Deadline, conjunction, disjunction
from proofs.verdict import Check, Example, Status, counted, not_judged


def forced_mismatches(
    system: TileSystem,
    *,
    interior: bool = False,
    radius: int = 1,
    deadline: Deadline | None = None,
) -> Check:
    """Over all full patches whose centre mismatches on an input side: the fewest mismatches, less one."""
    limits.require_between("the radius", radius, 1, limits.RADIUS)
    name, analysis = "forced-mismatches" + ("-interior" if interior else ""), analyse(system)
    if system.not_audited:
        return not_judged(name, system)
    types, inputs = analysis.interior if interior else system.judged, analysis.inputs
    takers = {side: those for side in SIDES if (those := [tile for tile in types if side in inputs.sides[tile]])}
    uniform = all(len(those) == len(types) for those in takers.values())
    anywhere = uniform and len(takers) in (0, 4)
    sides = "any side" if anywhere else f"its {side_names(takers, ' or ')} side" if uniform else "an input side"
    claim = f"the centre mismatches on {sides}"
    size, kind = 2 * radius + 1, "interior" if interior else "tile"
    scope = f"every full {size}x{size} patch of the {len(types)} {kind} types where {claim}"
    scope += premises(analysis, inputs=not anywhere, interior=interior)
    if not types:
        return Check(name, Status.NOT_APPLICABLE, scope, "the set has no interior types")
    if obstacle := too_narrow(analysis, size):
        return Check(name, Status.NOT_APPLICABLE, scope, obstacle)

    corner = inputs.regions[0].corner if inputs.regions else CORNERS[0]
    problem = PatchProblem(name, claim, system, types, radius, corner)
    filling, centre = problem.filling(lambda x, y: "tile"), problem.centre
    problem.conditions.append(
        disjunction(
            conjunction([f"(not {problem.matches(filling, centre, side)})", *problem.among(those, [filling[centre]])])
            for side, those in takers.items()
        )
    )
    usual = [tile for tile in types if inputs.sides[tile].issuperset(corner)]
    problem.guess = lambda most: guess(system, usual, radius, corner, most, relabel=False)[1:]
    found = problem.least(1, deadline or Deadline())
    if found.bound is None:
        detail = "no two of these types can mismatch there"
        return Check(name, Status.NOT_APPLICABLE, scope, detail, obligations=found.obligations)
    forced = found.bound - 1
    if found.reason:
        detail = f"at least {forced}, but {found.reason}"
        return Check(name, Status.UNKNOWN, scope, detail, obligations=found.obligations)

    (patch,), (x, y) = found.patches, centre
    edges = [set(edge) for edge in patch.mismatches()]
    at_centre = any({(x, y), (x + STEPS[s][0], y + STEPS[s][1])} in edges for s in takers)
    if len(edges) != found.bound or not at_centre or splits_a_double(patch):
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
