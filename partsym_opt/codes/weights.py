"""The lightest words of a code: exactly where it or its dual is small, and else by a search."""

from itertools import count
from math import comb
from random import Random

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, systematic

_MAX_TRIALS = 64


def weight_counts(matrix: Bits) -> NDArray[np.intp]:
    """How many sums of the rows have each weight.

    The Walsh-Hadamard transform of the tally of the columns gives every sum's zeros less its ones,
    so the work does not grow with the length.
    """
    k, n = matrix.shape
    tally = np.bincount((1 << np.arange(k)) @ matrix, minlength=1 << k).astype(np.int32)
    for _ in range(k):
        even, odd = tally[::2], tally[1::2]
        tally = np.concatenate([even + odd, even - odd])
    return np.bincount((n - tally) // 2, minlength=n + 1)


def distance_by_listing(code: Code) -> int:
    """The minimum distance, from the weights of all 2^k codewords."""
    return int(np.flatnonzero(weight_counts(code.generator_matrix()))[1])


def distance_by_dual(code: Code) -> int:
    """The minimum distance, from the 2^(n-k) words of the dual and the MacWilliams identities."""
    dual = weight_counts(code.parity_check_matrix())

    def multiple_of_count(weight: int) -> int:
        return sum(
            (-1) ** j * int(dual[w]) * comb(w, j) * comb(code.n - w, weight - j)
            for w in np.flatnonzero(dual).tolist()
            for j in range(weight + 1)
        )

    return next(filter(multiple_of_count, count(1)))


def search(code: Code, enough: int, effort: int) -> tuple[int, int]:
    """A proved lower bound on the distance, and the weight of the lightest codeword seen.

    Each trial takes an information set, and lists the words with one or two ones on it. Any other
    word has three there, and these add up over disjoint sets. The search stops at a word of weight
    `enough`, or when it has added up about `effort` 64-bit integers.
    """
    trials = min(effort // (code.k**2 * -(-code.n // 64)), _MAX_TRIALS)
    unseen, lightest = 0, code.n + 1
    if not trials:
        return unseen, lightest
    generator, draw, fresh = code.generator_matrix(), Random(0), set(range(code.n))
    for _ in range(trials):
        order = draw.sample(range(code.n), code.n)
        if len(fresh) > code.k - 3:
            order.sort(key=fresh.__contains__)  # the last columns become the information set
        basis, pivots = systematic(generator.take(order, axis=1))
        chosen = {order[pivot] for pivot in pivots}
        unseen += max(3 - len(chosen - fresh), 0)
        fresh -= chosen
        lightest = min(lightest, _lightest_pair(basis))
        if lightest <= max(enough, unseen):
            break
    return min(unseen, lightest), lightest


def _lightest_pair(basis: Bits) -> int:
    """The least weight of a row, or of the sum of two."""
    padded = np.pad(basis, ((0, 1), (0, -basis.shape[1] % 64)))
    weights = np.zeros((len(padded), len(padded)), np.uint32)
    for part in np.packbits(padded, axis=1).view(np.uint64).T:
        weights += np.bitwise_count(part[:, None] ^ part)
    return int(weights[weights > 0].min())
