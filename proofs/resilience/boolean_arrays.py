"""The 256 Boolean arrays: that each one's 2x2 overlay forces a mismatch, and which overlay reaches distance 3."""

from dataclasses import replace
from typing import Any

from model.growth.rectilinear import rectilinear
from model.schemes.boolean_arrays import OPERATORS, boolean_array
from model.schemes.overlay import overlay
from proofs.resilience.distance import DEFAULT_RADIUS, distance_at_least
from proofs.resilience.forcing import forced_mismatches, require_forced
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Status

# An A x B overlay has 2^(A+B) interior types, so these are in order of cost.
SIZES = ((1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (1, 3), (3, 2), (2, 3), (4, 1), (1, 4), (3, 3))


def audit_array(op1: int, op2: int, timeout: float) -> tuple[dict[str, Any], Check]:
    """One array's record, and the claim that its 2x2 overlay forces 1.

    Overlays have every interior patch, so the figures hold whatever bits the axes supply.
    """
    base = rectilinear(boolean_array(op1, op2))
    square = overlay(base, 2, 2, every_patch=True)
    forced = forced_mismatches(square, interior=True, deadline=Deadline(timeout))
    record: dict[str, Any] = {"op1": op1, "op2": op2, "op1_name": OPERATORS[op1], "op2_name": OPERATORS[op2]}
    record |= {"overlay_2x2_interior_types": len(square.interior), "overlay_2x2_forced": forced.value}
    record |= {"distance_3": "none up to 3x3", "distance_3_interior_types": None}
    claim = require_forced(forced, 1)
    for width, height in SIZES:
        system = overlay(base, width, height, every_patch=True)
        check = distance_at_least(system, 3, DEFAULT_RADIUS, Deadline(timeout), cheapest=False)
        if check.status == Status.PROVED:
            return record | {
                "distance_3": system.scheme,
                "distance_3_interior_types": len(system.interior),
            }, claim
        if check.status != Status.REFUTED:
            return record | {"distance_3": "unknown"}, claim if claim.status == Status.REFUTED else check
    return record, claim


def summary(audits: list[tuple[dict[str, Any], Check]]) -> Check:
    """One verdict for the family."""
    name, scope = "boolean-arrays", f"all {len(audits)} arrays, every full 3x3 patch of interior types"
    for status in (Status.REFUTED, Status.UNKNOWN, Status.NOT_APPLICABLE):
        for record, check in audits:
            if check.status == status:
                detail = f"array {record['op1']}-{record['op2']}: {check.detail}"
                return replace(check, name=name, scope=scope, detail=detail)
    return Check(name, Status.PROVED, scope, "In the 2x2 overlay of each array a mismatch forces at least one more.")
