"""Projection-aggregation on the erasure channel. A word holds 0, 1 and ERASED."""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.elimination import resolve
from partsym_opt.decoders.kernels.simd import Array, lowest_bit

ERASED = 2


@inlined
def _leader(pair: int, top: int) -> int:
    """The smaller position of a pair: its number, with a zero put in at the direction's top bit."""
    return pair + (pair & -top)


@inlined
def _through(word: Array, which: int, projections: Array, state: Array, work: Array) -> int:
    """Decode one projection. Return how many positions that recovers, or -1 on a contradiction."""
    directions, ends, bases, pivots = projections
    direction, top = directions[which, 0], directions[which, 1]
    pairs, useful = len(word) // 2, 0
    for part in range(state.shape[1]):
        known = sums = halves = 0
        for place in range(min(32, pairs)):
            leader = _leader(32 * part + place, top)
            a, b = word[np.uint64(leader)], word[np.uint64(leader ^ direction)]
            known |= (~(a | b) >> 1 & 1) << place
            sums |= ((a ^ b) & 1) << place
            halves |= ((a ^ b) >> 1) << place
        state[0, part], state[1, part], state[3, part] = known, sums & known, halves
        useful |= halves
    if not useful:
        return 0
    start, end = ends[which], ends[which + 1]
    if not resolve(bases[start:end], pivots[start:end], state, work):
        return -1
    recovered = 0
    for part in range(state.shape[1]):
        ready = np.int64(state[3, part] & ~state[2, part])
        while ready:
            place = lowest_bit(ready)
            leader = _leader(32 * part + place, top)
            a, b = word[leader], word[leader ^ direction]
            word[leader if a == ERASED else leader ^ direction] = (
                a ^ b ^ state[1, part] >> place
            ) & 1
            ready &= ready - 1
            recovered += 1
    return recovered


@inlined
def _aggregate(word: Array, projections: Array, state: Array, work: Array) -> int:
    """Iterate to the fixed point. Return the erasures that remain, or -1 on a contradiction."""
    count, erasures = len(projections[0]), 0
    for at in range(len(word)):
        erasures += word[at] >> 1
    which = idle = 0
    while erasures and idle < count:
        recovered = _through(word, which, projections, state, work)
        if recovered < 0:
            return -1
        erasures -= recovered
        idle = 1 if recovered else idle + 1  # a projection gains nothing from its own result
        which = (which + 1) % count
    return erasures


@kernel
def aggregate_all(received: Array, projections: Array, state: Array, work: Array) -> int:
    """Decode each word in place. Return the first that is no codeword with erasures, or -1."""
    for frame in range(len(received)):
        if _aggregate(received[frame], projections, state, work) < 0:
            return frame
    return -1


@kernel
def pa_first_failures(
    draws: Array, thresholds: Array, projections: Array, state: Array, work: Array, out: Array
) -> None:
    """For each frame, the first of the ascending thresholds at which erasures remain."""
    word = np.empty(draws.shape[1], np.uint8)
    for frame in range(len(out)):
        low, high = 0, len(thresholds)
        level = high - 1  # most frames pass even the last, and the rest are bisected
        while low < high:
            for at in range(len(word)):
                word[at] = ERASED * (
                    draws[frame // LANES, at, frame % LANES] >> 1 < thresholds[level]
                )
            if _aggregate(word, projections, state, work):
                high = level
            else:
                low = level + 1
            level = (low + high) // 2
        out[frame] = low
