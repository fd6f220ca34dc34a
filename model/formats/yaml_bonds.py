"""The bonds of a YAML file, numbered as Xgrow and rgrow number them."""

from collections.abc import Mapping
from typing import Any

from model.errors import InputError, excerpt
from model.formats import values
from model.formats.bond_types import resolve
from model.formats.yaml_tree import Digits
from model.tiles.system import Glue


class BondTable:
    """Names take the numbers from 1 in the order in which they appear, listed or not. A bare number is that bond.

    >>> table = BondTable()
    >>> table.number("a"), table.number("b"), table.number(Digits("1")), table.number("1")
    (1, 2, 1, 3)
    """

    def __init__(self) -> None:
        self.numbers = {"0": 0}  # by name
        self._colours: dict[int, str] = {}  # of the numbers that have a name
        self._strengths: dict[int, float] = {0: 0}  # as declared
        self._used: set[int] = set()
        self._named = self._nameless = self._joints = 0

    def number(self, written: Any) -> int:
        """The bond that an edge stands for."""
        if written is None:
            return 0
        if isinstance(written, Digits):
            number = values.whole(written, "an edge")
        elif (name := values.text(written, "an edge")) in self.numbers:
            number = self.numbers[name]
        else:
            number = self.numbers[name] = self._named = self._named + 1
            self._colours[number] = name
        self._used.add(number)
        return number

    def declare(self, written: Any, strength: float, colour: str | None = None) -> None:
        """Take an entry of the list of bonds. `colour` is the glue's name here, if it is not the bond's."""
        number = self.number(written)
        if self._strengths.setdefault(number, strength) != strength:
            raise InputError(f"the bond {excerpt(str(written or 0))} has two strengths", "remove one")
        if colour is not None:
            self._colours[number] = colour

    def declare_next(self, strength: float) -> None:
        """Take an entry without a name, which Xgrow numbers by its place in the list."""
        self._nameless = max(self._nameless, self._named) + 1
        self.declare(Digits(self._nameless), strength)

    def joint(self, name: str) -> int:
        """The bond inside a tile of six edges. It is numbered below 0, where no bare number can mean it."""
        if name in self.numbers:
            return self.numbers[name]
        self._joints -= 1
        self._colours[self._joints] = name
        self._used.add(self._joints)
        return self._joints

    def glues(
        self, extra: Mapping[tuple[int, int], float]
    ) -> tuple[dict[int, Glue], tuple[tuple[Glue, Glue, float], ...]]:
        """The glue of each number, and the extra bonds between different glues. An unlisted bond has strength 1."""
        used = sorted(self._used - {0})
        places = {number: place for place, number in enumerate([0, *used])}
        table, bonds = resolve(
            [self._colours.get(number, str(number)) for number in used],
            [self._strengths.get(number, 1) for number in used],
            {(places[a], places[b]): strength for (a, b), strength in extra.items()},
        )
        return dict(zip(places, table, strict=True)), bonds
