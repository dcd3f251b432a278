"""Bitwise MAP decoding of one frame, from a systematic generator or parity-check matrix.

A matrix comes with `pivots`, which flags the columns on which it is the identity. state[0] flags
the known positions, and state[1] holds their bits. Afterwards state[2] flags the positions that
stay ambiguous, and state[1] is right at all others. A decoder returns whether any codeword fits.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import inlined, kernel
from partsym_opt.decoders.kernels.elimination import WORDS_AT_ONCE, clear_column, find_pivot
from partsym_opt.decoders.kernels.intrinsics import ones
from partsym_opt.decoders.kernels.simd import Array


@inlined
def _pick(pivots: Array, flags: Array, flip: int, picked: Array) -> int:
    """List the rows whose pivot is flagged, or with `flip` is not. Return their number."""
    count = first = 0
    for word in range(len(pivots)):
        chosen = pivots[word] & (flags[word] ^ flip)
        while chosen:
            picked[np.uint64(count)] = first + ones(pivots[word] & ~chosen & (chosen - 1))
            count, chosen = count + 1, chosen & (chosen - 1)
        first += ones(pivots[word])
    return count


@inlined
def _copy(matrix: Array, picked: Array, work: Array, first: int) -> None:
    for word in range(0, matrix.shape[1], WORDS_AT_ONCE):
        for row in range(len(picked)):
            for offset in range(WORDS_AT_ONCE):
                source = np.uint64(word + offset)
                work[source, np.uint64(first + row)] = matrix[picked[row], source]


@inlined
def resolve(basis: Array, pivots: Array, state: Array, work: Array) -> bool:
    """Find the sums of generators that are zero wherever the word is known."""
    width, picked, checks = len(pivots), work[-1], 0
    for word in range(width):
        state[2, word] = state[1, word]
        checks += ones(state[0, word] & ~pivots[word])
    for source in picked[: _pick(pivots, state[1], 0, picked)]:
        for word in range(width):
            state[2, word] ^= basis[source, word]
    rows = _pick(pivots, state[0], -1, picked)
    _copy(basis, picked[:rows], work, 0)
    for word in range(width):
        work[word, rows] = state[2, word]  # what the known pivots leave unexplained
        state[2, word] = 0
    row = 0
    while row < rows and checks:
        column = find_pivot(work, row, state[0])
        if column >= 0:
            clear_column(work, row, rows + 1, column, width)
            checks -= 1
        else:
            for word in range(width):
                state[2, word] |= work[word, row]
        row += 1
    for word in range(width):  # with every check used up, the other rows are zero where known
        free = state[2, word]
        for bits in work[word, row:rows]:
            free |= bits
        state[2, word] = free
        state[1, word] ^= work[word, rows]
    return find_pivot(work, rows, state[0]) < 0


@inlined
def _tally(work: Array, row: int, state: Array) -> tuple[int, int]:
    """How many erased positions a check has, and if at most one, the sum of its known bits."""
    count = total = 0
    for word in range(state.shape[1]):
        count += ones(work[word, row] & ~state[0, word])
        total ^= work[word, row] & state[1, word]
        if count > 1:
            break
    return count, ones(total) & 1


@inlined
def resolve_by_checks(checks: Array, pivots: Array, state: Array, work: Array) -> bool:
    """Find the sums of checks that have a single erased position.

    A check whose own pivot is erased can serve only that position. Each other check is cleared
    from the later ones, and then moves behind them so that their pivots are cleared from it.
    """
    width, picked = len(pivots), work[-1]
    waiting, rows = _pick(pivots, state[0], 0, picked), len(checks)
    _pick(pivots, state[0], -1, picked[waiting:])
    _copy(checks, picked[:rows], work, 0)
    for word in range(width):
        state[2, word] = ~state[0, word]
    for row in range(waiting):
        column = find_pivot(work, row, state[2])
        if column >= 0:
            for word in range(width):
                picked[word] = work[word, row]
            clear_column(work, row, rows, column, width)
            for word in range(width):
                work[word, rows] = picked[word]
            rows += 1
        elif _tally(work, row, state)[1]:
            return False
    for row in range(waiting, rows):
        count, value = _tally(work, row, state)
        if count == 1:
            column = find_pivot(work, row, state[2])
            state[2, column >> 5] ^= 1 << (column & 31)
            state[1, column >> 5] |= value << (column & 31)
    return True


@kernel
def resolve_all(basis: Array, pivots: Array, states: Array, work: Array) -> int:
    """Resolve each frame. Return the first that is no codeword with erasures, or -1."""
    for frame in range(len(states)):
        if not resolve(basis, pivots, states[frame], work):
            return frame
    return -1
