"""The dynamic frozen bits of a list's paths, as sums that grow while the inputs are decided.

Each path has one pending bit for each dynamic frozen row. With a few dozen such rows, only a word
or two must follow the paths, where the inputs themselves would take n / 32.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.bits import transform, write
from partsym_opt.decoders.kernels.compiling import rolled
from partsym_opt.decoders.kernels.layout import Flags, Words, packed
from partsym_opt.decoders.kernels.schedule import Step
from partsym_opt.decoders.kernels.simd import Array, load, select, store


class Terms(NamedTuple):
    """Which pending bits each information row is added to."""

    table: Words  # each line has a row, a word of pending bits, and the set of them in that word
    starts: NDArray[np.intp]  # the first line of each row, and the end of the last

    @classmethod
    def of(cls, mask: Flags, matrix: Bits) -> "Terms":
        """From a code's mask and the matrix of its precoder."""
        sets = packed(matrix)
        inputs, words = sets.nonzero()
        rows = np.flatnonzero(mask)[inputs]
        table = np.column_stack([rows, words, sets[inputs, words]]).astype(np.uint32)
        return cls(table, rows.searchsorted(np.arange(len(mask) + 1)))


@rolled
def add_terms(terms: Terms, step: Step, bits: Array, inputs: Array, pending: Array) -> None:
    """Add the inputs of a node of information rows to the sums that they are part of."""
    first, end = terms.starts[step.start], terms.starts[step.start + step.size]
    if first < end:
        transform(bits, inputs, step.start, step.size, 1)
    for line in range(first, end):
        row, word, sums = terms.table[line, 0], terms.table[line, 1], terms.table[line, 2]
        is_one = load(inputs, row >> 5) << 31 - (row & 31)
        store(pending, word, load(pending, word) ^ select(is_one, sums, 0))


@rolled
def take_sums(rows: Array, step: Step, pending: Array, inputs: Array, bits: Array) -> None:
    """The bits of a node without information rows. `rows` are all the dynamic frozen ones."""
    for check in range(step.first_check, step.end_check):
        row, value = rows[check], load(pending, check >> 5) >> (check & 31)
        write(inputs, row >> 5, 1 << (row & 31), value << (row & 31))
    transform(inputs, bits, step.start, step.size, 1)
