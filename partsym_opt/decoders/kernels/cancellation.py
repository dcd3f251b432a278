"""Successive cancellation on eight frames at once. A decided bit is kept as a sign bit."""

import math

import numpy as np

from partsym_opt.decoders.kernels.schedule import (
    COMBINE,
    COPY_RIGHT,
    FREE,
    LEFT,
    RIGHT,
    RIGHT_OF_FROZEN,
)
from partsym_opt.decoders.kernels.simd import (
    LANES,
    MAGNITUDE,
    SIGN,
    Array,
    Vector,
    as_floats,
    as_words,
    floats,
    inlined,
    kernel,
    lesser,
    load,
    select,
    store,
    top_bits,
    words,
)


@inlined
def min_sum(a: Vector, b: Vector) -> Vector:
    """Floats that are not negative are ordered like their bits."""
    return lesser(a & MAGNITUDE, b & MAGNITUDE) | ((a ^ b) & SIGN)


@inlined
def signed_sum(a: Vector, b: Vector, bit: Vector) -> Vector:
    return as_floats(a ^ bit) + as_floats(b)


@inlined
def hard_decision(llr: Vector) -> Vector:
    """An LLR of zero decides 0, whatever its sign bit."""
    return (as_floats(llr) < 0.0) & SIGN


@inlined
def _box_plus(a: float, b: float) -> float:
    small, large = min(abs(a), abs(b)), max(abs(a), abs(b))
    if small < 1:
        return 2 * math.atanh(math.tanh(a / 2) * math.tanh(b / 2))
    size = small + math.log1p(math.exp(-large - small)) - math.log1p(math.exp(small - large))
    return size if (a < 0) == (b < 0) else -size


@inlined
def _cancel(steps: Array, exact: bool, alpha: Array, beta: Array) -> None:
    for step in range(len(steps)):
        operation, size, start = steps[step, 0], steps[step, 1], steps[step, 2]
        if operation == LEFT and exact:
            for at in range(size * LANES, 2 * size * LANES):
                a, b = alpha[at + size * LANES], alpha[at + 2 * size * LANES]
                alpha[at] = _box_plus(np.float64(a), np.float64(b))
        elif operation == LEFT:
            for at in range(size, 2 * size):
                store(alpha, at, min_sum(load(alpha, at + size), load(alpha, at + 2 * size)))
        elif operation == RIGHT:
            for at in range(size, 2 * size):
                a, b = load(alpha, at + size), load(alpha, at + 2 * size)
                store(alpha, at, signed_sum(a, b, load(beta, start + at - size)))
        elif operation == RIGHT_OF_FROZEN:
            for at in range(size, 2 * size):
                a, b = load(alpha, at + size), load(alpha, at + 2 * size)
                store(alpha, at, as_floats(a) + as_floats(b))
        elif operation == COMBINE:
            for at in range(start, start + size):
                store(beta, at, load(beta, at) ^ load(beta, at + size))
        elif operation == COPY_RIGHT:
            for at in range(start, start + size):
                store(beta, at, load(beta, at + size))
        elif operation == FREE:
            for at in range(size):
                store(beta, start + at, hard_decision(load(alpha, size + at)))
        else:
            for at in range(start, start + size):
                store(beta, at, words(0))


@kernel
def decode_ensemble(
    llrs: Array, steps: Array, orders: Array, exact: bool, alpha: Array, beta: Array, decided: Array
) -> None:
    """Run SC on each order of the positions, and keep each lane's most likely word."""
    n = orders.shape[1]
    for group in range(len(llrs)):
        best = floats(np.inf)
        for member in range(len(orders)):
            for at in range(n):
                store(alpha, n + at, load(llrs, group * n + orders[member, at]))
            _cancel(steps, exact, alpha, beta)
            if len(orders) == 1:
                for at in range(n):
                    decided[group, orders[member, at]] = top_bits(load(beta, at))
                continue
            penalty = floats(0.0)
            for at in range(n):
                llr = load(alpha, n + at)
                penalty = penalty + as_floats(select(llr ^ load(beta, at), llr & MAGNITUDE, 0))
            better = top_bits(penalty < best)
            best = as_floats(lesser(as_words(penalty), as_words(best)))
            for at in range(n if better else 0):
                position = orders[member, at]
                kept = decided[group, position] & ~better
                decided[group, position] = kept | top_bits(load(beta, at)) & better
