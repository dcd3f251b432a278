"""Successive cancellation, with a frame in each lane."""

import numpy as np

from partsym_opt.decoders.kernels.bits import add_right, clear, force, permuted_word, transform
from partsym_opt.decoders.kernels.box_plus import box_plus
from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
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
        bits = load(beta, (start + end - 1) >> 5) << (-(start + end) & 31)
        for at in range(end - 1, end - 1 - count, -1):
            a, b = load(source, first + at), load(source, first + size + at)
            store(alpha, size + at, signed_sum(a, b, bits))
            bits += bits


@inlined
def _cancel(root: Array, steps: Array, checks: Array, exact: bool | None, work: Array) -> None:
    alpha, beta, inputs = work
    n = len(root) // LANES
    if len(checks[0]):
        clear(inputs, 0, n, 1)
    for step in range(len(steps)):
        operation, size, start = steps[step, 0], steps[step, 1], steps[step, 2]
        source, first = (root, 0) if 2 * size == n else (alpha, 2 * size)
        if operation == LEFT:
            _left(source, first, size, exact, alpha)
        elif operation == RIGHT:
            _right(source, first, start, size, alpha, beta)
        elif operation == COMBINE:
            add_right(beta, start, size, 1, -1)
        elif operation == RIGHT_OF_FROZEN:
            for at in range(size):
                a, b = load(source, first + at), load(source, first + size + at)
                store(alpha, size + at, as_floats(a) + as_floats(b))
        elif operation == COPY_RIGHT:
            add_right(beta, start, size, 1, 0)
        elif operation == FREE:
            decide(root if size == n else alpha, size & (n - 1), start, size, 1, beta)
        elif operation == FROZEN:
            clear(beta, start, size, 1)
        elif operation == DYNAMIC:
            force(inputs, checks, steps[step], beta, 1)
        else:
            transform(beta, inputs, start, size, 1)


@kernel
def decode_ensemble(
    llrs: Array, plan: Array, exact: bool | None, work: Array, shuffled: Array, decided: Array
) -> None:
    """Run SC on each order of the positions, and keep each lane's most likely word.

    `llrs` has one flat row for each group. The first order is the identity.
    """
    steps, checks, orders, inverses = plan
    n, width, beta = orders.shape[1], decided.shape[1], work[1]
    for group in range(len(llrs)):
        best = floats(np.inf)
        for member in range(len(orders)):
            root = shuffled if member else llrs[group]
            for at in range(n if member else 0):
                store(root, at, load(llrs, group * n + orders[member, at]))
            _cancel(root, steps, checks, exact, work)
            cost = floats(0.0)
            for word in range(width if len(orders) > 1 else 0):
                cost = penalty(cost, root, 32 * word, 1, load(beta, word), min(n, 32))
            better = cost < best
            best = as_floats(lesser(as_words(cost), as_words(best)))
            for word in range(width if top_bits(better) else 0):
                at, found = group * width + word, load(beta, word)
                if member:
                    found = permuted_word(beta, inverses[member], word, 0, 1)
                store(decided, at, select(better, found, load(decided, at)))
