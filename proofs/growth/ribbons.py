"""From a verdict on a canvas to one on the whole length of a ribbon or a tube. `model.tiles.repeats` says why."""

from __future__ import annotations

from dataclasses import replace

from model.tiles.analysis import Analysis
from model.tiles.repeats import Repeat
from proofs.growth.determinism import refutation
from proofs.growth.pieces import Pieces
from proofs.growth.scopes import repeat_scope
from proofs.growth.uniqueness import doubts, unique_result
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Status


def determinism_all_along(bounded: Check, analysis: Analysis) -> Check:
    """Local determinism, decided for good if growth repeats, and refuted if rivals clash beyond the canvas."""
    if bounded.status != Status.CHECKED or (course := analysis.course) is None:
        return bounded
    if not isinstance(course, Repeat):
        return refutation(analysis.growth(course)) or bounded
    return refutation(course.growth, course.settled) or _proved(bounded, course)


def uniqueness_all_along(bounded: Check, local: Check, analysis: Analysis, deadline: Deadline) -> Check:
    """The same for a unique result. It stays bounded if only far tiles keep some rival out."""
    if bounded.status != Status.CHECKED or (course := analysis.course) is None:
        return bounded
    if isinstance(course, Repeat) and not any(doubts(Pieces(course.growth), course)):
        return _proved(bounded, course)
    canvas = course.growth.assembly.surface if isinstance(course, Repeat) else course
    further = unique_result(analysis.growth(canvas), local, None, deadline)
    return further if further.status == Status.REFUTED else bounded


def _proved(bounded: Check, repeat: Repeat) -> Check:
    return replace(bounded, status=Status.PROVED, scope=repeat_scope(repeat))
