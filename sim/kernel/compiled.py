"""How the kernel is compiled: without the GIL, and cached on disk wherever that is possible.

A `kernel` is called by Python. An `inlined` helper becomes part of its caller. A `called` one is compiled once, on
its own, and linked by name: numba would optimise it afresh within every caller, which takes many minutes.
"""

import functools
import hashlib
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_type_hints

import numba
from llvmlite import binding

Function = Callable[..., Any]

# Kernels allocate nothing, so reference counting (_nrt) is pure cost.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_TYPES = {int: numba.int64, float: numba.float64, bool: numba.int64, type(None): numba.void}
_unlinked: dict[str, Function] = {}
_linked: list[Any] = []  # kept, so that their code is
_linking = threading.RLock()


@functools.cache
def source_digest() -> str:
    """A digest of all the kernel's source files."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:12]


def inlined(function: Function) -> Any:
    """A helper that is copied into each caller."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def called(function: Function) -> Any:
    """A helper whose annotations are int, float, bool (passed as a number), None, or `Annotated` with a numba type."""
    name = f"{function.__module__}.{_stamped(function).__qualname__}"
    _unlinked[name] = function
    return numba.types.ExternalFunction(name, _signature(function))


def kernel(function: Function) -> Function:
    """A function for Python to call. A read-only install or a full disk only costs the cache."""

    @functools.cache
    def compiled() -> Any:
        _link_helpers(function, set())
        try:
            return numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
        except RuntimeError:  # no folder for the cache can be written
            return numba.njit(nogil=True, **_OPTIONS)(function)

    @functools.wraps(_stamped(function))
    def call(*arguments: Any) -> Any:
        with _linking:
            dispatcher = compiled()
        try:
            return dispatcher(*arguments)
        except OSError:  # compiled and kept in memory, but saving it failed
            return dispatcher(*arguments)

    return call


def _stamped(function: Function) -> Function:
    """numba names a cache file after the function, and would not notice a change to a helper in another file."""
    function.__qualname__ += f"_{source_digest()}"
    return function


def _signature(function: Function) -> Any:
    hints = get_type_hints(function, include_extras=True).values()
    *parameters, result = (_TYPES[hint] if hint in _TYPES else hint.__metadata__[0] for hint in hints)
    return result(*parameters)


def _link_helpers(function: Function, seen: set[Function]) -> None:
    """Compile, or load from the cache, every `called` helper that a function reaches."""
    seen.add(function)
    for used in map(function.__globals__.get, function.__code__.co_names):
        if isinstance(used, numba.types.ExternalFunction) and (helper := _unlinked.get(used.symbol)):
            _link_helpers(helper, seen)
            options = _OPTIONS | {"no_cfunc_wrapper": False}
            try:
                _linked.append(numba.cfunc(used.sig, cache=True, **options)(helper))
            except (RuntimeError, OSError):  # no cache can be written
                _linked.append(numba.cfunc(used.sig, **options)(helper))
            binding.add_symbol(used.symbol, _linked[-1].address)
            del _unlinked[used.symbol]
        elif (helper := getattr(used, "py_func", None)) and helper not in seen:
            _link_helpers(helper, seen)
