"""What the processor or the compiler can do, and numba has no function for."""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def lowest_bit(typing: Any, bits: Any) -> Any:
    """The number of the lowest bit that is set."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return numba.int64(numba.int64), generate


@intrinsic
def high_product(typing: Any, one: Any, other: Any) -> Any:
    """The upper half of a 128-bit product."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(*(builder.zext(factor, wide) for factor in arguments))
        return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

    return numba.uint64(numba.uint64, numba.uint64), generate


@intrinsic
def count_up_to(typing: Any, numbers: Any, limit: Any) -> Any:
    """How many floats of a record's array are at most `limit`. All are compared at once."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        size = numbers.shape[0]
        shape, number = ir.VectorType(ir.DoubleType(), size), ir.IntType(32)
        start = context.make_array(numbers)(context, builder, arguments[0]).data
        values = builder.load(builder.bitcast(start, shape.as_pointer()), align=8)
        first = builder.insert_element(shape(ir.Undefined), arguments[1], number(0))
        limits = builder.shuffle_vector(first, first, ir.VectorType(number, size)([0] * size))
        below = builder.bitcast(builder.fcmp_ordered("<=", values, limits), ir.IntType(size))
        return builder.ctpop(builder.zext(below, ir.IntType(64)))

    return numba.int64(numbers, numba.float64), generate


@intrinsic
def rarely(typing: Any, condition: Any) -> Any:
    """A condition that is seldom true, so that the compiler moves what depends on it out of the way."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bit = cgutils.bool_t
        expect = cgutils.get_or_insert_function(builder.module, ir.FunctionType(bit, [bit, bit]), "llvm.expect.i1")
        return builder.call(expect, [arguments[0], cgutils.false_bit])

    return numba.boolean(numba.boolean), generate
