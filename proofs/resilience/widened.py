"""Applying the widening theorem to a rule: the windows that it covers, and its premise on their tile table.

The theorem that is used is `distance` in proofs/coq/library/Theorems.v, for the rule on its `span`.
"""

from __future__ import annotations

import numpy as np

from model import limits
from model.patterns.rules import Rule
from model.schemes.computed_rule import from_rule
from model.schemes.windows import windows

DISTANCE, RADIUS = 3, 2  # what the theorem gives, and the least radius at which it does

Size = tuple[int, int]


def span(rule: Rule) -> Size:
    """The least window that holds what the rule reads away from the axes."""
    width, height = (max([2, *(1 - offset[axis] for offset in rule.reads)]) for axis in (0, 1))
    return width, height


def least_windows(rule: Rule) -> list[Size]:
    """The least windows within the limit that hold the rule's, are at least 3x3, and are larger than its span."""
    width, height = max(3, rule.width), max(3, rule.height)
    sizes = [(width, height)] if (width, height) != span(rule) else [(width + 1, height), (width, height + 1)]
    return [size for size in sizes if max(size) <= limits.WINDOW_SIDE]


def theorem_applies(widened: Rule, which: str = "closed") -> bool:
    """Whether the interior types of this rule's compact set meet all three conditions."""
    (w, h), width, height = span(widened), widened.width, widened.height
    if min(width, height) < 3 or (width, height) == (w, h):
        return False
    rows = [(*window.cells, value) for window, value in windows(widened, which) if None not in window.cells]
    cells = np.array(rows, dtype=np.int32).reshape(-1, height, width)
    offsets, right_value = from_rule(widened)
    parts = [cells[:, h - 1 + dy : height + dy, w - 1 + dx : width + dx].ravel() for dx, dy in (*offsets, (0, 0))]
    cases = np.unique(np.column_stack(parts), axis=0).tolist()
    return bool(rows) and all(right_value(tuple(read)) == value for *read, value in cases)
