"""What a command found, as data. `verify.answers` puts it into words, and `verify.results` joins the two."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from model.display import Drawable
from model.patterns.rules import Rule
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Check, exit_status

if TYPE_CHECKING:
    from proofs.growth.inventory import Inventory
    from proofs.growth.rule_facts import RuleFacts
    from proofs.resilience.counted_rate import CountedRates
    from proofs.resilience.strengthen import Search
    from proofs.slips.barrier import Barrier
    from proofs.slips.budget import Budget
    from proofs.slips.facets import Facet
    from sim.runs.experiment import Run
    from verify.answers.curves import Curve
    from verify.answers.rates import Rate
    from verify.nucleation import Nucleation
    from verify.plans import Plan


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
    facet: Facet | None = None  # the barriers of its straight edges, if it is a sheet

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
        findings["facet"] = self.facet and self.facet.to_dict()
        findings["temperature"], findings["ordinary_bond"] = self.system.temperature, self.system.strengths.ordinary
        return self._record() | findings | {"checks": [check.to_dict() for check in self.checks]}


@dataclass(frozen=True, repr=False)
class Findings(Drawable):
    """What one command found. It fills the parts that apply."""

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
    protocol: Plan | None = None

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
