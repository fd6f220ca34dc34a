"""How the kernel is compiled: without the GIL, and cached on disk wherever that is possible.

A `kernel` is called by Python. An `inlined` helper becomes part of its caller. A `called` one is compiled once, on
its own, and linked by name: numba would optimise it afresh within every caller, which takes many minutes.
"""

import contextlib
import functools
import pickle
import threading
from collections.abc import Callable
from typing import Any, get_type_hints

import numba
from llvmlite import binding

from sim.kernel.machine.cache import cache_folder, forget
from sim.kernel.machine.clock import clock_stopped

Function = Callable[..., Any]

# Kernels allocate nothing, so reference counting (_nrt) is pure cost.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_TYPES = {int: numba.int64, float: numba.float64, bool: numba.int64, type(None): numba.void}
_unlinked: dict[str, Function] = {}
_linked: list[Any] = []  # kept, so that their code is
_linking = threading.RLock()


def inlined(function: Function) -> Any:
    """A helper that is copied into each caller."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def called(function: Function) -> Any:
    """A helper whose annotations are int, float, bool (passed as a number), None, or `Annotated` with a numba type."""
    name = f"{function.__module__}.{function.__qualname__}"
    _unlinked[name] = function
    return numba.types.ExternalFunction(name, _signature(function))


def kernel(function: Function) -> Function:
    """A function for Python to call. A read-only home or a full disk only costs the cache."""

    @functools.cache
    def compiled() -> Any:
        _link_helpers(function, set())
        return _cached(functools.partial(numba.njit, function, nogil=True, **_OPTIONS))

    def run(dispatcher: Any, arguments: tuple[Any, ...]) -> Any:
        try:
            return _undamaged(function, lambda: dispatcher(*arguments))
        except OSError:  # compiled and kept in memory, but saving it failed
            return dispatcher(*arguments)

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        with _linking:
            if not compiled.cache_info().currsize:
                with clock_stopped():
                    return run(compiled(), arguments)
        return run(compiled(), arguments)

    return call


def _undamaged(function: Function, load: Callable[[], Any]) -> Any:
    """A file of the cache that is empty or cut short is a miss."""
    try:
        return load()
    except (EOFError, pickle.UnpicklingError):
        forget(function.__qualname__)
        return load()


def _cached(make: Function) -> Any:
    """`make(cache=True)` with our folder as numba's, which the caller's own numba code must not inherit."""
    if folder := cache_folder():
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            with contextlib.suppress(RuntimeError, OSError):  # the folder can no longer be written
                return make(cache=True)
        finally:
            numba.config.CACHE_DIR = before
    return make(cache=False)


def _signature(function: Function) -> Any:
    hints = get_type_hints(function, include_extras=True).values()
    *parameters, result = (_TYPES[hint] if hint in _TYPES else hint.__metadata__[0] for hint in hints)
    return result(*parameters)


def _linkable(helper: Function, signature: Any, cache: bool) -> Any:
    options = _OPTIONS | {"no_cfunc_wrapper": False}
    return _undamaged(helper, lambda: numba.cfunc(signature, cache=cache, **options)(helper))


def _link_helpers(function: Function, seen: set[Function]) -> None:
    """Compile, or load from the cache, every `called` helper that a function reaches."""
    seen.add(function)
    for used in map(function.__globals__.get, function.__code__.co_names):
        if isinstance(used, numba.types.ExternalFunction) and (helper := _unlinked.get(used.symbol)):
            _link_helpers(helper, seen)
            _linked.append(_cached(functools.partial(_linkable, helper, used.sig)))
            binding.add_symbol(used.symbol, _linked[-1].address)
            del _unlinked[used.symbol]
        elif (helper := getattr(used, "py_func", None)) and helper not in seen:
            _link_helpers(helper, seen)
