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
from model.tiles.temperature import out_of_reach
from proofs.smt.solver import DEFAULT_TIMEOUT
from sim.runs.concentrations import xgrow_shows
from verify.api.sources import load, with_own_start
from verify.results import Result

Arguments = ParamSpec("Arguments")
FilePath = str | os.PathLike[str]
Progress = Callable[[str, int, int], None]  # what is being done, steps finished, steps in all

_LEAST_SEARCH = 3  # seconds
_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = _BRIEF.maxlist = _BRIEF.maxtuple = 300


class UsualTime(int):
    """The default time for a point, as against one that the caller gave."""


class UsualCount(int):
    """The default number of runs, likewise."""


def quiet(stage: str, done: int, total: int) -> None:
    """Show no progress."""


def search_seconds(timeout: float, max_seconds: float) -> float:
    """The time for the searches that go with one measured set. A short `max_seconds` shortens the usual one."""
    return min(timeout, max(_LEAST_SEARCH, max_seconds / 2)) if timeout is DEFAULT_TIMEOUT else timeout


def seconds_left(max_seconds: float, searched: float, points: int) -> float:
    """For each point. What the searches took comes off, but never more than three quarters."""
    return max(max_seconds / 4, max_seconds - searched / max(points, 1))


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
        arguments, start = bound.arguments, bound.arguments.get("start")
        loaded = arguments["source"] = load(given)
        if start is not None and (scheme := arguments.get("scheme")):
            loaded, arguments["start"] = with_own_start(loaded, scheme, arguments.get("tiles", "closed"), start)
            arguments["source"] = loaded
        result = replace(function(*bound.args, **bound.kwargs), command_line=text)
        result = with_xgrow_note(result, given, arguments.get("alpha"))
        words: tuple[str, ...] = (os.fspath(given),) if isinstance(given, str | os.PathLike) else ()
        for flag, value in {"--temperature": kwargs.get("temperature"), "--start": start}.items():
            if words and value is not None:
                words += (flag, str(value))
        return with_source(result, result.source or loaded, words)

    return call


def with_xgrow_note(result: Result, source: object, alpha: float | None) -> Result:
    """Where an answer turns Gmc into a concentration, say how Xgrow differs on its own kind of file."""
    if isinstance(source, str | os.PathLike) and any("conversion" in note for note in result.notes):
        return replace(result, notes=(*result.notes, *xgrow_shows(os.fspath(source), alpha)))
    return result


def with_source(result: Result, source: Rule | TileSystem, words: tuple[str, ...]) -> Result:
    """The result with what it is about, and a warning if that can grow nothing of interest."""
    result = replace(result, source=source, source_words=words)
    if isinstance(source, TileSystem) and (reason := out_of_reach(source)):
        return replace(result, warnings=(reason, *result.warnings))
    if (label := result.constant_interior) is None:
        return result
    warning = (
        f"the interior is constant: every cell off the axes is {label} in the 64x64 square at the origin; "
        "--x-axis, --y-axis, --origin and --outside change how a pattern starts"
    )
    return replace(result, warnings=(warning, *result.warnings))
