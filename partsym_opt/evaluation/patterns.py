"""What puncturing, shortening and repetition make of the frames of a mother code.

A position that is sent once keeps the mother code's noise, so only the others cost any time. The
copies of a repeated position come from a second stream.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.matching import gather
from partsym_opt.decoders.kernels.compiling import LANES, kernel
from partsym_opt.decoders.kernels.layout import (
    CERTAIN,
    Llrs,
    Words,
    aligned,
    frames_of,
    padded,
    words_for,
)
from partsym_opt.decoders.kernels.simd import Array, as_floats, as_words, floats, load, store
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.evaluation.noise import signs_at
from partsym_opt.evaluation.uniform import Draws

# These thresholds erase each punctured position and no shortened one, whatever the point.
LEAST_THRESHOLD, GREATEST_THRESHOLD = 1, 2**31 - 1

_BLOCK = 128  # the second stream has a multiple of so many rows, as the noise kernels need
_SECOND_STREAM = 2**64  # is added to the seed, which is always less


class Rescaling(NamedTuple):
    """For each position that is not sent exactly once, what becomes of one copy's LLR."""

    positions: NDArray[np.intp]
    scales: NDArray[np.float32]
    shifts: NDArray[np.float32]


@lru_cache(maxsize=256)
def rescaling_of(code: Code, law: Law) -> Rescaling:
    """A law that cannot sum copies in this way starts each repeated position from zero."""
    changed = np.flatnonzero(code.copies != 1)
    scales, shifts = law.summed(code.copies[changed]) or np.zeros((2, len(changed)))
    shifts = np.where(code.shortened[changed], CERTAIN, shifts)
    return Rescaling(changed, scales.astype(np.float32), shifts.astype(np.float32))


@kernel
def rescale(llrs: Array, sent: Array, rescaling: Rescaling) -> None:
    """Scale and shift the LLRs as they are seen from the bit that was sent."""
    n, (positions, scales, shifts) = llrs.shape[1], rescaling
    for group in range(len(llrs)):
        for at, position in enumerate(positions):
            signs = signs_at(sent, group, position)
            llr = floats(shifts[at])
            if scales[at]:
                llr += as_floats(load(llrs, group * n + position) ^ signs) * floats(scales[at])
            store(llrs, group * n + position, as_words(llr) ^ signs)


@kernel
def _add(llrs: Array, sent: Array, positions: Array, for_zeros: Array) -> None:
    """Add each row of the LLRs that zeros would get to its position."""
    n, width = llrs.shape[1], for_zeros.shape[1]
    for group in range(len(llrs)):
        for at, position in enumerate(positions):
            copy = load(for_zeros, group * width + at) ^ signs_at(sent, group, position)
            total = as_floats(load(llrs, group * n + position)) + as_floats(copy)
            store(llrs, group * n + position, total)


class Pattern:
    """Each method takes a chunk of the mother code's frames, and the number of its `first`."""

    def __init__(self, code: Code, seed: int) -> None:
        self._code, self._seed, copies = code, seed + _SECOND_STREAM, code.copies
        self._changed = np.flatnonzero(copies != 1)
        self._copies, self._shortened = copies[self._changed], code.shortened[self._changed]
        self._repeats = np.flatnonzero(copies[code.positions] > 1)  # among the bits sent
        self._repeated = code.positions[self._repeats]

    def apply(self, law: Law, first: int, sent: Words, llrs: Llrs) -> None:
        """Turn the LLRs of one copy of each position into those of all its copies."""
        rescale(llrs, sent, rescaling_of(self._code, law))
        if len(self._repeats) and law.summed(self._copies) is None:
            _add(llrs, sent, self._repeated, self._for_zeros(law, first, len(llrs)))

    def draws(self, first: int, uniform: Words) -> Words:
        """A position is erased when all its copies are, so their greatest draw decides."""
        draws: Words = aligned(uniform.shape, zero=False)
        np.maximum(uniform, 2 * LEAST_THRESHOLD, out=draws)
        least = np.where(self._copies > 0, 2 * LEAST_THRESHOLD, 0)
        draws[:, self._changed] = np.where(self._shortened, 2**32 - 1, least)[:, None]
        if len(self._repeats):
            theirs = self._second(first, len(draws)).uniform
            for at, position in enumerate(self._repeated):
                np.maximum(draws[:, position], theirs[:, at], out=draws[:, position])
        return draws

    def received(self, law: Law, first: int, sent: Words, llrs: Llrs) -> NDArray[np.float32]:
        """The LLRs of the bits sent, with one frame a row, from what `apply` has made."""
        positions, repeated = self._code.positions, self._repeated
        found: NDArray[np.float32] = frames_of(llrs).take(positions, axis=1)
        if len(repeated):
            ones = frames_of(sent)[:, repeated >> 5] >> (repeated & 31) & 1
            copies = frames_of(self._for_zeros(law, first, len(llrs)))[:, : len(repeated)]
            found[:, self._repeats] = np.where(ones, -copies, copies)
            if law.summed(self._copies):  # how Gaussians spread is independent of their sum
                missing = frames_of(llrs) - gather(self._code, found, CERTAIN)
                found += (missing / np.maximum(self._code.copies, 1)).take(positions, axis=1)
        return found

    def _second(self, first: int, groups: int) -> Draws:
        draws = Draws(self._seed, padded(len(self._repeats), _BLOCK), first, groups)
        draws.begin(groups)
        return draws

    def _for_zeros(self, law: Law, first: int, groups: int) -> Llrs:
        width = padded(len(self._repeats), _BLOCK)
        llrs: Llrs = aligned((groups, width, LANES), np.float32, zero=False)
        law.transmit(self._second(first, groups), aligned((groups, words_for(width), LANES)), llrs)
        return llrs
