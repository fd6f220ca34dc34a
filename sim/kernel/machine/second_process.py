"""A second process that compiles into the cache while this one does, since numba compiles on one core at a time."""

import contextlib
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any

from sim.kernel.machine.cache import cache_folder
from sim.kernel.machine.cores import cores

_PROGRAM = """
import importlib, sys
module, name, *sys.path = sys.argv[1:]
importlib.import_module("sim.kernel.machine.compiled").fill_cache(getattr(importlib.import_module(module), name))
"""


@contextlib.contextmanager
def also_compiling(function: Callable[..., Any]) -> Iterator[None]:
    """Have it compile this function and its helpers, unless that was done before. Nothing waits for it."""
    folder, process = cache_folder(), None
    if folder and sys.executable and cores() > 1 and not any(folder.rglob(f"*.{function.__name__}-*")):
        command = [sys.executable, "-P", "-c", _PROGRAM, function.__module__, function.__name__, *map(str, sys.path)]
        with contextlib.suppress(OSError):
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        yield
    finally:
        if process:
            process.kill()
            process.wait()
