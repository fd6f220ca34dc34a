"""A protocol as text: one setting or one step on each line."""

from __future__ import annotations

import os
import re
from dataclasses import asdict, replace
from typing import Any

from model.amounts import molar, time_in
from model.errors import InputError, excerpt
from model.formats import values
from model.protocols import Protocol, Step, Thermodynamics, step
from model.text import read_text

_MOST_BYTES, _MOST_STEPS = 2**20, 1000
_DEGREES = r"(\S+?) ?(?:[°º]? ?c|℃)?"
_HOLD = re.compile(rf"(?:at )?{_DEGREES} for (.+)", re.IGNORECASE)
_RAMP = re.compile(rf"(?:from )?{_DEGREES} to {_DEGREES} (?:over|in|for) (.+)", re.IGNORECASE)
_FORMS = {"hold": "hold 35 for 20h", "ramp": "ramp 35 to 20 over 1h"}
_BOUNDS = {"alpha": (-50, 50), "k": (1e-3, 1e15), "enthalpy": (-300, -1), "entropy": (-1000, -1)}


def read_protocol(path: str | os.PathLike[str]) -> Protocol:
    """The protocol in a file."""
    steps: list[Step] = []
    settings: dict[str, Any] = {}
    for number, line in enumerate(read_text(path, _MOST_BYTES).content.split("\n"), 1):
        if not (text := " ".join(line.partition("#")[0].replace("\u200b", "").split())):
            continue
        word, *rest = re.split(r" ?[:=] ?| ", text, maxsplit=1)
        try:
            _take(word.lower(), "".join(rest), steps, settings)
        except InputError as error:
            raise InputError(error.cause, error.mend, path, number) from None
    if not steps:
        raise InputError("the protocol has no step", f"add a line such as: {_FORMS['hold']}", path)
    return Protocol(tuple(steps), **settings)


def _take(word: str, rest: str, steps: list[Step], settings: dict[str, Any]) -> None:
    if word in _FORMS:
        if not (found := (_HOLD if word == "hold" else _RAMP).fullmatch(rest)):
            raise InputError(f"the {word} is {excerpt(rest)}", f"write it as in: {_FORMS[word]}")
        if len(steps) == _MOST_STEPS:
            raise InputError(f"there are more steps than the limit of {_MOST_STEPS:,}", "join some into a ramp")
        *degrees, time = found.groups()
        steps.append(step(time_in("h", time), *(values.number(each, "the temperature") for each in degrees)))
    elif word in settings:
        raise InputError(f"{word} is given twice", "leave one out")
    elif word in ("concentration", "seeds"):
        settings[word] = molar(rest, "the concentration" if word == "concentration" else "the concentration of seeds")
    elif word == "size":
        settings[word] = values.whole(rest, "the size", 1)
    elif word == "chemistry":
        settings[word] = read_chemistry(rest, Thermodynamics())
    else:
        mend = "begin it with hold, ramp, concentration, seeds, size or chemistry"
        raise InputError(f"a line begins with {excerpt(word)}", mend)


def read_chemistry(text: str, usual: Thermodynamics) -> Thermodynamics:
    """What is not named stays as in `usual`.

    >>> read_chemistry("alpha=0, enthalpy=-45", Thermodynamics()).enthalpy
    -45
    """
    given: dict[str, float] = {}
    for part in re.split(r"[\s,;]+", re.sub(r"\s*=\s*", "=", str(text)).lower().strip(" ,;")):
        key, _, value = part.partition("=")
        if key not in _BOUNDS or key in given:
            mend = "give each at most once, as in alpha=3,k=1e6,enthalpy=-40,entropy=-110"
            raise InputError(f"the chemistry has {excerpt(part)}", mend)
        given[key] = values.number(value, f"the chemistry's {key}", *_BOUNDS[key])
    return replace(usual, **given)


def protocol_text(protocol: Protocol) -> str:
    """What `read_protocol` reads."""
    amounts = {"concentration": protocol.concentration, "seeds": protocol.seeds}
    lines = [f"{name} {amount * 1e9:.12g}nM" for name, amount in amounts.items() if amount]
    if protocol.size:
        lines.append(f"size {protocol.size}")
    if protocol.chemistry and protocol.chemistry != Thermodynamics():
        lines.append("chemistry " + " ".join(f"{key}={value!r}" for key, value in asdict(protocol.chemistry).items()))
    for hours, first, last in protocol.steps:
        degrees = f"hold {first:.12g} for" if first == last else f"ramp {first:.12g} to {last:.12g} over"
        lines.append(f"{degrees} {hours:.12g}h")
    return "\n".join(lines) + "\n"
