"""List decoding of one frame, with a path in each lane of `blocks` vectors.

Paths are never copied. A subtree reports which path each of its survivors came from, its
`origin`, and whoever reads older rows reads them through it. Metrics are floats that are never
negative, so they are compared as words. A lane without a path has an infinite metric.
"""

import numpy as np

from partsym_opt.decoders.kernels.cancellation import hard_decision, min_sum, signed_sum
from partsym_opt.decoders.kernels.schedule import COMBINE, FROZEN, LEFT, RIGHT
from partsym_opt.decoders.kernels.simd import (
    LANES,
    MAGNITUDE,
    SIGN,
    Array,
    Vector,
    as_floats,
    as_words,
    greatest,
    inlined,
    kernel,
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

Word = int | np.uint32

_INFINITY = 0x7F800000

# The rows of the `state` array. From _SAVED on, each level keeps its left child's origin.
_METRIC, _ORIGIN, _CANDIDATE, _WEAKEST, _SCRATCH, _SAVED = range(6)
STATE_ROWS = _SAVED + 20


@inlined
def _read(array: Array, row: int, block: int, blocks: int, state: Array) -> Vector:
    """A block of an older row, as the present paths see it."""
    if blocks == 1:
        return permute(load(array, row), load(state, _ORIGIN))
    for lane in range(LANES):
        state[_SCRATCH, lane] = array[row, state[_ORIGIN, block * LANES + lane]]
    return load(state, _SCRATCH * blocks)


@inlined
def _lane_of(state: Array, row: int, value: Word, blocks: int) -> int:
    for block in range(blocks):
        lanes = top_bits(load(state, row * blocks + block) == value)
        if lanes:
            return int(block * LANES + lowest_bit(lanes))
    return 0


@inlined
def _find_weakest(
    size: int, fork: int, blocks: int, alpha: Array, places: Array, state: Array
) -> None:
    """Find the least reliable position that each path at the node's entry has not yet tried."""
    for block in range(blocks):
        tried = load(places, (fork - 1) * blocks + block) if fork else words(size)
        weakest, place = words(_INFINITY), words(0)
        for at in range(size):
            row = (size + at) * blocks + block
            magnitude = select(tried == at, _INFINITY, load(alpha, row) & MAGNITUDE)
            store(alpha, row, magnitude)
            place = select(magnitude < weakest, at, place)
            weakest = lesser(magnitude, weakest)
        store(state, _WEAKEST * blocks + block, weakest)
        store(places, fork * blocks + block, place)


@inlined
def _replace_worst(fork: int, count: int, blocks: int, flips: Array, state: Array) -> bool:
    """Put the best flipped path in the place of the worst path, if it is better."""
    best, worst = np.uint32(_INFINITY), np.uint32(0)
    for block in range(blocks):
        in_list = lane_numbers() + block * LANES < words(count)
        best = min(best, least(load(state, _CANDIDATE * blocks + block)))
        worst = max(worst, greatest(load(state, _METRIC * blocks + block) & in_list))
    if best >= worst:
        return False
    source = _lane_of(state, _CANDIDATE, best, blocks)
    target = _lane_of(state, _METRIC, worst, blocks)
    # Whole vectors are rewritten, as a load right after a store of one lane would stall.
    block, lane = target // LANES, lane_numbers() == target % LANES
    _put(state, _METRIC * blocks + block, lane, best)
    _put(state, _ORIGIN * blocks + block, lane, state[_ORIGIN, source])
    _put(state, _CANDIDATE * blocks + block, lane, _INFINITY)
    _put(state, _CANDIDATE * blocks + source // LANES, lane_numbers() == source % LANES, _INFINITY)
    for earlier in range(fork):
        flips[earlier, target] = flips[earlier, source]
    flips[fork, target] = SIGN
    return True


@inlined
def _put(state: Array, at: int, lane: Vector, value: Word) -> None:
    store(state, at, select(lane, value, load(state, at)))


@inlined
def _fork(size: int, start: int, count: int, blocks: int, work: Array) -> None:
    """A rate-1 node. Only the count - 1 least reliable bits can differ in a surviving path."""
    alpha, beta, places, flips, state = work
    for at in range(size * blocks):
        store(beta, start * blocks + at, hard_decision(load(alpha, size * blocks + at)))
    forks = 0
    while forks < min(count - 1, size):
        _find_weakest(size, forks, blocks, alpha, places, state)
        for block in range(blocks):
            cost = _read(state, _WEAKEST, block, blocks, state)
            metric = as_floats(load(state, _METRIC * blocks + block)) + as_floats(cost)
            store(state, _CANDIDATE * blocks + block, metric)
            store(flips, forks * blocks + block, words(0))
        replaced = 0
        while _replace_worst(forks, count, blocks, flips, state):
            replaced += 1
        if not replaced:  # the later positions cost still more
            break
        forks += 1
    for at in range(size if forks else 0):
        for block in range(blocks):
            store(alpha, size * blocks + block, _read(beta, start + at, block, blocks, state))
        for block in range(blocks):
            store(beta, (start + at) * blocks + block, load(alpha, size * blocks + block))
    for fork in range(forks):
        for lane in range(count):
            beta[start + places[fork, state[_ORIGIN, lane]], lane] ^= flips[fork, lane]


@inlined
def _walk(steps: Array, count: int, blocks: int, work: Array) -> None:
    alpha, beta, _, _, state = work
    for step in range(len(steps)):
        operation, size, start = steps[step, 0], steps[step, 1], steps[step, 2]
        saved, span = _SAVED + lowest_bit(size), size * blocks
        if operation == LEFT:
            for at in range(span, 2 * span):
                store(alpha, at, min_sum(load(alpha, at + span), load(alpha, at + 2 * span)))
        elif operation == RIGHT:
            for block in range(blocks):
                store(state, saved * blocks + block, load(state, _ORIGIN * blocks + block))
                for at in range(size):
                    a = _read(alpha, 2 * size + at, block, blocks, state)
                    b = _read(alpha, 3 * size + at, block, blocks, state)
                    bit = load(beta, (start + at) * blocks + block)
                    store(alpha, (size + at) * blocks + block, signed_sum(a, b, bit))
        elif operation == COMBINE:
            for at in range(start, start + size):
                for block in range(blocks):  # the children's LLRs are spent: use their rows
                    left = _read(beta, at, block, blocks, state)
                    store(alpha, span + block, left ^ load(beta, (at + size) * blocks + block))
                for block in range(blocks):
                    store(beta, at * blocks + block, load(alpha, span + block))
            for block in range(blocks):
                store(state, _ORIGIN * blocks + block, _read(state, saved, block, blocks, state))
        else:
            for block in range(blocks):
                store(state, _ORIGIN * blocks + block, lane_numbers() + block * LANES)
            if operation == FROZEN:
                _charge(size, start, blocks, alpha, beta, state)
            else:
                _fork(size, start, count, blocks, work)


@inlined
def _charge(size: int, start: int, blocks: int, alpha: Array, beta: Array, state: Array) -> None:
    """A rate-0 node costs each path its negative LLRs."""
    for block in range(blocks):
        metric = as_floats(load(state, _METRIC * blocks + block))
        for at in range(size):
            llr = load(alpha, (size + at) * blocks + block)
            metric = metric + as_floats(select(llr, llr & MAGNITUDE, 0))
            store(beta, (start + at) * blocks + block, words(0))
        store(state, _METRIC * blocks + block, metric)


@inlined
def _decode(llrs: Array, steps: Array, count: int, blocks: int, work: Array, out: Array) -> None:
    alpha, beta, _, _, state = work
    n = llrs.shape[1]
    for group in range(len(llrs)):
        for lane in range(LANES):
            for at in range(n):
                for block in range(blocks):
                    store(alpha, (n + at) * blocks + block, as_words(llrs[group, at, lane]))
            for path in range(blocks * LANES):
                state[_METRIC, path] = _INFINITY if path else 0
            _walk(steps, count, blocks, work)
            best = 0
            for path in range(count):
                if state[_METRIC, path] < state[_METRIC, best]:
                    best = path
            for at in range(n):
                out[group, at] = (out[group, at] if lane else 0) | beta[at, best] >> 31 << lane


@kernel
def decode_short_list(llrs: Array, steps: Array, count: int, work: Array, decided: Array) -> None:
    """Up to eight paths. The compiler drops every loop over blocks."""
    _decode(llrs, steps, count, 1, work, decided)


@kernel
def decode_long_list(llrs: Array, steps: Array, count: int, work: Array, decided: Array) -> None:
    _decode(llrs, steps, count, (count + LANES - 1) // LANES, work, decided)
