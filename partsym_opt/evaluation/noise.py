"""Random codewords and channel outputs, from uniform draws, and the verdict on each frame."""

import numpy as np

from partsym_opt.decoders.kernels.bits import precode, transform
from partsym_opt.decoders.kernels.bundles import (
    BUNDLE,
    as_floats,
    as_words,
    bundle,
    sqrt,
    to_floats,
    vectors_in,
)
from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.intrinsics import in_any_lane
from partsym_opt.decoders.kernels.nodes import doubt
from partsym_opt.decoders.kernels.simd import (
    SIGN,
    Array,
    Vector,
    floats,
    lane_numbers,
    load,
    lowest_bit,
    select,
    store,
    top_bits,
    words,
)
from partsym_opt.evaluation.uniform import SHARING, draw_rows, next_group

_SQRT_HALF = 0x3F3504F3  # its bits as a float
_LOWEST_OF_BYTES = 0x01010101
_GATHERING = 0x10204080  # a product with it has those four bits side by side at the top
_ROWS = 128  # of draws at a time, which stay in the nearest cache


@inlined
def _four_inputs(quads: Array, group: int, at: int) -> Vector:
    """From one quad of each run, every frame's four bits, as the lowest of its lane."""
    lanes, runs = lane_numbers(), LANES // SHARING
    quad = words(quads[group * runs, at])
    for run in range(1, runs):
        quad = select(lanes < SHARING * run, quad, quads[group * runs + run, at])
    return (quad >> (lanes & SHARING - 1) & _LOWEST_OF_BYTES) * _GATHERING >> 28


@kernel
def encode(quads: Array, mask: Array, checks: Array, n: int, sent: Array) -> None:
    """Random codewords. `quads` has a row of words of four bytes for each run of eight frames.

    Each byte holds one input of the transform for those frames.
    """
    last = quads.shape[1] - 1  # a tiny code repeats it, for inputs that its mask clears
    for group in range(len(sent)):
        for word in range(len(mask)):
            inputs = words(0)
            for at in range(8):
                inputs |= _four_inputs(quads, group, min(8 * word + at, last)) << 4 * at
            store(sent[group], word, inputs & mask[word])
        precode(sent[group], checks, 0, len(checks[0]), 0, 1)
        transform(sent[group], sent[group], 0, n, 1)


@inlined
def minus_log(uniform: Vector) -> Vector:
    """-ln u, by the series of 2 atanh on a mantissa between sqrt(1/2) and sqrt(2)."""
    shifted = as_words(uniform) + (0x3F800000 - _SQRT_HALF)
    mantissa = as_floats((shifted & 0x007FFFFF) + _SQRT_HALF)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    z = s * s
    series = s * (2.0 + z * (2 / 3 + z * (2 / 5 + z * (2 / 7 + z * (2 / 9)))))
    return (127.0 - to_floats(shifted >> 23)) * 0.6931471805599453 - series


@inlined
def _normal_pair(squared: Vector, second: Vector) -> tuple[Vector, Vector]:
    """Box and Muller's method. The radius reaches 6.66, and two bits choose the quadrant."""
    radius = sqrt(squared)
    angle = to_floats(second << 2) * (np.pi / 2**33)  # measured from the quadrant's middle
    z = angle * angle
    sine = angle * (1.0 + z * (-1 / 6 + z * (1 / 120 - z * (1 / 5040))))
    cosine = 1.0 + z * (-1 / 2 + z * (1 / 24 + z * (-1 / 720 + z * (1 / 40320))))
    x = as_words(radius * (cosine - sine)) ^ (second & SIGN)
    y = as_words(radius * (cosine + sine)) ^ (second << 1 & SIGN)
    return as_floats(x), as_floats(y)


@inlined
def signs_at(sent: Array, group: int, position: int) -> Vector:
    """The bits that were sent at a position, in the place of a float's sign."""
    word = load(sent, group * sent.shape[1] + (position >> 5))
    return word << (~position & 31) & SIGN


@inlined
def _every_other(rows: Array, at: int) -> Vector:
    return bundle((load(rows, at), load(rows, at + 2), load(rows, at + 4), load(rows, at + 6)))


@kernel
def gaussian_llrs(state: Array, sent: Array, sigma: float, llrs: Array) -> None:
    """Each two rows of draws from the stream become two rows of LLRs.

    The processor overlaps more of the work in three short loops than in one long one.
    """
    mean, spread, n = 2 / sigma**2, 2 / sigma, llrs.shape[1]
    count, room = min(n, _ROWS), np.empty((_ROWS + 1) * LANES, np.uint32)
    draws = room[-np.int64(room.ctypes.data) % (4 * LANES) // 4 :]  # no vector straddles two lines
    for group in range(len(sent)):
        for start in range(0, n, count):
            draw_rows(state, draws, 0, count)
            for at in range(0, count, 2 * BUNDLE):
                uniform = (to_floats(_every_other(draws, at) >> 1) + 0.5) * 2.0**-31
                squares = vectors_in(minus_log(uniform))
                for pair in range(BUNDLE):
                    store(draws, at + 2 * pair, squares[pair])
            for at in range(0, count, 2 * BUNDLE):
                x, y = _normal_pair(as_floats(_every_other(draws, at)), _every_other(draws, at + 1))
                xs = vectors_in(as_words(x * spread + mean))
                ys = vectors_in(as_words(y * spread + mean))
                first = start + at
                bits = load(sent, group * sent.shape[1] + (first >> 5)) >> (first & 31)
                # Backwards, so that the true rows of a tiny code overwrite the rest of a bundle.
                for pair in range(BUNDLE - 1, -1, -1):
                    row = group * n + first + min(2 * pair, n - 2)
                    store(llrs, row, xs[pair] ^ bits << 31 - 2 * pair & SIGN)
                    store(llrs, row + 1, ys[pair] ^ bits << 30 - 2 * pair & SIGN)
        next_group(state)


@kernel
def binary_llrs(
    draws: Array, sent: Array, threshold: int, hit: float, clean: float, llrs: Array
) -> None:
    """Towards the bit sent, the LLR is `hit` where the draw's top 31 bits are below `threshold`."""
    n = draws.shape[1]
    for group in range(len(sent)):
        for position in range(n):
            at = group * n + position
            llr = select(load(draws, at) >> 1 < words(threshold), as_words(hit), as_words(clean))
            store(llrs, at, llr ^ signs_at(sent, group, position))


@kernel
def judge(llrs: Array, sent: Array, decided: Array, out: Array) -> None:
    """Mark each frame 0 if right, 1 if wrong, and 2 if the wrong word is the more likely one."""
    n, width = llrs.shape[1], sent.shape[1]
    for group in range(len(sent)):
        # Two sums of terms that are never negative tie exactly on the BSC, where one would not.
        wrong, support, against = 0, floats(0), floats(0)
        for word in range(width):
            bits = load(sent, group * width + word)
            differs = bits ^ load(decided, group * width + word)
            wrong |= top_bits(words(0) < differs)
            places = np.int64(in_any_lane(differs))
            while places:
                place = lowest_bit(places)
                llr = load(llrs, group * n + 32 * word + place) ^ bits << 31 - place & SIGN
                support += doubt(select(differs << 31 - place, llr ^ SIGN, 0))
                against += doubt(select(differs << 31 - place, llr, 0))
                places &= places - 1
        likelier = top_bits(support < against)
        for lane in range(LANES):
            out[group * LANES + lane] = (wrong >> lane & 1) + (likelier >> lane & 1)
