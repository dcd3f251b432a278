"""The walk of list decoding, with a path in each lane of `blocks` vectors.

Paths are never copied. A subtree reports which path each of its survivors came from, its origin,
and whoever reads older rows reads them through that. Only the word of bits that is being filled
follows the paths at once.
"""

from partsym_opt.decoders.kernels.bits import add_right, clear, force, transform
from partsym_opt.decoders.kernels.compiling import LANES, inlined
from partsym_opt.decoders.kernels.nodes import decide, doubt, min_sum, penalty, signed_sum
from partsym_opt.decoders.kernels.schedule import (
    COMBINE,
    COPY_RIGHT,
    DYNAMIC,
    FREE,
    LEFT,
    REMEMBER,
    RIGHT,
    RIGHT_OF_FROZEN,
)
from partsym_opt.decoders.kernels.simd import (
    MAGNITUDE,
    Array,
    Vector,
    as_floats,
    lane_numbers,
    lesser,
    load,
    lowest_bit,
    permute,
    select,
    store,
    words,
)
from partsym_opt.decoders.kernels.survivors import (
    CANDIDATE,
    INFINITY,
    METRIC,
    ORIGIN,
    PLACE,
    SAVED,
    SCRATCH,
    SOURCE,
    WEAKEST,
    survive_in_long_list,
    survive_in_short_lists,
)

_MOST_PERMUTES = 8  # for more blocks than this, single lanes are quicker to fetch


@inlined
def _read(array: Array, row: int, through: int, block: int, blocks: int, state: Array) -> Vector:
    """A block of a row, in the order that the row `through` of the state gives."""
    if blocks > _MOST_PERMUTES:
        for lane in range(LANES):
            state[-1, lane] = array[row, state[through, block * LANES + lane] & MAGNITUDE]
        return load(state, (len(state) - 1) * blocks)
    order = load(state, through * blocks + block) & MAGNITUDE
    found = permute(load(array, row * blocks), order & (LANES - 1))
    for other in range(1, blocks):
        there = permute(load(array, row * blocks + other), order & (LANES - 1))
        found = select(order < other * LANES, found, there)
    return found


@inlined
def _follow(array: Array, row: int, through: int, blocks: int, state: Array) -> None:
    """Reorder a row in place."""
    if blocks == 1:
        store(array, row, _read(array, row, through, 0, 1, state))
        return
    for block in range(blocks):
        store(state, SCRATCH * blocks + block, _read(array, row, through, block, blocks, state))
    for block in range(blocks):
        store(array, row * blocks + block, load(state, SCRATCH * blocks + block))


@inlined
def _find_weakest(size: int, fork: int, blocks: int, alpha: Array, state: Array) -> None:
    """Find the least reliable position that each path at the node's entry has not yet tried."""
    for block in range(blocks):
        tried = load(state, PLACE * blocks + block) if fork else words(size)
        weakest, place = words(INFINITY), words(0)
        for at in range(size):
            row = (size + at) * blocks + block
            magnitude = select(tried == at, INFINITY, load(alpha, row) & MAGNITUDE)
            store(alpha, row, magnitude)
            place = select(magnitude < weakest, at, place)
            weakest = lesser(magnitude, weakest)
        store(state, WEAKEST * blocks + block, weakest)
        store(state, PLACE * blocks + block, place)


@inlined
def _fork(size: int, start: int, count: int, span: int, blocks: int, work: Array) -> None:
    """A rate-1 node. Only the count - 1 least reliable bits can differ in a surviving path."""
    alpha, beta, _, state = work
    decide(alpha, size, start, size, blocks, beta)
    for fork in range(min(count - 1, size)):
        _find_weakest(size, fork, blocks, alpha, state)
        for block in range(blocks):
            cost = as_floats(_read(state, WEAKEST, ORIGIN, block, blocks, state))
            metric = as_floats(load(state, METRIC * blocks + block))
            store(state, CANDIDATE * blocks + block, metric + cost)
        if not (
            survive_in_short_lists(count, span, state)
            if blocks == 1
            else survive_in_long_list(count, blocks, state)
        ):
            return  # the later positions cost still more
        _follow(state, ORIGIN, SOURCE, blocks, state)
        for word in range(start >> 5, (start + size + 31) >> 5):
            _follow(beta, word, SOURCE, blocks, state)
            for block in range(blocks):
                place = _read(state, PLACE, ORIGIN, block, blocks, state) + start
                flip = load(state, SOURCE * blocks + block) >> 31 & (place >> 5 == word)
                at = word * blocks + block
                store(beta, at, load(beta, at) ^ flip << (place & 31))


