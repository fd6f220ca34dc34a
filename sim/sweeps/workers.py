"""Where runs are computed: threads of this process, or a Dask cluster."""

from __future__ import annotations

import itertools
import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from model import limits
from model.errors import InputError, excerpt

Task = TypeVar("Task")
Answer = TypeVar("Answer")
_IN_FLIGHT = 1024


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Runs `work(task, stop)` for many tasks. `stop` is set when the caller has lost interest."""

    def __init__(self, executor: Executor, stop: threading.Event | None) -> None:
        self.executor, self.stop = executor, stop

    def unordered(self, work: Callable[[Task, Any], Answer], tasks: Iterable[Task]) -> Iterator[Answer]:
        """The answers as they come."""
        waiting, running = iter(tasks), set[Future[Answer]]()
        while True:
            more = itertools.islice(waiting, _IN_FLIGHT - len(running))
            running.update(self.executor.submit(work, task, self.stop) for task in more)
            if not running:
                return
            done, running = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)


@contextmanager
def pool(workers: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """Local threads, which run in parallel because the kernel releases the GIL, or the given cluster."""
    count = cores() if workers is None else limits.require_between("the number of workers", workers, 1, 1024)
    if scheduler is not None:
        with _cluster(scheduler) as remote:
            yield Pool(remote, None)
        return
    executor, stop = ThreadPoolExecutor(count), threading.Event()
    try:
        yield Pool(executor, stop)
    finally:
        stop.set()
        executor.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask", "install the extra: pip install '.[dask]'") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = f"no Dask scheduler answers at {excerpt(address)} ({error})"
        raise InputError(cause, "start one with `dask scheduler`, and give the address it prints") from None
    try:
        yield client.get_executor(pure=False)
    except (distributed.KilledWorker, ImportError, OSError, distributed.client.FutureCancelledError) as error:
        mend = "check that it is up with this tileproof on every worker; finished runs are kept"
        raise InputError(f"the Dask cluster failed: {error}", mend) from None
    finally:
        client.close(timeout=1)
