"""Vectors of LANES numbers for numba, which cannot vectorise these loops on its own.

They compile to LLVM's portable vector operations, so they run on any processor. The four kinds are
floats, doubles, words (unsigned, of 32 bits) and longs (of 64). No operator is approximate or
fused, so every processor gives the same bits. A comparison gives a mask: words that are all ones
or all zeros. Scalars are broadcast.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from partsym_opt.decoders.kernels.compiling import LANES, PERMUTES

SIGN = 0x80000000
MAGNITUDE = 0x7FFFFFFF
INFINITY = 0x7F800000  # its bits as a float

Vector = Any
Array = Any
Emitter = Callable[..., Any]  # from an IR builder and operands to the result


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any, scalar: Any) -> None:
        self.element, self.llvm = element, ir.VectorType(scalar, LANES)
        super().__init__(f"{element}x{LANES}")


INDEX = ir.IntType(32)
FLOATS = VectorType(types.float32, ir.FloatType())
DOUBLES = VectorType(types.float64, ir.DoubleType())
WORDS = VectorType(types.uint32, INDEX)
LONGS = VectorType(types.uint64, ir.IntType(64))
register_model(VectorType)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.llvm))


def _broadcast(context: Any, builder: Any, value: Any, found: Any, kind: VectorType) -> Any:
    if isinstance(found, VectorType):
        return value
    empty = ir.Constant(kind.llvm, None)
    scalar = context.cast(builder, value, found, kind.element)
    first = builder.insert_element(empty, scalar, INDEX(0))
    return builder.shuffle_vector(first, empty, ir.Constant(WORDS.llvm, None))


def _fits(found: Any, kind: VectorType) -> bool:
    return found == kind or isinstance(found, types.Number)


def operation(result: Any, emit: Emitter, *kinds: VectorType) -> Any:
    """A function of one, two or three vectors of the given kinds."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = zip(values, signature.args, kinds, strict=True)
        return emit(builder, *(_broadcast(context, builder, *part) for part in parts))

    def typed(*found: Any) -> Any:
        return (result(*found), generate) if all(map(_fits, found, kinds)) else None

    by_arity: list[Callable[..., Any]] = [
        lambda _, a: typed(a),
        lambda _, a, b: typed(a, b),
        lambda _, a, b, c: typed(a, b, c),
    ]
    return intrinsic(by_arity[len(kinds) - 1])


def _define(symbol: Any, emitters: dict[VectorType, Emitter], result: Any = None) -> None:
    """Give an operator its meaning for some kinds of vector."""

    def kind_of(a: Any, b: Any) -> Any:
        kind = a if isinstance(a, VectorType) else b
        return kind if kind in emitters and _fits(a, kind) and _fits(b, kind) else None

    def typed(a: Any, b: Any) -> Any:
        kind = kind_of(a, b)
        return result if kind is not None and result is not None else kind

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind, parts = kind_of(*signature.args), zip(values, signature.args, strict=True)
        return emitters[kind](builder, *(_broadcast(context, builder, *p, kind) for p in parts))

    type_callable(symbol)(lambda _: typed)
    for pair in ((VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType)):
        lower_builtin(symbol, *pair)(generate)


def instruction(name: str, *more: Any) -> Emitter:
    return lambda builder, *values: getattr(builder, name)(*values, *more)


def llvm(name: str, result: Any = None) -> Emitter:
    """A call of one of LLVM's own functions. Its result is like its operands, unless given."""

    def emit(builder: Any, *values: Any) -> Any:
        kind = values[0].type
        signature = ir.FunctionType(result or kind, [value.type for value in values])
        full_name = f"llvm.{name}.v{kind.count}{kind.element.intrinsic_name}"
        function = cgutils.get_or_insert_function(builder.module, signature, full_name)
        return builder.call(function, values)

    return emit


def _comparison(name: str, relation: str) -> Emitter:
    return lambda builder, a, b: builder.sext(getattr(builder, name)(relation, a, b), WORDS.llvm)


def _by_kind(for_integers: Emitter | None, for_reals: Emitter | None) -> dict[VectorType, Emitter]:
    emitters = {WORDS: for_integers, LONGS: for_integers, FLOATS: for_reals, DOUBLES: for_reals}
    return {kind: emit for kind, emit in emitters.items() if emit}


