"""What each result comes to, in the words with which the terminal, the page and a notebook open."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from model.tiles.system import TileSystem
from verify.answers import (
    advice,
    audits,
    certificates,
    choices,
    measurements,
    nucleation,
    protocols,
    readings,
    theorems,
)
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
    "strengthen": choices.of_search,
    "grow": audits.of_growth,
    "export": audits.of_export,
    "simulate": measurements.of_runs,
    "compare": measurements.of_sweep,
    "nucleate": nucleation.of_nucleation,
    "rate": measurements.of_rates,
}


def answer(result: Findings) -> Answer:
    """The command's own answer, with what any result may have to add."""
    of_command = protocols.of_protocol if result.protocol else _ANSWERS.get(result.command, lambda _: Answer(()))
    own = of_command(result)
    lead, next_steps = own.lead, own.advice
    if (label := result.constant_interior) is not None:
        blank = Statement(f"The pattern is blank: in a 64x64 square, every cell off the axes is {label}.", Tone.CAUTION)
        lead = (blank, *(s._replace(tone=Tone.NEUTRAL) if s.tone == Tone.GOOD else s for s in lead))
        next_steps = advice.other_axes(result)
    if isinstance(source := result.source, TileSystem):
        lead = readings.with_cautions(lead, source, {each.scheme for each in _sets(result)})
    lead = lead or (Statement(f"The result of {result.command} has no findings."),)
    said = {statement.text for statement in lead}
    notes = [_note(note) for note in result.notes if note not in said]
    omitted = [Statement(f"The simulation leaves out: {feature}.", Tone.CAUTION) for feature in result.left_out]
    return Answer(lead, next_steps, (*own.remarks, *omitted, *notes))


def _sets(result: Findings) -> tuple[Any, ...]:
    """All that names the scheme of a set."""
    return (*result.tilesets, *result.rates, *result.runs, *result.nucleation, *filter(None, [result.protocol]))


def _note(note: str) -> Statement:
    """A note may end in a command, which must not be laid out as prose."""
    text, _, command = note.partition(": verify ")
    return Statement(text, command=command and f"verify {command}")
