"""Successive cancellation, with a frame in each lane."""

import numpy as np

from partsym_opt.decoders.kernels.bits import (
    add_right,
    clear,
    ending_at,
    field,
    force,
    permuted_word,
    transform,
    write,
)
from partsym_opt.decoders.kernels.box_plus import box_plus
from partsym_opt.decoders.kernels.compiling import inlined, kernel
from partsym_opt.decoders.kernels.nodes import decide, min_sum, penalty, signed_sum
from partsym_opt.decoders.kernels.schedule import (
    COMBINE,
    COPY_RIGHT,
    DYNAMIC,
    FREE,
    FROZEN,
    LEFT,
    RIGHT,
    RIGHT_OF_FROZEN,
    TWIG,
    Step,
    step_at,
)
from partsym_opt.decoders.kernels.simd import (
    Array,
    as_floats,
    as_words,
    floats,
    lesser,
    load,
    select,
    store,
    top_bits,
)
from partsym_opt.decoders.kernels.twigs import decode_twig
from partsym_opt.decoders.kernels.workspace import Plan, Work

_LARGE = 64  # from here on, each half of a node fills whole words of bits


@inlined
def _left(source: Array, first: int, size: int, exact: bool | None, alpha: Array) -> None:
    """`exact` is None rather than False, so that min-sum is compiled without the other rule."""
    for at in range(size):
        if exact is None:
            a, b = load(source, first + at), load(source, first + size + at)
            store(alpha, size + at, min_sum(a, b))
        else:
            box_plus(source, first + at, first + size + at, alpha, size + at)


@inlined
def _right(source: Array, first: int, start: int, size: int, alpha: Array, beta: Array) -> None:
    count = min(size, 32)
    for end in range(size, 0, -32):  # backwards, so that each bit comes to the top in turn
        bits = ending_at(beta, start + end)
        for at in range(end - 1, end - 1 - count, -1):
            a, b = load(source, first + at), load(source, first + size + at)
            store(alpha, size + at, signed_sum(a, b, bits))
            bits += bits


@inlined
def _and_left(source: Array, first: int, step: Step, alpha: Array, beta: Array) -> None:
    """LEFT or RIGHT, and in the same pass the LEFT that follows. Large nodes wait for memory."""
    operation, size, start = step.operation, step.size, step.start
    half = size >> 1
    for done in range(0, half, 32):
        word = (start + done) >> 5
        low, high = load(beta, word), load(beta, word + (half >> 5))
        for at in range(done, done + 32):
            a, b = load(source, first + at), load(source, first + size + at)
            c, d = load(source, first + half + at), load(source, first + size + half + at)
            if operation == LEFT:
                x, y = min_sum(a, b), min_sum(c, d)
            else:
                x, y = as_words(signed_sum(a, b, low << 31)), as_words(signed_sum(c, d, high << 31))
            store(alpha, size + at, x)
            store(alpha, size + half + at, y)
            store(alpha, half + at, min_sum(x, y))
            low, high = low >> 1, high >> 1


@inlined
def _cancel(root: Array, plan: Plan, exact: bool | None, work: Work) -> None:
    alpha, beta, n = work.llrs, work.bits, plan.orders.shape[1]
    at = 0
    while at < len(plan.steps):
        step = step_at(plan.steps, at)
        operation, size, start = step.operation, step.size, step.start
        source, first = (root, 0) if 2 * size == n else (alpha, 2 * size)
        is_large = operation <= RIGHT and size >= _LARGE
        if exact is None and is_large and step_at(plan.steps, at + 1).operation == LEFT:
            _and_left(source, first, step, alpha, beta)
            at += 1
        elif operation == LEFT:
            _left(source, first, size, exact, alpha)
        elif operation == RIGHT:
            _right(source, first, start, size, alpha, beta)
        elif operation == COMBINE:
            add_right(beta, start, size, 1, -1)
        elif operation == RIGHT_OF_FROZEN:
            for row in range(size):
                a, b = load(source, first + row), load(source, first + size + row)
                store(alpha, size + row, as_floats(a) + as_floats(b))
        elif operation == COPY_RIGHT:
            add_right(beta, start, size, 1, 0)
        elif operation == TWIG and exact is None:
            bits = decode_twig(alpha, step.free_rows)
            write(beta, start >> 5, field(start, size), bits << (start & 31))
        elif operation == FREE:
            decide(root if size == n else alpha, 0 if size == n else size, start, size, beta)
        elif operation == FROZEN:
            clear(beta, start, size, 1)
        elif operation == DYNAMIC:
            force(work.inputs, plan.checks, step, beta)
        else:
            transform(beta, work.inputs, start, size, 1)
        at += 1


@kernel
def decode_ensemble(
    llrs: Array, plan: Plan, exact: bool | None, work: Work, decided: Array
) -> None:
    """Run SC on each order of the positions, and keep each lane's most likely word.

    `llrs` has one flat row for each group.
    """
    (members, n), width = plan.orders.shape, decided.shape[1]
    for group in range(len(llrs)):
        best = floats(np.inf)
        for member in range(members):
            root = work.shuffled if member else llrs[group]
            for at in range(n if member else 0):
                store(root, at, load(llrs, group * n + plan.orders[member, at]))
            _cancel(root, plan, exact, work)
            cost = penalty(floats(0.0), root, 0, 0, n if members > 1 else 0, work.bits)
            better = cost < best
            best = as_floats(lesser(as_words(cost), as_words(best)))
            for word in range(width if top_bits(better) else 0):
                at, found = group * width + word, load(work.bits, word)
                if member:
                    found = permuted_word(work.bits, plan.inverses[member], word)
                store(decided, at, select(better, found, load(decided, at)))
