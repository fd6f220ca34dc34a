"""What a finding means for the user, which is what colour shows. A proof that a set is weak is not good news."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum

from proofs.verdict import Check, Status


class Tone(StrEnum):
    """From the worst to the best."""

    BAD = "bad"  # a claim is false
    CAUTION = "caution"  # a weakness, or an open question
    NEUTRAL = "neutral"
    GOOD = "good"


class Toned(str):
    """A table cell that is shown in the colour of its tone."""

    tone: Tone

    def __new__(cls, text: str, tone: Tone = Tone.NEUTRAL) -> Toned:
        cell = super().__new__(cls, text)
        cell.tone = tone
        return cell


_OF_STATUS = {Status.REFUTED: Tone.BAD, Status.UNKNOWN: Tone.CAUTION, Status.NOT_APPLICABLE: Tone.NEUTRAL}
# For each check that yields a count, that of a set with no protection.
_UNPROTECTED = {
    "forced-mismatches": 0,
    "forced-mismatches-interior": 0,
    "error-distance": 1,
    "counted-mismatches": 1,
    "counted-faults": 1,
    "budget": 1,
    "nucleation-barrier": 0,
}


def tone_of(check: Check) -> Tone:
    """Whether a check is good news.

    >>> [tone_of(Check("error-distance", Status.PROVED, "", value=n)).value for n in (1, 2)]
    ['caution', 'good']
    """
    if check.status in _OF_STATUS:
        return _OF_STATUS[check.status]
    if check.name not in _UNPROTECTED:
        return Tone.GOOD
    if check.value is None:
        return Tone.NEUTRAL
    return Tone.GOOD if check.value > _UNPROTECTED[check.name] else Tone.CAUTION


def worst(tones: Iterable[Tone]) -> Tone:
    """The tone of several findings together. A neutral one does not spoil a good one."""
    found = set(tones)
    return next((tone for tone in (Tone.BAD, Tone.CAUTION, Tone.GOOD) if tone in found), Tone.NEUTRAL)


def status_cell(check: Check) -> Toned:
    """A check's status, in the tone of what it found."""
    return Toned(check.status.value, tone_of(check))


def weakest_status(checks: Iterable[Check]) -> Status | None:
    """The status of the claim that is least well established."""
    statuses = {check.status for check in checks if check.claim}
    return next((s for s in (Status.REFUTED, Status.UNKNOWN, Status.CHECKED, Status.PROVED) if s in statuses), None)
