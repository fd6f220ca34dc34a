"""How kernels are compiled: without the GIL, and cached on disk wherever that is possible."""

import functools
from collections.abc import Callable
from typing import Any

import numba

# Kernels allocate nothing, so reference counting (_nrt) is pure cost.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}

inlined: Callable[[Callable[..., Any]], Any] = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. A read-only install or a full disk only costs the cache."""
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder for the cache can be written
        dispatcher = numba.njit(**_OPTIONS)(function)

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        try:
            return dispatcher(*arguments)
        except OSError:  # compiled and kept in memory, but saving it failed
            return dispatcher(*arguments)

    return call
