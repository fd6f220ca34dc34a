"""The parts of a rule as they are typed on a command line: its alphabet, and axes in place of its own."""

import re
from typing import Any, TypeVar

from model import limits
from model.errors import InputError, excerpt
from model.patterns.rules import Rule, require_symbols

_Tiles = TypeVar("_Tiles")  # a tile set, of which this package knows nothing
_ITEM = re.compile(r"""[^\s,\[\]{}"']+""")


def parse_alphabet(text: str) -> int | list[str]:
    """The alphabet that `--alphabet` gives: a number of symbols, or their names.

    >>> parse_alphabet("3"), parse_alphabet("white, black")
    (3, ['white', 'black'])
    """
    items = _ITEM.findall(text)
    try:
        if len(items) == 1 and re.fullmatch(r"\+?[0-9]{1,30}", items[0]):
            return limits.require_between("the alphabet", int(items[0]), 1, limits.ALPHABET)
        if len(items) > 1 and all(item.isidentifier() for item in items):
            require_symbols(tuple(items))
            return items
        if len(items) > 1 and all(re.fullmatch("[0-9]{1,9}", item) for item in items):
            size = max(map(int, items)) + 1
            raise InputError("the alphabet is a count, not a list", f"write --alphabet {size} for 0 to {size - 1}")
        mend = "give the number of symbols, such as 3, or their names, such as white,black"
        raise InputError(f"the alphabet is {excerpt(text)}", mend)
    except InputError as error:
        raise _in_flag(InputError(error.cause, error.mend, text=text, span=(0, len(text))), "alphabet") from None


def with_axes(
    source: Rule | _Tiles,
    x_axis: str | None = None,
    y_axis: str | None = None,
    origin: str | None = None,
    outside: str | None = None,
) -> Rule | _Tiles:
    """The source with the given parts replaced. An axis is values that repeat, such as "1,0", or an expression.

    >>> import verify
    >>> with_axes(verify.load("triangle"), x_axis="1,0").pattern(4)[0]
    ['1', '0', '1', '0']
    """
    texts = {"x_axis": x_axis, "y_axis": y_axis, "origin": origin, "outside": outside}
    if not (given := {key: text for key, text in texts.items() if text is not None}):
        return source
    if not isinstance(source, Rule) or source.redefined is None:
        flag = _flag(next(iter(given)))
        raise InputError(f"{flag} changes a rule, but a tile set builds its own axes", f"leave out {flag}")
    keys = {key: _value(key, text, source.symbols) for key, text in given.items()}
    rule = source.redefined(keys, _in_flag)
    return rule.widened(max(rule.width, source.width), max(rule.height, source.height))


def _value(key: str, text: str, symbols: tuple[str, ...]) -> Any:
    word = text.strip()
    if not key.endswith("axis"):
        return int(word) if word not in symbols and re.fullmatch("-?[0-9]{1,9}", word) else word
    items = list(_ITEM.finditer(text))
    if word.isdigit() and word not in symbols and len(word) > 1 and set(word) <= set(symbols):
        return list(word)
    if word in symbols:
        return [word]
    listed = "," in text or all(item[0] in symbols or item[0].isdigit() for item in items)
    if not items or not listed or ("(" in text or re.search(r"\w[\[{]", text)):
        return text
    for item in items:
        if item[0] not in symbols:
            mend = f"use {excerpt(', '.join(symbols))}" if item[0].strip(".…") else "give one period; it is repeated"
            cause = f"the value {excerpt(item[0])} is outside the alphabet"
            raise _in_flag(InputError(cause, mend, text=text, span=item.span()), key)
    return [item[0] for item in items]


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _in_flag(error: InputError, key: str) -> InputError:
    """The error with the flag as its place."""
    return error.at(_flag(key))