for _symbol, _names in {
    "add": ("add", "fadd"),
    "sub": ("sub", "fsub"),
    "mul": ("mul", "fmul"),
    "truediv": (None, "fdiv"),
    "and": ("and_", None),
    "or": ("or_", None),
    "xor": ("xor", None),
    "lshift": ("shl", None),
    "rshift": ("lshr", None),
}.items():
    _emitters = _by_kind(*(instruction(name) if name else None for name in _names))
    _define(getattr(operator, f"__{_symbol}__"), _emitters)
    _define(getattr(operator, f"__i{_symbol}__"), _emitters)
for _test, _relation in ((operator.lt, "<"), (operator.eq, "==")):
    _tests = (_comparison(name, _relation) for name in ("icmp_unsigned", "fcmp_ordered"))
    _define(_test, _by_kind(*_tests), WORDS)


def _is_set(builder: Any, mask: Any) -> Any:
    return builder.icmp_signed("<", mask, ir.Constant(WORDS.llvm, None))


def _select(builder: Any, mask: Any, chosen: Any, other: Any) -> Any:
    return builder.select(_is_set(builder, mask), chosen, other)


def _top_bits(builder: Any, mask: Any) -> Any:
    return builder.zext(builder.bitcast(_is_set(builder, mask), ir.IntType(LANES)), ir.IntType(64))


def emit_permute(builder: Any, values: Any, order: Any) -> Any:
    """LLVM finds the instruction in the portable form only by luck, so it is asked for by name."""
    if PERMUTES:
        name = "llvm.x86.avx512.permvar.si.512" if LANES == 16 else "llvm.x86.avx2.permd"
        signature = ir.FunctionType(WORDS.llvm, [WORDS.llvm] * 2)
        function = cgutils.get_or_insert_function(builder.module, signature, name)
        return builder.call(function, [values, order])
    result = ir.Constant(WORDS.llvm, None)
    for lane in map(INDEX, range(LANES)):
        source = builder.and_(builder.extract_element(order, lane), INDEX(LANES - 1))
        result = builder.insert_element(result, builder.extract_element(values, source), lane)
    return result


def conversion(name: str, source: VectorType, target: VectorType) -> Any:
    return operation(target, instruction(name, target.llvm), source)


floats, words = conversion("bitcast", FLOATS, FLOATS), conversion("bitcast", WORDS, WORDS)
as_floats, as_words = conversion("bitcast", WORDS, FLOATS), conversion("bitcast", FLOATS, WORDS)
to_floats = conversion("sitofp", WORDS, FLOATS)
sqrt = operation(FLOATS, llvm("sqrt"), FLOATS)
count_ones = operation(WORDS, llvm("ctpop"), WORDS)
lesser = operation(WORDS, llvm("umin"), WORDS, WORDS)
greater = operation(WORDS, llvm("umax"), WORDS, WORDS)
least = operation(types.uint32, llvm("vector.reduce.umin", INDEX), WORDS)
greatest = operation(types.uint32, llvm("vector.reduce.umax", INDEX), WORDS)
select = operation(WORDS, _select, WORDS, WORDS, WORDS)  # by the mask's top bits
top_bits = operation(types.int64, _top_bits, WORDS)  # as an integer, lane 0 lowest
permute = operation(WORDS, emit_permute, WORDS, WORDS)  # lane i takes lane order[i] % LANES


def address(context: Any, builder: Any, signature: Any, values: Any, kind: Any) -> Any:
    """Item `values[1]` of the contiguous array `values[0]`, if its items were of this kind."""
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, kind.as_pointer()), [index])


def loader(kind: VectorType) -> Any:
    """A function that reads vector number `index` of a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(address(context, builder, signature, values, kind.llvm), align=4)

    return intrinsic(lambda _, array, index: (kind(array, index), generate))


def _store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], address(context, builder, signature, values, vector.llvm), align=4)

    return types.void(array, index, vector), generate


def _lane_numbers(_: Any) -> Any:
    return WORDS(), lambda *_: ir.Constant(WORDS.llvm, list(range(LANES)))


def _lowest_bit(_: Any, number: Any) -> Any:
    """The place of a nonzero integer's lowest set bit."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], cgutils.true_bit)

    return types.int64(types.int64), generate


load = loader(WORDS)
store, lane_numbers, lowest_bit = map(intrinsic, (_store, _lane_numbers, _lowest_bit))
