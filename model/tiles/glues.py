"""The edge of a tile."""

from __future__ import annotations

from typing import NamedTuple


class Glue(NamedTuple):
    """A sticky end. Equal glues bind with their strength.

    >>> Glue("a", 1).mismatches(Glue("a", 2)), Glue("a", 0).mismatches(Glue("b", 0))
    (True, False)
    """

    colour: str
    strength: float

    def mismatches(self, other: Glue) -> bool:
        """Whether the two mismatch in a set with no extra bonds. `Assembly.mismatches` knows a set's partners."""
        return self != other and bool(self.strength or other.strength)
