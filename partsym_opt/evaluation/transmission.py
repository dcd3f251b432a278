"""The random frames that go through a channel.

Frame i is a function of the seed, the length and i alone. So any worker can make any frame, and
all decoders, points and codes of one mother length see the same noise.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.families import require_size
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import (
    Checks,
    Llrs,
    Words,
    aligned,
    checks_of,
    chunk_groups,
    frames_of,
    packed,
    padded,
    words_for,
)
from partsym_opt.evaluation.laws import law_of
from partsym_opt.evaluation.laws.base import Law, threshold
from partsym_opt.evaluation.noise import encode, judge
from partsym_opt.evaluation.patterns import GREATEST_THRESHOLD, LEAST_THRESHOLD, Pattern
from partsym_opt.evaluation.uniform import FOR_BITS, SHARING, Draws

_COPIES_PER_CHUNK = 8  # with more copies of each position, a chunk has fewer frames


def polar_for(channel: str, point: float, m: int, k: int) -> MonomialCode:
    """The polar code designed at a point."""
    m, k = require_size(m, k)
    return law_of(channel, point, k / 2**m).polar(m, k)


@lru_cache(maxsize=64)
def encoder_of(code: Code) -> tuple[Words, Checks]:
    return packed(code.mask.view(np.uint8)), checks_of(code)


class Transmission:
    """The frames of one code through one channel, from `first` on, which is a multiple of eight.

    It holds one chunk of them at a time, as the `Frames` of the decoder protocol. Those have the
    positions of the mother code.
    """

    def __init__(self, code: Code, channel: str, seed: int, first: int) -> None:
        self.code, self._channel, n = code, channel, code.mother.n
        self._first, groups = first, chunk_groups(max(n, code.n // _COPIES_PER_CHUNK))
        self._noise = Draws(seed, n, first, groups)
        self._bits = np.random.PCG64DXSM([FOR_BITS, seed])
        self._longs = padded(n, 8) // 8  # the random bits of eight frames
        self._skipped = first // SHARING * self._longs  # bits are drawn only when they are needed
        self._all_llrs = aligned((groups, n, LANES), np.float32, zero=False)
        self._all_sent = aligned((groups, words_for(n), LANES))
        self._pattern = None if code.mother is code else Pattern(code, seed)

    def chunks(self, frames: int) -> Iterator[slice]:
        """Move on through so many frames, and say which of them each chunk holds."""
        most = len(self._all_llrs) * LANES
        for start in range(0, frames, most):
            self.count = min(most, frames - start)
            self._groups = padded(self.count) // LANES
            self._sent: Words | None = None
            self._point: float | None = None
            self._noise.begin(self._groups)
            yield slice(start, start + self.count)
            self._noise.end()
            self._first += padded(self.count)
            if self._sent is None:
                self._skipped += padded(self.count) // SHARING * self._longs

    @property
    def draws(self) -> Words:
        uniform = self._noise.uniform
        return uniform if self._pattern is None else self._pattern.draws(self._first, uniform)

    @property
    def sent(self) -> Words:
        """Uniformly random codewords of the mother code."""
        if self._sent is None:
            if self._skipped:
                self._bits.advance(self._skipped)
            self._sent, self._skipped = self._all_sent[: self._groups], 0
            longs = self._bits.random_raw((padded(self.count) // SHARING, self._longs))
            mother = self.code.mother
            encode(longs.view(np.uint32), *encoder_of(mother), mother.n, self._sent)
        return self._sent

    def threshold(self, point: float) -> int:
        if self._pattern is None:
            return threshold(point)
        return min(max(threshold(point), LEAST_THRESHOLD), GREATEST_THRESHOLD)

    def llrs(self, point: float) -> Llrs:
        llrs: Llrs = self._all_llrs[: self._groups]
        if point != self._point:
            self._law(point).transmit(self._noise, self.sent, llrs)
            if self._pattern is not None:
                self._pattern.apply(self._law(point), self._first, self.sent, llrs)
            self._point = point
        return llrs

    def received(self, point: float) -> Llrs:
        """The LLRs of the bits sent, with one frame a row."""
        llrs = self.llrs(point)
        if self._pattern is None:
            return frames_of(llrs)[: self.count]
        return self._pattern.received(self._law(point), self._first, self.sent, llrs)[: self.count]

    def _law(self, point: float) -> Law:
        return law_of(self._channel, point, self.code.k / self.code.n)

    def judge(self, point: float, decided: Words) -> Bits:
        outcomes = np.empty(padded(self.count), np.uint8)
        judge(self.llrs(point), self.sent, decided, outcomes)
        return outcomes[: self.count]
