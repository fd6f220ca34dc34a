"""From a verdict on a canvas to one on the whole length of a ribbon or a tube. `model.growth.repeats` says why."""

from __future__ import annotations

from dataclasses import replace

from model.growth.analysis import Analysis
from model.growth.kinds import Periodic
from model.growth.repeats import Repeat
from proofs.growth.determinism import refutation
from proofs.growth.pieces import Pieces
from proofs.growth.scopes import repeat_scope
from proofs.growth.uniqueness import doubts, unique_result
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Status


def determinism_all_along(bounded: Check, analysis: Analysis) -> Check:
    """Local determinism, decided for good if growth repeats, and refuted if rivals clash beyond the canvas."""
    if bounded.status != Status.CHECKED:
        return bounded
    if isinstance(kind := analysis.kind, Periodic):
        return refutation(kind.repeat.growth, kind.repeat.settled) or _proved(bounded, kind.repeat)
    return (analysis.clash and refutation(analysis.growth(analysis.clash))) or bounded


def uniqueness_all_along(bounded: Check, local: Check, analysis: Analysis, deadline: Deadline) -> Check:
    """The same for a unique result. It stays bounded if only far tiles keep some rival out."""
    if bounded.status != Status.CHECKED:
        return bounded
    canvas = analysis.clash
    if isinstance(kind := analysis.kind, Periodic):
        if not any(doubts(Pieces(kind.repeat.growth), repeat=kind.repeat)):
            return _proved(bounded, kind.repeat)
        canvas = kind.repeat.growth.assembly.surface
    if canvas is None:
        return bounded
    further = unique_result(analysis.growth(canvas), local, None, deadline)
    return further if further.status == Status.REFUTED else bounded


def _proved(bounded: Check, repeat: Repeat) -> Check:
    return replace(bounded, status=Status.PROVED, scope=repeat_scope(repeat))
