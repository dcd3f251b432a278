"""The binary symmetric channel."""

from math import log, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc, logit

from partsym_opt.codes.reliability import Floats
from partsym_opt.decoders.kernels.layout import CERTAIN, Llrs, Words
from partsym_opt.evaluation.laws.base import Density, Law, Randomness, threshold
from partsym_opt.evaluation.noise import binary_llrs


class Flips(Law):
    def transmit(self, randomness: Randomness, sent: Words, llrs: Llrs) -> None:
        p = self.point
        trust = log(1 / p - 1) if 0 < p < 1 else CERTAIN * (1 - 2 * p)
        binary_llrs(randomness.uniform, sent, threshold(p), -trust, trust, llrs)

    def density(self) -> Density:
        p = self._misleading
        return Density(logit(p) * np.array([1.0, -1.0]), np.array([p, 1 - p]))

    def log_confusion(self, distances: NDArray[np.integer]) -> Floats:
        if self.point == 0.5:  # all words are equally likely
            return np.zeros(np.shape(distances))
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(bdtrc((distances - 1) // 2, distances, self._misleading)))

    @property
    def bhattacharyya(self) -> float:
        return min(2 * sqrt(self.point * (1 - self.point)), 1)

    @property
    def _misleading(self) -> float:
        """The chance of a wrong sign. Above one half, the receiver flips each bit back."""
        return min(self.point, 1 - self.point)


LAW = Flips
