"""BPSK with Rayleigh fading: each bit has its own gain, of mean power 1, which the receiver knows.

At a power g and Es/N0 = s, the LLR of a sent 0 is Gaussian with the mean 4gs and the variance 8gs.
As g is exponential, the LLR's moment generating function is 1 / (1 - 4s t (1 + t)). That is the
function of a two-sided exponential law, so one uniform number gives an LLR, and no gain is drawn.
"""

from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc

from partsym_opt.codes.reliability import Floats
from partsym_opt.decoders.kernels.compiling import kernel
from partsym_opt.decoders.kernels.layout import Llrs, Words
from partsym_opt.decoders.kernels.simd import (
    MAGNITUDE,
    SIGN,
    Array,
    as_floats,
    as_words,
    load,
    select,
    store,
    to_floats,
    words,
)
from partsym_opt.evaluation.laws.base import Density, Law, Randomness, threshold
from partsym_opt.evaluation.noise import minus_log, signs_at

# In means of a side. Even ratios resolve the small LLRs at any Eb/N0, and e^-45 is 10^-20.
_SIZES = np.geomspace(1e-15, 45, 2400)


class Fading(Law):
    def transmit(self, randomness: Randomness, sent: Words, llrs: Llrs) -> None:
        _two_sided_llrs(randomness.uniform, sent, threshold(self._misleading), *self._means, llrs)

    def density(self) -> Density:
        wrong, right = self._means
        shape = _SIZES * np.exp(-_SIZES)
        shape /= shape.sum()
        chances = [self._misleading * shape[::-1], (1 - self._misleading) * shape]
        return Density(np.r_[-wrong * _SIZES[::-1], right * _SIZES], np.concatenate(chances))

    def log_confusion(self, distances: NDArray[np.integer]) -> Floats:
        """d exponentials on each side race, like the best of 2d - 1 tosses of a coin."""
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(bdtrc(distances - 1, 2 * distances - 1, self._misleading)))

    @property
    def bhattacharyya(self) -> float:
        return 1 / (1 + self.symbol_snr)

    @property
    def _means(self) -> tuple[float, float]:
        """The mean size of the LLRs with the wrong sign, and of those with the right one."""
        snr = self.symbol_snr
        wrong = 2 / (1 + sqrt(1 + 1 / snr))
        return wrong, wrong + 4 * snr

    @property
    def _misleading(self) -> float:
        wrong, right = self._means
        return wrong / (wrong + right)


@kernel
def _two_sided_llrs(
    draws: Array, sent: Array, misleading: int, wrong: float, right: float, llrs: Array
) -> None:
    """The draws below `misleading` give the wrong sign. Each side is stretched to be uniform."""
    n = draws.shape[1]
    low_scale, high_scale = 1 / max(misleading, 1), 1 / (2**31 - misleading)
    for group in range(len(sent)):
        for position in range(n):
            drawn = load(draws, group * n + position) >> 1
            low = drawn < words(misleading)
            from_end = to_floats(select(low, drawn, drawn ^ MAGNITUDE)) + 0.5
            scale = as_floats(select(low, as_words(low_scale), as_words(high_scale)))
            mean = as_floats(select(low, as_words(wrong), as_words(right)))
            size = as_words(minus_log(from_end * scale) * mean) & MAGNITUDE
            store(llrs, group * n + position, size ^ low & SIGN ^ signs_at(sent, group, position))


LAW = Fading
