"""A Dask cluster as a place to compute, and a plain message for each way in which it can fail."""

from __future__ import annotations

import asyncio
import functools
import hashlib
import importlib.util
import logging
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from model.errors import InputError, excerpt

Task = TypeVar("Task")
Answer = TypeVar("Answer")
WORKER_WAIT = 30.0  # seconds for which the cluster may have no worker
_ANSWER_WAIT = 15
_BETWEEN_LOOKS = 1.0
_INSTALL = "install this same tileproof there with its dask extra, and start it again"
_KEPT = "runs that were saved with --out are kept"


@functools.cache
def version() -> str:
    """A digest of the code that decides what a run gives."""
    home = Path(__file__).parents[2]
    sources = (path for package in ("model", "sim") for path in sorted((home / package).rglob("*.py")))
    return hashlib.sha256("\0".join(path.read_text("utf-8") for path in sources).encode()).hexdigest()[:12]


def _on_a_worker(wanted: str, work: Callable[[Task, Any], Answer], task: Task) -> Answer:
    if version() != wanted:  # it joined since the workers were last looked at
        raise InputError("a Dask worker has another version of tileproof", _INSTALL)
    return work(task, _Unwanted())


class _Unwanted:
    """Stands for an event that is set once nobody waits for this thread's task, however its command has ended.

    Dask marks such a task as cancelled, but cannot stop its thread.
    """

    def __init__(self) -> None:
        from distributed import get_worker

        worker = get_worker()
        self._task = worker.state.tasks[worker.get_current_task()]

    def is_set(self) -> bool:
        return self._task.state == "cancelled"


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address, self.executor = client, address, client.get_executor(pure=False)
        self.trusted: set[str] = set()
        self.count, self.looked, self.last_manned = 1, -_BETWEEN_LOOKS, time.monotonic()
        self._require_tileproof(f"the Dask scheduler at {address}", client.run_on_scheduler)

    def submit(self, work: Callable[[Task, Any], Answer], task: Task) -> Future[Answer]:
        return self.executor.submit(_on_a_worker, version(), work, task)

    def threads(self) -> int:
        if time.monotonic() - self.looked >= _BETWEEN_LOOKS:
            self.look()
        return self.count

    def look(self) -> None:
        """See that the scheduler answers, that it has workers, and that each new one has this tileproof."""
        try:
            if self.client.status != "running":
                raise ConnectionError
            threads = self.client.sync(self.client.scheduler.ncores, callback_timeout=_ANSWER_WAIT)
        except (OSError, RuntimeError, AttributeError, CancelledError, asyncio.CancelledError):
            raise InputError(f"the Dask scheduler at {self.address} was lost", f"start it again; {_KEPT}") from None
        for worker in threads.keys() - self.trusted:
            with suppress(OSError):  # it has left again
                self._require_tileproof(f"the Dask worker at {worker}", functools.partial(self._ask, worker))
                self.trusted.add(worker)
        self.count, self.looked = max(1, sum(threads.values())), time.monotonic()
        if threads:
            self.last_manned = self.looked
        elif self.looked - self.last_manned > WORKER_WAIT:
            cause = f"the Dask scheduler at {self.address} has had no workers for {WORKER_WAIT:g} s"
            raise InputError(cause, f"start one with `dask worker {self.address}`; {_KEPT}")

    def _ask(self, worker: str, function: Callable[..., Any], *arguments: Any) -> Any:
        return self.client.run(function, *arguments, workers=[worker])[worker]

    @staticmethod
    def _require_tileproof(who: str, ask: Callable[..., Any]) -> None:
        """The first questions use nothing of ours, which it may be unable to unpack."""
        if not ask(importlib.util.find_spec, "proofs") or not ask(importlib.util.find_spec, "sim"):
            raise InputError(f"{who} has no tileproof", _INSTALL)
        known = ask(importlib.util.find_spec, "sim.sweeps") and ask(importlib.util.find_spec, __name__)
        if not known or ask(_own_version) != version():
            raise InputError(f"{who} has another version of tileproof", _INSTALL)


def _own_version() -> str:
    return version()


@contextmanager
def cluster(address: str) -> Iterator[_Cluster]:
    """The cluster whose scheduler is at this address."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask", "install the extra: pip install '.[dask]'") from None
    with _hushed(), _connected(distributed, address) as remote:
        yield remote


@contextmanager
def _hushed() -> Iterator[None]:
    """Our messages replace Dask's, but only while we use it."""
    names = [name for name in logging.root.manager.loggerDict if name.startswith(("distributed", "tornado"))]
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    try:
        for logger in levels:
            logger.setLevel(logging.CRITICAL)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="distributed")
            yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


@contextmanager
def _connected(distributed: Any, address: str) -> Iterator[_Cluster]:
    try:
        client = distributed.Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError) as error:
        cause = f"no Dask scheduler answers at {excerpt(address)} ({error})"
        raise InputError(cause, "start one with `dask scheduler`, and give the address it prints") from None
    remote = None
    try:
        yield (remote := _Cluster(client, address))
    except InputError:
        raise
    except Exception as error:
        if remote:
            remote.look()  # whatever the error was, its cause may be one of those
        if isinstance(error, distributed.KilledWorker | OSError | CancelledError) or not remote:
            cause = f"the Dask cluster failed: {str(error) or type(error).__name__}"
            raise InputError(cause, f"check its logs; {_KEPT}") from None
        raise
    finally:
        with suppress(Exception):
            client.close(timeout=1)
