"""Tables reached by their addresses, so that the whole state of a run passes between functions as one pointer.

The caller keeps the arrays alive, and nothing checks an index.
"""

import contextlib
import ctypes
import mmap
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray


def zeros(count: int, kind: Any, dense: bool = False) -> NDArray[Any]:
    """An array that starts on a page, and whose pages cost nothing until they are written.

    One that will be `dense`ly used asks for huge pages, which are quicker to reach at random.
    """
    memory = mmap.mmap(-1, max(1, count) * np.dtype(kind).itemsize, access=mmap.ACCESS_COPY)
    with contextlib.suppress(AttributeError, OSError):  # only Linux has the choice, and not every Linux
        memory.madvise(mmap.MADV_HUGEPAGE if dense else mmap.MADV_NOHUGEPAGE)
    return np.frombuffer(memory, dtype=kind)


def give_back_free_memory() -> None:
    """The GNU C library keeps what large temporary arrays have used, and neither `zeros` nor a thread can reuse it."""
    with contextlib.suppress(AttributeError, OSError, TypeError):  # any other library
        ctypes.CDLL(None).malloc_trim(0)


def rows_of(layout: np.dtype[Any], table: str = "") -> Any:
    """A compiled function from an array of these records and an index to that record.

    The array is given by its address, or by a record that has it as this one of its `tables`, which no kernel changes.
    """
    record = numba.from_dtype(layout)

    @intrinsic
    def row(typing: Any, owner: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            start, number = arguments
            if table:
                offset = owner.offset("tables") + owner.typeof("tables").offset(table)
                start = _load_constant(builder, cgutils.get_record_member(builder, start, offset, ir.IntType(64)))
            return builder.gep(builder.inttoptr(start, context.get_value_type(record)), [number])

        return record(owner if table else numba.int64, numba.int64), generate

    return row


def entries_of(field: str) -> Any:
    """A compiled function from a record and an index to an entry of an int32 array in it that no kernel changes."""

    @intrinsic
    def entry(typing: Any, owner: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            first = cgutils.get_record_member(builder, arguments[0], owner.offset(field), ir.IntType(32))
            return builder.sext(_load_constant(builder, builder.gep(first, [arguments[1]])), ir.IntType(64))

        return numba.int64(owner, numba.int64), generate

    return entry


def _load_constant(builder: Any, pointer: Any) -> Any:
    """The compiler may keep such a value in a register, where it would else read it again after every store."""
    value = builder.load(pointer)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@intrinsic
def copy_bytes(typing: Any, target: Any, source: Any, count: Any) -> Any:
    """Copy from one address to another."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        to, start = (builder.inttoptr(address, cgutils.voidptr_t) for address in arguments[:2])
        cgutils.raw_memcpy(builder, to, start, arguments[2], 1)
        return context.get_dummy_value()

    return numba.void(numba.int64, numba.int64, numba.int64), generate


@intrinsic
def address_of(typing: Any, record: Any) -> Any:
    """Where a record lies."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ptrtoint(arguments[0], context.get_value_type(numba.int64))

    return numba.int64(record), generate


@intrinsic
def prefetch(typing: Any, record: Any) -> Any:
    """Start to bring a record into the processor's cache. Its address need not be valid."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        number = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, [builder.bitcast(arguments[0], cgutils.voidptr_t), number(0), number(3), number(1)])
        return context.get_dummy_value()

    return numba.void(record), generate
