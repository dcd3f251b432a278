"""Channels, and the random frames that go through them.

Frame i is a function of the seed, the length and i alone. So any worker can make any frame, and
all decoders, points and codes of one length see the same noise.
"""

from math import log, sqrt

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits
from partsym_opt.codes.families import polar, polar_awgn
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.kernels.layout import aligned, padded
from partsym_opt.decoders.kernels.simd import LANES
from partsym_opt.decoders.successive import CERTAIN, Llrs
from partsym_opt.errors import require_real
from partsym_opt.evaluation.noise import binary_llrs, encode, gaussian_llrs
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


def threshold(probability: float) -> int:
    """A position is hit when the top 31 bits of its draw are below this."""
    return round(probability * 2**31)


class Frames:
    """The frames of one code, in groups of eight, from the group `first` on."""

    def __init__(self, code: MonomialCode, seed: int, first: int) -> None:
        self._n, self._rate = code.n, code.k / code.n
        self._mask = np.pad(code.mask * np.uint8(255), (0, padded(code.n) - code.n)).view(np.uint64)
        self._noise, self._bits = (np.random.PCG64DXSM([stream, seed]) for stream in (1, 2))
        self._noise.advance(first * code.n * LANES // 2)
        self._bits.advance(first * len(self._mask))

    def draws(self, groups: int) -> NDArray[np.uint32]:
        """The next uniform draws, one for each position."""
        return self._noise.random_raw((groups, self._n, LANES // 2)).view(np.uint32)

    def codewords(self, groups: int) -> Bits:
        """The next uniformly random codewords."""
        blocks = self._bits.random_raw((groups, len(self._mask))) & self._mask
        encode(blocks)
        return np.ascontiguousarray(blocks.view(np.uint8)[:, : self._n])

    def llrs(self, channel: str, point: float, draws: NDArray[np.uint32], sent: Bits) -> Llrs:
        llrs: Llrs = aligned(draws.shape, np.float32)
        if channel == "awgn":
            gaussian_llrs(draws, sent, 1 / sqrt(2 * self._rate * 10 ** (point / 10)), llrs)
        elif channel == "bec":
            binary_llrs(draws, sent, threshold(point), 0.0, CERTAIN, llrs)
        else:
            trust = log(1 / point - 1) if 0 < point < 1 else CERTAIN * (1 - 2 * point)
            binary_llrs(draws, sent, threshold(point), -trust, trust, llrs)
        return llrs
