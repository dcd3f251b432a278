"""Bundles of a few vectors, which take each step of a formula together.

In a long formula each step waits for the one before, and a processor looks too little ahead to find
the next vector's steps in the meantime. A bundle puts them side by side. The arithmetic operators
and the functions here take bundles as they take vectors, and give the same bits.
"""

import operator
from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from partsym_opt.decoders.kernels.simd import VectorType
from partsym_opt.decoders.kernels.simd import as_floats as _as_floats
from partsym_opt.decoders.kernels.simd import as_words as _as_words
from partsym_opt.decoders.kernels.simd import sqrt as _sqrt
from partsym_opt.decoders.kernels.simd import to_floats as _to_floats

BUNDLE = 4  # vectors: more would not fit into the registers


class BundleType(types.Type):  # type: ignore[misc]
    def __init__(self, vector: VectorType) -> None:
        self.vector, self.llvm = vector, ir.ArrayType(vector.llvm, BUNDLE)
        super().__init__(f"{vector}x{BUNDLE}")


register_model(BundleType)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def _lifted(typing: Any, function: Any, found: tuple[Any, ...]) -> tuple[Any, Any]:
    """The result's type and the code for a function of vectors, where some may be bundles."""
    bundled = [isinstance(kind, BundleType) for kind in found]
    known = typing.resolve_value_type(function)
    single = known.get_call_type(typing, tuple(getattr(k, "vector", k) for k in found), {})

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        call, results = context.get_function(known, single), []
        for at in range(BUNDLE if any(bundled) else 1):
            pairs = zip(values, bundled, strict=True)
            results.append(
                call(builder, [builder.extract_value(v, at) if b else v for v, b in pairs])
            )
        return cgutils.pack_array(builder, results) if any(bundled) else results[0]

    return BundleType(single.return_type) if any(bundled) else single.return_type, generate


def _define(symbol: Any) -> None:
    def typer(typing: Any) -> Any:
        def typed(a: Any, b: Any) -> Any:
            return _lifted(typing, symbol, (a, b))[0] if BundleType in (type(a), type(b)) else None

        return typed

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        _, code = _lifted(context.typing_context, symbol, signature.args)
        return code(context, builder, signature, values)

    type_callable(symbol)(typer)
    for pair in product((BundleType, types.Number), repeat=2):
        if BundleType in pair:
            lower_builtin(symbol, *pair)(generate)


for _symbol in ("add", "sub", "mul", "truediv", "and_", "xor", "lshift", "rshift"):
    _define(getattr(operator, _symbol))


def _also_for_bundles(function: Any) -> Any:
    def typed(typing: Any, value: Any) -> Any:
        result, generate = _lifted(typing, function, (value,))
        return result(value), generate

    return intrinsic(typed)


def _same(_: Any, __: Any, ___: Any, values: Any) -> Any:
    return values[0]


as_floats, as_words, sqrt, to_floats = map(
    _also_for_bundles, (_as_floats, _as_words, _sqrt, _to_floats)
)
bundle = intrinsic(lambda _, vectors: (BundleType(vectors.dtype)(vectors), _same))  # of a tuple
vectors_in = intrinsic(lambda _, found: (types.UniTuple(found.vector, BUNDLE)(found), _same))
