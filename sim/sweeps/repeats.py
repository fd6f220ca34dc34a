"""Independent repeats of one measurement, numbered from 0, until there are enough or time is up."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol, TypeVar

from sim.sweeps.workers import Pool


class Numbered(Protocol):
    @property
    def index(self) -> int: ...


Repeat = TypeVar("Repeat", bound=Numbered)
Job = TypeVar("Job")


def repeated(
    computer: Pool,
    work: Callable[[Job, Any], Repeat],
    job: Callable[[int], Job],
    enough: Callable[[list[Repeat]], bool],
    until: float,
    saved: Iterable[Repeat] = (),
    save: Callable[[Repeat], None] = lambda repeat: None,
    most: float = math.inf,
) -> list[Repeat]:
    """The first repeats that are enough, so the same however they were computed, unless the clock passes `until`."""
    known, used = {repeat.index: repeat for repeat in saved}, list[Repeat]()

    def done() -> bool:
        while len(used) < most and not enough(used):
            if len(used) not in known:
                return False
            used.append(known[len(used)])
        return True

    def missing() -> Iterator[Job]:
        for index in (index for index in itertools.count() if index not in known):
            if done() or index >= most or (index > 1 and time.monotonic() > until):
                return
            yield job(index)

    for repeat in computer.unordered(work, missing(), ahead=False):
        known[repeat.index] = repeat
        save(repeat)
    done()
    return used
