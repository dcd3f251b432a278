"""All the weights of a code, by listing its words or its dual's, whichever are fewer."""

from collections import Counter
from copy import copy

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.weights import rows_to_list, smaller_side
from partsym_opt.decoders.kernels.compiling import kernel
from partsym_opt.decoders.kernels.intrinsics import ones
from partsym_opt.decoders.kernels.simd import lowest_bit
from partsym_opt.decoders.kernels.tree import Integers, in_integers

_TABLED = 8  # the sums of this many rows make one round, which the compiler vectorises
_INTEGERS_PER_STEP = 16  # are added and counted in the time of one step of the tree search
_MOST_ROWS = 56  # the rounds must be numbered by an integer, and even these would take years


def listing_steps(code: Code) -> float:
    """What listing costs, in steps of the tree search. Building the matrix is part of it."""
    rows, width = rows_to_list(code), -(-code.n // 64)
    if rows > _MOST_ROWS:
        return np.inf
    return width * 2**rows // _INTEGERS_PER_STEP + rows * code.n


@kernel
def _tally(table: Integers, rows: Integers, first: int, last: int, tally: Integers) -> None:
    """Each round adds the table's columns to one sum of the rows, in the order of a Gray code."""
    word, weights = np.zeros(len(table), np.int64), np.zeros(table.shape[1], np.int64)
    for turn in range(first, last):
        changed = turn ^ turn >> 1 if turn == first else turn & -turn
        while changed:
            for part in range(len(word)):
                word[part] ^= rows[lowest_bit(changed), part]
            changed &= changed - 1
        for part in range(len(word)):
            bits, sums = word[part], table[part]
            for column in range(len(weights)):
                weights[column] += ones(bits ^ sums[column])
        for column in range(len(weights)):
            tally[weights[column]] += 1
            weights[column] = 0


class Listing:
    """A job: the words of the code, or of its dual, in the rounds that are still to be listed."""

    def __init__(self, code: Code) -> None:
        rows = in_integers(smaller_side(code))
        table = np.zeros((rows.shape[1], 1), np.int64)
        for row in rows[:_TABLED]:
            table = np.hstack([table, table ^ row[:, None]])
        self._n, self._table, self._rows = code.n, np.ascontiguousarray(table), rows[_TABLED:]
        self._first, self._last = 0, 1 << len(self._rows)

    @property
    def done(self) -> bool:
        return self._first == self._last

    def run(self, budget: int) -> tuple[Counter[int], int]:
        """Go on for about `budget` steps. Return the words found meanwhile, and the steps."""
        each = -(-self._table.size // _INTEGERS_PER_STEP)
        rounds = min(-(-budget // each), self._last - self._first)
        tally = np.zeros(self._n + 1, np.int64)
        _tally(self._table, self._rows, self._first, self._first + rounds, tally)
        self._first += rounds
        return Counter({w: int(tally[w]) for w in np.flatnonzero(tally).tolist()}), rounds * each

    def split(self) -> "Listing | None":
        """Give half of the rounds to a new job."""
        if self._last - self._first < 2:
            return None
        other = copy(self)
        self._last = other._first = (self._first + self._last) // 2
        return other
