"""Answers about tile sets: does it grow the pattern, what corrupts it, and how often."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from model.schemes import AS_IS
from proofs.verdict import Check, Status, counted
from verify.answers import advice
from verify.answers.statements import Answer, Statement, listed, roughly, sentence
from verify.tones import Tone, tone_of

if TYPE_CHECKING:
    from verify.results import Result, TileSetAudit

_EXAMPLE_GSE = 6.4
_MOST_TOLD = 3  # of more sets than this, the best are picked out
_SHORT_SCOPE = 40
_HOLDS = (Status.PROVED, Status.CHECKED)
# What a refuted check means, the gravest first.
_FAILURES = {
    "unique-result": "does not always grow the same pattern",
    "pattern": "does not grow the pattern",
    "expected-pattern": "does not grow the expected pattern",
    "required-forced": "does not force enough mismatches",
    "local-determinism": "is not locally deterministic",
}


def of_audit(result: Result) -> Answer:
    """Whether the sets grow the pattern, and then how well each resists errors."""
    audits = [audit for audit in result.tilesets if audit.checks]
    if not audits:
        return Answer(())
    if result.constant_interior is not None:  # that it grows such a pattern well is no news
        return Answer((*troubles(audits, Status.REFUTED), *troubles(audits, Status.UNKNOWN)))
    strengths = _ranking(audits) if len(audits) > _MOST_TOLD else [_strength(a, len(audits) == 1) for a in audits]
    doubts = troubles(list(filter(_sound, audits)), Status.UNKNOWN)
    lead = [*troubles(audits, Status.REFUTED), *_growth(audits), *strengths, *doubts]
    return Answer(tuple(filter(None, lead)), _advice(result, audits), _terms(audits))


def of_schemes(result: Result) -> Answer:
    """The set that measured best, or else the cheapest for each error distance."""
    audits = result.tilesets
    measured = [Statement(result.notes[0], Tone.GOOD)] if result.rates and result.notes else []
    lead = [*troubles(audits, Status.REFUTED), *(measured or _ranking(audits)), *troubles(audits, Status.UNKNOWN)]
    return Answer(tuple(lead), remarks=_terms(audits))


def of_search(result: Result) -> Answer:
    """The set that `strengthen` found, or why there is none."""
    if not (search := result.search):
        return Answer(())
    verdict = search.verdict
    if not result.tilesets or not search.found:
        opening = "No set was found" if verdict.status == Status.REFUTED else "The search is undecided"
        return Answer((Statement(f"{opening}: {verdict.detail} ({verdict.scope}).", tone_of(verdict)),))
    lead = [Statement(f"{verdict.detail}.", Tone.GOOD), *troubles(result.tilesets, Status.REFUTED)]
    lead += filter(None, [_strength(result.tilesets[0], alone=True), *troubles(result.tilesets, Status.UNKNOWN)])
    saving = () if result.files else advice.exporting(result, search.found, search.candidates[-1].scheme)
    return Answer(tuple(lead), saving, (Statement(f"The scope of the search is {verdict.scope}."),))


def of_growth(result: Result) -> Answer:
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


def of_export(result: Result) -> Answer:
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
        if checks := [check for check in audit.checks if check.claim and check.status == status]:
            alike.setdefault(_failure(checks) if status == Status.REFUTED else _doubt(checks), []).append(audit)
    if status == Status.REFUTED:
        return [Statement(f"{_each(those)} {what}{why}", Tone.BAD) for (what, why), those in alike.items()]
    return [Statement(f"For {_several(those)}, {what}{why}", Tone.CAUTION) for (what, why), those in alike.items()]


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
    return not any(check.status == Status.REFUTED and check.name in list(_FAILURES)[:3] for check in audit.checks)


def _barren(audit: TileSetAudit) -> bool:
    """Whether growth ends at the seed."""
    return bool(audit.inventory and audit.inventory.final_tiles == len(audit.system.seed))


def _growth(audits: Sequence[TileSetAudit]) -> list[Statement]:
    alike: dict[tuple[str, str], list[TileSetAudit]] = {}
    statements = []
    for audit in filter(_sound, audits):
        if _barren(audit):
            text = f"{_subject(audit)} does not grow: no tile can attach to its seed without an error."
            statements.append(Statement(text, Tone.CAUTION))
            continue
        checks = _checks(audit)
        check = checks.get("expected-pattern") or checks.get("pattern") or checks.get("unique-result")
        if check is None or check.status not in _HOLDS:
            continue
        tiles = audit.inventory and audit.inventory.final_tiles
        ending = f"the same {counted(tiles, 'tile')} every time" if tiles else "the same pattern every time"
        grown = {"pattern": "the pattern", "expected-pattern": "the expected pattern"}.get(check.name, ending)
        scope = f" for {check.scope}" if len(check.scope) <= _SHORT_SCOPE else ""
        how = f"proved{scope}" if check.status == Status.PROVED else f"checked{scope or ' up to a bound'}"
        alike.setdefault((grown, how), []).append(audit)
    for (grown, how), those in alike.items():
        names = listed([audit.scheme for audit in those])
        several = f"The {names} sets grow" if len(those) <= _MOST_TOLD else f"{len(those)} sets grow"
        subject = f"{_subject(those[0])} grows" if len(those) == 1 else several
        statements.append(Statement(f"{subject} {grown} ({how}).", Tone.GOOD))
    return statements


def _strength(audit: TileSetAudit, alone: bool) -> Statement | None:
    """How many mismatches corrupt the pattern, and the rate that follows."""
    subject, check = "It" if alone else audit.scheme, _checks(audit).get("error-distance")
    ambiguous = any(c.name == "unique-result" and c.status == Status.REFUTED for c in audit.checks)
    if check is None or check.status == Status.UNKNOWN or ambiguous or _barren(audit):
        return None
    if check.value is None and not _sound(audit):
        return None
    if check.value is None:
        alone_too = ", though a mismatch can stand alone" * (audit.forced_mismatches == 0)
        return Statement(f"{subject} has no error distance{alone_too}: {check.detail}.")
    rate = audit.counted and audit.counted.faults.leading
    rate = f" ({rate} faults per cell)" if rate else ""
    if check.value == 1:
        if audit.counted and (audit.counted.faults.order or 0) > 1:  # as where only a strong bond can mismatch alone
            return Statement(
                f"{subject} is partly protected: 1 mismatch can corrupt it, but rarely{rate}.", Tone.CAUTION
            )
        return Statement(f"{subject} is unprotected: 1 mismatch can corrupt it{rate}.", Tone.CAUTION)
    text = f"{subject} is protected: corrupting it takes {check.value} mismatches{rate}."
    return Statement(text, Tone.GOOD if _sound(audit) else Tone.NEUTRAL)


def _ranking(audits: Sequence[TileSetAudit]) -> list[Statement]:
    """The set with the fewest types at the greatest distance, and any smaller one that is protected at all."""
    rated = [audit for audit in audits if audit.error_distance and _sound(audit)]
    if not rated:
        return [Statement("No error distance was found for any of these sets.", Tone.CAUTION)]
    best = _best(rated)
    if best.error_distance == 1:
        return [Statement("A single mismatch can corrupt each of these sets.", Tone.CAUTION)]
    cheapest = min((a for a in rated if a.error_distance != 1), key=lambda a: (a.tile_types, a is not best, a.scale))

    def told(audit: TileSetAudit, rank: str) -> Statement:
        rate = audit.counted and audit.counted.faults.leading
        cost = counted(audit.tile_types, "tile type") + f" at scale {audit.scale}" * (audit.scale > 1)
        takes = f"corrupting it takes {audit.error_distance} mismatches" + f" ({rate} faults per cell)" * bool(rate)
        return Statement(f"{audit.scheme} is {rank}: with {cost}, {takes}.", Tone.GOOD)

    ties = sum(audit.error_distance == best.error_distance for audit in rated) > 1
    strongest = told(best, "the smallest of the strongest sets here" if ties else "the strongest set here")
    return [strongest, *[told(cheapest, "the smallest protected set")] * (cheapest is not best)]


def _best(audits: Sequence[TileSetAudit]) -> TileSetAudit:
    return max(audits, key=lambda a: (a.error_distance or 0, -a.tile_types, -a.scale, a.forced_mismatches or 0))


def _advice(result: Result, audits: Sequence[TileSetAudit]) -> advice.Advice:
    claims = [check for audit in audits for check in audit.checks if check.claim]
    refuted = {check.name for check in claims if check.status == Status.REFUTED}
    if not all(map(_sound, audits)):
        return (Statement("No tile has to attach by error for this to happen, so mend it first."),)
    if "required-forced" in refuted:
        return advice.protection(result) if all(audit.forced_mismatches == 0 for audit in audits) else ()
    if any(check.status == Status.UNKNOWN and "time limit" in check.detail for check in claims):
        return (Statement("A larger --timeout gives each check more seconds."),)
    return (
        ()
        if refuted - {"local-determinism"} or any(map(_barren, audits))
        else advice.improvement(result, _best(audits))
    )


def _terms(audits: Sequence[TileSetAudit]) -> tuple[Statement, ...]:
    """What a counted rate is, with an example in numbers."""
    rated = [(a, rate) for a in audits if a.counted and (rate := a.counted.faults.at(_EXAMPLE_GSE))]
    if not rated:
        return ()
    audit, rate = min(rated, key=lambda pair: pair[1])
    text = "A fault is a label that breaks the rule. Its rate is predicted for slow growth, with ε = e^(-Gse)"
    where = f" of the {audit.scheme} set" * (len(audits) > 1)
    return (Statement(text + f": at Gse {_EXAMPLE_GSE}, 1 in {roughly(1 / rate)} cells{where}" * (rate < 0.5) + "."),)
