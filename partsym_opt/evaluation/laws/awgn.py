"""BPSK in additive white Gaussian noise."""

from math import exp, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from partsym_opt.codes.families import polar_awgn
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.reliability import Floats
from partsym_opt.decoders.kernels.layout import Llrs, Words
from partsym_opt.evaluation.laws.base import Density, Law, Randomness
from partsym_opt.evaluation.noise import gaussian_llrs

_DEVIATIONS = np.linspace(-12, 12, 4801)  # beyond these lies a chance of 10^-32


class Gaussian(Law):
    @property
    def sigma(self) -> float:
        return 1 / sqrt(2 * self.symbol_snr)

    def transmit(self, randomness: Randomness, sent: Words, llrs: Llrs) -> None:
        gaussian_llrs(randomness.stream(), sent, self.sigma, llrs)

    def density(self) -> Density:
        mean, heights = 4 * self.symbol_snr, np.exp(-(_DEVIATIONS**2) / 2)
        return Density(mean + sqrt(2 * mean) * _DEVIATIONS, heights / heights.sum())

    def log_confusion(self, distances: NDArray[np.integer]) -> Floats:
        return np.asarray(log_ndtr(-np.sqrt(2 * self.symbol_snr * distances)))

    @property
    def bhattacharyya(self) -> float:
        return exp(-self.symbol_snr)

    def summed(self, copies: NDArray[np.intp]) -> tuple[Floats, Floats]:
        spreads: Floats = np.sqrt(copies)
        return spreads, np.asarray((copies - spreads) * 4 * self.symbol_snr)

    def polar(self, m: int, k: int) -> MonomialCode:
        return polar_awgn(m, k, self.point)


LAW = Gaussian
