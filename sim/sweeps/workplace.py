"""What every long measurement works with: its workers, and the folder that keeps what they have finished."""

from __future__ import annotations

import itertools
import math
import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from sim.sweeps.journal import Journal, Settings
from sim.sweeps.workers import Pool, pool

Progress = Callable[[int, int], None]  # the pieces that are done, and those known to be needed


class Numbered(Protocol):
    @property
    def index(self) -> int: ...


Piece = TypeVar("Piece", bound=Numbered)
Job = TypeVar("Job")


@dataclass(frozen=True)
class Workplace:
    """As the user chose it. With no folder nothing is kept, and with no scheduler the workers are threads."""

    folder: str | os.PathLike[str] | None = None
    workers: int | None = None
    scheduler: str | None = None
    progress: Progress = lambda done, total: None

    @contextmanager
    def open(self, settings: Settings, kind: type[Piece], **rules: Any) -> Iterator[Work[Piece]]:
        """The `rules` are those of a `Journal`, for a folder that was saved with other settings."""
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
    ) -> list[Piece]:
        """Independent repeats of one job, numbered from 0, of which some are `saved` already.

        They are the first that are enough, and so the same however they were computed, unless the clock passes `until`.
        """
        known, used = {repeat.index: repeat for repeat in saved}, list[Piece]()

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

        for repeat in self.computer.unordered(perform, missing(), ahead=False):
            known[repeat.index] = repeat
            self.save(repeat)
        done()
        return used
