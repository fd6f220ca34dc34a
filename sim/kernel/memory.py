"""Tables reached by their addresses, so that the whole state of a run passes between functions as one pointer.

The caller keeps the arrays alive, and nothing checks an index.
"""

from typing import Any

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic


def rows_of(layout: np.dtype[Any]) -> Any:
    """A compiled function from the address of an array of these records and an index to that record."""
    record = numba.from_dtype(layout)

    @intrinsic
    def row(typing: Any, address: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            start, number = arguments
            first = builder.inttoptr(start, context.get_value_type(record))
            return builder.gep(first, [number])

        return record(numba.int64, numba.int64), generate

    return row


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
