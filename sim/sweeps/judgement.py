"""What counts as an error among a set's tiles, as plain data for the key of saved work."""

import random
from itertools import product

from model.errors import InputError
from model.schemes.sheet import Sheet
from model.tiles.matching import matching_of
from sim.runs.seeded_growth import Course

_MOST_ENTRIES = 4096


def judgement(sheet: Sheet, rule: str) -> tuple[object, ...]:
    """Two sheets of the same tiles may differ in this: a rule's set and its export do, if the rule reads far back.

    A table too large to list follows from the tiles, or else from the `rule`, whose words then stand for it.
    """
    values = sorted(set(sheet.values.tolist()))
    arity = len(sheet.offsets)
    if len(values) ** arity <= _MOST_ENTRIES:
        keys, rule = list(product(values, repeat=arity)), ""
    else:  # a rule made in Python may have no words, so entries from all over the table are added
        draws = random.Random(0)
        keys = [tuple(draws.choices(values, k=arity)) for _ in range(_MOST_ENTRIES)]
    arrays = (array.tolist() for array in (sheet.values, sheet.anchors, sheet.glues, sheet.blocks))
    return (*arrays, sheet.offsets, [_entry(sheet, key) for key in keys], rule)


def course_judgement(course: Course) -> tuple[object, ...]:
    """Which sites are counted, what is wanted there, and which glues are partners."""
    wanted, classes = [order.wanted.tolist() for order in course.orders], matching_of(course.system).classes.tolist()
    more = (course.lids, course.row) if course.lids or course.row else ()
    return course.periods, course.turns, wanted, classes, course.system.strengths.threshold, *more


def _entry(sheet: Sheet, key: tuple[int, ...]) -> int | None:
    try:
        return sheet.right_value(key)
    except InputError:  # the rule has no value there, which matters only if a front meets it
        return None
