"""ML decoding as a rank: do the checks whose parity bit arrived fix the erased information bits?

The unknowns are listed in the order in which a rising erasure probability erases them, and the
equations in the order in which it spares them. Each point of a curve then asks about a top left
corner of one matrix, and one factoring answers them all.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.factoring import factor
from partsym_opt.decoders.kernels.intrinsics import load_at, store_at
from partsym_opt.decoders.kernels.simd import (
    Array,
    greatest,
    load,
    select,
    store,
    words,
)

_SURPLUS = 10  # equations beyond the unknowns, which for most dense codes are enough


@kernel
def sort_positions(
    draws: Array, table: Array, flip: int, bounds: Array, order: Array, counts: Array
) -> None:
    """List each frame's positions by the first of the ascending bounds that their draw is below.

    The two rows of `table` are the positions and their labels. `order[frame]` gets the labels, and
    `counts[frame]` how many are below each bound. The bits of `flip` are inverted in each draw.
    """
    n, size, positions = draws.shape[1], table.shape[1], table[0]
    slots = np.empty((size + 1, LANES), np.uint32)
    for group in range(len(draws)):
        count, low = words(0), 0
        for level, high in enumerate(bounds):
            for at in range(size):
                fresh = ((load(draws, group * n + positions[at]) ^ flip) >> 1) - low < high - low
                store(slots, at, select(fresh, count, load(slots, at) if level else words(size)))
                count -= fresh
            store(slots, size, count)
            for lane in range(LANES):
                counts[group * LANES + lane, level] = slots[size, lane]
            low = high
        for at in range(size):
            label = table[1, at]
            for lane in range(LANES):
                order[group * LANES + lane, slots[at, lane]] = label


@inlined
def _transpose_bits(square: Array) -> None:
    """Transpose the 32 x 32 bits in each column of words, but for the last vector of each row."""
    length, half, lower = len(square) // (32 * LANES), 16, 0xFFFF
    while half:
        for pair in range(16):
            first = (pair + (pair & -half)) * length
            for at in range(first, first + length - 1):
                a, b = load(square, at), load(square, at + half * length)
                store(square, at, a & lower | b << half & ~lower)
                store(square, at + half * length, a >> half & lower | b & ~lower)
        half >>= 1
        lower ^= lower << half


@inlined
def _gather(
    parity: Array, unknowns: Array, equations: Array, frames: Array, square: Array, new: Array
) -> None:
    """Fill a slice of the matrix, given its 32 unknowns.

    Row c of the square takes the parity rows of each lane's unknown c, side by side. A copy may run
    over its end, so the square has a spare vector to a row, and `parity` has spare rows.
    """
    width = parity.shape[1]
    for lane in range(LANES):
        listed = unknowns[frames[lane]]
        for column in range(32):
            source, target = listed[column], column * (width + 1) * LANES + lane * width
            for word in range(0, width, LANES):
                store_at(square, target + word, load_at(parity, source + word))
    _transpose_bits(square)
    for lane in range(LANES):
        listed, own = equations[frames[lane]], square[lane * width :]
        for row in range(len(new)):
            new[row, lane] = own[listed[row]]


@kernel
def first_failures(parity: Array, lists: Array, queue: Array, work: Array, out: Array) -> None:
    """Lower each frame's entry of `out` to the first level at which it fails."""
    unknowns, equations, wanted, offered = lists
    matrix, square, origins = work
    ends, surplus, group = np.empty(LANES, np.uint32), _SURPLUS, 0
    while group < len(queue):
        frames, most = queue[group], 0
        for lane, frame in enumerate(frames):
            ends[lane] = wanted[frame, out[frame] - 1] if out[frame] else 0
            most = max(most, offered[frame, 0], ends[lane])
        rows, part = min(greatest(load(ends, 0)) + surplus, most), 0
        while 32 * part < greatest(load(ends, 0)):
            _gather(
                parity, unknowns[:, 32 * part :], equations, frames, square, matrix[part, :rows]
            )
            factor(matrix, part, 32, rows, origins, ends)
            part += 1
        settled = True
        for lane, frame in enumerate(frames):
            level = column = needed = 0
            while level < out[frame] and wanted[frame, level] <= ends[lane]:
                while column < wanted[frame, level]:
                    needed, column = max(needed, origins[column, lane] + 1), column + 1
                if needed > offered[frame, level]:
                    break
                level += 1
            if level < out[frame] and offered[frame, level] > rows:
                settled = False
            else:
                out[frame] = level
        group, surplus = (group + 1, surplus) if settled else (group, equations.shape[1])
