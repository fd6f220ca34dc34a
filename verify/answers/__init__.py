"""What each result comes to, in the words with which the terminal, the page and a notebook open."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from verify.answers import advice, audits, certificates, measurements, nucleation, theorems
from verify.answers.statements import Answer, Statement
from verify.tones import Tone

if TYPE_CHECKING:
    from verify.findings import Findings

_ANSWERS: dict[str, Callable[[Findings], Answer]] = {
    "all-tilesets": theorems.of_everything,
    "prove": theorems.of_proofs,
    "certify": certificates.of_certificate,
    "audit": audits.of_audit,
    "schemes": audits.of_schemes,
    "strengthen": audits.of_search,
    "grow": audits.of_growth,
    "export": audits.of_export,
    "simulate": measurements.of_runs,
    "compare": measurements.of_sweep,
    "nucleate": nucleation.of_nucleation,
    "rate": measurements.of_rates,
}


def answer(result: Findings) -> Answer:
    """The command's own answer, with what any result may have to add."""
    own = _ANSWERS.get(result.command, lambda _: Answer(()))(result)
    lead, next_steps = own.lead, own.advice
    if (label := result.constant_interior) is not None:
        blank = Statement(f"The pattern is blank: in a 64x64 square, every cell off the axes is {label}.", Tone.CAUTION)
        lead = (blank, *(s._replace(tone=Tone.NEUTRAL) if s.tone == Tone.GOOD else s for s in lead))
        next_steps = advice.other_axes(result)
    lead = lead or (Statement(f"The result of {result.command} has no findings."),)
    said = {statement.text for statement in lead}
    notes = [_note(note) for note in result.notes if note not in said]
    omitted = [Statement(f"The simulation leaves out: {feature}.", Tone.CAUTION) for feature in result.left_out]
    return Answer(lead, next_steps, (*own.remarks, *omitted, *notes))


def _note(note: str) -> Statement:
    """A note may end in a command, which must not be laid out as prose."""
    text, _, command = note.partition(": verify ")
    return Statement(text, command=command and f"verify {command}")
