"""The clock of every time limit. It stands still while code is compiled, so a first use measures as much as a later."""

import contextlib
import time
from collections.abc import Iterator

_reading: tuple[float, float | None] = (0.0, None)  # the seconds left out so far, and when it was stopped


def clock() -> float:
    """In seconds, from any start."""
    left_out, stopped = _reading
    return (time.monotonic() if stopped is None else stopped) - left_out


@contextlib.contextmanager
def clock_stopped() -> Iterator[None]:
    """For one thread at a time."""
    global _reading
    left_out, stopped = _reading = _reading[0], time.monotonic()
    try:
        yield
    finally:
        _reading = left_out + time.monotonic() - stopped, None
