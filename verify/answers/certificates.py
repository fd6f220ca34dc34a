"""The answer about a certificate."""

from __future__ import annotations

import shlex
from typing import TYPE_CHECKING

from model.patterns.rules import Rule
from proofs.verdict import Check, Status
from verify.answers.statements import Answer, Statement
from verify.tones import Tone, tone_of

if TYPE_CHECKING:
    from verify.findings import Findings


def of_certificate(result: Findings) -> Answer:
    """Whether Coq checked it, what it says, and how anybody can check it again."""
    (audit,), (growth, forcing, distance) = result.tilesets, result.theorems
    subject, command = f"{audit.name} ({audit.scheme})", shlex.join(["make", "-C", result.settings["out"]])
    if growth.status != Status.PROVED:
        text = f"The certificate of {subject} is written, but it was not checked: {growth.detail.removesuffix('.')}."
        lead = [Statement(text, Tone.CAUTION), *([_distance(distance)] if distance.status == Status.REFUTED else [])]
        return Answer(tuple(lead), (Statement("With Coq, this checks it.", command=command),))
    pattern = "the rule's pattern" if isinstance(result.source, Rule) else "one pattern"
    text = f"Coq has checked that {subject} grows {pattern} from its seed, in any order (proved for {growth.scope})."
    lead = [Statement(text, Tone.GOOD)]
    lead += [Statement("That pattern may leave sites empty.", Tone.CAUTION)] if "empty" in growth.detail else []
    if forcing.status == Status.PROVED:
        lead.append(Statement("It has also checked that in a full 3x3 patch a mismatch forces another.", Tone.GOOD))
    else:
        lead.append(Statement(f"It does not certify that a mismatch forces another: {forcing.detail}.", Tone.CAUTION))
    lead += [_distance(distance), Statement("It certifies no error rate, and nothing about errors at the axes.")]
    return Answer(tuple(lead), (Statement("Anybody can repeat the check with Coq alone.", command=command),))


def _distance(check: Check) -> Statement:
    if check.status == Status.PROVED:
        return Statement(f"It has checked that {check.detail} ({check.scope}).", Tone.GOOD)
    tone = tone_of(check) if check.status == Status.REFUTED else Tone.CAUTION
    return Statement(f"It certifies no error distance: {check.detail}.", tone)
