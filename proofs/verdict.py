"""The one result that every checker returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from model.display import Drawable
from model.tiles.assembly import Assembly
from model.tiles.system import Site, TileSystem
from model.tiles.temperature import doubt


class Status(StrEnum):
    """How far a claim is established.

    >>> Status.PROVED == "proved"
    True
    """

    PROVED = "proved"  # holds with no bound
    CHECKED = "checked"  # holds up to the bound in the scope
    REFUTED = "refuted"  # fails, and the counterexample shows where
    UNKNOWN = "unknown"  # undecided, for the reason given
    NOT_APPLICABLE = "not-applicable"  # the question does not arise, for the reason given


HOLDS = (Status.PROVED, Status.CHECKED)


@dataclass(frozen=True)
class Example(Drawable):
    """Something concrete that can be checked without a solver: a counterexample, or a witness to a count.

    >>> import verify
    >>> audit = verify.audit("triangle", scheme="compact").tilesets[0]
    >>> len(audit.check("forced-mismatches").witness.patches[0].mismatches())
    2
    """

    summary: str
    patches: tuple[Assembly, ...] = ()
    captions: tuple[str, ...] = ()  # one for each patch
    site: Site | None = None  # the site to look at, in every patch
    values: Mapping[str, Any] = field(default_factory=dict)  # further plain data, such as the rival tiles

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`. A patch's rows run south to north."""
        patches = [
            {
                "caption": caption,
                "origin": list(patch.origin),
                "tiles": [[None if i < 0 else patch.system.tiles[i].name for i in row] for row in patch.grid],
                "labels": patch.labels(),
                "mismatches": [[list(a), list(b)] for a, b in patch.mismatches()],
            }
            for patch, caption in zip(self.patches, self.captions, strict=True)
        ]
        return {
            "summary": self.summary,
            "site": self.site and list(self.site),
            "patches": patches,
            **self.values,
        }


@dataclass(frozen=True)
class Obligation:
    """A standard SMT-LIB 2 script and the answer, "sat" or "unsat", on which a verdict rests."""

    name: str
    script: str = field(repr=False)
    expected: str = "unsat"


@dataclass(frozen=True)
class Check(Drawable):
    """A verdict with its scope. `detail` says what was found, or why nothing was.

    >>> import verify
    >>> check = verify.audit("triangle", scheme="compact").tilesets[0].check("local-determinism")
    >>> check.status.value, check.scope
    ('proved', 'the whole quadrant')
    """

    name: str
    status: Status
    scope: str
    detail: str = ""
    value: int | None = None  # the count, for a check that yields one
    counterexample: Example | None = None
    witness: Example | None = None
    obligations: tuple[Obligation, ...] = field(default=(), repr=False)
    claim: bool = True  # false for a finding, which has no say in the exit status

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        data: dict[str, Any] = {"name": self.name, "status": self.status.value, "scope": self.scope}
        data["detail"] = self.detail
        if self.status in (Status.UNKNOWN, Status.NOT_APPLICABLE):
            data["reason"] = self.detail
        if not self.claim:
            data["claim"] = False
        if self.value is not None:
            data["value"] = self.value
        for key, example in (("counterexample", self.counterexample), ("witness", self.witness)):
            if example is not None:
                data[key] = example.to_dict()
        return data


def not_judged(name: str, system: TileSystem) -> Check:
    """The check of this name for a system with features in `not_audited`: a verdict would be on a different system."""
    reason = doubt(system) or f"it may depend on what is not modelled: {'; '.join(system.not_audited)}"
    return Check(name, Status.UNKNOWN, "the system that the file describes", reason)


def withheld(check: Check, system: TileSystem) -> Check:
    """The check as it is, unless the system has such features."""
    return replace(not_judged(check.name, system), claim=check.claim) if system.not_audited else check


def exit_status(checks: Iterable[Check]) -> int:
    """1 if a claim is refuted, else 3 if one is undecided, else 0."""
    statuses = {check.status for check in checks if check.claim}
    return 1 if Status.REFUTED in statuses else 3 if Status.UNKNOWN in statuses else 0


def counted(number: int, one: str, many: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "tile"), counted(2000, "mismatch", "mismatches")
    ('1 tile', '2,000 mismatches')
    """
    return f"{number:,} {one if number == 1 else many or one + 's'}"
