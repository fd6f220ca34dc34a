"""The tuple algebra over Coq terms, which turns the constructions into the definitions that Coq reasons about.

`python -m proofs.coq.terms` brings library/Definitions.v up to date in a clone.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from model.output import write_file
from model.schemes import constructions
from model.schemes.constructions import Construction
from model.tiles.system import SIDE_NAMES
from proofs.coq import library

_BEGIN = "(* BEGIN generated from model/schemes/constructions.py by `python -m proofs.coq.terms` *)\n"
_END = "(* END generated *)\n"


class CoqTerm(NamedTuple):
    """Coq text that can stand as an argument. `depth` is 0 for a cell, 1 for a row and 2 for a block."""

    text: str
    depth: int = 0

    def __str__(self) -> str:
        return self.text


class Terms:
    """Each operation names the Coq function that does what `model.schemes.tuples.Concrete` does.

    >>> print(Terms().shift(CoqTerm("row", 1), CoqTerm("label")))
    (shift row label)
    """

    def shift(self, items: CoqTerm, last: CoqTerm) -> CoqTerm:
        return CoqTerm(f"(shift {items} {last})", items.depth)

    def deep_shift(self, block: CoqTerm, column: CoqTerm) -> CoqTerm:
        return CoqTerm(f"(deep_shift {block} {column})", 2)

    def append(self, items: CoqTerm, last: CoqTerm) -> CoqTerm:
        return CoqTerm(f"(append {items} {last})", items.depth)

    def split(self, block: CoqTerm) -> tuple[CoqTerm, CoqTerm]:
        return CoqTerm(f"(but_last_column {block})", 2), CoqTerm(f"(last_column {block})", 1)

    def choose(self, condition: Any, then: Any, otherwise: Any) -> CoqTerm:
        return CoqTerm(f"(if {condition} then {then} else {otherwise})")


def _colour(part: Any) -> str:
    if part == "":  # a part that carries nothing
        return "(Row [])"
    if isinstance(part, CoqTerm):
        return f"({ {1: 'Row', 2: 'Block'}[part.depth] } {part})"
    one, other = part
    return f"(Pair {_colour(one)} {_colour(other)})"


def _record(sides: Any) -> str:
    fields = (f"  {name} := {str(side)[1:-1]}" for name, side in zip(SIDE_NAMES, sides, strict=True))
    return "{|\n" + ";\n".join(fields) + " |}"


def definitions(compact: Construction = constructions.compact) -> str:
    """Definitions.v as it should be, for this Construction 2."""
    generated = ""
    for name, construction in (("plain", constructions.plain), ("compact", compact)):
        colours = map(_colour, construction(Terms(), CoqTerm("below", 2), CoqTerm("row", 1), CoqTerm("label")))
        generated += f"Definition {name} : construction := fun below row label => {_record(colours)}.\n"
    strengths = _record(constructions.strengths(Terms(), "on_x_axis", "on_y_axis"))
    generated += f"Definition strengths (on_x_axis on_y_axis : bool) : sides N := {strengths}%N.\n"
    before, rest = library.text("Definitions.v").split(_BEGIN)
    return before + _BEGIN + generated + _END + rest.split(_END)[1]


if __name__ == "__main__":
    write_file(Path(library.__file__).with_name("Definitions.v"), definitions())
