"""How the kernel is compiled: without the GIL, only as far as it is needed, and cached on disk wherever possible.

A `kernel` is called by Python. An `inlined` helper becomes part of its caller. A `called` one is compiled once, on
its own, and reached through a pointer: numba would optimise it afresh within every caller, which takes many minutes.
"""

import contextlib
import ctypes
import functools
import gc
import inspect
import threading
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, get_type_hints

import numba

from sim.kernel.machine.clock import clock_stopped
from sim.kernel.machine.pipeline import Function, call_inline, call_through, for_linking, for_python
from sim.kernel.machine.second_process import also_compiling

Feature = Literal["doubles", "chunks", "fission", "splitting"]

_TYPES = {int: numba.int64, float: numba.float64, bool: numba.int64, type(None): numba.void}


@dataclass
class _Called:
    signature: Any
    features: tuple[Feature, ...]
    pointer: ctypes.c_void_p = field(default_factory=ctypes.c_void_p)
    code: Any = None


_inlined: set[Function] = set()
_called: dict[Function, _Called] = {}
_provided: set[Feature] = set()
_linking = threading.RLock()


def inlined(function: Function) -> Any:
    """A helper that is copied into each caller."""
    _inlined.add(function)
    call_inline(function)
    return function


def called(function: Function, features: tuple[Feature, ...] = ()) -> Any:
    """A helper whose annotations are int, float, bool (passed as a number), None, or `Annotated` with a numba type."""
    hints = get_type_hints(function, include_extras=True).values()
    *parameters, result = (_TYPES[hint] if hint in _TYPES else hint.__metadata__[0] for hint in hints)
    helper = _called[function] = _Called(result(*parameters), features)
    call_through(helper.pointer, function, helper.signature)
    return function


def called_for(*features: Feature) -> Function:
    """A `called` helper that only a run with one of these features may reach. Its code is missing until `provide`."""
    return functools.partial(called, features=features)


def provide(feature: Feature) -> None:
    """Compile, or load from the cache, the helpers of a feature."""
    with _linking:
        if feature not in _provided:
            with _compiling():
                _link(_reached(*(function for function, helper in _called.items() if feature in helper.features)))
            _provided.add(feature)


def kernel(function: Function) -> Function:
    """A function for Python to call."""
    compiled: Function | None = None

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        with _linking:
            if compiled is None:
                with _compiling():
                    _link(_reached(function))
                    code = for_python(function)
                    code.compile(tuple(map(numba.typeof, arguments)))
                compiled = code
        return compiled(*arguments)

    return call


@contextlib.contextmanager
def _compiling() -> Iterator[None]:
    """The compiler makes millions of objects, among which the garbage collector would search again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100 * thresholds[0])
    try:
        with clock_stopped():
            yield
    finally:
        gc.set_threshold(*thresholds)


def link_on_two_cores(function: Function) -> None:
    """For a large helper. A second process begins with it, while this one begins with the last that it reaches."""
    with _linking:
        if not _called[function].pointer:
            with _compiling(), also_compiling(function):
                _link(reversed(_reached(function)))


def fill_cache(function: Function) -> None:
    """What the second process does."""
    with _compiling():
        _link(_reached(function))


def _reached(*functions: Function) -> list[Function]:
    """These, and every helper that they reach with no further feature."""
    reached = list(functions)
    for function in reached:
        for used in filter(inspect.isfunction, map(function.__globals__.get, function.__code__.co_names)):
            if used not in reached and (used in _inlined or (used in _called and not _called[used].features)):
                reached.append(used)
    return reached


def _link(functions: Iterable[Function]) -> None:
    """Give code to the `called` helpers among these."""
    for function in functions:
        if (helper := _called.get(function)) and not helper.pointer:
            helper.code = for_linking(function, helper.signature)
            helper.pointer.value = helper.code.address
