"""Whether inactivation's equations fix all of its unknowns, with a frame in each lane."""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, kernel
from partsym_opt.decoders.kernels.factoring import factor
from partsym_opt.decoders.kernels.inactivation import SLICE, walk
from partsym_opt.decoders.kernels.simd import (
    SIGN,
    Array,
    greatest,
    load,
    select,
    store,
    words,
)

TOO_MANY = 2  # a frame is 0 if it decodes, 1 if it does not, and this if its unknowns do not fit


@kernel
def find_failures(draws: Array, thresholds: Array, plan: Array, work: Array, out: Array) -> None:
    """Judge each frame at a threshold of its own, one slice of unknowns after another.

    A frame fails if it has more erasures than the code has checks, or an unknown has no pivot.
    """
    (steps, terms, checks), (forms, matrix, origins) = plan, work
    n, numbers, ends = draws.shape[1], np.empty(LANES, np.uint32), np.empty(LANES, np.uint32)
    for group in range(len(draws)):
        erasures = unknowns = words(0)
        for at in range(n):
            erased = (load(draws, group * n + at) >> 1) - load(thresholds, group) & SIGN
            store(forms, n + at, erased)
            erasures += erased >> 31
        failed = words(checks) < erasures
        store(ends, 0, select(failed, 0, erasures))
        for part in range(len(matrix)):
            if greatest(load(ends, 0)) <= part * SLICE:
                break
            store(numbers, 0, words(-part * SLICE))
            rows = walk(steps, terms, forms, numbers, matrix[part])
            unknowns = load(numbers, 0) + part * SLICE
            store(ends, 0, select(failed, 0, unknowns))
            factor(matrix, part, SLICE, rows, origins, ends)
            failed |= load(ends, 0) < unknowns
        store(out, group, select(failed, 1, (words(len(matrix) * SLICE) < unknowns) & TOO_MANY))
