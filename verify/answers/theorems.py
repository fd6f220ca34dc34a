"""Answers about the theorems, alone or with the whole catalogue."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from model.amounts import roughly
from proofs.theorems.titles import BY_COQ, title_of
from proofs.verdict import Check, Status
from verify.answers.audits import troubles
from verify.answers.statements import Answer, Statement, listed
from verify.tones import Tone, tone_of, weakest_status, worst

if TYPE_CHECKING:
    from verify.findings import Findings


def by_title(theorems: Sequence[Check]) -> dict[str, list[Check]]:
    """The checks under the name of the result that they prove."""
    groups: dict[str, list[Check]] = {}
    for check in theorems:
        groups.setdefault(title.name if (title := title_of(check.name)) else check.name, []).append(check)
    return groups


def provers(checks: Sequence[Check]) -> list[str]:
    """The programs that proved some of these checks."""
    proved = [check for check in checks if check.status == Status.PROVED]
    used = {
        "Z3": any(check.obligations for check in proved),
        "cvc5": any(check.scope.endswith("cvc5") for check in proved),
        "Coq": any(check.name.endswith(BY_COQ) for check in proved),
    }
    return [name for name in used if used[name]]


def of_proofs(result: Findings) -> Answer:
    """Which results are proved, and what they say together."""
    groups = by_title(result.theorems)
    endings = {
        Status.REFUTED: "refuted",
        Status.UNKNOWN: "undecided",
        Status.CHECKED: "checked up to a bound",
        Status.PROVED: "proved, for every rule and alphabet",
    }
    lead = []
    for status, ending in endings.items():
        if names := [
            name for name, checks in groups.items() if weakest_status(checks) == status and title_of(checks[0].name)
        ]:
            subject = listed([f"the {name.lower()}" if name.endswith(" theorem") else name for name in names])
            if "Theorem 1" not in groups:  # only the paper's own constructions are asked that
                subject = f"for this construction, {subject}"
            tone = worst(tone_of(check) for name in names for check in groups[name])
            lead.append(Statement(f"{subject[0].upper()}{subject[1:]} {'are' if names[1:] else 'is'} {ending}.", tone))
    if all(weakest_status(groups.get(name, ())) == Status.PROVED for name in ("Lemma 1", "Theorem 4")):
        meaning = "So with no more tile types, the same pattern grows and no mismatch stands alone."
        lead += [Statement(meaning, Tone.GOOD)] if result.command == "prove" else []
    others = [check for check in result.theorems if not title_of(check.name)]
    lead += [
        Statement(f"{c.name} is {endings.get(c.status, c.status).split(',')[0]}: {c.detail}", tone_of(c))
        for c in others
    ]
    return Answer(tuple(lead))


def of_everything(result: Findings) -> Answer:
    """The theorems, the audits and the measurements, a sentence each."""
    lead, audits = list(of_proofs(result).lead), result.tilesets
    lead += [*troubles(audits, Status.REFUTED), *troubles(audits, Status.UNKNOWN)]
    compact = [audit for audit in audits if audit.scheme == "compact"]
    if compact and all(audit.ok for audit in audits) and all(audit.forced_mismatches for audit in compact):
        bounded = any(weakest_status(audit.checks) == Status.CHECKED for audit in audits)
        text = f"All {len(audits)} tile sets grow their patterns{' (some checked up to a bound)' if bounded else ''}"
        lead.append(Statement(f"{text}, and in each compact set a mismatch forces another.", Tone.GOOD))
    faults = {(rate.name, rate.scheme): rate.points[0].faults.value for rate in result.rates}
    gains = sorted(
        plain / fewer
        for (name, s), plain in faults.items()
        if s == "plain" and plain and (fewer := faults.get((name, "compact")))
    )
    if gains:
        span = " to ".join(dict.fromkeys(map(roughly, (gains[0], gains[-1]))))
        text = f"Measured at Gse {result.rates[0].points[0].gse:g}, the plain sets make {span} times as many faults."
        lead.append(Statement(text, Tone.GOOD if gains[0] > 1 else Tone.CAUTION))
    return Answer(tuple(lead))
