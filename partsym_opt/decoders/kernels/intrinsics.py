"""Beyond simd.py: vectors that start at any word or lie scattered, and some rarer operations."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from partsym_opt.decoders.kernels.compiling import LANES, PERMUTES, RANGES
from partsym_opt.decoders.kernels.simd import (
    FLOATS,
    INDEX,
    MAGNITUDE,
    SIGN,
    WORDS,
    address,
    emit_permute,
    llvm,
    operation,
)

_LEAST_MAGNITUDE, _USUAL_ROUNDING = 2, 4  # as the instruction vrangeps numbers them


def _pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    word = address(context, builder, signature, values, INDEX)
    return builder.bitcast(word, WORDS.llvm.as_pointer())


def _load_at(_: Any, array: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_pointer(context, builder, signature, values), align=4)

    return WORDS(array, word), generate


def _store_at(_: Any, array: Any, word: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _pointer(context, builder, signature, values), align=4)

    return types.void(array, word, vector), generate


def _gather(_: Any, array: Any, word: Any, offsets: Any) -> Any:
    """Lane i takes the word that lies `offsets[i]` after `word`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start, result = address(context, builder, signature, values, INDEX), WORDS.llvm(None)
        for lane in map(INDEX, range(LANES)):
            offset = builder.zext(builder.extract_element(values[2], lane), ir.IntType(64))
            found = builder.load(builder.gep(start, [offset]))
            result = builder.insert_element(result, found, lane)
        return result

    return WORDS(array, word, WORDS), generate


def _nearer_zero(builder: Any, a: Any, b: Any) -> Any:
    """The lesser magnitude of two floats, with the sign of the first."""
    if not RANGES:
        least = llvm("umin")(builder, *(builder.and_(x, WORDS.llvm(MAGNITUDE)) for x in (a, b)))
        return builder.or_(least, builder.and_(a, WORDS.llvm(SIGN)))
    a, b = (builder.bitcast(x, FLOATS.llvm) for x in (a, b))
    operands = [a, b, INDEX(_LEAST_MAGNITUDE), a, ir.IntType(LANES)(-1), INDEX(_USUAL_ROUNDING)]
    signature = ir.FunctionType(FLOATS.llvm, [operand.type for operand in operands])
    name = "llvm.x86.avx512.mask.range.ps.512"
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    return builder.bitcast(builder.call(function, operands), WORDS.llvm)


def _permute_two(builder: Any, first: Any, second: Any, order: Any) -> Any:
    """Lane i takes lane order[i] % (2 LANES) of two vectors, of which `first` has the lower."""
    if LANES != 16 or not PERMUTES:
        which = builder.and_(order, WORDS.llvm(LANES))
        in_first = builder.icmp_unsigned("==", which, WORDS.llvm(0))
        return builder.select(in_first, *(emit_permute(builder, x, order) for x in (first, second)))
    signature = ir.FunctionType(WORDS.llvm, [WORDS.llvm] * 3)
    name = "llvm.x86.avx512.vpermi2var.d.512"
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    return builder.call(function, [first, order, second])


def _ones(_: Any, number: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(values[0])


load_at, store_at, gather, ones = map(intrinsic, (_load_at, _store_at, _gather, _ones))
nearer_zero = operation(WORDS, _nearer_zero, WORDS, WORDS)
permute_two = operation(WORDS, _permute_two, WORDS, WORDS, WORDS)
in_any_lane = operation(types.uint32, llvm("vector.reduce.or", INDEX), WORDS)
