"""Rough numbers, times and concentrations: for a sentence, and as people type them."""

import re

from model.errors import InputError, excerpt

_SPELLINGS = {1: "s sec second", 60: "m min minute", 3600: "h hr hour", 86400: "d day", 7 * 86400: "w wk week"}
_SECONDS = {word: seconds for seconds, words in _SPELLINGS.items() for word in words.split()}
_SECONDS |= {word + "s": seconds for word, seconds in _SECONDS.items() if len(word) > 1}
_UNITS = {"M": 1.0, "mM": 1e-3, "µM": 1e-6, "nM": 1e-9, "pM": 1e-12, "fM": 1e-15}
_SPELT = {unit.casefold(): size for unit, size in _UNITS.items()} | {"um": 1e-6}


def time_in(unit: str, given: str | float) -> float:
    """A time as a number of this unit, which is also that of a bare number.

    >>> time_in("h", "90 min"), time_in("h", "2 days"), time_in("s", "2h"), time_in("s", "1e3")
    (1.5, 48.0, 7200.0, 1000.0)
    """
    if not isinstance(given, str):
        return given
    found = re.fullmatch(r"\s*(.*?[\d.])\s*([a-z]+)\s*", given.lower())
    number, word = found.groups() if found else (given, unit)
    try:
        return float(number) * (_SECONDS[word] / _SECONDS[unit])
    except (ValueError, KeyError):
        raise InputError(f"{excerpt(given)} is not a time", "write it as in 30s, 90min, 2h or 2days") from None


def roughly(number: float) -> str:
    """Two significant digits, written out.

    >>> roughly(60369.6), roughly(2.345)
    ('60,000', '2.3')
    """
    return f"{float(f'{number:.2g}'):,.12g}"


def duration(seconds: float) -> str:
    """Two significant digits, in a unit that suits them.

    >>> duration(95), duration(4.4e5)
    ('95 seconds', '5.1 days')
    """
    units = ((365.25 * 86400, "years"), (86400, "days"), (3600, "hours"), (60, "minutes"))
    size, unit = next(((size, unit) for size, unit in units if seconds >= 2 * size), (1, "seconds"))
    return f"{roughly(seconds / size)} {unit}"


def molar(text: str, what: str = "the concentration") -> float:
    """In mol per litre.

    >>> molar("100nM"), molar("0.5 uM")
    (1e-07, 5e-07)
    """
    found = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?\s*(\w*)\s*", str(text), re.IGNORECASE)
    if found and not found[3]:
        number = float(found[0])  # one that is far below 1 is meant in mol per litre
        meant = spelt(number).replace(" ", "").replace("µ", "u") if 0 < number < 1e-2 else f"{found[0].strip()}nM"
        raise InputError(f"{what} {excerpt(str(text))} has no unit", f"write {meant}, or use pM, nM, uM, mM or M")
    if not found or (unit := _SPELT.get(found[3].casefold())) is None:
        raise InputError(f"{what} is {excerpt(text)}", "give a number with its unit, as in 100nM or 0.5uM")
    value = float(f"{float(found[1] + (found[2] or '')) * unit:.12g}")
    if not 1e-24 <= value <= 100:
        raise InputError(f"{what} is {excerpt(text)}", "give more than 0 and at most 100M")
    return value


def spelt(concentration: float) -> str:
    """With a unit that suits it.

    >>> spelt(1.234e-7), spelt(7.5e-5)
    ('123 nM', '75 µM')
    """
    unit = next((unit for unit, size in _UNITS.items() if concentration >= 0.9995 * size), "fM")
    return f"{float(f'{concentration / _UNITS[unit]:.3g}'):g} {unit}"
