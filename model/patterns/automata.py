"""The 256 elementary cellular automata as rules. Time runs north, and each row is sheared one cell east."""

import re

from model.errors import InputError
from model.patterns.definitions import define
from model.patterns.rules import Rule

_CELLS = {4: "P(x-2,y-1)", 2: "P(x-1,y-1)", 1: "P(x,y-1)"}  # left, centre and right, by their weight in Wolfram's code


def automaton_named(name: str) -> Rule | None:
    """The automaton that a name such as `rule30` stands for, grown from a single 1. None for any other name.

    >>> ["".join(row) for row in automaton_named("rule30").pattern(5)[:3]]
    ['10000', '11100', '11001']
    """
    if not (match := re.fullmatch(r"\s*rule[ _-]?([0-9]{1,9})\s*", name, re.IGNORECASE)):
        return None
    if (code := int(match[1])) > 255:
        raise InputError(
            f"there is no elementary automaton {code}", "use rule0 to rule255", text=name, span=match.span(1)
        )
    # As a sum mod 2 of products, a product is present when an odd number of its subsets give 1.
    present = [
        cells for cells in (0, 4, 2, 1, 6, 5, 3, 7) if sum(code >> s & 1 for s in range(8) if s | cells == cells) % 2
    ]
    products = (" and ".join(cell for weight, cell in _CELLS.items() if weight & cells) or "1" for cells in present)
    text = " xor ".join(f"({product})" if " " in product else product for product in products) or "0"
    # An odd code turns 000 into 1, and would fill the first row by itself.
    return define({"name": f"rule{code}", "alphabet": 2, "rule": text, "x_axis": "0" if code % 2 else None})
