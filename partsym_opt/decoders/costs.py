"""Which of the two ML methods is the faster. They give the same results, so only time is at stake.

A method's cost for one frame is a sum of amounts of work, each at its price.
`python benchmarks/costs.py` times both methods, and prints the prices that fit this machine.
"""

from functools import lru_cache
from math import ceil, log2, sqrt
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.inactivation import SLICE
from partsym_opt.limits import MAX_LINEAR_M

Work = dict[str, float]  # how much of each thing that has a price

PRICES: Work = {  # in nanoseconds
    # Simulating by inactivation, with a frame in each lane
    "lane_operation": 1 / 7,  # one operation of the walk, on one slice of unknowns
    "lane_reduction": 1 / 40,  # one equation against one unknown, on one slice
    "bisection": 50,  # what numpy spends to choose a frame's next point
    # Simulating by elimination
    "frame": 80,  # ordering the frames by their size
    "position": 1,  # sorting one position
    "position_at_point": 1 / 10,  # comparing it with the threshold of one point
    "submatrix_entry": 1 / 25,  # collecting the erased rows of the parity part
    "rank_step": 1 / 1500,  # their rank takes the cube of their number
    # Decoding by inactivation, with a slice in each lane
    "word": 50_000,  # the calls of numpy for each word
    "vector_operation": 3,  # one operation of the walk, on LANES slices
    "row_slice": 2,  # copying one slice of an equation or an erased position
    "row_reduction": 1 / 25,  # reducing that by one unknown
    # Decoding by elimination
    "generator_entry": 1 / 100,  # one pass through the generator matrix
    "elimination_step": 1 / 1500,  # one erased row against another, in one column
    # Before any elimination
    "systematic_step": 1 / 1000,  # one row of the generator against another, in one column
}

# The systematic matrix is made once, and its cost is spread over the frames of a modest job.
_SIMULATED_FRAMES, _DECODED_WORDS = 20_000, 200
_WORST_LANE = 2  # standard deviations above the mean, for the most unknowns of a vector's frames


class Methods(NamedTuple):
    inactivation: Work
    elimination: Work


def cost(work: Work) -> float:
    return sum(PRICES[name] * amount for name, amount in work.items())


@lru_cache(maxsize=256)
def simulating_by_inactivation(code: Code, rate: float, points: int) -> bool:
    """For a curve of so many points, whose last erasure probability is `rate`."""
    return _inactivation_wins(code, simulating(code, rate, points), _SIMULATED_FRAMES)


@lru_cache(maxsize=256)
def decoding_by_inactivation(code: Code, rate: float) -> bool:
    """For words in which the share `rate` of the positions is erased."""
    return _inactivation_wins(code, decoding(code, rate), _DECODED_WORDS)


def _inactivation_wins(code: Code, work: Methods, frames: int) -> bool:
    by_elimination = cost(work.elimination) + cost(setting_up(code)) / frames
    return code.m > MAX_LINEAR_M or cost(work.inactivation) < by_elimination


def simulating(code: Code, rate: float, points: int) -> Methods:
    rate = min(rate, 1 - code.k / code.n)  # with more erasures than checks, a frame fails at once
    unknowns, equations, operations = _inactivation_size(code, rate)
    slices = ceil((unknowns + _WORST_LANE * sqrt(unknowns) + 1) / SLICE)
    erased, bisections = code.k * rate, log2(points)
    inactivation = {
        "lane_operation": (1 + bisections) * slices * operations,
        "lane_reduction": (1 + bisections) * unknowns * equations * (slices + 1),
        "bisection": bisections,
    }
    elimination = {
        "frame": 1,
        "position": code.n,
        "position_at_point": code.n * points,
        "submatrix_entry": erased * (code.n - code.k),
        "rank_step": erased**3,
    }
    return Methods(inactivation, elimination)


def decoding(code: Code, rate: float) -> Methods:
    unknowns, equations, operations = _inactivation_size(code, rate)
    slices, rows = unknowns / SLICE + 1, equations + code.n * rate
    inactivation = {
        "word": 1,
        "vector_operation": ceil(slices / LANES) * operations,
        "row_slice": rows * slices,
        "row_reduction": rows * slices * unknowns,
    }
    elimination = {
        "generator_entry": code.n * code.k,
        "elimination_step": code.n * (code.k * rate) ** 2,
    }
    return Methods(inactivation, elimination)


def setting_up(code: Code) -> Work:
    return {"systematic_step": code.k**2 * code.n}


def _inactivation_size(code: Code, rate: float) -> tuple[float, float, float]:
    """The expected numbers of unknowns and of equations, and the operations of one walk."""
    erased = np.array([rate])  # how likely SC is to find each row erased
    for _ in range(code.m):
        erased = np.column_stack([erased * (2 - erased), erased * erased]).ravel()
    operations = code.n * code.m + int(np.count_nonzero(code.precoder.matrix)) / 2
    return float(erased[code.mask].sum()), float((1 - erased[~code.mask]).sum()), operations
