"""The lightest words of a code: exactly where it or its dual is small, and else by a search."""

from collections.abc import Iterator, Mapping
from math import inf
from random import Random

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, systematic

_MAX_TRIALS = 64
_MAX_ELIMINATED = 2048  # the dual of a code of another length takes an elimination of its k rows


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


def smaller_side(code: Code) -> Bits:
    """A basis of the code, or of its dual if that has fewer words."""
    return code.parity_check_matrix() if _dual_is_smaller(code) else code.generator_matrix()


def rows_to_list(code: Code) -> float:
    """The dimension of the `smaller_side`, or infinity if its basis is out of reach."""
    if code.mother is not code and _dual_is_smaller(code) and code.k > _MAX_ELIMINATED:
        return inf
    return min(code.k, code.n - code.k)


def _dual_is_smaller(code: Code) -> bool:
    return code.n - code.k < code.k


def of_code(code: Code, listed: Mapping[int, int]) -> Iterator[int]:
    """The counts of the weights 0 to n, given those of the `smaller_side`.

    From the dual, that takes the MacWilliams identities. `now` holds a Krawtchouk polynomial's
    values at the dual's weights, and their recurrence leads to the next one's.
    """
    n = code.n
    if not _dual_is_smaller(code):
        yield from (listed.get(weight, 0) for weight in range(n + 1))
        return
    weights, counts = (np.array(list(part), object) for part in (listed, listed.values()))
    before, now = 0 * counts, 0 * counts + 1
    for weight in range(n + 1):
        yield int(now @ counts) >> n - code.k
        before, now = now, ((n - 2 * weights) * now - (n - weight + 1) * before) // (weight + 1)


def distance_by_listing(code: Code) -> int:
    """The minimum distance, from the weights of all words of the code or of its dual."""
    listed = {
        w: count for w, count in enumerate(weight_counts(smaller_side(code)).tolist()) if count
    }
    return next(weight for weight, count in enumerate(of_code(code, listed)) if weight and count)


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
