"""Min-sum SC on the smallest subtrees, unrolled so that they cost no steps of the schedule."""

from collections.abc import Callable

from partsym_opt.decoders.kernels.compiling import inlined
from partsym_opt.decoders.kernels.nodes import hard_bits, min_sum, signed_sum
from partsym_opt.decoders.kernels.schedule import TWIG_SIZE
from partsym_opt.decoders.kernels.simd import Array, Vector, load, store, words


def _decoder(size: int) -> Callable[[Array, int], Vector]:
    """A function from a node's LLRs and the set of its information rows to its bits."""
    half = size // 2
    if not half:
        return inlined(lambda alpha, _: hard_bits(alpha, 1, 1))
    child = _decoder(half)

    def decode(alpha: Array, free: int) -> Vector:
        if free == (1 << size) - 1:
            return hard_bits(alpha, size, size)
        left = words(0)
        if free & (1 << half) - 1:
            for at in range(half, size):
                store(alpha, at, min_sum(load(alpha, at + half), load(alpha, at + size)))
            left = child(alpha, free & (1 << half) - 1)
        if not free >> half:
            return left
        for at in range(half, size):
            a, b = load(alpha, at + half), load(alpha, at + size)
            store(alpha, at, signed_sum(a, b, left << 31 - (at - half)))
        right = child(alpha, free >> half)
        return left ^ right | right << half

    return inlined(decode)


decode_twig = _decoder(TWIG_SIZE)
