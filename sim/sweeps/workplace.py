"""What every long measurement works with: its workers, and the folder that keeps what they have finished."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from sim.kernel.machine.clock import clock
from sim.sweeps.journal import Journal, Settings
from sim.sweeps.workers import Pool, pool

Progress = Callable[[int, int], None]  # the pieces that are done, and those known to be needed
GRACE = 1.0  # the least seconds for the first two repeats, without which there would be no answer


class Numbered(Protocol):
    @property
    def index(self) -> int: ...


Piece = TypeVar("Piece", bound=Numbered)
Job = TypeVar("Job")


class CutShort(CancelledError):
    """A repeat was stopped, but its one argument is a piece that holds what it had measured by then."""


@dataclass(frozen=True)
class _Limit:
    """A worker's `stop` that is also set when its time is up."""

    stop: Any
    until: float

    def is_set(self) -> bool:
        return clock() > self.until or (self.stop is not None and self.stop.is_set())


def within(task: tuple[Callable[[Job, Any], Piece], Job, float], stop: Any) -> tuple[Piece | None, bool]:
    """Perform a job for at most so many seconds. Give its piece if there is one, and whether that is whole."""
    perform, job, seconds = task
    try:
        return perform(job, _Limit(stop, clock() + seconds)), True
    except CancelledError as error:
        if stop is not None and stop.is_set():
            raise
        return error.args[0] if isinstance(error, CutShort) else None, False


@dataclass(frozen=True)
class Workplace:
    """As the user chose it. With no folder nothing is kept, and with no scheduler the workers are threads."""

    folder: str | os.PathLike[str] | None = None
    workers: int | None = None
    scheduler: str | None = None
    progress: Progress = lambda done, total: None
    outputs: tuple[str, ...] = ()  # the files that will be written into the folder afterwards

    def meter(self, done: int, points: int, seconds: float) -> Callable[[], None]:
        """Shows progress in hundredths of a point, of which the one after those `done` has so long from now."""
        started = clock()
        return lambda: self.progress(
            100 * done + min(99, int(100 * (clock() - started) / (seconds or 1))), 100 * points
        )

    @contextmanager
    def open(self, settings: Settings, kind: type[Piece], **rules: Any) -> Iterator[Work[Piece]]:
        """The `rules` are those of a `Journal`, for a folder that was saved with other settings."""
        rules["outputs"] = self.outputs
        with (
            pool(self.workers, self.scheduler) as computer,
            nullcontext() if self.folder is None else Journal(self.folder, settings, kind, **rules) as journal,
        ):
            yield Work(computer, tuple(journal.runs), journal.add) if journal else Work(computer, (), lambda _: None)


@dataclass(frozen=True)
class Work(Generic[Piece]):
    """A measurement in progress, with the pieces that its folder held when it began."""

    computer: Pool
    saved: tuple[Piece, ...]
    save: Callable[[Piece], None]

    def repeated(
        self,
        perform: Callable[[Job, Any], Piece],
        job: Callable[[int], Job],
        enough: Callable[[list[Piece]], bool],
        until: float,
        saved: Iterable[Piece],
        most: float = math.inf,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> list[Piece]:
        """Independent repeats of one job, numbered from 0, of which some are `saved` already.

        They are the first that are enough, and so the same however they were computed, unless the clock passes `until`.
        That stops the repeats that are under way. They are not saved, and are used only if there is little else.
        """
        began = clock()
        known, used = {repeat.index: repeat for repeat in saved}, list[Piece]()

        def done() -> bool:
            while len(used) < most and not enough(used):
                if len(used) not in known:
                    return False
                used.append(known[len(used)])
            return True

        def missing() -> Iterator[tuple[Callable[[Job, Any], Piece], Job, float]]:
            for index in (index for index in itertools.count() if index not in known):
                left = (max(until, began + GRACE) if index < 2 else until) - clock()
                if done() or index >= most or left <= 0:
                    return
                yield perform, job(index), left

        parts = []
        for repeat, whole in self.computer.unordered(within, missing(), ahead=False, meanwhile=meanwhile):
            if repeat and whole:
                known[repeat.index] = repeat
                self.save(repeat)
            elif repeat:
                parts.append(repeat)
        if not done() and len(used) < 2:
            return sorted([*known.values(), *parts], key=lambda repeat: repeat.index)
        return used
