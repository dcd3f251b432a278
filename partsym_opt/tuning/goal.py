"""What a code is wanted for, and an estimate of what each row would add to its error rate."""

import re
from dataclasses import dataclass
from math import exp, log, sqrt

import numpy as np
from scipy.special import log_expit, log_ndtr

from partsym_opt.codes.reliability import Floats, erasure_log_odds, log_mean_llrs
from partsym_opt.codes.rows import min_weight_words


@dataclass(frozen=True)
class Goal:
    m: int
    k: int
    channel: str
    point: float
    decoder: str

    @property
    def n(self) -> int:
        return 1 << self.m

    @property
    def family(self) -> str:
        """ml, pa, sc, scl or ae."""
        return self.decoder.partition(":")[0]

    @property
    def sizes(self) -> tuple[int, int]:
        """The decoder's number of automorphisms or projections, and its list size."""
        numbers = [int(number) for number in re.findall(r"\d+", self.decoder)]
        first, second, *_ = *numbers, 1, 1
        return (1, first) if self.family == "scl" else (first, second)

    @property
    def paths(self) -> int:
        """How many words a soft decoder compares in the end."""
        return 1 if self.family == "pa" else self.sizes[0] * self.sizes[1]

    @property
    def needs_symmetry(self) -> bool:
        return self.family in ("ae", "pa") and self.sizes[0] > 1

    @property
    def gains_from_checks(self) -> bool:
        """Whether a convolution is worth trying. SC cannot tell one from none, and the projections
        of a long code without a simple structure take too long to list.
        """
        return self.family != "sc" and (self.family != "pa" or self.m <= 10)

    def strength(self, margin_db: float) -> float:
        """-ln of the Bhattacharyya parameter, on a channel that is so many decibels better."""
        if self.channel == "awgn":
            value = self.k / self.n * 10 ** (self.point / 10)
        else:
            z = self.point if self.channel == "bec" else 2 * sqrt(self.point * (1 - self.point))
            value = -log(min(max(z, 1e-9), 1 - 1e-9))
        return float(min(value * 10 ** (margin_db / 10), 500))

    def log_costs(self, margin_db: float, weight: float) -> Floats:
        """For each row, ln(p + weight * w), on a channel that is so many decibels better.

        p is the chance that SC first goes wrong at the row. w is the union bound of the lightest
        words that the row adds to a decreasing code.
        """
        strength = self.strength(margin_db)
        distances = 2.0 ** np.bitwise_count(np.arange(self.n))
        if self.channel == "awgn":
            first = log_ndtr(-np.exp((log_mean_llrs(self.m, 4 * strength) - log(2)) / 2))
            confusion = log_ndtr(-np.sqrt(2 * strength * distances))
        else:
            first = log_expit(erasure_log_odds(self.m, exp(-strength)))
            confusion = -strength * distances
        if not weight:
            return np.asarray(first)
        words = np.log([float(min_weight_words(row, self.m)) for row in range(self.n)])
        return np.asarray(np.logaddexp(first, log(weight) + words + confusion))
