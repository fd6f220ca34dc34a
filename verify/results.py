"""What the public functions return. Each part turns into the plain data that `--json` prints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from model.errors import InputError
from model.patterns.rules import Rule
from proofs.theorems.titles import title_of
from proofs.verdict import Check
from verify.findings import Findings
from verify.findings import TileSetAudit as TileSetAudit

if TYPE_CHECKING:
    from verify.answers.rates import Rate
    from verify.answers.statements import Answer

SCHEMA = 1


@dataclass(frozen=True, repr=False)
class Result(Findings):
    """What one command found. It fills the parts that apply, is true only if it is `ok`, and prints as its answer.

    >>> import verify
    >>> result = verify.audit("triangle")
    >>> result.ok, [(row["scheme"], row["forced_mismatches"]) for row in result.records()]
    (True, [('plain', 0), ('compact', 1)])
    >>> print(verify.audit("triangle", scheme="plain"))
    triangle (plain) grows the pattern (proved for the whole quadrant).
    It is unprotected: 1 mismatch can corrupt it (3ε faults per cell).
    The compact scheme makes each mismatch force another, at the same scale:
      verify audit triangle --scheme compact
    """

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return str(self.answer)

    def __repr__(self) -> str:
        parts = {"theorems": self.theorems, "tile sets": self.tilesets, "runs": self.runs}
        counts = "".join(f", {len(part)} {name}" for name, part in parts.items() if part)
        return f"<Result of {self.command}: {'ok' if self.ok else 'not ok'}{counts}>"

    @cached_property
    def answer(self) -> Answer:
        """The sentences with which the command opens, as `lead` and `advice`, and its closing `remarks`."""
        from verify.answers import answer

        return answer(self)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        data: dict[str, Any] = {"schema": SCHEMA, "ok": self.ok, "command": self.command}
        data |= self.answer.to_dict()
        if isinstance(rule := self.source, Rule):
            data["source"] = {"rule": rule.normal_form, "symbols": list(rule.symbols), **rule.axes._asdict()}
        for key in ("theorems", "rules", "tilesets", "curves", "runs", "rates", "nucleation"):
            data[key] = [part.to_dict() for part in getattr(self, key)]
        for theorem in data["theorems"]:
            theorem["title"] = title.name if (title := title_of(theorem["name"])) else None
        if self.command == "grow" and (grown := self.tilesets[0].pattern):
            data["assembly"] = {
                "origin": list(grown.origin),
                "tiles": grown.tile_count,
                "labels": grown.labels(),
            }
        data |= {"arrays": list(self.arrays), "search": self.search and self.search.to_dict()}
        data["protocol"] = self.protocol and self.protocol.to_dict()
        data |= {"settings": self.settings, "notes": list(self.notes), "warnings": list(self.warnings)}
        return data | {"left_out": list(self.left_out), "files": list(map(str, self.files))}

    def records(self, kind: str | None = None) -> list[dict[str, Any]]:
        """Flat rows for pandas or polars: "checks", "tilesets", "runs", "points", "rates" or "arrays".

        The default is the runs if there are any, else the tile sets, else the rates, else the checks.
        """
        kind = kind or ("runs" if self.runs else "tilesets" if self.tilesets else "rates" if self.rates else "checks")
        rows: dict[str, Iterable[dict[str, Any]]] = {
            "checks": (_check_record(audit, check) for audit, check in self._checks()),
            "tilesets": (audit._record() for audit in self.tilesets),
            "runs": (run.to_dict() for run in self.runs),
            "points": ({"name": c.name, "scheme": c.scheme} | flat(asdict(p)) for c in self.curves for p in c.points),
            "rates": rate_records(self.rates),
            "arrays": map(dict, self.arrays),
        }
        if kind not in rows:
            raise InputError(f"there are no records of kind {kind!r}", f"use {', '.join(rows)}")
        return list(rows[kind])


def _check_record(audit: TileSetAudit | None, check: Check) -> dict[str, Any]:
    owner = {"name": audit and audit.name, "scheme": audit and audit.scheme, "check": check.name}
    return owner | {"status": check.status.value, "value": check.value, "scope": check.scope, "detail": check.detail}


def rate_records(rates: Sequence[Rate]) -> list[dict[str, Any]]:
    """One flat row for each point of each steady front."""
    return [
        {"name": rate.name, "scheme": rate.scheme, "width": rate.width, **flat(point.to_dict())}
        for rate in rates
        for point in rate.points
    ]


def flat(record: dict[str, Any]) -> dict[str, Any]:
    """With each estimate as columns of its own."""
    row: dict[str, Any] = {}
    for key, item in record.items():
        parts = item.items() if isinstance(item, dict) else [("value", item)]
        row |= {key if part == "value" else f"{key}_{part}": value for part, value in parts}
    return row
