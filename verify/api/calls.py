"""What the public functions share: how they report progress, and how a result remembers its call and its source."""

import functools
import inspect
import os
import reprlib
from collections.abc import Callable
from dataclasses import replace
from typing import ParamSpec

from model.errors import short_traceback
from model.patterns.rules import Rule
from model.tiles.system import TileSystem
from verify.api.sources import load
from verify.results import Result

Arguments = ParamSpec("Arguments")
FilePath = str | os.PathLike[str]
Progress = Callable[[str, int, int], None]  # what is being done, steps finished, steps in all

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = _BRIEF.maxlist = _BRIEF.maxtuple = 300


def quiet(stage: str, done: int, total: int) -> None:
    """Show no progress."""


def recorded(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Note the call and its source in the result, so that it can say how to repeat it and what to do next."""
    signature = inspect.signature(function)

    @short_traceback
    @functools.wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        named = (f"{key}={_BRIEF.repr(value)}" for key, value in kwargs.items() if key != "progress")
        text = f"verify.{function.__name__}({', '.join([*map(_BRIEF.repr, args), *named])})"
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        if (given := bound.arguments.get("source")) is None:
            return replace(function(*args, **kwargs), command_line=text)
        loaded = bound.arguments["source"] = load(given)
        result = replace(function(*bound.args, **bound.kwargs), command_line=text)
        words: tuple[str, ...] = (os.fspath(given),) if isinstance(given, str | os.PathLike) else ()
        if words and (temperature := kwargs.get("temperature")) is not None:
            words += ("--temperature", str(temperature))
        return with_source(result, result.source or loaded, words)

    return call


def with_source(result: Result, source: Rule | TileSystem, words: tuple[str, ...]) -> Result:
    """The result with what it is about, and a warning if that is a rule which grows nothing of interest."""
    result = replace(result, source=source, source_words=words)
    if (label := result.constant_interior) is None:
        return result
    warning = (
        f"the interior is constant: every cell off the axes is {label} in the 64x64 square at the origin; "
        "--x-axis, --y-axis, --origin and --outside change how a pattern starts"
    )
    return replace(result, warnings=(warning, *result.warnings))
