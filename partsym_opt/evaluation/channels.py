"""Channels, and the random frames that go through them.

Frame i is a function of the seed, the length and i alone. So any worker can make any frame, and
all decoders, points and codes of one length see the same noise.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import log, sqrt

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.families import polar, polar_awgn
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import (
    CERTAIN,
    Checks,
    Llrs,
    Words,
    aligned,
    checks_of,
    chunk_groups,
    packed,
    padded,
    words_for,
)
from partsym_opt.errors import require_real
from partsym_opt.evaluation.noise import binary_llrs, encode, gaussian_llrs, judge
from partsym_opt.evaluation.uniform import SHARING, Longs, draw, stream
from partsym_opt.limits import MAX_DECIBELS

_POINTS = {
    "bec": ("the erasure probability", 0, 1),
    "bsc": ("the crossover probability", 0, 1),
    "awgn": ("Eb/N0 in dB", -MAX_DECIBELS, MAX_DECIBELS),
}


def require_point(channel: str, point: object) -> float:
    name, low, high = _POINTS[channel]
    return round(require_real(name, point, low, high), 12) + 0.0  # 0.1 + 0.2 is the point 0.3


def polar_for(channel: str, point: float, m: int, k: int) -> MonomialCode:
    """The polar code designed at a point. On the BSC, that is by the Bhattacharyya bound."""
    if channel == "awgn":
        return polar_awgn(m, k, point)
    return polar(m, k, point if channel == "bec" else min(2 * sqrt(point * (1 - point)), 1))


@lru_cache(maxsize=64)
def _encoder(code: Code) -> tuple[Words, Checks]:
    return packed(code.mask.view(np.uint8)), checks_of(code)


class Transmission:
    """The frames of one code through one channel, from `first` on, which is a multiple of eight.

    It holds one chunk of them at a time, as the `Frames` of the decoder protocol.
    """

    def __init__(self, code: Code, channel: str, seed: int, first: int) -> None:
        self._code, self._channel = code, channel
        self._noise = stream(seed, code.n, first // SHARING)
        self._bits = np.random.PCG64DXSM([2, seed])
        self._longs = padded(code.n, 8) // 8  # the random bits of eight frames
        self._skipped = first // SHARING * self._longs  # bits are drawn only when they are needed
        groups = chunk_groups(code.n)
        self._all_draws = aligned((groups, code.n, LANES), zero=False)
        self._all_llrs = aligned((groups, code.n, LANES), np.float32, zero=False)
        self._all_sent = aligned((groups, words_for(code.n), LANES))

    def chunks(self, frames: int) -> Iterator[slice]:
        """Move on through so many frames, and say which of them each chunk holds."""
        most = len(self._all_draws) * LANES
        for start in range(0, frames, most):
            self.count = min(most, frames - start)
            self._groups, self._before = padded(self.count) // LANES, self._noise
            self._draws: Words | None = None
            self._sent: Words | None = None
            self._point: float | None = None
            yield slice(start, start + self.count)
            if self._noise is self._before:
                draw(self._rewound(), self._all_draws[: self._groups])
            if self._sent is None:
                self._skipped += padded(self.count) // SHARING * self._longs

    def _rewound(self) -> Longs:
        """The stream at the start of this chunk. Drawing from it leaves it at the next one."""
        self._noise = self._before.copy()
        return self._noise

    @property
    def draws(self) -> Words:
        if self._draws is None:
            self._draws = self._all_draws[: self._groups]
            draw(self._rewound(), self._draws)
        return self._draws

    @property
    def sent(self) -> Words:
        """Uniformly random codewords."""
        if self._sent is None:
            if self._skipped:
                self._bits.advance(self._skipped)
            self._sent, self._skipped = self._all_sent[: self._groups], 0
            longs = self._bits.random_raw((padded(self.count) // SHARING, self._longs))
            encode(longs.view(np.uint8), *_encoder(self._code), self._code.n, self._sent)
        return self._sent

    def threshold(self, point: float) -> int:
        return round(point * 2**31)

    def llrs(self, point: float) -> Llrs:
        llrs: Llrs = self._all_llrs[: self._groups]
        if point == self._point:
            return llrs
        if self._channel == "awgn":
            rate = self._code.k / self._code.n
            gaussian_llrs(self._rewound(), self.sent, 1 / sqrt(2 * rate * 10 ** (point / 10)), llrs)
        elif self._channel == "bec":
            binary_llrs(self.draws, self.sent, self.threshold(point), 0.0, CERTAIN, llrs)
        else:
            trust = log(1 / point - 1) if 0 < point < 1 else CERTAIN * (1 - 2 * point)
            binary_llrs(self.draws, self.sent, self.threshold(point), -trust, trust, llrs)
        self._point = point
        return llrs

    def judge(self, point: float, decided: Words) -> Bits:
        outcomes = np.empty(padded(self.count), np.uint8)
        judge(self.llrs(point), self.sent, decided, outcomes)
        return outcomes[: self.count]
