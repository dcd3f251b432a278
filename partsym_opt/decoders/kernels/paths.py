"""The walk of list decoding, with a path in each lane.

A path's rows are never copied. A subtree reports which lane each of its survivors came from, its
origin, and whoever reads older rows reads them through that. Only the bits of the node at hand, and
of its neighbours in the same word, follow the paths at once.

`long` is None for short lists, so that they are compiled for one block and without the rest.
"""

from partsym_opt.decoders.kernels.bits import add_right, clear, ending_at
from partsym_opt.decoders.kernels.compiling import LANES, rolled
from partsym_opt.decoders.kernels.following import MOST_PERMUTES, exchange_blocks, follow, read
from partsym_opt.decoders.kernels.long_lists import fork_long
from partsym_opt.decoders.kernels.nodes import decide, doubt, min_sum, penalty, signed_sum
from partsym_opt.decoders.kernels.pending import add_terms, take_sums
from partsym_opt.decoders.kernels.schedule import (
    COMBINE,
    COPY_RIGHT,
    DYNAMIC,
    FREE,
    LEFT,
    REMEMBER,
    RIGHT,
    RIGHT_OF_FROZEN,
    Step,
    step_at,
)
from partsym_opt.decoders.kernels.short_lists import fork_short
from partsym_opt.decoders.kernels.simd import (
    Array,
    Vector,
    as_floats,
    lane_numbers,
    load,
    lowest_bit,
    store,
)
from partsym_opt.decoders.kernels.workspace import Long, Paths, Plan, Shape, State


@rolled
def _left(llrs: Array, size: int) -> None:
    for at in range(size, 2 * size):
        store(llrs, at, min_sum(load(llrs, at + size), load(llrs, at + 2 * size)))


@rolled
def _right(step: Step, block: int, origin: Vector, older: int, paths: Paths) -> None:
    size, height, llrs = step.size, paths.llrs.shape[1], paths.llrs[block]
    for end in range(size, 0, -32):  # backwards, so that each bit comes to the top in turn
        bits = ending_at(paths.bits[block], step.start + end)
        for at in range(end - 1, end - 1 - min(size, 32), -1):
            a = read(paths.llrs, height, 2 * size + at, origin, older)
            b = read(paths.llrs, height, 3 * size + at, origin, older)
            store(llrs, size + at, signed_sum(a, b, bits))
            bits += bits


@rolled
def _right_of_frozen(llrs: Array, size: int, metric: Vector) -> Vector:
    """Return the metric with the cost of the left child's zeros."""
    for at in range(size, 2 * size):
        a, b = load(llrs, at + size), load(llrs, at + 2 * size)
        metric += doubt(min_sum(a, b))
        store(llrs, at, as_floats(a) + as_floats(b))
    return metric


@rolled
def _leaf(step: Step, block: int, plan: Plan, paths: Paths, state: State) -> None:
    """Give a leaf its hard decisions, or its frozen bits and their cost."""
    llrs, bits, size = paths.llrs[block], paths.bits[block], step.size
    store(state.origin, block, lane_numbers() + block * LANES)
    if step.operation == FREE:
        decide(llrs, size, step.start, size, bits)
        return
    if step.operation == DYNAMIC:
        take_sums(plan.checks[0], step, paths.pending[block], paths.inputs[block], bits)
    else:
        clear(bits, step.start, size, 1)
    metric = as_floats(load(state.metric, block))
    store(state.metric, block, penalty(metric, llrs, size, step.start, size, bits))


@rolled
def walk(plan: Plan, shape: Shape, paths: Paths, state: State, long: Long | None) -> int:
    """From the root's LLRs, fill in each path's word. Return how many blocks the paths fill."""
    blocks, before_leaf, moved = 1, 1, False
    clear(paths.pending, 0, len(plan.checks[0]) + 31 & -32, 1)
    for at in range(len(plan.steps)):
        step = step_at(plan.steps, at)
        operation, size, start, level = step.operation, step.size, step.start, lowest_bit(step.size)
        if operation == LEFT:
            exchange_blocks(long, level, blocks)
            for block in range(blocks):
                _left(paths.llrs[block], size)
        elif operation == RIGHT:
            older = exchange_blocks(long, level, blocks)
            for block in range(blocks):
                origin = load(state.origin, block)
                store(paths.origins[block], level, origin)
                if older == 1:  # the commonest numbers get loops of their own
                    _right(step, block, origin, 1, paths)
                elif older == 2:
                    _right(step, block, origin, 2, paths)
                elif older == 4:
                    _right(step, block, origin, 4, paths)
                elif older <= MOST_PERMUTES:  # in one loop, the two ways to read hinder each other
                    _right(step, block, origin, min(older, MOST_PERMUTES), paths)
                else:
                    _right(step, block, origin, older, paths)
        elif operation == COMBINE:
            older, height = exchange_blocks(long, level, blocks), paths.origins.shape[1]
            for word in range(start >> 5, (start >> 5) + (size >> 5)):
                follow(paths.bits, word, state.origin, older, blocks, long)
            for block in range(blocks):
                add_right(paths.bits[block], start, size, 1, -1)
                origin = read(paths.origins, height, level, load(state.origin, block), older)
                store(state.origin, block, origin)
        elif operation == RIGHT_OF_FROZEN:
            for block in range(blocks):
                metric = as_floats(load(state.metric, block))
                store(state.metric, block, _right_of_frozen(paths.llrs[block], size, metric))
        elif operation == COPY_RIGHT:
            for block in range(blocks):
                add_right(paths.bits[block], start, size, 1, 0)
        elif operation == REMEMBER:
            for word in range(step.end_check >> 5, (len(plan.checks[0]) + 31) >> 5 if moved else 0):
                follow(paths.pending, word, state.origin, before_leaf, blocks, long)
            for block in range(blocks):
                bits, inputs = paths.bits[block], paths.inputs[block]
                add_terms(plan.terms, step, bits, inputs, paths.pending[block])
        else:
            for block in range(blocks):
                _leaf(step, block, plan, paths, state)
            if operation != FREE:
                continue
            if long is None:
                moved = fork_short(step, shape, paths, state)
            else:
                before_leaf = blocks
                moved, blocks = fork_long(step, shape, blocks, paths, state, long)
                if not blocks:
                    break
    return blocks
