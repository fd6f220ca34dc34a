"""Every check on a rule or a tile set."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from model import limits, schemes
from model.errors import InputError
from model.growth.analysis import Analysis, analyse
from model.growth.kinds import Quadrant
from model.growth.placing import Size
from model.growth.sequence import Growth
from model.patterns.rules import Rule
from model.schemes.recasting import as_rule
from model.tiles.system import TileSystem
from proofs.growth.determinism import determinism_all_along, local_determinism
from proofs.growth.inventory import inventory
from proofs.growth.pattern import has_symbols, produces
from proofs.growth.random_input import RandomInput, random_input
from proofs.growth.scaled_pattern import grows_the_same
from proofs.growth.scopes import QUADRANT, departures
from proofs.growth.uniqueness import unique_result, uniqueness_all_along
from proofs.resilience.block_inputs import needs_both_inputs
from proofs.resilience.counted_rate import CountedRates
from proofs.resilience.counting import rates_of
from proofs.resilience.distance import DEFAULT_RADIUS, error_distance
from proofs.resilience.forcing import forced_mismatches, require_forced
from proofs.slips.barrier import Barrier, counted_bonds, started
from proofs.slips.budget import Budget
from proofs.slips.counting import error_budget
from proofs.slips.facets import Facet, facet_barriers
from proofs.smt.cross_check import cross_checked
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from proofs.verdict import HOLDS, Check, Status, counted, withheld
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.proving import prepare
from verify.api.sources import SchemeNames, Source, load, placed, scheme_names, warnings_of
from verify.api.writing import write_drawings, write_obligations
from verify.results import Result, TileSetAudit

_QUICK = 0.4  # seconds
_FEW_TYPES, _MANY_TYPES = 64, 200
_TORUS = "A torus is a convenience of simulators, so this audit is of the plane."


@recorded
def audit(
    source: Source,
    *,
    scheme: SchemeNames = None,
    tiles: str = "closed",
    expect: Source | None = None,
    require_forced: int | None = None,
    size: Size = None,
    canvas: str | None = None,
    start: FilePath | None = None,
    radius: int = DEFAULT_RADIUS,
    forced_radius: int = 1,
    timeout: float = DEFAULT_TIMEOUT,
    emit: FilePath | None = None,
    draw: FilePath | None = None,
    cross_check: bool = False,
    temperature: float | None = None,
    progress: Progress = quiet,
) -> Result:
    """Check what each scheme's set grows, what it takes to corrupt that, how often it happens, and whom to blame.

    `expect` is a rule whose pattern the set should produce. `size` is the canvas of the bounded checks, `radius`
    that of the error distance, and `timeout` the seconds allowed to each check. `emit` and `draw` are folders
    for SMT-LIB and SVG files. `size` may be "WxH", `canvas` may name a tube, and `start` is a saved assembly to
    take as the seed. `temperature` overrules the strength that holds a tile of a tile file.

    >>> audit("carpet", scheme="plain", require_forced=1).exit_status
    1
    """
    loaded, expected = load(source, temperature=temperature), None if expect is None else load(expect)
    if isinstance(expected, TileSystem):
        raise InputError("--expect needs a rule, not a tile set", "give a catalogue name or a .toml file")
    auditor = Auditor(None, radius, forced_radius, timeout, require_forced, expected, emit is not None, cross_check)
    names = scheme_names(loaded, scheme)
    made = [schemes.apply(loaded, name, tiles) for name in names]
    systems = [placed(system, size, canvas, start) for system in made]
    prepare([emit, draw], cross_check)
    audits = []
    for done, (system, side) in enumerate(systems):
        progress("Auditing", done, len(systems))
        audits.append(replace(auditor, size=side).audit(system, system if made[done] is loaded else loaded))
    files = [] if emit is None else write_obligations(emit, (), audits)
    files += [] if draw is None else write_drawings(draw, audits)
    rules = []
    if isinstance(loaded, Rule):
        from proofs.growth.rule_facts import rule_facts  # sympy is slow to import, and no measurement needs it

        rules.append(rule_facts(loaded, tiles))
    return Result(
        "audit",
        rules=tuple(rules),
        tilesets=tuple(audits),
        settings={"tiles": tiles, "radius": radius, "forced_radius": forced_radius},
        notes=(_TORUS,) if any(system.options.canvas == "torus" for system, _ in systems) else (),
        warnings=warnings_of(loaded),
        source=loaded,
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
    slips: bool = True  # whether to look for a start, a random input and the budget
    shared: Deadline | None = None  # for all its checks together

    def __post_init__(self) -> None:
        for radius in (self.radius, self.forced_radius):
            limits.require_between("the radius", radius, 1, limits.RADIUS)
        limits.require_between("the required forced count", self.required or 0, 0, 1000)
        Deadline(self.timeout)

    def deadline(self) -> Deadline:
        """The time for one check, from now. A quick one can still be made when the shared time has run out."""
        return Deadline(min(self.timeout, round(max(self.shared.left, _QUICK), 1)) if self.shared else self.timeout)

    def audit(self, system: TileSystem, source: Rule | TileSystem) -> TileSetAudit:
        """All checks on a tile set that was made from `source`, or that is `source`."""
        return self._audit(CHECKS, system, source)

    def budget(self, system: TileSystem) -> TileSetAudit:
        """Only what it grows, and its budget."""
        return self._audit((*_OF_GROWTH, _budget), system, system)

    def _audit(self, checkers: Iterable[Checker], system: TileSystem, source: Rule | TileSystem) -> TileSetAudit:
        given, (system, start) = system, started(system, self.deadline()) if self.slips else (system, None)
        case = self._run(checkers, system, system if source is given else source)
        checks = [withheld(_with_every_bond(check, case.budget), system) for check in case.verdicts.values()]
        checks = [cross_checked(check, self.timeout) if self.cross_check else check for check in checks]
        if start:
            checks = [start.check(), *(_from_a_start(check, start) for check in checks)]
        ended = case.growth.terminal and case.unique
        growth = case.growth.trimmed() if ended else case.growth
        side = max(growth.assembly.grid.shape) if ended else case.size
        found = inventory(growth, side, case.verdicts["unique-result"].status)
        before = len(source.tiles) if given is not source and isinstance(source, TileSystem) else None
        choosers = tuple(system.tiles[tile].name for tile in sorted(case.drawn.choosers)) if case.drawn else ()
        rates = case.counted if "counted-faults" in case.verdicts else None
        parts = (growth.assembly.copy(), found, before, rates, case.budget, start, choosers, case.facet)
        return TileSetAudit(system, tuple(checks), *parts)

    def determinism(self, system: TileSystem) -> list[Check]:
        """Grow the set, and check whether it is rectilinear, locally deterministic and has one result."""
        return [withheld(check, system) for check in self._run(_OF_GROWTH, system, system).verdicts.values()]

    def grown(self, system: TileSystem, source: Rule | TileSystem) -> Case:
        """The set from its start, with no more checks than its budget needs."""
        begun = started(system, self.deadline())[0]
        return self._run(_OF_GROWTH, begun, begun if source is system else source)

    def _run(self, checkers: Iterable[Checker], system: TileSystem, source: Rule | TileSystem) -> Case:
        analysis = analyse(system)
        tube, (width, height) = analysis.tube, self._sides(analysis)
        size = tube.columns if tube else max(width, height)
        canvas = tube or analysis.room(size).impartial_canvas(width, height)
        case = Case(self, system, source, analysis, size, analysis.growth(analysis.extent or canvas))
        for checker in checkers:
            if check := checker(case):
                case.verdicts[check.name] = check
        return case

    def _sides(self, analysis: Analysis) -> tuple[int, int]:
        """The width and height of the canvas on the plane: as asked for, or else the file's within bounds."""
        options, least = analysis.system.options, max(64, analysis.seed.width + 16, analysis.seed.height + 16)
        if self.size is not None:  # a start may have made the seed larger than the canvas that was asked for
            width, height = options.shape or (self.size, self.size)
            return max(width, analysis.seed.width), max(height, analysis.seed.height)
        sides = options.shape or (options.size or 0,) * 2
        width, height = (min(max(min(side, 256), least), limits.CANVAS) for side in sides)
        return width, height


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
        return self.verdicts["unique-result"].status in HOLDS

    @cached_property
    def counted(self) -> CountedRates:
        """Both counted rates, which come from one search."""
        return rates_of(self.system, self.source, self.deadline())

    @cached_property
    def drawn(self) -> RandomInput | None:
        """The random input that explains its several results, if there is one."""
        several = self.verdicts["unique-result"].status == Status.REFUTED and not self.system.not_audited
        return random_input(self.system, self.deadline()) if several and self.settings.slips else None

    @property
    def barren(self) -> bool:
        """Whether growth ends at the seed."""
        return self.growth.terminal and self.growth.assembly.tile_count == len(self.system.seed)

    @property
    def why_no_budget(self) -> str:
        """Slips are counted against one error-free assembly, or one for each random input."""
        if self.barren:
            return "nothing grows from its seed"
        if self.unique or (self.drawn and self.drawn.check.status == Status.CHECKED):
            return ""
        refuted = self.verdicts["unique-result"].status == Status.REFUTED
        return f"it {'has' if refuted else 'may have'} several results with no slip at all"

    @cached_property
    def budget(self) -> Budget | None:
        """The interior of a rule or of a large sheet has its counted rate, so a look for weaker places is enough."""
        if self.why_no_budget or self.system.not_audited or not self.settings.slips:
            return None
        has_counted_rate = isinstance(self.source, Rule) or len(self.system.tiles) > _MANY_TYPES
        quick = has_counted_rate and isinstance(self.analysis.rough_kind, Quadrant)
        choosers = self.drawn.choosers if self.drawn else frozenset()
        unique = self.verdicts["unique-result"].status == Status.PROVED
        return error_budget(self.system, self.deadline(), choosers=choosers, unique=unique, quick=quick)

    @cached_property
    def facet(self) -> Facet | None:
        """The barriers of a sheet's straight edges."""
        return facet_barriers(self.system, self.deadline()) if self.budget and self.budget.kind == "sheet" else None

    def deadline(self) -> Deadline:
        return self.settings.deadline()


