"""The order of the unknowns, the equations and the frames, for submatrix.py.

A level is the number of a threshold. A table has a row of positions and a row of their labels.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, kernel
from partsym_opt.decoders.kernels.simd import Array, load, store, words


@kernel
def sort_positions(draws: Array, table: Array, thresholds: Array, erased: bool) -> Array:
    """Each frame's labels, and for each level how many of the first are erased, or else known."""
    n, size, levels = draws.shape[1], table.shape[1], len(thresholds)
    order = np.zeros((len(draws) * LANES, size + 1), np.uint32)
    counts = np.empty((len(order), levels), np.uint32)
    slots = np.empty((size + 1, LANES), np.uint32)
    for group in range(len(draws)):
        count, edge = words(0), 0 if erased else 2**31
        for step in range(levels):
            level = step if erased else levels - 1 - step
            low, high = (edge, thresholds[level]) if erased else (thresholds[level], edge)
            for at in range(size):
                fresh = (load(draws, group * n + table[0, at]) >> 1) - low < high - low
                slot = load(slots, at) if step else words(size)
                store(slots, at, slot ^ fresh & (count ^ size))
                count -= fresh
            store(slots, size, count)
            for lane in range(LANES):
                counts[group * LANES + lane, level] = slots[size, lane]
            edge = thresholds[level]
        for at in range(size):
            label = table[1, at]
            for lane in range(LANES):
                order[group * LANES + lane, slots[at, lane]] = label
    return order, counts


@kernel
def sort_frames(wanted: Array, offered: Array, most: int) -> Array:
    """Put frames of like size side by side, so that no lane waits long for another.

    Return that order, each frame's number of levels with no more unknowns than equations, and its
    number of unknowns at the last of them, which is at most `most`.
    """
    found = np.zeros((3, len(wanted)), np.int64)
    queue, levels, sizes = found[0], found[1], found[2]
    starts = np.zeros(most + 2, np.int64)
    for frame in range(len(wanted)):
        for level in range(wanted.shape[1]):
            if wanted[frame, level] <= offered[frame, level]:
                levels[frame], sizes[frame] = level + 1, wanted[frame, level]
        starts[sizes[frame] + 1] += 1
    for size in range(most):
        starts[size + 1] += starts[size]
    for frame in range(len(wanted)):
        queue[starts[sizes[frame]]] = frame
        starts[sizes[frame]] += 1
    return found
