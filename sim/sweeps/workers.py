"""Where runs are computed: threads of this process, or a Dask cluster."""

from __future__ import annotations

import itertools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from model import limits
from sim.kernel.machine.cores import cores

Task = TypeVar("Task")
Answer = TypeVar("Answer")
_IN_FLIGHT = 1024
_KEPT = 16


class Workers(Protocol):
    def submit(self, work: Callable[[Task, Any], Answer], task: Task) -> Future[Answer]:
        """Start `work(task, stop)`. `stop` is an event that is set when the caller has lost interest."""

    def threads(self) -> int:
        """How many tasks can run at once. Raises InputError if the workers are gone."""


class Pool:
    """Runs `work(task, stop)` for many tasks."""

    def __init__(self, workers: Workers) -> None:
        self.workers = workers

    def unordered(
        self,
        work: Callable[[Task, Any], Answer],
        tasks: Iterable[Task],
        ahead: bool = True,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> Iterator[Answer]:
        """The answers as they come. Unless `ahead`, a task is taken only when there is a thread free for it.

        `meanwhile` is called at least twice a second.
        """
        waiting, running = iter(tasks), set[Future[Answer]]()
        while True:
            threads = self.workers.threads()
            more = itertools.islice(waiting, max(0, (_IN_FLIGHT if ahead else threads) - len(running)))
            running.update(self.workers.submit(work, task) for task in more)
            if not running:
                return
            done, running = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
            meanwhile()
            yield from (future.result() for future in done)


class _Threads:
    """They run in parallel because the kernel releases the GIL."""

    def __init__(self, count: int) -> None:
        self.count, self.executor, self.stop = count, ThreadPoolExecutor(count), threading.Event()

    def submit(self, work: Callable[[Task, Any], Answer], task: Task) -> Future[Answer]:
        return self.executor.submit(work, task, self.stop)

    def threads(self) -> int:
        return self.count


@contextmanager
def pool(workers: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """Local threads, or the given cluster."""
    count = cores() if workers is None else limits.require_between("the number of workers", workers, 1, 1024)
    if scheduler is not None:
        from sim.sweeps.cluster import cluster

        with cluster(scheduler) as remote:
            yield Pool(remote)
        return
    local = _Threads(count)
    try:
        yield Pool(local)
    finally:
        local.stop.set()
        local.executor.shutdown(wait=False, cancel_futures=True)


_prepared: OrderedDict[Hashable, Any] = OrderedDict()
_preparing = threading.Lock()


def prepared(key: Hashable, make: Callable[[], Answer]) -> Answer:
    """What the tasks with this key share. A worker keeps the last few, since each is dear to make."""
    with _preparing:
        _prepared[key] = _prepared.pop(key, None) or make()
        if len(_prepared) > _KEPT:
            _prepared.popitem(last=False)
        return _prepared[key]
