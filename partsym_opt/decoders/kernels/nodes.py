"""The arithmetic at a node of the decoding tree. LLRs are passed as their bits."""

from partsym_opt.decoders.kernels.bits import field, write
from partsym_opt.decoders.kernels.compiling import inlined
from partsym_opt.decoders.kernels.simd import (
    MAGNITUDE,
    SIGN,
    Array,
    Vector,
    as_floats,
    lesser,
    load,
    select,
    words,
)


@inlined
def min_sum(a: Vector, b: Vector) -> Vector:
    """Floats that are not negative are ordered like their bits."""
    return lesser(a & MAGNITUDE, b & MAGNITUDE) | ((a ^ b) & SIGN)


@inlined
def signed_sum(a: Vector, b: Vector, bits: Vector) -> Vector:
    """b + a, or b - a where the top bit is set."""
    return as_floats(a ^ bits & SIGN) + as_floats(b)


@inlined
def doubt(llr: Vector) -> Vector:
    """What it costs to decide 0: the magnitude of a negative LLR."""
    return as_floats(select(llr, llr & MAGNITUDE, 0))


@inlined
def hard_bits(llrs: Array, first: int, step: int, count: int) -> Vector:
    """The packed hard decisions on up to 32 vectors. An LLR of zero decides 0."""
    found = words(0)
    for at in range(count - 1, -1, -1):
        found = (found << 1) - (as_floats(load(llrs, first + at * step)) < 0.0)
    return found


@inlined
def decide(llrs: Array, first: int, start: int, size: int, blocks: int, bits: Array) -> None:
    """A node's hard decisions, from the rows `first` on."""
    for word in range((size + 31) >> 5):
        for block in range(blocks):
            found = hard_bits(llrs, (first + 32 * word) * blocks + block, blocks, min(size, 32))
            at = ((start >> 5) + word) * blocks + block
            write(bits, at, field(start, size), found << (start & 31))


@inlined
def penalty(total: Vector, llrs: Array, first: int, step: int, bits: Vector, count: int) -> Vector:
    """Add the magnitudes of the LLRs that disagree with the lowest `count` bits."""
    for at in range(count):
        total += doubt(load(llrs, first + at * step) ^ bits << 31)
        bits >>= 1
    return total
