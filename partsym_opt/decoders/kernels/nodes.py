"""The arithmetic at a node of the decoding tree. LLRs are passed as their bits."""

from partsym_opt.decoders.kernels.bits import field, write
from partsym_opt.decoders.kernels.compiling import rolled
from partsym_opt.decoders.kernels.intrinsics import nearer_zero
from partsym_opt.decoders.kernels.simd import (
    INFINITY,
    MAGNITUDE,
    SIGN,
    Array,
    Vector,
    as_floats,
    lesser,
    load,
    select,
    store,
    words,
)


@rolled
def min_sum(a: Vector, b: Vector) -> Vector:
    return nearer_zero(a, b) ^ b & SIGN


@rolled
def signed_sum(a: Vector, b: Vector, bits: Vector) -> Vector:
    """b + a, or b - a where the top bit is set."""
    return as_floats(a ^ bits & SIGN) + as_floats(b)


@rolled
def doubt(llr: Vector) -> Vector:
    """What it costs to decide 0: the magnitude of a negative LLR."""
    return as_floats(select(llr, llr & MAGNITUDE, 0))


@rolled
def hard_bits(llrs: Array, first: int, count: int) -> Vector:
    """The packed hard decisions on up to 32 rows. An LLR of zero decides 0."""
    found = words(0)
    for at in range(first + count - 1, first - 1, -1):
        found = (found << 1) - (as_floats(load(llrs, at)) < 0.0)
    return found


@rolled
def decide(llrs: Array, first: int, start: int, size: int, bits: Array) -> None:
    """A node's hard decisions, from the rows `first` on."""
    for done in range(0, size, 32):
        found = hard_bits(llrs, first + done, min(size, 32))
        write(bits, (start + done) >> 5, field(start, size), found << (start & 31))


@rolled
def penalty(total: Vector, llrs: Array, first: int, start: int, size: int, bits: Array) -> Vector:
    """Add the magnitudes of the LLRs, from the row `first` on, that disagree with a node's bits."""
    for done in range(0, size, 32):
        word = load(bits, (start + done) >> 5) >> (start & 31)
        for at in range(first + done, first + done + min(size, 32)):
            total += doubt(load(llrs, at) ^ word << 31)
            word >>= 1
    return total


@rolled
def least_magnitude(llrs: Array, size: int) -> Vector:
    """What the cheapest flip of a node's hard decisions costs."""
    weakest = load(llrs, size) & MAGNITUDE
    for at in range(size + 1, 2 * size):
        weakest = lesser(weakest, load(llrs, at) & MAGNITUDE)
    return weakest


@rolled
def strike(llrs: Array, size: int, weakest: Vector) -> tuple[Vector, Vector]:
    """Strike out a node's first LLR of the least magnitude. Return its place and the next least."""
    place, following, sought = words(0), words(INFINITY), weakest
    for at in range(size):
        magnitude = load(llrs, size + at) & MAGNITUDE
        found = magnitude == sought
        magnitude = select(found, INFINITY, magnitude)
        store(llrs, size + at, magnitude)
        place, sought = select(found, at, place), select(found, SIGN, sought)
        following = lesser(following, magnitude)
    return place, following
