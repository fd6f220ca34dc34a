"""Single values in tile files: numbers, names and roles, checked as they are read."""

import math
import re
from typing import Any, get_args

from model import limits
from model.errors import InputError, excerpt
from model.tiles.system import Role

# The most glues, extra bonds, options or seed tiles in a file: enough for every side to have its own.
MOST_ENTRIES = 4 * limits.TILE_TYPES

_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
_FARTHEST = 10**15  # whole numbers up to here are exact as floats


def number(value: Any, what: str, low: float = -math.inf, high: float = math.inf) -> float:
    """A finite number within bounds, from a number or its text. A whole one comes back as an int."""
    if isinstance(value, str):
        digits = value.strip().replace("−", "-")
        result = float(digits) if _NUMBER.fullmatch(digits) else math.nan
    else:
        result = float(value) if type(value) in (int, float) and abs(value) < 2**1023 else math.nan
    if not math.isfinite(result):
        raise InputError(f"{what} is {_shown(value)}", "give a number, such as 2 or 0.5")
    if not low <= result <= high:
        bounds = f"{low:,} or more" if high == math.inf else f"{low:,} to {high:,}"
        raise InputError(f"{what} is {_shown(value)}", f"give {bounds}")
    return int(result) if result.is_integer() and abs(result) <= _FARTHEST else result


def whole(value: Any, what: str, low: int = -_FARTHEST, high: int = _FARTHEST) -> int:
    """A whole number within bounds."""
    result = number(value, what, low, high)
    if not isinstance(result, int):
        raise InputError(f"{what} is {_shown(value)}", "give a whole number")
    return result


def positive(value: Any, what: str, high: float = math.inf) -> float:
    """A number above 0."""
    if not (result := number(value, what, 0, high)):
        raise InputError(f"{what} is 0", "give a positive number")
    return result


def strength(value: Any) -> float:
    """The strength of a bond."""
    return number(value, "a bond's strength", 0, limits.STRENGTH)


def concentration(value: Any) -> float:
    """A concentration relative to the usual one."""
    return float(number(value, "a concentration", 0))


def text(value: Any, what: str) -> str:
    """A name or a label. Half a surrogate pair, which nothing can print, becomes a question mark."""
    if not isinstance(value, str):
        raise InputError(f"{what} is {_shown(value)}", "give text")
    return str(value) if value.isascii() else value.encode("utf-8", "replace").decode()


def role(value: Any) -> Role | None:
    """A tile's role, if it is stated."""
    if value is not None and value not in get_args(Role):
        raise InputError(f"a role is {_shown(value)}", f"use one of {', '.join(get_args(Role))}")
    return value


def require_few(count: int, what: str) -> None:
    """Refuse a list that is longer than any tile set needs."""
    if count > MOST_ENTRIES:
        raise InputError(f"too many {what}: more than the limit of {MOST_ENTRIES:,}", "use a smaller set")


def numeral(value: float) -> str:
    """A number as every format reads it, exactly. YAML 1.1 wants a point before an exponent."""
    if float(value).is_integer() and abs(value) <= _FARTHEST:
        return str(int(value))
    digits = repr(float(value))
    return digits if "." in digits else digits.replace("e", ".0e")


def _shown(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a mapping"
    return "missing" if value in (None, "") else excerpt(value)