Checker = Callable[[Case], Check | None]  # None where the check is not asked for


def _rectilinear(case: Case) -> Check:
    if shape := case.analysis.rectilinear:
        return Check("rectilinear", Status.PROVED, QUADRANT, f"it grows {shape.direction}, each site from two inputs")
    return Check("rectilinear", Status.NOT_APPLICABLE, "the tile table", case.analysis.why_not_rectilinear)


def _local_determinism(case: Case) -> Check:
    return _qualified(
        case, determinism_all_along(local_determinism(case.growth, case.analysis.rectilinear), case.analysis)
    )


def _unique_result(case: Case) -> Check:
    local, deadline = case.verdicts["local-determinism"], case.deadline()
    bounded = unique_result(case.growth, local, case.analysis.rectilinear, deadline)
    return _qualified(case, uniqueness_all_along(bounded, local, case.analysis, deadline))


def _qualified(case: Case, check: Check) -> Check:
    clauses = departures(case.system)
    return replace(check, scope=check.scope.removesuffix(clauses) + clauses)


def _with_every_bond(check: Check, budget: Budget | None) -> Check:
    """Determinism is judged on partners. But if wrong pairs together hold a wrong tile, it takes no slip to err."""
    if not (budget and budget.order == 0 and budget.defects and check.name in ("local-determinism", "unique-result")):
        return check
    detail = f"wrong pairs of glues bind firmly enough to put {budget.defects[0]}"
    return Check(check.name, Status.REFUTED, "every bond", detail, counterexample=budget.defects[0].witness)


