"""Vectors of eight 32-bit lanes for numba, which cannot vectorise these loops on its own.

They compile to LLVM's portable vector operations, so they run on any processor. No operation is
approximate or fused, so every processor gives the same bits. A comparison gives a mask: an
unsigned vector with each lane all ones or all zeros. Scalars are broadcast.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 8
SIGN = 0x80000000
MAGNITUDE = 0x7FFFFFFF

Vector = Any
Array = Any
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile an entry point on first use, and keep the machine code where a folder allows it."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """Compile a part of a kernel. It allocates nothing, so it need not count references."""
    options = {"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", _nrt=False, **options)(function))


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"{element}x{LANES}")

    @property
    def llvm(self) -> Any:
        scalar = ir.FloatType() if self.element == types.float32 else ir.IntType(32)
        return ir.VectorType(scalar, LANES)


_FLOATS, _WORDS = _VectorType(types.float32), _VectorType(types.uint32)
_INDEX = ir.IntType(32)
register_model(_VectorType)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def _broadcast(context: Any, builder: Any, value: Any, found: Any, kind: _VectorType) -> Any:
    if isinstance(found, _VectorType):
        return value
    empty = ir.Constant(kind.llvm, None)
    scalar = context.cast(builder, value, found, kind.element)
    first = builder.insert_element(empty, scalar, _INDEX(0))
    return builder.shuffle_vector(first, empty, ir.Constant(_WORDS.llvm, None))


def _operation(result: Any, emit: Callable[..., Any], *kinds: _VectorType) -> Any:
    """A function of one, two or three vectors of the given kinds."""

    def typed(*found: Any) -> Any:
        for given, kind in zip(found, kinds, strict=True):
            if given != kind and not isinstance(given, types.Number):
                return None

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            parts = zip(values, signature.args, kinds, strict=True)
            return emit(builder, *(_broadcast(context, builder, *part) for part in parts))

        return result(*found), generate

    by_arity: list[Callable[..., Any]] = [
        lambda _, a: typed(a),
        lambda _, a, b: typed(a, b),
        lambda _, a, b, c: typed(a, b, c),
    ]
    return intrinsic(by_arity[len(kinds) - 1])


def _define(symbol: Any, kind: _VectorType, result: Any, emit: Callable[..., Any]) -> None:
    apply = _operation(result, emit, kind, kind)
    overload(symbol, jit_options={"forceinline": True})(
        lambda a, b: (lambda a, b: apply(a, b)) if kind in (a, b) else None
    )


def _instruction(name: str) -> Callable[..., Any]:
    return lambda builder, *values: getattr(builder, name)(*values)


def _comparison(name: str, relation: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.sext(getattr(builder, name)(relation, a, b), _WORDS.llvm)


def _llvm(name: str, result: Any) -> Callable[..., Any]:
    def emit(builder: Any, *values: Any) -> Any:
        signature = ir.FunctionType(result, [value.type for value in values])
        return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)

    return emit


def _is_set(builder: Any, mask: Any) -> Any:
    return builder.icmp_signed("<", mask, ir.Constant(_WORDS.llvm, None))


def _select(builder: Any, mask: Any, chosen: Any, other: Any) -> Any:
    return builder.select(_is_set(builder, mask), chosen, other)


def _top_bits(builder: Any, mask: Any) -> Any:
    return builder.zext(builder.bitcast(_is_set(builder, mask), ir.IntType(LANES)), ir.IntType(64))


def _permute(builder: Any, values: Any, order: Any) -> Any:
    result = ir.Constant(_WORDS.llvm, None)
    for lane in map(_INDEX, range(LANES)):
        source = builder.extract_element(order, lane)
        result = builder.insert_element(result, builder.extract_element(values, source), lane)
    return result


for _symbol, _name in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(getattr(operator, _symbol), _FLOATS, _FLOATS, _instruction(_name))
for _symbol, _name in {"and_": "and_", "or_": "or_", "xor": "xor", "rshift": "lshr"}.items():
    _define(getattr(operator, _symbol), _WORDS, _WORDS, _instruction(_name))
_define(operator.add, _WORDS, _WORDS, _instruction("add"))
_define(operator.lshift, _WORDS, _WORDS, _instruction("shl"))
_define(operator.lt, _FLOATS, _WORDS, _comparison("fcmp_ordered", "<"))
_define(operator.lt, _WORDS, _WORDS, _comparison("icmp_unsigned", "<"))
_define(operator.eq, _WORDS, _WORDS, _comparison("icmp_unsigned", "=="))

floats = _operation(_FLOATS, lambda _, a: a, _FLOATS)
words = _operation(_WORDS, lambda _, a: a, _WORDS)
as_floats = _operation(_FLOATS, lambda builder, a: builder.bitcast(a, _FLOATS.llvm), _WORDS)
as_words = _operation(_WORDS, lambda builder, a: builder.bitcast(a, _WORDS.llvm), _FLOATS)
to_floats = _operation(_FLOATS, lambda builder, a: builder.sitofp(a, _FLOATS.llvm), _WORDS)
sqrt = _operation(_FLOATS, _llvm("llvm.sqrt.v8f32", _FLOATS.llvm), _FLOATS)
lesser = _operation(_WORDS, _llvm("llvm.umin.v8i32", _WORDS.llvm), _WORDS, _WORDS)
least = _operation(types.uint32, _llvm("llvm.vector.reduce.umin.v8i32", _INDEX), _WORDS)
greatest = _operation(types.uint32, _llvm("llvm.vector.reduce.umax.v8i32", _INDEX), _WORDS)
select = _operation(_WORDS, _select, _WORDS, _WORDS, _WORDS)  # by the mask's top bits
top_bits = _operation(types.int64, _top_bits, _WORDS)  # as a byte, lane 0 lowest
permute = _operation(_WORDS, _permute, _WORDS, _WORDS)  # lane i takes lane order[i]


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _WORDS.llvm.as_pointer()), [index])


def _load(_: Any, array: Any, index: Any) -> Any:
    """Vector number `index` of a contiguous array of 32-bit items, as words."""
    return _WORDS(array, index), lambda *call: call[1].load(_address(*call), align=4)


def _store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature, values)
        builder.store(builder.bitcast(values[2], _WORDS.llvm), address, align=4)

    return types.void(array, index, vector), generate


def _lane_numbers(_: Any) -> Any:
    return _WORDS(), lambda *_: ir.Constant(_WORDS.llvm, list(range(LANES)))


def _lowest_bit(_: Any, number: Any) -> Any:
    """The place of a nonzero integer's lowest set bit."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.true_bit)

    return types.int64(types.int64), generate


load, store, lane_numbers, lowest_bit = map(intrinsic, (_load, _store, _lane_numbers, _lowest_bit))


@inlined
def signs_of(byte: int) -> Vector:
    """The inverse of top_bits: each lane's bit, in the place of a float's sign."""
    return words(byte) >> lane_numbers() << 31
