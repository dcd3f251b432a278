"""Successive cancellation, with a frame in each lane."""

import numpy as np

from partsym_opt.decoders.kernels.bits import (
    add_right,
    clear,
    field,
    force,
    permuted_word,
    transform,
    write,
)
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
    TWIG,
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
    words,
)
from partsym_opt.decoders.kernels.twigs import decode_twig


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
def _and_left(source: Array, first: int, step: Array, alpha: Array, beta: Array) -> None:
    """LEFT or RIGHT, and in the same pass the LEFT that follows. Large nodes wait for memory."""
    operation, size, start = step[0], step[1], step[2]
    half = size >> 1
    for end in range(half, 0, -32):
        word = (start + end - 1) >> 5
        low, high = load(beta, word), load(beta, word + (half >> 5))
        for back in range(32):
            at = end - 1 - back
            a, b = load(source, first + at), load(source, first + size + at)
            c, d = load(source, first + half + at), load(source, first + size + half + at)
            if operation == LEFT:
                x, y = min_sum(a, b), min_sum(c, d)
            else:
                x, y = as_words(signed_sum(a, b, low)), as_words(signed_sum(c, d, high))
            store(alpha, size + at, x)
            store(alpha, size + half + at, y)
            store(alpha, half + at, min_sum(x, y))
            low, high = low + low, high + high


@inlined
def _cancel(root: Array, steps: Array, checks: Array, exact: bool | None, work: Array) -> None:
    alpha, beta, inputs = work
    n = len(root) // LANES
    if len(checks[0]):
        clear(inputs, 0, n, 1)
    step = 0
    while step < len(steps):
        operation, size, start = steps[step, 0], steps[step, 1], steps[step, 2]
        source, first = (root, 0) if 2 * size == n else (alpha, 2 * size)
        if exact is None and operation <= RIGHT and size >= 64 and steps[step + 1, 0] == LEFT:
            _and_left(source, first, steps[step], alpha, beta)
            step += 1
        elif operation == LEFT:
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
        elif operation == TWIG and exact is None:
            bits = decode_twig(alpha, steps[step, 3])
            write(beta, start >> 5, field(start, size), bits << (start & 31))
        elif operation == FREE:
            decide(root if size == n else alpha, size & (n - 1), start, size, 1, beta)
        elif operation == FROZEN:
            clear(beta, start, size, 1)
        elif operation == DYNAMIC:
            force(inputs, checks, steps[step], beta, 1)
        else:
            transform(beta, inputs, start, size, 1)
        step += 1


@kernel
def decode_ensemble(
    llrs: Array, plan: Array, exact: bool | None, work: Array, shuffled: Array, decided: Array
) -> None:
    """Run SC on each order of the positions, and keep each lane's most likely word.

    `llrs` has one flat row for each group. The first order is the identity.
    """
    steps, checks, orders, inverses = plan
    n, width, beta = orders.shape[1], decided.shape[1], work[1]
    store(beta, 0, words(0))  # a short code leaves the rest of its one word as it is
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
