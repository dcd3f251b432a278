"""Projection-aggregation on the erasure channel.

A frame is two rows of at least 64 packed bits: which positions are known, and their values. A
direction pairs up the positions within two words at a time, as `aggregating.Fold` describes.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.intrinsics import ones
from partsym_opt.decoders.kernels.resolving import resolve, resolve_by_checks
from partsym_opt.decoders.kernels.simd import Array, load, store, words

_ALL = 0xFFFFFFFF


@inlined
def _moved(word: int, direction: int) -> int:
    """Move each bit of a word to its place XOR the direction."""
    lower = 0xFFFF
    for stage in range(5):
        half = 16 >> stage
        shift = direction & half
        word = (word & lower) << shift | (word & ~lower) >> shift
        lower ^= lower << (half >> 1) & _ALL
    return word


@inlined
def _sides(bits: Array, word: int, fold: Array) -> tuple[int, int]:
    """The bits at the two positions of each of 32 pairs."""
    first = np.uint64(word + (word & -fold[2]))
    a, b = np.int64(bits[first]), np.int64(bits[first ^ np.uint64(fold[1])])
    swapped = (a ^ b) & ~fold[3]
    return a ^ swapped, _moved(b ^ swapped, fold[0])


@inlined
def _set_sides(bits: Array, word: int, fold: Array, a: int, b: int) -> None:
    first, b = np.uint64(word + (word & -fold[2])), _moved(b, fold[0])
    swapped = (a ^ b) & ~fold[3]
    bits[first] |= a ^ swapped
    bits[first ^ np.uint64(fold[1])] |= b ^ swapped


@inlined
def _through(frame: Array, which: int, projections: Array, state: Array, work: Array) -> int:
    """Decode one projection. Return 1 if that recovers a position, 0 if not, and -1 on a clash."""
    folds, ends, matrices, pivots = projections
    fold, useful, recovered, erased = folds[which], 0, 0, 0
    for word in range(state.shape[1]):
        (a, b), (x, y) = _sides(frame[0], word, fold), _sides(frame[1], word, fold)
        state[0, word], state[1, word], state[3, word] = a & b, a & b & (x ^ y), a ^ b
        useful |= a ^ b
        erased += ones(pivots[which, 0, word] & ~(a & b))
    if not useful:
        return 0
    start, middle, end = ends[2 * which], ends[2 * which + 1], ends[2 * which + 2]
    if end - start == 32 * state.shape[1] and end - middle < erased:  # the fewer rows win
        fits = resolve_by_checks(matrices[middle:end], pivots[which, 1], state, work)
    else:
        fits = resolve(matrices[start:middle], pivots[which, 0], state, work)
    if not fits:
        return -1
    for word in range(state.shape[1]):
        ready = state[3, word] & ~state[2, word] & _ALL
        x, y = _sides(frame[1], word, fold)
        missing = ready & (x ^ y ^ state[1, word])  # the recovered bits that are ones
        if missing:
            a, b = _sides(frame[0], word, fold)
            _set_sides(frame[1], word, fold, missing & ~a, missing & ~b)
        _set_sides(frame[0], word, fold, ready, ready)
        recovered |= ready
    return int(recovered != 0)


@inlined
def _complete(frame: Array) -> bool:
    known = _ALL
    for word in frame[0]:
        known &= word
    return bool(known == _ALL)


@inlined
def _aggregate(frame: Array, projections: Array, state: Array, work: Array) -> bool:
    """Iterate to the fixed point, in place. Return whether there was no contradiction."""
    count, which, idle = len(projections[0]), 0, 0
    while idle < count and not _complete(frame):
        recovered = _through(frame, which, projections, state, work)
        if recovered < 0:
            return False
        idle = 1 if recovered else idle + 1  # a projection gains nothing from its own result
        which = which + 1 if which + 1 < count else 0
    return True


@kernel
def aggregate_all(frames: Array, projections: Array, state: Array, work: Array) -> int:
    """Decode each frame. Return the first that is no codeword with erasures, or -1."""
    for at in range(len(frames)):
        if not _aggregate(frames[at], projections, state, work):
            return at
    return -1


@kernel
def pa_first_failures(
    draws: Array, thresholds: Array, projections: Array, state: Array, work: Array, out: Array
) -> None:
    """For each frame, the first of the ascending thresholds at which erasures remain."""
    n, width = draws.shape[1], 2 * state.shape[1]
    erased = np.empty((len(thresholds), width, LANES), np.uint32)
    frame = np.zeros((2, width), np.uint32)
    for at in range(len(out)):
        for level in range(0 if at % LANES else len(thresholds)):
            for word in range(width):
                flags = words(0)
                for position in range(min(32 * word + 32, n) - 1, 32 * word - 1, -1):
                    draw = load(draws, at // LANES * n + position)
                    flags = flags + flags - (draw >> 1 < thresholds[level])
                store(erased, level * width + word, flags)
        low, high = 0, len(thresholds)
        level = high - 1  # most frames pass even the last, and the rest are bisected
        while low < high:
            for word in range(width):
                frame[0, word] = ~erased[level, word, at % LANES]
            _aggregate(frame, projections, state, work)
            low, high = (level + 1, high) if _complete(frame) else (low, level)
            level = (low + high) // 2
        out[at] = low
