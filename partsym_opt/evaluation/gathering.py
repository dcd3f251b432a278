"""The kernels that take what happened to the bits sent to the positions of the mother code."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.decoders.kernels.compiling import kernel
from partsym_opt.decoders.kernels.layout import CERTAIN, Words
from partsym_opt.decoders.kernels.simd import (
    Array,
    as_floats,
    as_words,
    floats,
    greater,
    load,
    store,
    words,
)
from partsym_opt.evaluation.noise import signs_at

# These thresholds erase each punctured position and no shortened one, whatever the point.
LEAST_THRESHOLD, GREATEST_THRESHOLD = 1, 2**31 - 1


class Copies(NamedTuple):
    """Position p of the mother code is sent as the bits `sent[starts[p] : starts[p + 1]]`.

    Before those, the receiver knows as much of it as `known_llrs` and `known_draws` say.
    """

    starts: NDArray[np.intp]
    sent: NDArray[np.intp]
    known_llrs: NDArray[np.float32]
    known_draws: Words


def copies_of(code: Code) -> Copies:
    least_draws = np.where(code.copies > 0, 2 * LEAST_THRESHOLD, 0)
    return Copies(
        np.r_[0, code.copies.cumsum()],
        code.positions.argsort(kind="stable"),
        np.where(code.shortened, CERTAIN, 0).astype(np.float32),
        np.where(code.shortened, 2**32 - 1, least_draws).astype(np.uint32),
    )


@kernel
def gather_llrs(for_zeros: Array, copies: Copies, codewords: Array, llrs: Array) -> None:
    """Add up the LLRs that zeros would get, and turn each sum towards its codeword's bit."""
    width, n = for_zeros.shape[1], llrs.shape[1]
    starts, sent, known = copies.starts, copies.sent, copies.known_llrs
    for group in range(len(llrs)):
        for position in range(n):
            total = floats(known[position])
            for at in range(starts[position], starts[position + 1]):
                total += as_floats(load(for_zeros, group * width + sent[at]))
            store(
                llrs, group * n + position, as_words(total) ^ signs_at(codewords, group, position)
            )


@kernel
def gather_draws(of_bits: Array, copies: Copies, draws: Array) -> None:
    """A position is erased when all its copies are, so their greatest draw decides."""
    width, n = of_bits.shape[1], draws.shape[1]
    starts, sent, known = copies.starts, copies.sent, copies.known_draws
    for group in range(len(draws)):
        for position in range(n):
            best = words(known[position])
            for at in range(starts[position], starts[position + 1]):
                best = greater(best, load(of_bits, group * width + sent[at]))
            store(draws, group * n + position, best)
