"""Which paths of a list survive, when each may also flip one more bit.

The best flipped path takes the place of the worst path, the next best that of the next worst, and
so on while that is a gain. Ties go to the lower lane. Metrics are floats that are never negative,
so they are compared as words, and a lane without a path has an infinite one.

Both functions update the METRIC row of `state`, and fill SOURCE with the lane that each path came
from, with its top bit set for a flipped one. They return whether any path changed.
"""

import numpy as np

from partsym_opt.decoders.kernels.compiling import LANES, inlined
from partsym_opt.decoders.kernels.simd import (
    SIGN,
    Array,
    Vector,
    greater,
    greatest,
    lane_numbers,
    least,
    lesser,
    load,
    lowest_bit,
    permute,
    select,
    store,
    top_bits,
    words,
)

INFINITY = 0x7F800000

# The rows of the `state` array. From SAVED on, each level keeps its left child's origin.
METRIC, ORIGIN, CANDIDATE, SOURCE, WEAKEST, PLACE, SCRATCH, SAVED = range(8)
STATE_ROWS = SAVED + 20


@inlined
def survive_in_short_lists(count: int, span: int, state: Array) -> bool:
    """Several lists side by side in one vector, each in `span` lanes. Ranks need no branch."""
    lanes, candidate = lane_numbers(), load(state, CANDIDATE)
    worst = metric = load(state, METRIC) & (lanes & (span - 1) < count)
    distance = 1
    while distance < span:
        worst = greater(worst, permute(worst, lanes ^ distance))
        distance *= 2
    if not top_bits(candidate < worst):
        return False
    better = worse = words(0)  # how many candidates beat this one, and how many paths go first
    for distance in range(1, span):
        other = lanes ^ distance
        wins_ties = other < lanes  # as -1
        better -= permute(candidate, other) < candidate - wins_ties
        worse -= metric < permute(metric, other) - wins_ties
    source = lanes
    for distance in range(1, span):
        source = select(permute(better, lanes ^ distance) == worse, lanes ^ distance, source)
    offer = permute(candidate, source)
    taken = offer < metric
    store(state, METRIC, select(taken, offer, load(state, METRIC)))
    store(state, SOURCE, select(taken, source | SIGN, lanes))
    return True


@inlined
def _lane_of(state: Array, row: int, value: np.uint32, blocks: int) -> int:
    for first in range(0, blocks, 64 // LANES):
        found = 0
        for block in range(first, min(first + 64 // LANES, blocks)):
            found |= top_bits(load(state, row * blocks + block) == value) << (block - first) * LANES
        if found:
            return int(first * LANES + lowest_bit(found))
    return 0


@inlined
def _put(state: Array, row: int, lane: int, value: Vector, blocks: int) -> None:
    """Whole vectors are rewritten, as a load right after a store of one lane would stall."""
    at = row * blocks + (lane >> lowest_bit(LANES))
    store(state, at, select(lane_numbers() == lane & (LANES - 1), value, load(state, at)))


@inlined
def survive_in_long_list(count: int, blocks: int, state: Array) -> bool:
    """One list in several vectors. Few of its paths change, so they are taken one at a time."""
    for block in range(blocks):
        store(state, SOURCE * blocks + block, lane_numbers() + block * LANES)
    changed = False
    while True:
        lowest, highest = words(INFINITY), words(0)
        for block in range(blocks):
            in_list = lane_numbers() + block * LANES < count
            lowest = lesser(lowest, load(state, CANDIDATE * blocks + block))
            highest = greater(highest, load(state, METRIC * blocks + block) & in_list)
        best, worst = least(lowest), greatest(highest)
        if best >= worst:
            return changed
        source = _lane_of(state, CANDIDATE, best, blocks)
        target = _lane_of(state, METRIC, worst, blocks)
        _put(state, METRIC, target, words(best), blocks)
        _put(state, SOURCE, target, words(source | SIGN), blocks)
        _put(state, CANDIDATE, source, words(INFINITY), blocks)
        changed = True
