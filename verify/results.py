"""What the public functions return. Each part turns into the plain data that `--json` prints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from model.display import Drawable
from model.errors import InputError
from model.patterns.rules import Rule
from model.tiles.assembly import Assembly
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.theorems.titles import title_of
from proofs.verdict import Check, exit_status

if TYPE_CHECKING:
    from proofs.growth.inventory import Inventory
    from proofs.growth.rule_facts import RuleFacts
    from proofs.resilience.counted_rate import CountedRates
    from proofs.resilience.strengthen import Search
    from proofs.slips.barrier import Barrier
    from proofs.slips.budget import Budget
    from sim.runs.experiment import Run
    from sim.sweeps.front_rates import Rate
    from sim.sweeps.summary import Curve
    from verify.answers.statements import Answer
    from verify.nucleation import Nucleation

SCHEMA = 1


@dataclass(frozen=True, repr=False)
class TileSetAudit(Drawable):
    """One tile set and its verdicts. A count is None where it was not asked for or not decided.

    >>> import verify
    >>> audit = verify.audit("triangle", scheme="compact").tilesets[0]
    >>> audit.tile_types, audit.forced_mismatches, audit.error_distance
    (11, 1, 2)
    >>> audit.counted.faults.leading
    '6ε^2'
    """

    system: TileSystem
    checks: tuple[Check, ...] = ()
    pattern: Assembly | None = None  # error-free growth, to look at
    inventory: Inventory | None = None
    source_types: int | None = None  # of the tile file that a scheme was applied to
    counted: CountedRates | None = None  # the leading terms of its rates of mismatches and of faults
    budget: Budget | None = None  # its corrupting defects, counted on the real assembly
    start: Barrier | None = None  # for a seed that grows nothing; if a start was found, that is the seed of `system`
    choosers: tuple[str, ...] = ()  # the types that draw a random input

    def __repr__(self) -> str:
        return f"<TileSetAudit {self.name!r} ({self.scheme}): {len(self.checks)} checks>"

    @property
    def name(self) -> str:
        """The name of the rule or file."""
        return self.system.name

    @property
    def scheme(self) -> str:
        """The scheme that made the set, or "as-is"."""
        return self.system.scheme

    @property
    def scale(self) -> int:
        """How many tiles make one side of a cell of the pattern."""
        return self.system.scale

    @property
    def tile_types(self) -> int:
        """How many tile types there are."""
        return len(self.system.tiles)

    @property
    def interior_types(self) -> int:
        """How many of them belong off the axes."""
        return len(self.system.interior)

    @property
    def glues(self) -> int:
        """How many glues there are."""
        return self.system.glue_count

    @property
    def ok(self) -> bool:
        """Whether none of its claims is refuted or undecided."""
        return exit_status(self.checks) == 0

    @property
    def forced_mismatches(self) -> int | None:
        """How many further mismatches the first one forces."""
        return self._value("forced-mismatches")

    @property
    def forced_mismatches_interior(self) -> int | None:
        """The same, with interior types alone."""
        return self._value("forced-mismatches-interior")

    @property
    def error_distance(self) -> int | None:
        """The fewest mismatches that corrupt the pattern."""
        return self._value("error-distance")

    def check(self, name: str) -> Check:
        """The check of that name. Raises KeyError if it was not run."""
        return {check.name: check for check in self.checks}[name]

    def _value(self, name: str) -> int | None:
        return next((check.value for check in self.checks if check.name == name), None)

    def _record(self) -> dict[str, Any]:
        sizes = {"interior_types": self.interior_types, "glues": self.glues, "scale": self.scale}
        counts = ("forced_mismatches", "forced_mismatches_interior", "error_distance", "source_types")
        named = {"name": self.name, "scheme": self.scheme, "tile_types": self.tile_types}
        return named | sizes | {count: getattr(self, count) for count in counts}

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        findings = self.inventory.to_dict() if self.inventory else {}
        findings["counted"] = self.counted and self.counted.to_dict()
        findings |= {"budget": self.budget and self.budget.to_dict(), "choosers": list(self.choosers)}
        findings["temperature"], findings["ordinary_bond"] = self.system.temperature, self.system.strengths.unit / UNITS
        return self._record() | findings | {"checks": [check.to_dict() for check in self.checks]}


@dataclass(frozen=True, repr=False)
class Result(Drawable):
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

    command: str  # such as "audit"
    command_line: str = ""  # a shell command, or failing that a Python call, that repeats it
    theorems: tuple[Check, ...] = ()
    rules: tuple[RuleFacts, ...] = ()
    tilesets: tuple[TileSetAudit, ...] = ()
    arrays: tuple[dict[str, Any], ...] = ()  # one record for each Boolean array
    search: Search | None = None
    curves: tuple[Curve, ...] = ()
    runs: tuple[Run, ...] = ()
    assemblies: Sequence[tuple[Run, Assembly]] = ()  # one run of each simulated set, with what it grew
    settings: dict[str, Any] = field(default_factory=dict)  # canvas size, seed and the like
    notes: tuple[str, ...] = ()  # findings in plain words
    warnings: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    rates: tuple[Rate, ...] = ()  # of steady fronts
    left_out: tuple[str, ...] = ()  # what the file asks of a run that was not simulated
    source: Rule | TileSystem | None = field(default=None, compare=False)  # what the command was given
    source_words: tuple[str, ...] = ()  # how a shell command names it, if it can
    nucleation: tuple[Nucleation, ...] = ()

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return str(self.answer)

    def __repr__(self) -> str:
        parts = {"theorems": self.theorems, "tile sets": self.tilesets, "runs": self.runs}
        counts = "".join(f", {len(part)} {name}" for name, part in parts.items() if part)
        return f"<Result of {self.command}: {'ok' if self.ok else 'not ok'}{counts}>"

    def _checks(self) -> Iterator[tuple[TileSetAudit | None, Check]]:
        yield from ((None, check) for check in self.theorems)
        yield from ((audit, check) for audit in self.tilesets for check in audit.checks)
        if self.search:
            yield None, self.search.verdict
        yield from ((None, replace(found.barrier.check(), claim=True)) for found in self.nucleation)

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every check: those of the theorems, of each tile set, and of the search."""
        return tuple(check for _, check in self._checks())

    @cached_property
    def answer(self) -> Answer:
        """The sentences with which the command opens, as `lead` and `advice`, and its closing `remarks`."""
        from verify.answers import answer

        return answer(self)

    @property
    def constant_interior(self) -> str | None:
        """If the source is a rule whose cells off the axes are all alike in a 64x64 square, their label."""
        return self.source.constant_interior() if isinstance(self.source, Rule) else None

    @property
    def exit_status(self) -> int:
        """0 if everything claimed holds, 1 if something is refuted, 3 if something is undecided."""
        return exit_status(self.checks)

    @property
    def ok(self) -> bool:
        """Whether nothing is refuted or undecided."""
        return self.exit_status == 0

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
        data |= {"settings": self.settings, "notes": list(self.notes), "warnings": list(self.warnings)}
        return data | {"left_out": list(self.left_out), "files": list(map(str, self.files))}

    def records(self, kind: str | None = None) -> list[dict[str, Any]]:
        """Flat rows for pandas or polars: "checks", "tilesets", "runs", "points", "rates" or "arrays".

        The default is the runs if there are any, else the tile sets, else the rates, else the checks.
        """
        kind = kind or ("runs" if self.runs else "tilesets" if self.tilesets else "rates" if self.rates else "checks")
        if kind == "checks":
            return [
                {"name": audit and audit.name, "scheme": audit and audit.scheme, "check": check.name}
                | {
                    "status": check.status.value,
                    "value": check.value,
                    "scope": check.scope,
                    "detail": check.detail,
                }
                for audit, check in self._checks()
            ]
        if kind == "points":
            curves = (curve.to_dict() for curve in self.curves)
            return [{"name": c["name"], "scheme": c["scheme"], **_flat(p)} for c in curves for p in c["points"]]
        if kind == "rates":
            return rate_records(self.rates)
        if kind == "tilesets":
            return [audit._record() for audit in self.tilesets]
        if kind == "runs":
            return [run.to_dict() for run in self.runs]
        if kind == "arrays":
            return [dict(record) for record in self.arrays]
        raise InputError(
            f"there are no records of kind {kind!r}", "use checks, tilesets, runs, points, rates or arrays"
        )


def rate_records(rates: Sequence[Rate]) -> list[dict[str, Any]]:
    """One flat row for each point of each steady front."""
    return [
        {"name": rate.name, "scheme": rate.scheme, "width": rate.width, **_flat(point.to_dict())}
        for rate in rates
        for point in rate.points
    ]


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, item in record.items():
        parts = item.items() if isinstance(item, dict) else [("value", item)]
        flat |= {key if part == "value" else f"{key}_{part}": value for part, value in parts}
    return flat