def _from_a_start(check: Check, start: Barrier) -> Check:
    """The seed alone has one result, so what grows after a start is a finding, and has no say in the exit status."""
    if not start.nucleus:
        return check
    nucleus = f"{counted(len(start.nucleus), 'tile')} that took {counted_bonds(start.at_most or 0)}"
    claim = check.claim and check.name not in ("local-determinism", "unique-result")
    return replace(check, scope=f"{check.scope}; after a start of {nucleus}", claim=claim)


def _own_pattern(case: Case) -> Check | None:
    system, source = case.system, case.source
    if system is source:
        return None
    if isinstance(source, TileSystem) and not schemes.fills_a_quadrant(source) and system.scale > source.scale:
        return _several_results(case) or grows_the_same(system, source)
    own = source if isinstance(source, Rule) else as_rule(schemes.deterministic_base(source, system.scheme))
    return _pattern(case, own, True, system.scale // getattr(source, "scale", 1))


def _expected_pattern(case: Case) -> Check | None:
    if (rule := case.settings.expected) is None:
        return None
    check = _pattern(case, rule, has_symbols(case.system, rule), case.system.scale)
    renamed = tuple(replace(each, name=f"expected-{each.name}") for each in check.obligations)
    return replace(check, name="expected-pattern", obligations=renamed) if check.name in case.verdicts else check


def _several_results(case: Case) -> Check | None:
    if (unique := case.verdicts["unique-result"]).status != Status.REFUTED:
        return None
    return Check("pattern", Status.UNKNOWN, unique.scope, "the set has several results, which may differ in it")


def _pattern(case: Case, rule: Rule, literal: bool, scale: int) -> Check:
    if undecided := _several_results(case):
        return undecided
    shape, emit = case.analysis.rectilinear, case.settings.emit
    return produces(case.growth, rule, shape, case.deadline(), scale=scale, literal=literal, emit=emit)


def _block_inputs(case: Case) -> Check | None:
    made = case.system is not case.source and getattr(case.source, "scale", 1) == 1
    made = made and (isinstance(case.source, Rule) or schemes.fills_a_quadrant(case.source))
    return needs_both_inputs(case.system) if made and case.system.scheme.startswith(("snake", "proofread")) else None


def _on_patches(name: str, checker: Checker) -> Checker:
    """A solver needs minutes for the patches of a large set, so it is asked only if they could tell something."""

    def check(case: Case) -> Check | None:
        holders = [len(types) for side in case.analysis.binding.holders for glue, types in side.items() if glue]
        types, scope = len(case.system.tiles), "the tile table"
        if case.settings.required is None and types > _FEW_TYPES and holders.count(1) > 0.9 * len(holders):
            return Check(name, Status.NOT_APPLICABLE, scope, "nearly every type has a site of its own")
        if case.settings.required is None and types > _MANY_TYPES and case.budget and case.budget.kind == "periodic":
            return Check(name, Status.NOT_APPLICABLE, scope, "it has many types and a narrow front: see its budget")
        if case.settings.required is None and types > _MANY_TYPES and case.barren:
            return Check(name, Status.NOT_APPLICABLE, scope, "nothing grows from its seed")
        return checker(case)

    return check


def _forced(case: Case, interior: bool) -> Check:
    return forced_mismatches(
        case.system, interior=interior, radius=case.settings.forced_radius, deadline=case.deadline()
    )


def _budget(case: Case) -> Check | None:
    if case.budget or not case.settings.slips:
        return case.budget.check() if case.budget else None
    return Check("budget", Status.NOT_APPLICABLE, "growth from the seed", case.why_no_budget, claim=False)


def _required_forced(case: Case) -> Check | None:
    wanted = case.settings.required
    return None if wanted is None else require_forced(case.verdicts["forced-mismatches"], wanted)


_OF_GROWTH: tuple[Checker, ...] = (
    _rectilinear,
    _local_determinism,
    _unique_result,
)
# Every check of an audit, in the order in which it runs and is shown.
CHECKS: tuple[Checker, ...] = (
    *_OF_GROWTH,
    lambda c: c.drawn and c.drawn.check,
    _own_pattern,
    _expected_pattern,
    _block_inputs,
    _on_patches("forced-mismatches", lambda c: _forced(c, interior=False)),
    _on_patches("forced-mismatches-interior", lambda c: _forced(c, interior=True)),
    _on_patches("error-distance", lambda c: error_distance(c.system, c.settings.radius, c.deadline())),
    lambda c: c.counted.mismatches.check(),
    lambda c: c.counted.faults.check(),
    _required_forced,
    _budget,
)
