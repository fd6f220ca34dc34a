"""The answer of `strengthen`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from model import schemes
from model.errors import InputError
from model.formats import losses
from model.tiles.system import TileSystem
from proofs.verdict import HOLDS, Status
from verify.answers.advice import step, tiles_flag
from verify.answers.audits import footnote, strength, troubles
from verify.answers.resistance import cautions
from verify.answers.statements import Answer, Statement
from verify.tones import Tone, tone_of

if TYPE_CHECKING:
    from proofs.resilience.strengthen import Search
    from verify.findings import Findings

_MOST_MENDS = 6


def of_search(result: Findings) -> Answer:
    """The set that `strengthen` recommends, or why there is none."""
    if not (search := result.search):
        return Answer(())
    verdict = search.verdict
    if not result.tilesets or not search.found:
        opening = "No set was found" if verdict.status == Status.REFUTED else "The search is undecided"
        return Answer((Statement(f"{opening}: {verdict.detail} ({verdict.scope}).", tone_of(verdict)),))
    bounded = " (checked, not proved)" if verdict.status == Status.CHECKED else ""
    lead = [Statement(f"{verdict.detail}{bounded}.", Tone.GOOD), *troubles(result.tilesets, Status.REFUTED)]
    lead += [*_growth(result), *_mends(search)]
    lead += filter(None, [strength(result.tilesets[0], alone=True)])
    lead += [*cautions(result.tilesets), *troubles(result.tilesets, Status.UNKNOWN)]
    advice = [] if result.files else [_saving(result, search, search.found)]
    scope = Statement(f"The scope of the search is {verdict.scope}.")
    remarks = (*_stalling(result, search), *filter(None, map(footnote, result.tilesets)), scope)
    advice += _measuring(result, search)
    return Answer(tuple(lead), (*advice, *_fewer_types(result, search, search.found)), remarks)


def _growth(result: Findings) -> list[Statement]:
    patterns = [check for check in result.tilesets[0].checks if check.name == "pattern"]
    return [
        Statement(f"It grows the same pattern ({check.status} for {check.scope}).", tone_of(check))
        for check in patterns
        if check.status in HOLDS
    ]


def _mends(search: Search) -> list[Statement]:
    shown, more = list(search.mends[:_MOST_MENDS]), len(search.mends) - _MOST_MENDS
    if more > 0:
        shown.append(f"{more:,} more, which --json lists")
    return [Statement(f"The glues that change are: {'; '.join(shown)}.")] if shown else []


def _saving(result: Findings, search: Search, found: TileSystem) -> Statement:
    """Mended glues have no scheme to name them, so the search itself must write them."""
    if not search.mends:
        scheme = schemes.AS_IS if found is result.source else found.scheme
        return step("Next, save it.", result, "export", "--scheme", scheme, *tiles_flag(result), "-o", _file(found))
    flags = ("--distance", str(search.distance), "--max-side", str(result.settings["max_side"]))
    return step("Next, save it.", result, "strengthen", *flags, "-o", _file(found))


def _measuring(result: Findings, search: Search) -> list[Statement]:
    """Blocks lengthen the straight edges of a shape, and rows that start there can outweigh the higher order."""
    chosen = next((choice for choice in search.choices if choice.system is search.found), None)
    if not chosen or chosen.vouched or chosen.system.scale == getattr(result.source, "scale", 1):
        return []
    text = "The order holds for slow growth. At a usual speed, blocks can err more than the original, so measure both."
    if search.mends:
        return [Statement(text, Tone.CAUTION)]
    return [step(text, result, "rate", "--scheme", f"{schemes.AS_IS},{chosen.scheme}")._replace(tone=Tone.CAUTION)]


def _fewer_types(result: Findings, search: Search, found: TileSystem) -> list[Statement]:
    block = min((choice.system for choice in search.choices), key=lambda system: len(system.tiles), default=found)
    if len(block.tiles) >= len(found.tiles):
        return []
    text = f"If the pattern may be {block.scale} times as wide, {block.scheme} needs only {len(block.tiles):,} types."
    return [step(text, result, "export", "--scheme", block.scheme, *tiles_flag(result), "-o", _file(block))]


def _stalling(result: Findings, search: Search) -> list[Statement]:
    chosen = next((choice for choice in search.choices if choice.system is search.found), None)
    if not chosen or not chosen.may_stall or "+" not in chosen.scheme:
        return []
    text = (
        "With fewer types an error has fewer ways to go on, so growth may stall where the closed set would err. "
        "This measures the errors, unfinished runs and speed of both."
    )
    both = f"{chosen.scheme},{chosen.scheme.partition('+')[0]}"
    return [step(text, result, "compare", "--scheme", both, "--boundary", "0.5")._replace(tone=Tone.CAUTION)]


def _file(system: TileSystem) -> str:
    try:
        losses(system, "strong.tiles")
    except InputError:
        return "strong.json"
    return "strong.tiles"
