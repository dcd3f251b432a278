"""The binary erasure channel."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import xlogy

from partsym_opt.codes.reliability import Floats
from partsym_opt.decoders.kernels.layout import CERTAIN, Llrs, Words
from partsym_opt.evaluation.laws.base import Density, Law, Randomness, threshold
from partsym_opt.evaluation.noise import binary_llrs


class Erasures(Law):
    def transmit(self, randomness: Randomness, sent: Words, llrs: Llrs) -> None:
        binary_llrs(randomness.uniform, sent, threshold(self.point), 0.0, CERTAIN, llrs)

    def density(self) -> Density:
        return Density(np.array([0, np.inf]), np.array([self.point, 1 - self.point]))

    def log_confusion(self, distances: NDArray[np.integer]) -> Floats:
        return np.asarray(xlogy(distances, self.point))

    @property
    def bhattacharyya(self) -> float:
        return self.point


LAW = Erasures
