"""The one exception that bad input raises."""

from __future__ import annotations

import functools
import os
import unicodedata
from collections.abc import Callable, Mapping
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_SHOWN = 68  # characters of the faulty text, so that with its indent and its dots it fits 80 columns


class InputError(ValueError):
    """Input that cannot be used: where it is, what is wrong and how to mend it.

    >>> print(InputError("unknown name 'Q'", "write P(x-1,y)", path="my.toml", line=3))
    my.toml, line 3: unknown name 'Q'; write P(x-1,y)

    Where the fault lies in some `text`, `span` is its start and end there, and `pointer` shows it.

    >>> print(InputError("unknown name 'Q'", text="1 + Q(x-1,y)", span=(4, 5)).pointer)
      1 + Q(x-1,y)
          ^
    """

    def __init__(
        self,
        cause: str,
        mend: str = "",
        path: str | os.PathLike[str] | None = None,
        line: int | None = None,
        text: str | None = None,
        span: tuple[int, int] = (0, 0),
    ) -> None:
        self.cause, self.mend, self.line = cause, mend, line
        self.path = None if path is None else os.fspath(path)
        super().__init__(cause, mend, self.path, line)
        self.text, self.span = text, span
        if text is not None:
            self.add_note(self.pointer)  # a traceback prints it under the message

    @property
    def pointer(self) -> str:
        """Two lines that are safe to print: the faulty text, and carets under the place. Empty if there is no text."""
        if self.text is None:
            return ""
        start, end = self.span
        first = max(0, min(start - _SHOWN // 2, len(self.text) - _SHOWN))
        shown = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in self.text[first:][:_SHOWN])
        before, after = ("..." if first > 0 else ""), ("..." if first + _SHOWN < len(self.text) else "")
        indent, carets = _width(before + shown[: start - first]), _width(shown[start - first : end - first])
        return f"  {before}{shown.rstrip()}{after}\n  {' ' * indent}{'^' * max(carets, 1)}"

    def _render_traceback_(self) -> list[str]:
        """What IPython shows in place of a traceback."""
        return [f"{type(self).__name__}: {self}", *self.pointer.splitlines()]

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.path, self.line and f"line {self.line}") if part)
        return (f"{place}: " if place else "") + self.cause + (f"; {self.mend}" if self.mend else "")

    def at(self, path: str | os.PathLike[str] | None, line: int | None = None) -> InputError:
        """The same error with a place, unless it has one already."""
        return type(self)(self.cause, self.mend, self.path or path, self.line or line, self.text, self.span)


class UnsuitableError(InputError):
    """A scheme was asked of a source that it does not apply to."""


class TooLargeError(InputError):
    """A construction would pass the limit on tile types."""


def refuse(options: Mapping[str, object], when: str) -> None:
    """Refuse any of these options that is given, since it would not be used."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"--{name.replace('_', '-')} has no effect {when}", "leave it out")


def short_traceback(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Let bad input be reported from the call itself, without our own frames, which say nothing of the fault."""

    @functools.wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return function(*args, **kwargs)
        except InputError as error:
            raise error.with_traceback(None) from None

    return call


def _width(text: str) -> int:
    """The columns that text takes in a terminal."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def excerpt(value: object, length: int = 60) -> str:
    """A user's value, quoted and cut to fit in a message."""
    text = repr(value)
    return text if len(text) <= length else text[: length - 3] + "..."
