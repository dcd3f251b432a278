"""Between users' arrays, with a frame in each row, and the kernels', with one in each lane."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.layout import CERTAIN
from partsym_opt.decoders.kernels.simd import (
    MAGNITUDE,
    SIGN,
    WORDS,
    Array,
    Vector,
    address,
    as_words,
    greater,
    greatest,
    lesser,
    load,
    store,
    words,
)


def _transposed(_: Any, array: Any, first: Any, stride: Any) -> Any:
    """The columns of the square whose rows are the vectors first, first + stride, and so on."""
    result = types.UniTuple(WORDS, LANES)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start = address(context, builder, signature, values, WORDS.llvm)
        offsets = (builder.mul(values[2], values[2].type(row)) for row in range(LANES))
        rows = [builder.load(builder.gep(start, [offset]), align=4) for offset in offsets]
        half = LANES // 2
        zips = [[low + at // 2 + at % 2 * LANES for at in range(LANES)] for low in (0, half)]
        for _ in range(half.bit_length()):  # each round moves one bit of the row to the column
            rows = [
                builder.shuffle_vector(rows[row], rows[row + half], ir.Constant(WORDS.llvm, order))
                for row in range(half)
                for order in zips
            ]
        return context.make_tuple(builder, result, rows)

    return result(array, types.intp, types.intp), generate


def _spread(_: Any, array: Any, index: Any, word: Any) -> Any:
    """Write a word's bits as the 32 bytes number `index` of an array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        flags, octets = (ir.VectorType(ir.IntType(bits), 32) for bits in (1, 8))
        bits = builder.zext(builder.bitcast(values[2], flags), octets)
        builder.store(bits, address(context, builder, signature, values, octets), align=1)

    return types.void(array, index, types.uint32), generate


transposed, spread = intrinsic(_transposed), intrinsic(_spread)


@inlined
def _transpose_group(frames: Array, group: int, llrs: Array) -> Vector:
    """Return the largest magnitude in each lane."""
    n, largest = llrs.shape[1], words(0)
    if n >= LANES and (group + 1) * LANES <= len(frames):
        for square in range(n // LANES):
            columns = transposed(frames, group * n + square, n // LANES)
            for column in range(LANES):
                store(llrs, group * n + square * LANES + column, columns[column])
                largest = greater(largest, columns[column] & MAGNITUDE)
        return largest
    for at in range(n):
        store(llrs, group * n + at, words(0))
        for lane in range(min(LANES, len(frames) - group * LANES)):
            llrs[group, at, lane] = frames[group * LANES + lane, at]
        largest = greater(largest, load(llrs, group * n + at) & MAGNITUDE)
    return largest


@kernel
def llrs_into_lanes(frames: Array, llrs: Array) -> bool:
    """Fill `llrs`, with magnitudes of at most CERTAIN. Return whether there was no NaN."""
    n, limit, largest = llrs.shape[1], as_words(CERTAIN), words(0)
    for group in range(len(llrs)):
        largest = greater(largest, _transpose_group(frames, group, llrs))
    for at in range(len(llrs) * n if greatest(limit < largest) else 0):
        store(llrs, at, lesser(load(llrs, at) & MAGNITUDE, limit) | load(llrs, at) & SIGN)
    return not greatest(as_words(np.inf) < largest)


@kernel
def bits_out_of_lanes(bits: Array, frames: Array) -> None:
    n = frames.shape[1]
    for frame in range(len(frames)):
        group, lane = frame // LANES, frame % LANES
        for word in range(n // 32):
            spread(frames, frame * (n // 32) + word, bits[group, word, lane])
        for at in range(n % 32):
            frames[frame, at] = bits[group, 0, lane] >> at & 1
