"""What can be proved about the minimum distance of a code that is not monomial."""

from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code

_MAX_LISTED_BITS = 2**26


class Distance(NamedTuple):
    """A lower bound, whether a codeword is known to meet it, and in words how it is proved."""

    low: int
    exact: bool
    reason: str


def distance(code: Code) -> Distance:
    if code.n << code.k <= _MAX_LISTED_BITS:
        words = np.zeros((1, -(-code.n // 8)), np.uint8)
        for row in np.packbits(code.generator_matrix(), axis=1):
            words = np.concatenate([words, words ^ row])
        least = int(np.bitwise_count(words[1:]).sum(axis=1).min())
        return Distance(least, True, "by listing every codeword")
    # A codeword weighs at least as much as the first row of the transform that it uses.
    lightest = 1 << int(np.bitwise_count(np.flatnonzero(code.mask)).min())
    return Distance(lightest, False, "by the weights of its information rows")
