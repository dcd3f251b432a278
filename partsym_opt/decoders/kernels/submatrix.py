"""ML decoding as a rank: do the checks whose parity bit arrived fix the erased information bits?

The unknowns are listed in the order in which a rising erasure probability erases them, and the
equations in the order in which it spares them. Each point of a curve then asks about a top left
corner of one matrix, and one factoring answers them all.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.factoring import factor
from partsym_opt.decoders.kernels.intrinsics import load_at, store_at
from partsym_opt.decoders.kernels.simd import Array, greatest, load, store

_SURPLUS = 10  # equations beyond the unknowns, which for most dense codes are enough


@inlined
def _transpose_bits(square: Array, width: int) -> None:
    """Transpose the 32 x 32 bits in each column of words."""
    half, lower = 16, 0xFFFF
    while half:
        for pair in range(16):
            first = (pair + (pair & -half)) * (width + 1)
            for at in range(first, first + width):
                a, b = load(square, at), load(square, at + half * (width + 1))
                store(square, at, a & lower | b << half & ~lower)
                store(square, at + half * (width + 1), a >> half & lower | b & ~lower)
        half >>= 1
        lower ^= lower << half


@inlined
def _gather(
    parity: Array, unknowns: Array, equations: Array, frames: Array, square: Array, new: Array
) -> None:
    """Fill a slice of the matrix, given its unknowns, which are at most 32.

    Row c of the square takes the parity rows of each lane's unknown c, side by side. A copy may run
    over its end, so the square has a spare vector to a row, and `parity` has spare rows.
    """
    width = parity.shape[1]
    for lane in range(LANES):
        listed = unknowns[frames[lane]]
        for column in range(len(listed)):
            source, target = listed[column], column * (width + 1) * LANES + lane * width
            for word in range(0, width, LANES):
                store_at(square, target + word, load_at(parity, source + word))
    _transpose_bits(square, width)
    for lane in range(LANES):
        listed, own = equations[frames[lane]], square[lane * width :]
        for row in range(len(new)):
            new[row, lane] = own[listed[row]]


@inlined
def _levels_passed(origins: Array, lane: int, end: int, wanted: Array, offered: Array) -> int:
    """At how many levels the pivots of all the unknowns came from equations that arrived."""
    column = needed = 0
    for level in range(len(wanted)):
        while column < min(wanted[level], end):
            needed, column = max(needed, origins[column, lane] + 1), column + 1
        if wanted[level] > end or needed > offered[level]:
            return level
    return len(wanted)


@kernel
def first_failures(parity: Array, lists: Array, ordered: Array, work: Array) -> None:
    """Lower each frame's number of levels in `ordered` to the first level at which it fails.

    `work` holds the square, the origins, and then the matrix. If a frame fails with equations left
    out, its group and all later ones get every equation.
    """
    unknowns, wanted, equations, offered = lists
    queue, levels, sizes = ordered[0], ordered[1], ordered[2]
    square, origins, matrix = work[0].reshape(-1), work[1], work[2:]
    ends, surplus, start = np.empty(LANES, np.uint32), _SURPLUS, 0
    while start < len(queue):
        frames, most, part, settled = queue[start : start + LANES], 0, 0, True
        for lane, frame in enumerate(frames):
            ends[lane], most = sizes[frame], max(most, offered[frame, 0])
        rows = min(sizes[frames[-1]] + surplus, most)
        while 32 * part < greatest(load(ends, 0)):
            columns = unknowns[:, 32 * part : min(32 * part + 32, sizes[frames[-1]])]
            _gather(parity, columns, equations, frames, square, matrix[part, :rows])
            factor(matrix, part, 32, rows, origins, ends)
            part += 1
        for lane, frame in enumerate(frames):
            level = _levels_passed(origins, lane, ends[lane], wanted[frame], offered[frame])
            if level < levels[frame] and offered[frame, level] > rows:
                settled = False
            else:
                levels[frame] = level
        start, surplus = (start + LANES, surplus) if settled else (start, equations.shape[1])
