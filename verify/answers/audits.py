"""Answers about tile sets: does it grow the pattern, what corrupts it, and how often."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from model.schemes import AS_IS
from model.tiles.system import TileSystem
from model.tiles.temperature import doubt
from proofs.slips.barrier import counted_bonds
from proofs.verdict import HOLDS, Check, Status, counted
from verify.answers import advice, resistance
from verify.answers.readings import taken
from verify.answers.statements import Answer, Statement, listed, sentence
from verify.tones import Tone

if TYPE_CHECKING:
    from verify.findings import Findings, TileSetAudit

_MOST_TOLD = 3  # of more sets than this, the best are picked out
_MOST_CHOOSERS = 6
_SHORT_SCOPE = 40
# What a refuted check means, the gravest first.
_FAILURES = {
    "unique-result": "does not always grow the same pattern",
    "pattern": "does not grow the pattern",
    "expected-pattern": "does not grow the expected pattern",
    "required-forced": "does not force enough mismatches",
    "local-determinism": "is not locally deterministic",
}


def of_audit(result: Findings) -> Answer:
    """Whether the sets grow the pattern, and then how well each resists errors."""
    audits = [audit for audit in result.tilesets if audit.checks]
    if not audits:
        return Answer(())
    if result.constant_interior is not None:  # that it grows such a pattern well is no news
        return Answer((*troubles(audits, Status.REFUTED), *troubles(audits, Status.UNKNOWN)))
    strengths = _ranking(audits) if len(audits) > _MOST_TOLD else [strength(a, len(audits) == 1) for a in audits]
    doubts = troubles(list(filter(_sound, audits)), Status.UNKNOWN)
    read = result.source if isinstance(result.source, TileSystem) else None
    if read and doubt(read):
        return Answer((Statement(f"For {read.name}, {doubt(read)}.", Tone.CAUTION),), advice.temperature(result))
    blamed = [resistance.blame(audits[0])] if read and len(audits) == 1 else []
    lead = [
        *troubles(audits, Status.REFUTED),
        *_growth(audits),
        taken(read) if read else None,
        *strengths,
        *resistance.cautions(list(filter(_sound, audits))),
        *blamed,
        *doubts,
    ]
    remarks = (*resistance.terms(audits), *filter(None, map(footnote, audits)))
    return Answer(tuple(filter(None, lead)), _advice(result, audits), remarks)


def of_schemes(result: Findings) -> Answer:
    """The set that measured best, or else the cheapest for each error distance."""
    audits = result.tilesets
    measured = [Statement(result.notes[0], Tone.GOOD)] if result.rates and result.notes else []
    lead = [*troubles(audits, Status.REFUTED), *filter(None, map(_start, audits[:1]))]
    if not all(map(_barren, audits)):
        lead += measured or _ranking(audits)
    lead += troubles(audits, Status.UNKNOWN)
    lead += resistance.cautions(list(filter(_sound, audits)))
    return Answer(tuple(lead), remarks=(*resistance.terms(audits), *filter(None, map(footnote, audits))))


def of_growth(result: Findings) -> Answer:
    """How much grew."""
    return Answer(
        tuple(
            Statement(
                f"{_subject(audit)} has {counted(audit.tile_types, 'tile type')}, and grows "
                f"{counted(grown.tile_count, 'tile')} on a {grown.box.width}x{grown.box.height} canvas."
            )
            for audit in result.tilesets
            if (grown := audit.pattern)
        )
    )


def of_export(result: Findings) -> Answer:
    """What was written."""
    return Answer(
        tuple(
            Statement(
                f"{_subject(a)} is saved, with {counted(a.tile_types, 'tile type')} and {counted(a.glues, 'glue')}."
            )
            for a in result.tilesets
        )
    )


def troubles(audits: Sequence[TileSetAudit], status: Status) -> list[Statement]:
    """What is refuted, or what is undecided. Sets with the same trouble share a sentence."""
    alike: dict[tuple[str, str], list[TileSetAudit]] = {}
    for audit in audits:
        claims = [c for c in audit.checks if (c.claim or c.name in _FAILURES) and c.name not in excused(audit)]
        if checks := [check for check in claims if check.status == status]:
            alike.setdefault(_failure(checks) if status == Status.REFUTED else _doubt(checks), []).append(audit)
    if status == Status.REFUTED:
        return [Statement(f"{_each(those)} {what}{why}", Tone.BAD) for (what, why), those in alike.items()]
    return [Statement(f"For {_several(those)}, {what}{why}", Tone.CAUTION) for (what, why), those in alike.items()]


def excused(audit: TileSetAudit) -> set[str]:
    """The refuted checks that call for no mending, since the set has one result, or one for each random input."""
    statuses = {check.name: check.status for check in audit.checks}
    if statuses.get("random-input") in HOLDS:
        return {"local-determinism", "unique-result"}
    return {"local-determinism"} if statuses.get("unique-result") in HOLDS else set()


def footnote(audit: TileSetAudit) -> Statement | None:
    refuted = [check for check in audit.checks if check.name in excused(audit) and check.status == Status.REFUTED]
    if not refuted:
        return None
    status = ", and makes the exit status 1" if refuted[0].claim else ""
    if audit.choosers:
        return Statement(f"A random input refutes the checks of determinism{status}.")
    reason = refuted[0].detail.removeprefix("not locally deterministic: ")
    return Statement(f"{_subject(audit)} is not locally deterministic, which does no harm here{status}: {reason}.")


def _failure(refuted: list[Check]) -> tuple[str, str]:
    """The gravest, and its reason."""
    check = next((check for name in _FAILURES for check in refuted if check.name == name), refuted[0])
    detail = check.detail.removeprefix("not locally deterministic: ")
    reason = f". {sentence(detail)}" if ": " in detail else f": {detail}."
    return _FAILURES.get(check.name, f"fails the check {check.name}"), reason


def _doubt(undecided: list[Check]) -> tuple[str, str]:
    names = listed([check.name for check in undecided]) if len(undecided) < 3 else f"{len(undecided)} checks"
    return f"{names} {'are' if undecided[1:] else 'is'} undecided", f": {undecided[0].detail}."


def _each(audits: Sequence[TileSetAudit]) -> str:
    if len(audits) == 1:
        return _subject(audits[0])
    return f"Each of {listed([_subject(audit) for audit in audits])}"


def _subject(audit: TileSetAudit) -> str:
    return audit.name if audit.scheme == AS_IS else f"{audit.name} ({audit.scheme})"


def _several(audits: Sequence[TileSetAudit]) -> str:
    return _subject(audits[0]) if len(audits) == 1 else "both sets" if len(audits) == 2 else f"{len(audits)} sets"


def _checks(audit: TileSetAudit) -> dict[str, Check]:
    return {check.name: check for check in audit.checks}


def _sound(audit: TileSetAudit) -> bool:
    """Whether nothing is known to be wrong with what it grows."""
    grave = set(list(_FAILURES)[:3]) - excused(audit)
    return not any(check.status == Status.REFUTED and check.name in grave for check in audit.checks)


def _barren(audit: TileSetAudit) -> bool:
    """Whether growth ends at the seed."""
    return bool(audit.inventory and audit.inventory.final_tiles == len(audit.system.seed))


def _growth(audits: Sequence[TileSetAudit]) -> list[Statement]:
    alike: dict[tuple[str, str], list[TileSetAudit]] = {}
    statements: list[Statement] = []
    for audit in audits:
        statements += filter(None, [_start(audit), _choices(audit)])
        if _barren(audit) or not _sound(audit):
            continue
        checks = _checks(audit)
        check = checks.get("expected-pattern") or checks.get("pattern") or checks.get("unique-result")
        if check is None or check.status not in HOLDS:
            continue
        tiles = audit.inventory and audit.inventory.final_tiles
        ending = f"the same {counted(tiles, 'tile')} every time" if tiles else "the same pattern every time"
        grown = {"pattern": "the pattern", "expected-pattern": "the expected pattern"}.get(check.name, ending)
        scope = f" for {check.scope}" if len(check.scope) <= _SHORT_SCOPE else ""
        how = f"proved{scope}" if check.status == Status.PROVED else f"checked{scope or ' up to a bound'}"
        alike.setdefault((grown + (" from there" if audit.start else ""), how), []).append(audit)
    for (grown, how), those in alike.items():
        names = listed([audit.scheme for audit in those])
        several = f"The {names} sets grow" if len(those) <= _MOST_TOLD else f"{len(those)} sets grow"
        subject = f"{_subject(those[0])} grows" if len(those) == 1 else several
        statements.append(Statement(f"{subject} {grown} ({how}).", Tone.GOOD))
    return statements


def _start(audit: TileSetAudit) -> Statement | None:
    """What it takes to make a seed grow that does not by itself."""
    start, subject = audit.start, _subject(audit)
    if start and start.nucleus:
        least = "the cheapest" if start.status in HOLDS else "the cheapest that was found"
        cost = counted_bonds(start.at_most or 0)
        return Statement(f"{subject} needs a push: no tile can attach to its seed, and {least} start takes {cost}.")
    if not _barren(audit):
        return None
    text = f"{subject} does not grow: no tile can attach to its seed without an error."
    return Statement(text + (f" No start was found: {start.detail}." if start else ""), Tone.CAUTION)


def _choices(audit: TileSetAudit) -> Statement | None:
    """Which types draw a random input, and whether that is all the chance there is."""
    if not (check := _checks(audit).get("random-input")):
        return None
    names = listed(audit.choosers, _MOST_CHOOSERS)
    text = f"{_subject(audit)} draws a random input along its boundary, where the types {names} choose"
    if check.status in HOLDS:
        return Statement(f"{text}. All else follows from their choices (checked for {check.scope}).", Tone.GOOD)
    follows = "not all else follows" if check.status == Status.REFUTED else "it is undecided whether all else follows"
    return Statement(f"{text}, but {follows} from their choices.", Tone.CAUTION)


def strength(audit: TileSetAudit, alone: bool) -> Statement | None:
    """How many errors corrupt the pattern, and the rate that follows."""
    subject, check = "It" if alone else audit.scheme, _checks(audit).get("error-distance")
    several = _checks(audit).get("unique-result")
    ambiguous = several and several.status == Status.REFUTED and several.name not in excused(audit)
    if ambiguous or _barren(audit):
        return None
    if found := resistance.told(audit, subject, _sound(audit)):
        return found
    if check is None or check.status == Status.UNKNOWN or not _sound(audit):
        return None
    alone_too = ", though a mismatch can stand alone" if audit.forced_mismatches == 0 else ""
    return Statement(f"{subject} has no error distance{alone_too}: {check.detail}.")


def _takes(audit: TileSetAudit) -> float:
    """The errors that corrupt it, or the bonds that they lose if those are more; 0 if that is not known."""
    if resistance.has_no_defect(audit):
        return math.inf
    return max(found.fewest, int(found.order)) if (found := resistance.resistance(audit)) else 0


def _guards(audit: TileSetAudit) -> float:
    """The sum of its facet barriers."""
    return sum(audit.facet.barriers.values()) if audit.facet else 0


def _ranking(audits: Sequence[TileSetAudit]) -> list[Statement]:
    """The set with the fewest types that is hardest to corrupt, and any smaller one that is protected at all."""
    rated = [audit for audit in audits if _takes(audit) and _sound(audit)]
    if not rated:
        return [Statement("No error distance was found for any of these sets.", Tone.CAUTION)]
    best = _best(rated)
    if _takes(best) == 1:
        error = "mismatch" if resistance.by_interior(best) else "slip"
        those = "these sets" if len(rated) == len(audits) > 1 else listed([audit.scheme for audit in rated])
        return [Statement(f"A single {error} can corrupt {'each of ' if rated[1:] else ''}{those}.", Tone.CAUTION)]
    cheapest = min((a for a in rated if _takes(a) != 1), key=lambda a: (a.tile_types, a is not best, a.scale))

    def told(audit: TileSetAudit, rank: str) -> Statement:
        found = resistance.resistance(audit)
        cost = counted(audit.tile_types, "tile type") + (f" at scale {audit.scale}" if audit.scale > 1 else "")
        if found:
            fact = f"corrupting {'it' if found.every_type else 'its interior'} takes {found}"
        else:
            proved = audit.budget and audit.budget.status == Status.PROVED
            fact = "it has no defect that lasts" + ("" if proved else ", as far as it was searched")
        return Statement(f"{audit.scheme} is {rank}: with {cost}, {fact}.", Tone.GOOD)

    ties = sum((_takes(audit), _guards(audit)) == (_takes(best), _guards(best)) for audit in rated) > 1
    strongest = told(best, "the smallest of the strongest sets here" if ties else "the strongest set here")
    return [strongest] if cheapest is best else [strongest, told(cheapest, "the smallest protected set")]


def _best(audits: Sequence[TileSetAudit]) -> TileSetAudit:
    def merit(audit: TileSetAudit) -> tuple[float, ...]:
        forced = audit.forced_mismatches if _takes(audit) < math.inf else 0
        return _takes(audit), _guards(audit), -audit.tile_types, -audit.scale, forced or 0

    return max(audits, key=merit)


def _advice(result: Findings, audits: Sequence[TileSetAudit]) -> advice.Advice:
    claims = [c for audit in audits for c in audit.checks if c.claim and c.name not in excused(audit)]
    refuted = {check.name for check in claims if check.status == Status.REFUTED}
    if not all(map(_sound, audits)) or any(map(_barren, audits)):
        mend = Statement("No tile has to attach by error for this to happen, so mend it first.")
        return advice.temperature(result) or (() if all(map(_sound, audits)) else (mend,))
    if "required-forced" in refuted:
        return advice.protection(result) if all(audit.forced_mismatches == 0 for audit in audits) else ()
    if any(check.status == Status.UNKNOWN and "time limit" in check.detail for check in claims):
        return (Statement("A larger --timeout gives each check more seconds."),)
    if refuted - {"local-determinism"}:
        return ()
    return advice.improvement(result, best := _best(audits), _takes(best))
