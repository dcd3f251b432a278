"""Gaussian elimination for one frame of the erasure channel.

A work matrix is stored one word-column at a time: work[w, i] is word w of row i. Clearing a pivot
from LANES rows is then one vector operation per word, with no branch.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.intrinsics import ones
from partsym_opt.decoders.kernels.layout import Words, aligned, padded
from partsym_opt.decoders.kernels.simd import (
    Array,
    load,
    lowest_bit,
    store,
)

WORDS_AT_ONCE = 4  # a work matrix has a multiple of this many word-columns


def work_matrix(rows: int, width: int) -> Words:
    """An odd number of vectors to a word-column avoids cache conflicts."""
    return aligned((padded(width, WORDS_AT_ONCE), padded(rows + 1) | LANES))


@inlined
def _pivot(work: Array, row: int, alive: Array) -> int:
    """The row's first set column among those that are alive, or -1."""
    for word in range(len(alive)):
        bits = work[word, row] & alive[word]
        if bits:
            return int(32 * word + lowest_bit(bits))
    return -1


@inlined
def _clear(work: Array, row: int, rows: int, column: int, width: int) -> None:
    """Add a row to the later rows that have this column. Those in its own vector may be spoilt."""
    stride = work.shape[1] // LANES
    first, last = (row + 1) // LANES, (rows + LANES - 1) // LANES
    pivots, bit = column // 32 * stride, 1 << column % 32
    final = word = column // 32 // WORDS_AT_ONCE * WORDS_AT_ONCE
    while True:  # round the words, so that the pivot's own come last
        word = word + WORDS_AT_ONCE if word + WORDS_AT_ONCE < width else 0
        a, b, c, d = work[word, row], work[word + 1, row], work[word + 2, row], work[word + 3, row]
        for block in range(first, last if a | b | c | d else 0):
            has, at = load(work, pivots + block) & bit == bit, word * stride + block
            store(work, at, load(work, at) ^ (has & a))
            store(work, at + stride, load(work, at + stride) ^ (has & b))
            store(work, at + 2 * stride, load(work, at + 2 * stride) ^ (has & c))
            store(work, at + 3 * stride, load(work, at + 3 * stride) ^ (has & d))
        if word == final:
            return


@inlined
def resolve(basis: Array, pivots: Array, state: Array, work: Array) -> bool:
    """Bitwise MAP decoding. Return whether some codeword agrees with the known bits.

    The basis is the identity on the columns that `pivots` flags. state[0] flags the known
    positions, and state[1] holds their bits. On return, state[1] is such a codeword, and state[2]
    flags the positions on which those codewords differ.
    """
    width, rows, first = len(pivots), 0, 0
    for word in range(width):
        state[2, word] = state[1, word]
    for word in range(width):
        chosen = pivots[word] & (state[1, word] | ~state[0, word])
        while chosen:
            bit = chosen & -chosen
            source = basis[np.uint64(first + ones(pivots[word] & (bit - 1)))]
            if state[1, word] & bit:
                for part in range(width):
                    state[2, part] ^= source[part]
            else:
                for part in range(width):
                    work[part, np.uint64(rows)] = source[part]
                rows += 1
            chosen ^= bit
        first += ones(pivots[word])
    for word in range(width):  # the last row is what the known pivots leave unexplained
        work[word, rows] = state[2, word]
        state[2, word] = 0
    for row in range(rows):
        column = _pivot(work, row, state[0])
        if column >= 0:
            _clear(work, row, rows + 1, column, width)
        else:
            for word in range(width):
                state[2, word] |= work[word, row]
    for word in range(width):
        state[1, word] ^= work[word, rows]
    return _pivot(work, rows, state[0]) < 0


@kernel
def resolve_all(basis: Array, pivots: Array, states: Array, work: Array) -> int:
    """Resolve each frame. Return the first that is no codeword with erasures, or -1."""
    for frame in range(len(states)):
        if not resolve(basis, pivots, states[frame], work):
            return frame
    return -1


@kernel
def substitute(work: Array, equations: int, rows: int, unknowns: Array) -> bool:
    """Solve the first rows for the columns that `unknowns` flags, and put that into the others.

    Column 0 is the constant. Return whether the equations have a solution.
    """
    for row in range(equations):
        column = _pivot(work, row, unknowns)
        if column >= 0:
            _clear(work, row, rows, column, len(unknowns))
        elif work[0, row] & 1:
            return False
    return True
