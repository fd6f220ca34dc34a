"""What to do next. A step is offered only once it is known to apply to the source in hand."""

from __future__ import annotations

import shlex
from collections.abc import Callable
from typing import TYPE_CHECKING

from model import schemes
from model.errors import InputError, UnsuitableError
from model.formats.saved import read_saved
from model.growth.analysis import analyse
from model.patterns.flags import with_axes
from model.patterns.rules import Rule
from model.schemes.recasting import as_rule
from model.schemes.windows import windows
from model.tiles.system import TileSystem
from model.tiles.temperature import doubt, worked_out
from proofs.growth.determinism import local_determinism
from proofs.growth.scopes import file_temperature
from proofs.verdict import Status
from verify.answers.statements import Statement

if TYPE_CHECKING:
    from verify.findings import Findings, TileSetAudit

Advice = tuple[Statement, ...]
_AXIS_FLAGS = ("--x-axis", "--y-axis", "--origin")
_MOST_AXES = 6
_PROTECTIONS = {
    "compact": "The compact scheme makes each mismatch force another, at the same scale.",
    "proofread:2": "Proofreading protects a set by making each tile a 2x2 block.",
}


def protection(result: Findings) -> Advice:
    """A scheme that can be applied to an unprotected source, or why there is none."""
    obstacle: Advice = ()
    tried = [n for n, scheme in enumerate(_PROTECTIONS, 1) if any(audit.scheme == scheme for audit in result.tilesets)]
    for scheme, text in list(_PROTECTIONS.items())[max(tried, default=0) :]:  # so advice never leads back
        if result.source:
            try:
                source = _as_started(result)
                made = schemes.apply(source, scheme, _tiles(result))
                if isinstance(source, TileSystem) and _is_refuted(made) and not _is_refuted(source):
                    raise UnsuitableError(f"{scheme} would not be locally deterministic")
            except InputError as error:
                obstacle = (Statement(f"The usual protection does not apply: {error.cause}."),)
            else:
                return (step(text, result, "audit", "--scheme", scheme, *tiles_flag(result)),)
    return obstacle


def _as_started(result: Findings) -> Rule | TileSystem:
    """The source that the advised command will give to a scheme."""
    source, words = result.source, result.source_words
    assert source is not None
    if "--start" not in words[:-1]:
        return source
    if isinstance(source, Rule):
        raise UnsuitableError("the saved assembly is made of another scheme's tiles")
    return read_saved(words[words.index("--start") + 1], source)


def _is_refuted(system: TileSystem) -> bool:
    analysis = analyse(system)
    return local_determinism(analysis.sample(32 * system.scale), analysis.rectilinear).status == Status.REFUTED


def improvement(result: Findings, best: TileSetAudit, takes: float) -> Advice:
    """The step after an audit, of which `best` is the strongest set. It `takes` so many errors to corrupt."""
    own = best.source_types is None and isinstance(result.source, TileSystem)
    scheme = () if own else ("--scheme", best.scheme)
    measuring = (step("Next, measure its error rate.", result, "rate", *scheme, *tiles_flag(result)),)
    if best.choosers:
        return ()
    if takes == 1:
        return protection(result) or measuring
    searchable = result.source and "--start" not in result.source_words
    if takes == best.error_distance == 2 and searchable and _works(_searchable, result.source):
        return (step("Next, search for a set in which it takes 3.", result, "strengthen", "--distance", "3"),)
    counted = (best.counted and best.counted.faults.order is not None) or (best.budget and best.budget.defects)
    return measuring if counted else ()


def temperature(result: Findings, command: str = "audit") -> Advice:
    """The temperature to try, if the file leaves it unclear, or has energies that speak against its own."""
    if not isinstance(system := result.source, TileSystem) or "--temperature" in result.source_words:
        return ()
    meant = system if doubt(system) else worked_out(system)
    if not doubt(system) and (system.strengths.small or not file_temperature(system)):
        return ()
    text = "If two ordinary bonds are meant to hold a tile, say so." if doubt(meant) else "Try what Gmc and Gse give."
    return (step(text, result, command, "--temperature", f"{meant.temperature:.9g}"),)


def other_axes(result: Findings) -> Advice:
    """Axes from which a rule with a blank interior grows something, if some simple ones do."""
    rule, words = result.source, list(result.source_words)
    assert isinstance(rule, Rule)
    for flag in _AXIS_FLAGS:
        if flag in words[:-1]:
            del words[words.index(flag) : words.index(flag) + 2]
    symbols = rule.symbols[:_MOST_AXES]
    for axis in (*symbols[1:], symbols[0], ",".join(symbols[1::-1])):
        if _works(_varied, rule, axis):
            command = shlex.join(["verify", "grow", *words, "--x-axis", axis, "--y-axis", axis]) if words else ""
            return (Statement(f"The axes are the cause. With {axis} along both, it grows a pattern.", command=command),)
    return (Statement("Check the rule, or try other axes with --x-axis, --y-axis, --origin and --outside."),)


def step(text: str, result: Findings, command: str, *flags: str) -> Statement:
    """A source that was built in Python has no name in a shell, so its advice is in words alone."""
    words = result.source_words
    return Statement(text, command=shlex.join(["verify", command, *words, *flags]) if words else "")


def _tiles(result: Findings) -> str:
    return str(result.settings.get("tiles", "closed"))


def tiles_flag(result: Findings) -> tuple[str, ...]:
    return () if _tiles(result) == "closed" else ("--tiles", _tiles(result))


def _works(attempt: Callable[..., object], *arguments: object) -> bool:
    try:
        return attempt(*arguments) is not False
    except InputError:
        return False


def _searchable(source: Rule | TileSystem) -> None:
    if isinstance(source, Rule):
        schemes.deterministic_base(schemes.smallest(source), "strengthen")
    else:
        as_rule(schemes.deterministic_base(source, "strengthen"))


def _varied(rule: Rule, axis: str) -> bool:
    changed = with_axes(rule, axis, axis)
    return isinstance(changed, Rule) and changed.constant_interior(16) is None and bool(windows(changed, "closed"))
