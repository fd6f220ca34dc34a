"""A file may ask for something that is not modelled. No verdict on the rest is then a verdict on the file."""

from model.tiles.system import TileSystem
from proofs.verdict import Check, Status

SCOPE = "the system that the file describes"


def withheld(check: Check, system: TileSystem) -> Check:
    """The check as it is, or `unknown` if the system has features in `not_audited`."""
    if not system.not_audited:
        return check
    return Check(check.name, Status.UNKNOWN, SCOPE, why_withheld(system), claim=check.claim)


def why_withheld(system: TileSystem) -> str:
    """The features, as the reason for an `unknown`."""
    return f"it may depend on what is not modelled: {'; '.join(system.not_audited)}"