@inlined
def _charge(size: int, start: int, blocks: int, work: Array) -> None:
    """A node without information rows costs each path the LLRs that disagree with its bits."""
    alpha, beta, _, state = work
    for block in range(blocks):
        metric = as_floats(load(state, METRIC * blocks + block))
        for done in range(0, size, 32):
            bits = load(beta, ((start + done) >> 5) * blocks + block) >> (start & 31)
            first = (size + done) * blocks + block
            metric = penalty(metric, alpha, first, blocks, bits, min(size, 32))
        store(state, METRIC * blocks + block, metric)


@inlined
def _right_of_frozen(size: int, blocks: int, alpha: Array, state: Array) -> None:
    for block in range(blocks):
        metric = as_floats(load(state, METRIC * blocks + block))
        for row in range(size, 2 * size):
            at = row * blocks + block
            a, b = load(alpha, at + size * blocks), load(alpha, at + 2 * size * blocks)
            metric += doubt(min_sum(a, b))
            store(alpha, at, as_floats(a) + as_floats(b))
        store(state, METRIC * blocks + block, metric)


@inlined
def _right(size: int, start: int, blocks: int, work: Array) -> None:
    alpha, beta, _, state = work
    for end in range(size, 0, -32):
        for block in range(blocks):
            bits = load(beta, ((start + end - 1) >> 5) * blocks + block) << (-(start + end) & 31)
            for at in range(end - 1, end - 1 - min(size, 32), -1):
                a = _read(alpha, 2 * size + at, ORIGIN, block, blocks, state)
                b = _read(alpha, 3 * size + at, ORIGIN, block, blocks, state)
                store(alpha, (size + at) * blocks + block, signed_sum(a, b, bits))
                bits += bits


@inlined
def walk(steps: Array, checks: Array, count: int, span: int, blocks: int, work: Array) -> None:
    """From the LLRs in the top half of alpha, fill beta with each path's word."""
    alpha, beta, inputs, state = work
    for step in range(len(steps)):
        operation, size, start = steps[step, 0], steps[step, 1], steps[step, 2]
        saved, rows = SAVED + lowest_bit(size), size * blocks
        if operation == LEFT:
            for at in range(rows, 2 * rows):
                store(alpha, at, min_sum(load(alpha, at + rows), load(alpha, at + 2 * rows)))
        elif operation == RIGHT:
            for block in range(blocks):
                store(state, saved * blocks + block, load(state, ORIGIN * blocks + block))
            _right(size, start, blocks, work)
        elif operation == COMBINE:
            for word in range(start >> 5, (start >> 5) + (size >> 5)):
                _follow(beta, word, ORIGIN, blocks, state)
            add_right(beta, start, size, blocks, -1)
            for block in range(blocks):
                origin = _read(state, saved, ORIGIN, block, blocks, state)
                store(state, ORIGIN * blocks + block, origin)
        elif operation == RIGHT_OF_FROZEN:
            _right_of_frozen(size, blocks, alpha, state)
        elif operation == COPY_RIGHT:
            add_right(beta, start, size, blocks, 0)
        elif operation == REMEMBER:
            for word in range((start + 31) >> 5):
                _follow(inputs, word, ORIGIN, blocks, state)
            transform(beta, inputs, start, size, blocks)
        else:
            for block in range(blocks):
                store(state, ORIGIN * blocks + block, lane_numbers() + block * LANES)
            if operation == FREE:
                _fork(size, start, count, span, blocks, work)
                continue
            if operation == DYNAMIC:
                force(inputs, checks, steps[step], beta, blocks)
            else:
                clear(beta, start, size, blocks)
            _charge(size, start, blocks, work)
