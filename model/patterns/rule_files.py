"""Rule files: TOML with the keys of `model.patterns.definitions.define`."""

import difflib
import os
import re
import tomllib
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.patterns.definitions import define
from model.patterns.rules import Rule
from model.text import line_at, read_text, stem

_KEYS = (
    "name", "alphabet", "symbols", "rule", "origin", "outside",
    "x_axis", "y_axis", "window", "inputs", "table", "default",
)  # fmt: skip
_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_KEY_LINE = re.compile(rf"^[ \t]*+(?:\[[ \t]*+({_KEY})[ \t]*+\]|({_KEY})[ \t]*+[=.])", re.MULTILINE)
# The TOML parser needs time and memory quadratic in the parts of a dotted key.
_DOTTED = re.compile(rf"(?:\.[ \t]*+{_KEY}[ \t]*+){{12}}")
# Outside comments, a run of bytes beyond ASCII is a sign of a code page other than the Western one.
_GARBLED = re.compile(r"^[^#\n]*?(?:[^\x00-\x7f“”‘’\xa0]{3}|\ufffd)", re.MULTILINE)
_TYPESET = str.maketrans({"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "\xa0": " ", "\u200b": ""})
_TOO_DEEP = ("the file is nested too deeply", "give each key a value or a flat list")
_TOO_LARGE = (f"a number is too large (over {limits.INTEGER_BITS} bits)", "use a smaller one")


def read_rule(path: str | os.PathLike[str]) -> Rule:
    """The rule in a `.toml` file. Its errors name the file and the line, even those met on growing it."""
    content, guessed = read_text(path, limits.RULE_FILE_BYTES)
    if guessed and (garbled := _GARBLED.search(content)):
        line = line_at(content, garbled.start())
        raise InputError("the encoding of this line is not clear", "save the file as UTF-8", path, line)

    def locate(error: InputError, key: str) -> InputError:
        return error.at(path, error.line or _line_of(key, content))

    try:
        return define({"name": stem(path), **_definition(_parse(content), content)}, locate)
    except InputError as error:
        raise error.at(path) from None


def _parse(content: str) -> dict[str, Any]:
    if dotted := _DOTTED.search(content):
        raise InputError(*_TOO_DEEP, line=line_at(content, dotted.start()))
    try:
        try:
            return tomllib.loads(content)
        except tomllib.TOMLDecodeError:
            if (retyped := content.translate(_TYPESET)) == content:
                raise
            return tomllib.loads(retyped)  # a rule pasted from a word processor
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        found = re.match(r"line (\d+)", place)
        line = int(found[1]) if found else content.rstrip().count("\n") + 1
        cause = "a key is given twice" if cause.startswith("Cannot overwrite") else cause[:100]
        mend = 'write each key once, as key = value, with text in quotes: rule = "P(x-1,y)"'
        if "\\" in "".join(content.split("\n")[line - 1 : line]):
            mend = "put LaTeX in single quotes, as in rule = 'P(x-1,y) \\oplus P(x,y-1)'"
        raise InputError(f"this is not valid TOML: {cause[:1].lower()}{cause[1:]}", mend, line=line) from None
    except RecursionError:
        raise InputError(*_TOO_DEEP) from None
    except ValueError:  # Python's own limit on the digits of an integer
        raise InputError(*_TOO_LARGE) from None


def _definition(document: dict[str, Any], content: str) -> dict[str, Any]:
    """The keys as `define` takes them."""

    def refuse(key: str, cause: str, mend: str) -> InputError:
        return InputError(cause, mend, line=_line_of(key, content))

    keys: dict[str, Any] = {}
    for written, value in _entries(document):
        key = _folded(written)
        if key not in _KEYS:
            near = difflib.get_close_matches(key[:40], _KEYS, 1)
            mend = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(_KEYS)}"
            raise refuse(written, f"unknown key {excerpt(written)}", mend)
        if key in keys:
            raise refuse(written, f"{key} is given twice", "remove one")
        try:
            keys[key] = _value(key, value)
        except InputError as error:
            raise refuse(written, error.cause, error.mend) from None

    if "symbols" in keys:
        symbols = keys.pop("symbols")
        if not isinstance(symbols, list):
            raise refuse("symbols", f"symbols is {excerpt(symbols)}", 'give a list, such as ["a", "b"]')
        if keys.get("alphabet", symbols) not in (symbols, len(symbols)):
            raise refuse("symbols", "alphabet and symbols disagree", "keep one of them")
        keys["alphabet"] = symbols
    if "table" in keys:
        if "rule" in keys:
            raise refuse("table", "there is both a rule and a table", "keep one of them")
        keys["rule"] = keys.pop("table")
    if "rule" not in keys:
        raise InputError("there is no rule", 'add rule = "(P(x-1,y) + P(x,y-1)) mod 2", or a [table]')
    if "alphabet" not in keys:
        raise InputError("there is no alphabet", 'add alphabet = 2, or symbols = ["a", "b"]')
    for key in ("inputs", "default"):
        if key in keys and not isinstance(keys["rule"], dict):
            raise refuse(key, f"{key} belongs to a lookup table", "remove it, or give a [table]")
    if "default" in keys:
        keys["rule"]["default"] = keys.pop("default")
    return keys


def _entries(document: dict[str, Any]) -> list[tuple[str, Any]]:
    """All keys. TOML puts those that follow [table] inside it, where their author did not mean them."""
    entries = list(document.items())
    symbols = [s for key, v in entries if _folded(key) != "inputs" and isinstance(v, list) for s in v]
    for key, table in document.items():
        if _folded(key) in ("table", "rule") and isinstance(table, dict):
            strays = [row for row in table if _folded(row) in _KEYS and row not in symbols]
            entries += [(row, table.pop(row)) for row in strays]
    return entries


def _value(key: str, value: Any) -> Any:
    if key in ("table", "rule") and isinstance(value, dict):
        return {row: _scalar(f"the table row {excerpt(row)}", result) for row, result in value.items()}
    if key == "table":
        raise InputError("table is not a section", 'write [table], then rows such as "0 1" = 1')
    if isinstance(value, list) and key not in ("name", "rule"):
        return [_scalar(key, item, numeric=key == "window") for item in value]
    value = _scalar(key, value, numeric=key == "alphabet")
    return str(value) if key in ("name", "rule") else value


def _scalar(what: str, value: Any, numeric: bool = False) -> int | str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if numeric and isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", value):
        value = int(value.strip())
    if isinstance(value, int) and value.bit_length() > limits.INTEGER_BITS:
        raise InputError(*_TOO_LARGE)
    if not isinstance(value, int | str):
        found = "a list" if isinstance(value, list) else "a section" if isinstance(value, dict) else value
        raise InputError(f"{what} holds {found}", "give a whole number or text in quotes")
    return value


def _folded(key: str) -> str:
    return re.sub("[- ]", "_", key.strip().lower())


def _line_of(key: str, content: str) -> int | None:
    wanted = {"alphabet": ("alphabet", "symbols"), "rule": ("rule", "table")}.get(key, (_folded(key),))
    found = [
        (written != key, match.start())
        for match in _KEY_LINE.finditer(content)
        if _folded(written := (match[1] or match[2]).strip("\"'")) in wanted
    ]
    return line_at(content, min(found)[1]) if found else None
