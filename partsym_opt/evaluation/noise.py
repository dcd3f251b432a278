"""Random codewords and channel outputs, from uniform 32-bit draws."""

import numpy as np

from partsym_opt.decoders.kernels.simd import (
    LANES,
    SIGN,
    Array,
    Vector,
    as_floats,
    as_words,
    inlined,
    kernel,
    load,
    select,
    signs_of,
    sqrt,
    store,
    to_floats,
    top_bits,
    words,
)

_SQRT_HALF = 0x3F3504F3  # its bits as a float


@kernel
def encode(blocks: Array) -> None:
    """The polar transform in place, on rows of 64-bit blocks that hold eight positions each."""
    for row in blocks:
        for at in range(len(row)):
            block = row[at]
            block ^= block >> np.uint64(8) & np.uint64(0x00FF00FF00FF00FF)
            block ^= block >> np.uint64(16) & np.uint64(0x0000FFFF0000FFFF)
            row[at] = block ^ block >> np.uint64(32)
        half = 1
        while half < len(row):
            for start in range(0, len(row), 2 * half):
                for at in range(start, start + half):
                    row[at] ^= row[at + half]
            half *= 2


@inlined
def _minus_log(uniform: Vector) -> Vector:
    """-ln u, by the series of 2 atanh on a mantissa between sqrt(1/2) and sqrt(2)."""
    shifted = as_words(uniform) + (0x3F800000 - _SQRT_HALF)
    mantissa = as_floats((shifted & 0x007FFFFF) + _SQRT_HALF)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    z = s * s
    series = s * (2.0 + z * (2 / 3 + z * (2 / 5 + z * (2 / 7 + z * (2 / 9)))))
    return (127.0 - to_floats(shifted >> 23)) * 0.6931471805599453 - series


@inlined
def _normal_pair(first: Vector, second: Vector) -> tuple[Vector, Vector]:
    """Box and Muller's method. The radius reaches 6.66, and two bits choose the quadrant."""
    radius = sqrt(_minus_log((to_floats(first >> 1) + 0.5) * 2.0**-31))
    angle = to_floats(second << 2) * (np.pi / 2**33)  # measured from the quadrant's middle
    z = angle * angle
    sine = angle * (1.0 + z * (-1 / 6 + z * (1 / 120 - z * (1 / 5040))))
    cosine = 1.0 + z * (-1 / 2 + z * (1 / 24 + z * (-1 / 720 + z * (1 / 40320))))
    x = as_words(radius * (cosine - sine)) ^ (second & SIGN)
    y = as_words(radius * (cosine + sine)) ^ (second << 1 & SIGN)
    return as_floats(x), as_floats(y)


@kernel
def gaussian_llrs(draws: Array, sent: Array, sigma: float, llrs: Array) -> None:
    mean, spread = 2 / sigma**2, 2 / sigma
    n = sent.shape[1]
    for group in range(len(sent)):
        for position in range(0, n, 2):
            at = group * n + position
            x, y = _normal_pair(load(draws, at), load(draws, at + 1))
            store(llrs, at, as_words(x * spread + mean) ^ signs_of(sent[group, position]))
            store(llrs, at + 1, as_words(y * spread + mean) ^ signs_of(sent[group, position + 1]))


@kernel
def binary_llrs(
    draws: Array, sent: Array, threshold: int, hit: float, clean: float, llrs: Array
) -> None:
    """Towards the bit sent, the LLR is `hit` where the draw's top 31 bits are below `threshold`."""
    n = sent.shape[1]
    for group in range(len(sent)):
        for position in range(n):
            at = group * n + position
            llr = select(load(draws, at) >> 1 < words(threshold), as_words(hit), as_words(clean))
            store(llrs, at, llr ^ signs_of(sent[group, position]))


@kernel
def judge(llrs: Array, sent: Array, decided: Array, out: Array) -> None:
    """Mark each frame 0 if right, 1 if wrong, and 2 if the wrong word is the more likely one."""
    n = sent.shape[1]
    for group in range(len(sent)):
        wrong = 0
        for position in range(n):
            wrong |= sent[group, position] ^ decided[group, position]
        # Two sums of terms that are never negative tie exactly on the BSC, where one would not.
        support = doubt = as_floats(0)
        for position in range(n if wrong else 0):
            differs = signs_of(sent[group, position] ^ decided[group, position])
            llr = load(llrs, group * n + position) ^ signs_of(sent[group, position])
            support = support + as_floats(select(differs & (llr ^ SIGN), llr, 0))
            doubt = doubt + as_floats(select(differs & llr, llr ^ SIGN, 0))
        likelier = top_bits(support < doubt)
        for lane in range(LANES):
            out[group * LANES + lane] = (wrong >> lane & 1) + (likelier >> lane & 1)
