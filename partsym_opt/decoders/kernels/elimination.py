"""Gaussian elimination for one frame of the erasure channel.

A work matrix is stored one word-column at a time: work[w, i] is word w of row i. Clearing a pivot
from LANES rows is then one vector operation per word, with no branch.
"""

import numpy as np

from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.layout import Words, aligned, packed, padded, words_for
from partsym_opt.decoders.kernels.simd import (
    Array,
    load,
    lowest_bit,
    store,
)

WORDS_AT_ONCE = 4  # a work matrix has a multiple of this many word-columns, and then one spare


def work_matrix(rows: int, width: int) -> Words:
    """An odd number of vectors to a word-column avoids cache conflicts."""
    return aligned((padded(width, WORDS_AT_ONCE) + 1, padded(rows + 1) | LANES))


def work_rows(bits: Bits) -> Words:
    """Packed rows that are as wide as a work matrix."""
    rows = np.zeros((len(bits), padded(words_for(bits.shape[1]), WORDS_AT_ONCE)), np.uint32)
    rows[:, : words_for(bits.shape[1])] = packed(bits)
    return rows


@inlined
def find_pivot(work: Array, row: int, alive: Array) -> int:
    """The row's first set column among those that are alive, or -1."""
    for word in range(len(alive)):
        bits = work[word, row] & alive[word]
        if bits:
            return int(32 * word + lowest_bit(bits))
    return -1


@inlined
def clear_column(work: Array, row: int, rows: int, column: int, width: int) -> None:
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


@kernel
def substitute(work: Array, equations: int, rows: int, unknowns: Array) -> bool:
    """Solve the first rows for the columns that `unknowns` flags, and put that into the others.

    Column 0 is the constant. Return whether the equations have a solution.
    """
    for row in range(equations):
        column = find_pivot(work, row, unknowns)
        if column >= 0:
            clear_column(work, row, rows, column, len(unknowns))
        elif work[0, row] & 1:
            return False
    return True
