"""SOURCE and the flags that stand for it or change it, declared once for every command that takes them."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

import verify
from model.errors import InputError
from verify.cli import options as o

if TYPE_CHECKING:
    from model.patterns.rules import Rule
    from model.tiles.system import TileSystem


@dataclass(frozen=True)
class Given:
    """A source as it was typed. Each field but the first is the flag of its name."""

    source: o.Source = None
    rule: o.Rule = None
    alphabet: o.Alphabet = None
    x_axis: o.XAxis = None
    y_axis: o.YAxis = None
    origin: o.Origin = None
    outside: o.Outside = None
    temperature: o.Temperature = None

    @property
    def words(self) -> tuple[str, ...]:
        """What to type in another command for the same source."""
        (_, source), *flags = vars(self).items()
        given = [("--" + name.replace("_", "-"), str(value)) for name, value in flags if value is not None]
        named = [word for flag in given for word in flag]
        return (*([] if source is None else [source]), *named)

    @property
    def expression(self) -> str | None:
        """The text of the rule, if it was typed and is not in a file or the catalogue."""
        return self.source if self.source and is_expression(self.source) else self.rule

    def load(self, tiles: str = "closed") -> "Rule | TileSystem":
        """A bad rule is found here, before the solvers are imported."""
        from model.patterns.flags import parse_alphabet, with_axes
        from model.schemes.windows import windows

        if (self.source is None) == (self.rule is None):
            raise InputError("one source is needed", "give a name from `verify list`, a file or an expression")
        loaded: Rule | TileSystem
        if self.expression is not None:
            loaded = verify.rule(self.expression, None if self.alphabet is None else parse_alphabet(self.alphabet))
        elif self.alphabet is None:
            loaded = verify.load(str(self.source))
        else:
            raise InputError("--alphabet goes with an expression, and this source has its own", "leave it out")
        loaded = with_axes(loaded, self.x_axis, self.y_axis, self.origin, self.outside)
        loaded = verify.load(loaded, temperature=self.temperature)
        if isinstance(loaded, verify.Rule):
            try:
                windows(loaded, tiles)
            except InputError as error:
                raise error.at(None if self.expression else self.source) from None
        return loaded


def is_expression(text: str) -> bool:
    """Whether it has a bracket, as a cell does, and is not the name of a file.

    >>> is_expression("P[x-1,y]"), is_expression("tiles (2).toml"), is_expression("carpet")
    (True, False, False)
    """
    from model.formats import SUFFIXES

    return bool(set("([{") & set(text)) and not text.lower().endswith((".toml", *SUFFIXES)) and not os.path.exists(text)
