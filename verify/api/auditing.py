"""Every check on a rule or a tile set."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from model import limits, schemes
from model.errors import InputError
from model.patterns.rules import Rule
from model.schemes.recasting import as_rule
from model.tiles.analysis import analyse
from model.tiles.growth import Growth, filled_box, grow, seed_box
from model.tiles.rectilinear import NotRectilinearError, Rectilinear, rectilinear
from model.tiles.system import TileSystem
from proofs.growth.determinism import QUADRANT, local_determinism
from proofs.growth.inventory import inventory
from proofs.growth.pattern import has_symbols, produces
from proofs.growth.rule_facts import rule_facts
from proofs.growth.uniqueness import unique_result
from proofs.resilience.block_inputs import needs_both_inputs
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

_FINITE_REACH, _FINITE_TILES = 512, 150_000  # how far an assembly is followed in the hope that it ends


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
    """Check determinism, the pattern, the forced count and the error distance, for one scheme or several.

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
        shape, growth, (*checks, unique) = self.determinism(system)
        checks += [unique, *self._patterns(growth, shape, source, unique.status != Status.REFUTED)]
        made = system is not source
        if made and system.scheme.startswith(("snake", "proofread")) and getattr(source, "scale", 1) == 1:
            checks.append(needs_both_inputs(system))
        forced, inner = (
            forced_mismatches(system, interior=interior, radius=self.forced_radius, deadline=Deadline(self.timeout))
            for interior in (False, True)
        )
        checks += [forced, inner, error_distance(system, self.radius, Deadline(self.timeout))]
        if self.required is not None:
            checks.append(require_forced(forced, self.required))
        if self.cross_check:
            checks = [cross_checked(check, self.timeout) for check in checks]
        found = inventory(growth, shape, unique.status in (Status.PROVED, Status.CHECKED))
        before = len(source.tiles) if made and isinstance(source, TileSystem) else None
        return TileSetAudit(system, tuple(checks), growth.assembly, found, before)

    def determinism(self, system: TileSystem) -> tuple[Rectilinear | None, Growth, list[Check]]:
        """Grow the set, and check whether it is rectilinear, locally deterministic and has one result."""
        try:
            shape = rectilinear(system)
            form = Check(
                "rectilinear",
                Status.PROVED,
                QUADRANT,
                f"it grows {shape.direction}, each site from two inputs",
            )
        except NotRectilinearError as error:
            shape, form = None, Check("rectilinear", Status.NOT_APPLICABLE, "the tile table", error.cause)
        seed = seed_box(system, 8)
        usual = max(min(system.options.size or 0, 256), 64, seed.width, seed.height)
        growth = grow(system, analyse(system).canvas(min(usual, limits.CANVAS) if self.size is None else self.size))
        if not growth.terminal and not (shape and shape.deterministic):
            whole = grow(system, seed_box(system, _FINITE_REACH), max_tiles=_FINITE_TILES)
            growth = whole if whole.terminal else growth
        if growth.terminal:
            growth = grow(system, filled_box(growth.assembly))
        local = local_determinism(growth, shape)
        return shape, growth, [form, local, unique_result(growth, local, shape, Deadline(self.timeout))]

    def _patterns(
        self, growth: Growth, shape: Rectilinear | None, source: Rule | TileSystem, unique: bool
    ) -> Iterator[Check]:
        """That a generated set has its source's pattern, and that any set has the expected one."""
        system, wanted = growth.assembly.system, []
        if system is not source:
            own = source if isinstance(source, Rule) else as_rule(schemes.deterministic_base(source, system.scheme))
            wanted.append((own, True, system.scale // getattr(source, "scale", 1)))
        if self.expected:
            wanted.append((self.expected, has_symbols(system, self.expected), system.scale))
        for number, (rule, literal, scale) in enumerate(wanted):
            check = produces(growth, rule, shape, Deadline(self.timeout), scale=scale, literal=literal, emit=self.emit)
            if check.status == Status.CHECKED and not unique:
                check = replace(check, status=Status.UNKNOWN, detail="one result has the pattern, but there are others")
            renamed = tuple(replace(each, name=f"expected-{each.name}") for each in check.obligations)
            yield replace(check, name="expected-pattern", obligations=renamed) if number else check
