"""Beyond simd.py: vectors that start at any word or lie scattered, and a bit count."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.simd import INDEX, WORDS, address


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


def _ones(_: Any, number: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.ctpop(values[0])


load_at, store_at, gather, ones = map(intrinsic, (_load_at, _store_at, _gather, _ones))
