"""The random frames that go through a channel.

Frame i is a function of the seed, the length and i alone. So any worker can make any frame, and
all decoders, points and codes of one length see the same noise.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.families import require_size
from partsym_opt.codes.matching import exponent_for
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
from partsym_opt.evaluation import gathering
from partsym_opt.evaluation.laws import law_of
from partsym_opt.evaluation.laws.base import threshold
from partsym_opt.evaluation.noise import encode, judge
from partsym_opt.evaluation.uniform import SHARING, Longs, draw, stream

_NOISE_BLOCK = 128  # noise is drawn for a multiple of so many bits, or for a power of two below it


def polar_for(channel: str, point: float, m: int, k: int) -> MonomialCode:
    """The polar code designed at a point."""
    m, k = require_size(m, k)
    return law_of(channel, point, k / 2**m).polar(m, k)


class _Noise:
    """The uniform numbers of one chunk of frames at a time, drawn only when they are needed."""

    def __init__(self, seed: int, width: int, first: int, groups: int) -> None:
        self._state = self._start = stream(seed, width, first // SHARING)
        self._buffer = aligned((groups, width, LANES), zero=False)

    def begin(self, groups: int) -> None:
        self._start, self._groups, self._drawn = self._state, groups, False

    def end(self) -> None:
        if self._state is self._start:  # nothing has moved the stream on
            draw(self.stream(), self._buffer[: self._groups])

    def stream(self) -> Longs:
        """The stream at the start of this chunk. Drawing from it leaves it at the next one."""
        self._state = self._start.copy()
        return self._state

    @property
    def uniform(self) -> Words:
        draws: Words = self._buffer[: self._groups]
        if not self._drawn:
            draw(self.stream(), draws)
            self._drawn = True
        return draws


@lru_cache(maxsize=64)
def _encoder(code: Code) -> tuple[Words, Checks]:
    return packed(code.mask.view(np.uint8)), checks_of(code)


class Transmission:
    """The frames of one code through one channel, from `first` on, which is a multiple of eight.

    It holds one chunk of them at a time, as the `Frames` of the decoder protocol. Those have the
    positions of the mother code, though the noise falls on the bits sent.
    """

    def __init__(self, code: Code, channel: str, seed: int, first: int) -> None:
        self.code, self._channel, n = code, channel, code.mother.n
        width = min(1 << exponent_for(code.n), padded(code.n, _NOISE_BLOCK))
        groups = chunk_groups(max(n, width))
        self._noise = _Noise(seed, width, first, groups)
        self._bits = np.random.PCG64DXSM([2, seed])
        self._longs = padded(n, 8) // 8  # the random bits of eight frames
        self._skipped = first // SHARING * self._longs  # bits are drawn only when they are needed
        self._all_llrs = aligned((groups, n, LANES), np.float32, zero=False)
        self._all_sent = aligned((groups, words_for(n), LANES))
        self._copies = None if code.mother is code else gathering.copies_of(code)
        if self._copies is not None:
            self._zeros = aligned((groups, words_for(width), LANES))
            self._for_zeros = aligned((groups, width, LANES), np.float32, zero=False)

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
            if self._sent is None:
                self._skipped += padded(self.count) // SHARING * self._longs

    @property
    def draws(self) -> Words:
        if self._copies is None:
            return self._noise.uniform
        draws: Words = aligned((self._groups, self.code.mother.n, LANES), zero=False)
        gathering.gather_draws(self._noise.uniform, self._copies, draws)
        return draws

    @property
    def sent(self) -> Words:
        """Uniformly random codewords of the mother code."""
        if self._sent is None:
            if self._skipped:
                self._bits.advance(self._skipped)
            self._sent, self._skipped = self._all_sent[: self._groups], 0
            longs = self._bits.random_raw((padded(self.count) // SHARING, self._longs))
            mother = self.code.mother
            encode(longs.view(np.uint8), *_encoder(mother), mother.n, self._sent)
        return self._sent

    def threshold(self, point: float) -> int:
        if self._copies is None:
            return threshold(point)
        return min(max(threshold(point), gathering.LEAST_THRESHOLD), gathering.GREATEST_THRESHOLD)

    def llrs(self, point: float) -> Llrs:
        llrs: Llrs = self._all_llrs[: self._groups]
        if point == self._point:
            return llrs
        law = law_of(self._channel, point, self.code.k / self.code.n)
        if self._copies is None:
            law.transmit(self._noise, self.sent, llrs)
        else:
            for_zeros = self._for_zeros[: self._groups]
            law.transmit(self._noise, self._zeros[: self._groups], for_zeros)
            gathering.gather_llrs(for_zeros, self._copies, self.sent, llrs)
        self._point = point
        return llrs

    def received(self, point: float) -> Llrs:
        """The LLRs of the bits sent, with one frame a row."""
        llrs = self.llrs(point)
        if self._copies is None:
            return frames_of(llrs)[: self.count]
        positions = self.code.positions
        bits = frames_of(self.sent)[: self.count, positions >> 5] >> (positions & 31) & 1
        for_zeros = frames_of(self._for_zeros[: self._groups, : self.code.n])[: self.count]
        return np.where(bits, -for_zeros, for_zeros)

    def judge(self, point: float, decided: Words) -> Bits:
        outcomes = np.empty(padded(self.count), np.uint8)
        judge(self.llrs(point), self.sent, decided, outcomes)
        return outcomes[: self.count]
