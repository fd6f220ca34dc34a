"""Every check on a rule or a tile set."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from model import limits, schemes
from model.errors import InputError
from model.patterns.rules import Rule
from model.schemes.recasting import as_rule
from model.tiles.analysis import Analysis, analyse
from model.tiles.growth import Growth
from model.tiles.rectilinear import Rectilinear
from model.tiles.system import TileSystem
from proofs.growth.determinism import QUADRANT, local_determinism
from proofs.growth.inventory import inventory
from proofs.growth.pattern import has_symbols, produces
from proofs.growth.rule_facts import rule_facts
from proofs.growth.uniqueness import unique_result
from proofs.resilience.block_inputs import needs_both_inputs
from proofs.resilience.counted_rate import CountedRates
from proofs.resilience.counting import rates_of
from proofs.resilience.distance import DEFAULT_RADIUS, error_distance
from proofs.resilience.forcing import forced_mismatches, require_forced
from proofs.smt.cross_check import cross_checked
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from proofs.verdict import Check, Status
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.proving import prepare
from verify.api.sources import SchemeNames, Source, load, scheme_names, warnings_of
from verify.api.writing import write_drawings, write_obligations
from verify.results import Result, TileSetAudit


@recorded
def audit(
    source: Source,
    *,
    scheme: SchemeNames = None,
    tiles: str = "closed",
    expect: Source | None = None,
    require_forced: int | None = None,
    size: int | None = None,
    radius: int = DEFAULT_RADIUS,
    forced_radius: int = 1,
    timeout: float = DEFAULT_TIMEOUT,
    emit: FilePath | None = None,
    draw: FilePath | None = None,
    cross_check: bool = False,
    progress: Progress = quiet,
) -> Result:
    """Check determinism, the pattern, the forced count, the error distance and the counted rates, for each scheme.

    `expect` is a rule whose pattern the set should produce. `size` is the canvas of the bounded checks, `radius`
    that of the error distance, and `timeout` the seconds allowed to each check. `emit` and `draw` are folders
    for SMT-LIB and SVG files.

    >>> audit("carpet", scheme="plain", require_forced=1).exit_status
    1
    """
    loaded, expected = load(source), None if expect is None else load(expect)
    if isinstance(expected, TileSystem):
        raise InputError("--expect needs a rule, not a tile set", "give a catalogue name or a .toml file")
    auditor = Auditor(size, radius, forced_radius, timeout, require_forced, expected, emit is not None, cross_check)
    names = scheme_names(loaded, scheme)
    systems = [schemes.apply(loaded, name, tiles) for name in names]
    prepare([emit, draw], cross_check)
    audits = []
    for done, system in enumerate(systems):
        progress("Auditing", done, len(systems))
        audits.append(auditor.audit(system, loaded))
    files = [] if emit is None else write_obligations(emit, (), audits)
    files += [] if draw is None else write_drawings(draw, audits)
    return Result(
        "audit",
        rules=(rule_facts(loaded, tiles),) if isinstance(loaded, Rule) else (),
        tilesets=tuple(audits),
        settings={"tiles": tiles, "radius": radius, "forced_radius": forced_radius},
        warnings=warnings_of(loaded),
        files=tuple(files),
    )


@dataclass(frozen=True)
class Auditor:
    """The settings of an audit."""

    size: int | None = None
    radius: int = DEFAULT_RADIUS
    forced_radius: int = 1
    timeout: float = DEFAULT_TIMEOUT
    required: int | None = None
    expected: Rule | None = None
    emit: bool = False
    cross_check: bool = False

    def __post_init__(self) -> None:
        for radius in (self.radius, self.forced_radius):
            limits.require_between("the radius", radius, 1, limits.RADIUS)
        limits.require_between("the required forced count", self.required or 0, 0, 1000)
        Deadline(self.timeout)

    def audit(self, system: TileSystem, source: Rule | TileSystem) -> TileSetAudit:
        """All checks on a tile set that was made from `source`, or that is `source`."""
        case = self._run(CHECKS, system, source)
        checks = [cross_checked(c, self.timeout) if self.cross_check else c for c in case.verdicts.values()]
        ended = case.growth.terminal and case.unique
        growth = case.growth.trimmed() if ended else case.growth
        found = inventory(growth, max(growth.assembly.grid.shape) if ended else case.size, case.unique)
        before = len(source.tiles) if system is not source and isinstance(source, TileSystem) else None
        return TileSetAudit(system, tuple(checks), growth.assembly.copy(), found, before, case.counted)

    def determinism(self, system: TileSystem) -> tuple[Rectilinear | None, Growth, list[Check]]:
        """Grow the set, and check whether it is rectilinear, locally deterministic and has one result."""
        case = self._run(_OF_GROWTH, system, system)
        return case.analysis.shape, case.growth, list(case.verdicts.values())

    def _run(self, checkers: Iterable[Checker], system: TileSystem, source: Rule | TileSystem) -> Case:
        analysis = analyse(system)
        usual = max(min(system.options.size or 0, 256), 64, analysis.seed.width + 16, analysis.seed.height + 16)
        size = min(usual, limits.CANVAS) if self.size is None else self.size
        canvas = analysis.impartial_canvas(size)
        case = Case(self, system, source, analysis, size, analysis.growth(analysis.extent or canvas))
        for checker in checkers:
            if check := checker(case):
                case.verdicts[check.name] = check
        return case


@dataclass(frozen=True)
class Case:
    """One tile set under audit: what its checkers share, and their verdicts so far."""

    settings: Auditor
    system: TileSystem
    source: Rule | TileSystem  # what it was made from, or itself
    analysis: Analysis
    size: int
    growth: Growth  # all of it if it was seen to end, and otherwise that on the canvas of `size`
    verdicts: dict[str, Check] = field(default_factory=dict)

    @property
    def unique(self) -> bool:
        """Whether `growth` is the only one."""
        return self.verdicts["unique-result"].status in (Status.PROVED, Status.CHECKED)

    @cached_property
    def counted(self) -> CountedRates:
        """Both counted rates, which come from one search."""
        return rates_of(self.system, self.source, self.deadline())

    def deadline(self) -> Deadline:
        """The time for one check, from now."""
        return Deadline(self.settings.timeout)


Checker = Callable[[Case], Check | None]  # None where the check is not asked for


def _rectilinear(case: Case) -> Check:
    if shape := case.analysis.shape:
        return Check("rectilinear", Status.PROVED, QUADRANT, f"it grows {shape.direction}, each site from two inputs")
    return Check("rectilinear", Status.NOT_APPLICABLE, "the tile table", case.analysis.why_not_rectilinear)


def _own_pattern(case: Case) -> Check | None:
    system, source = case.system, case.source
    if system is source:
        return None
    own = source if isinstance(source, Rule) else as_rule(schemes.deterministic_base(source, system.scheme))
    return _pattern(case, own, True, system.scale // getattr(source, "scale", 1))


def _expected_pattern(case: Case) -> Check | None:
    if (rule := case.settings.expected) is None:
        return None
    check = _pattern(case, rule, has_symbols(case.system, rule), case.system.scale)
    renamed = tuple(replace(each, name=f"expected-{each.name}") for each in check.obligations)
    return replace(check, name="expected-pattern", obligations=renamed) if check.name in case.verdicts else check


def _pattern(case: Case, rule: Rule, literal: bool, scale: int) -> Check:
    if (unique := case.verdicts["unique-result"]).status == Status.REFUTED:
        return Check("pattern", Status.UNKNOWN, unique.scope, "the set has several results, which may differ in it")
    shape, emit = case.analysis.shape, case.settings.emit
    return produces(case.growth, rule, shape, case.deadline(), scale=scale, literal=literal, emit=emit)


def _block_inputs(case: Case) -> Check | None:
    made = case.system is not case.source and getattr(case.source, "scale", 1) == 1
    return needs_both_inputs(case.system) if made and case.system.scheme.startswith(("snake", "proofread")) else None


def _required_forced(case: Case) -> Check | None:
    wanted = case.settings.required
    return None if wanted is None else require_forced(case.verdicts["forced-mismatches"], wanted)


_OF_GROWTH: tuple[Checker, ...] = (
    _rectilinear,
    lambda c: local_determinism(c.growth, c.analysis.shape),
    lambda c: unique_result(c.growth, c.verdicts["local-determinism"], c.analysis.shape, c.deadline()),
)
# Every check of an audit, in the order in which it runs and is shown.
CHECKS: tuple[Checker, ...] = (
    *_OF_GROWTH,
    _own_pattern,
    _expected_pattern,
    _block_inputs,
    lambda c: forced_mismatches(c.system, radius=c.settings.forced_radius, deadline=c.deadline()),
    lambda c: forced_mismatches(c.system, interior=True, radius=c.settings.forced_radius, deadline=c.deadline()),
    lambda c: error_distance(c.system, c.settings.radius, c.deadline()),
    lambda c: c.counted.mismatches.check(),
    lambda c: c.counted.faults.check(),
    _required_forced,
)
