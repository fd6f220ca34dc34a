"""A file may ask for something that is not modelled. No verdict on the rest is then a verdict on the file."""

from dataclasses import replace

from model.tiles.system import TileSystem
from proofs.verdict import Check, Status


def undecided(name: str, system: TileSystem) -> Check:
    """The check of this name for a system with features in `not_audited`, which are its reason."""
    reason = f"it may depend on what is not modelled: {'; '.join(system.not_audited)}"
    return Check(name, Status.UNKNOWN, "the system that the file describes", reason)


def withheld(check: Check, system: TileSystem) -> Check:
    """The check as it is, unless the system has such features."""
    return replace(undecided(check.name, system), claim=check.claim) if system.not_audited else check
