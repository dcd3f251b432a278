"""Gaussian elimination for the erasure channel.

A work matrix is stored one word-column at a time: work[w, i] is word w of row i. Clearing a pivot
from eight rows is then one vector operation per word, with no branch.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.simd import (
    Array,
    load,
    lowest_bit,
    store,
    top_bits,
    words,
)

WORDS_AT_ONCE = 4  # a work matrix has a multiple of this many word-columns, and then one spare


@inlined
def _pivot(work: Array, row: int, alive: Array, level: int) -> int:
    """The row's first set column among those alive at this level, or -1."""
    for word in range(alive.shape[1]):
        bits = work[word, row] & alive[level, word]
        if bits:
            return int(32 * word + lowest_bit(bits))
    return -1


@inlined
def _clear(work: Array, row: int, rows: int, column: int, width: int) -> None:
    """Add a row to the later rows that have this column. Up to seven earlier ones may be spoilt."""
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
def _first_failure(parity: Array, erased: Array, alive: Array, work: Array) -> int:
    """The first level at which the erased information rows are dependent on the live columns.

    The rows are taken in the order in which they are erased. When one vanishes on the columns
    alive at a level, that level fails. The pivots so far are alive at all lower levels too, so
    the same elimination carries on one level down.
    """
    levels, width, rows = len(alive), alive.shape[1], 0
    ends = work[-1]
    for level in range(levels):
        for part in range(erased.shape[1]):
            fresh = erased[level, part] & ~(erased[level - 1, part] if level else 0)
            while fresh:
                source = 32 * part + lowest_bit(fresh)
                for word in range(width):
                    work[word, rows] = parity[source, word] & alive[0, word]
                fresh &= fresh - 1
                rows += 1
        ends[level] = rows
    level, row = levels - 1, 0
    while level >= 0 and row < ends[level]:
        column = _pivot(work, row, alive, level)
        if column < 0:
            level -= 1
        else:
            _clear(work, row, ends[level], column, width)
            row += 1
    return level + 1


@inlined
def _below(draws: Array, start: int, threshold: int) -> int:
    """A word that flags which of 32 draws are erased."""
    bits = 0
    for part in range(32 // LANES):
        bits |= (
            top_bits(load(draws, start * (32 // LANES) + part) < words(threshold)) << LANES * part
        )
    return bits


@kernel
def ml_first_failures(
    draws: Array, thresholds: Array, order: Array, parity: Array, work: Array, out: Array
) -> None:
    """For each frame, the first of the ascending thresholds at which ML decoding fails.

    `order` lists the information positions, then the parity positions, each padded to a multiple
    of 32 with -1.
    """
    width, parts = parity.shape[1], len(order) // 32 - parity.shape[1]
    erased = np.empty((len(thresholds), parts), np.uint32)
    alive = np.empty((len(thresholds), width), np.uint32)
    ordered = np.full(len(order), 0xFFFFFFFF, np.uint32)
    real = np.flatnonzero(order >= 0).astype(np.uint32)
    sources = order[real].astype(np.uint32)
    for frame in range(len(out)):
        group, lane = frame // LANES, frame % LANES
        for at in range(len(real)):
            ordered[real[at]] = draws[group, sources[at], lane] >> 1
        for level in range(len(thresholds)):
            for part in range(parts):
                erased[level, part] = _below(ordered, part, thresholds[level])
            for word in range(width):
                alive[level, word] = ~_below(ordered, parts + word, thresholds[level])
        out[frame] = _first_failure(parity, erased, alive, work)


@inlined
def resolve(basis: Array, pivots: Array, state: Array, work: Array) -> bool:
    """Bitwise MAP decoding. Return whether some codeword agrees with the known bits.

    state[0] flags the known positions, and state[1] holds their bits. On return, state[1] is such
    a codeword, and state[2] flags the positions on which those codewords differ.
    """
    width, rows = basis.shape[1], 0
    for word in range(width):
        state[2, word] = state[1, word]
    for at in range(len(pivots)):
        word, place = pivots[at] >> 5, pivots[at] & 31
        for part in range(width):
            work[part, rows] = basis[at, part]
        rows += ~state[0, word] >> place & 1
        if state[1, word] >> place & 1:
            for part in range(width):
                state[2, part] ^= basis[at, part]
    for word in range(width):  # the last row is what the known pivots leave unexplained
        work[word, rows] = state[2, word]
        state[2, word] = 0
    for row in range(rows):
        column = _pivot(work, row, state, 0)
        if column >= 0:
            _clear(work, row, rows + 1, column, width)
        else:
            for word in range(width):
                state[2, word] |= work[word, row]
    for word in range(width):
        state[1, word] ^= work[word, rows]
    return _pivot(work, rows, state, 0) < 0


@kernel
def resolve_all(basis: Array, pivots: Array, states: Array, work: Array) -> int:
    """Resolve each frame. Return the first that is no codeword with erasures, or -1."""
    for frame in range(len(states)):
        if not resolve(basis, pivots, states[frame], work):
            return frame
    return -1
