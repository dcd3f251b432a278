"""The exact box-plus, 2 atanh(tanh(a/2) tanh(b/2)), rounded to a float.

Vectors of doubles give it to about 12 digits. That settles the rounding in nearly every lane, and
the plain formula settles the rest. So the results are those of the plain formula, bit for bit.
"""

import math
from typing import Any

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined
from partsym_opt.decoders.kernels.simd import (
    DOUBLES,
    FLOATS,
    LONGS,
    MAGNITUDE,
    SIGN,
    Array,
    Vector,
    as_floats,
    as_words,
    conversion,
    greater,
    lesser,
    llvm,
    load,
    lowest_bit,
    operation,
    store,
    top_bits,
)

_MARGIN = 2e-11  # several times the relative error of _magnitude
_LINEAR = 16.0  # from here on, adding to both magnitudes adds as much to the result
_NEGLIGIBLE = 48.0  # the exponential of minus this no longer counts
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the low bits
_LN2 = math.log(2)
_SQRT2 = math.sqrt(2)

# Highest power first: (exp(x) - 1) / x, and 2 atanh(z) / z as a series in z^2.
_EXPM1 = tuple(1 / math.factorial(power) for power in range(10, 0, -1))
_ATANH = tuple(2 / power for power in range(13, 0, -2))


def _smaller(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


_widen, _narrow = conversion("fpext", FLOATS, DOUBLES), conversion("fptrunc", DOUBLES, FLOATS)
_bits, _from_bits = conversion("bitcast", DOUBLES, LONGS), conversion("bitcast", LONGS, DOUBLES)
_doubles = conversion("bitcast", DOUBLES, DOUBLES)
_fused = operation(DOUBLES, llvm("fmuladd"), DOUBLES, DOUBLES, DOUBLES)  # a * b + c
_min = operation(DOUBLES, _smaller, DOUBLES, DOUBLES)


@inlined
def plain_box_plus(a: float, b: float) -> float:
    small, large = min(abs(a), abs(b)), max(abs(a), abs(b))
    if small < 1:
        return 2 * math.atanh(math.tanh(a / 2) * math.tanh(b / 2))
    size = small + math.log1p(math.exp(-large - small)) - math.log1p(math.exp(small - large))
    return size if (a < 0) == (b < 0) else -size


@inlined
def _series(coefficients: tuple[float, ...], x: Vector) -> Vector:
    total = _doubles(coefficients[0])
    for at in range(1, len(coefficients)):
        total = _fused(total, x, coefficients[at])
    return total


@inlined
def _decay(x: Vector) -> tuple[Vector, Vector]:
    """exp(-x), and 1 less than it, each to full relative precision."""
    shifted = _fused(x, -1 / _LN2, _ROUNDER + 1023)
    rest = _fused(_ROUNDER + 1023 - shifted, _LN2, 0.0 - x)
    power, growth = _from_bits(_bits(shifted) << 52), rest * _series(_EXPM1, rest)
    return _fused(power, growth, power), _fused(power, growth, power - 1.0)


@inlined
def _magnitude(small: Vector, large: Vector) -> Vector:
    """ln(1 + (1 - A)(1 - B) / (A + B)), where A = exp(-small) and B = exp(-large)."""
    near = _min(small, _LINEAR)
    (a, a_less), (b, b_less) = _decay(near), _decay(_min(large - small + near, _NEGLIGIBLE))
    product, total = a_less * b_less, a + b
    # Two doubles' bits differ by the binary logarithm of their ratio, but for its fraction.
    exponent = (_bits((product + total) * _SQRT2) - _bits(total)) >> 52
    scaled = _from_bits(_bits(total) + (exponent << 52))
    z = (total - scaled + product) / (product + total + scaled)
    doublings = _from_bits(exponent | _bits(_ROUNDER)) - _ROUNDER
    return _fused(z, _series(_ATANH, z * z), _fused(doublings, _LN2, small - near))


@inlined
def box_plus(source: Array, first: int, second: int, target: Array, at: int) -> None:
    """Combine two vectors of `source` into one of `target`. Both are flat arrays of floats."""
    a, b = load(source, first), load(source, second)
    small, large = lesser(a & MAGNITUDE, b & MAGNITUDE), greater(a & MAGNITUDE, b & MAGNITUDE)
    size = _magnitude(_widen(as_floats(small)), _widen(as_floats(large)))
    low, high = as_words(_narrow(size * (1 - _MARGIN))), as_words(_narrow(size * (1 + _MARGIN)))
    store(target, at, low & MAGNITUDE | (a ^ b) & SIGN)
    unsure = top_bits(low < high)
    while unsure:
        lane = lowest_bit(unsure)
        x, y = np.float64(source[first * LANES + lane]), np.float64(source[second * LANES + lane])
        target[at * LANES + lane] = plain_box_plus(x, y)
        unsure &= unsure - 1
