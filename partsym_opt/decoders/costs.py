"""Which of the two ML methods is the faster. They give the same results, so only time is at stake.

The costs are rough counts of nanoseconds a frame, with factors fitted to timings.
"""

from functools import lru_cache
from math import ceil, log2, sqrt

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.inactivation import SLICE
from partsym_opt.limits import MAX_LINEAR_M


@lru_cache(maxsize=256)
def simulating_by_inactivation(code: Code, rate: float, points: int) -> bool:
    """For a curve of so many points, whose last erasure probability is `rate`."""
    rate = min(rate, 1 - code.k / code.n)  # with more erasures than checks, a frame fails at once
    unknowns, equations, operations = _inactivation_size(code, rate)
    slices = ceil((unknowns + 2 * sqrt(unknowns) + 1) / SLICE)  # of the worst lane
    walking = slices * operations / 7 + unknowns * equations * (slices + 1) / 40
    erased = code.k * rate
    dense = 80 + code.n * (1 + points / 10) + erased * (code.n - code.k) / 25 + erased**3 / 1500
    walking += (walking + 50) * log2(points)  # it bisects a curve, which costs the other little
    return code.m > MAX_LINEAR_M or walking < dense + _set_up(code) / 20_000


@lru_cache(maxsize=256)
def decoding_by_inactivation(code: Code, rate: float) -> bool:
    """For words in which the share `rate` of the positions is erased."""
    unknowns, equations, operations = _inactivation_size(code, rate)
    slices, rows = unknowns / SLICE + 1, equations + code.n * rate
    walking = 50_000 + ceil(slices / LANES) * operations * 3 + rows * slices * (2 + unknowns / 25)
    dense = code.n * (code.k / 100 + (code.k * rate) ** 2 / 1500)
    return code.m > MAX_LINEAR_M or walking < dense + _set_up(code) / 200


def _set_up(code: Code) -> float:
    """The cost of the systematic matrix. It is spread over a modest number of frames."""
    return code.k**2 * code.n / 1000


def _inactivation_size(code: Code, rate: float) -> tuple[float, float, float]:
    """The expected numbers of unknowns and of equations, and the operations of one walk."""
    erased = np.array([rate])  # how likely SC is to find each row erased
    for _ in range(code.m):
        erased = np.column_stack([erased * (2 - erased), erased * erased]).ravel()
    operations = code.n * code.m + int(np.count_nonzero(code.precoder.matrix)) / 2
    return float(erased[code.mask].sum()), float((1 - erased[~code.mask]).sum()), operations
