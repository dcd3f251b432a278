"""Projection-aggregation along given directions: the tables of the projected codes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, systematic
from partsym_opt.decoders.kernels.aggregation import aggregate_all, pa_first_failures
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.elimination import work_matrix, work_rows
from partsym_opt.decoders.kernels.layout import Words, packed
from partsym_opt.decoders.received import flags_of, restore


class Fold(NamedTuple):
    """Two words that are `step` apart give one word of the projection.

    Its columns stand for the first word's positions where `mask` is set, and else the second's.
    `top` is the highest bit of `step`.
    """

    direction: int
    step: int
    top: int
    mask: int

    @classmethod
    def along(cls, direction: int) -> "Fold":
        if step := direction >> 5:
            return cls(direction, step, 1 << step.bit_length() - 1, 2**32 - 1)
        return cls(direction, 1, 1, sum(1 << at for at in range(32) if at < at ^ direction))

    def positions(self, length: int) -> NDArray[np.intp]:
        """One position of the pair behind each column."""
        word, place = np.divmod(np.arange(length // 2), 32)
        first = word + (word & -self.top)
        return np.asarray(32 * np.where(self.mask >> place & 1, first, first ^ self.step) + place)


class Aggregation:
    def __init__(self, code: Code, directions: Sequence[int]) -> None:
        self._length = max(code.n, 64)  # a shorter code is filled up with known zeros
        generator, folds = self._filled(code.generator_matrix()), [*map(Fold.along, directions)]
        matrices, pivots = [], []
        for fold in folds:
            at = fold.positions(self._length)
            *both, flags = _tables(generator.take(at, 1) ^ generator.take(at ^ fold.direction, 1))
            matrices += both
            pivots.append(flags)
        ends = np.cumsum([0, *map(len, matrices)], dtype=np.int64)
        self._tables = np.array(folds, np.int64), ends, np.concatenate(matrices), np.array(pivots)

    def decode_in_place(self, words: Bits) -> int:
        frames = flags_of(self._filled(words))
        frame = aggregate_all(frames, self._tables, *self._scratch())
        restore(words, ~frames[:, 0], frames[:, 1])
        return frame

    def first_failures(self, draws: Words, thresholds: NDArray[np.int64]) -> NDArray[np.int64]:
        first = np.empty(len(draws) * LANES, np.int64)
        pa_first_failures(draws, thresholds, self._tables, *self._scratch(), first)
        return first

    def _filled(self, words: Bits) -> Bits:
        return np.hstack([words, np.zeros((len(words), self._length - words.shape[1]), np.uint8)])

    def _scratch(self) -> tuple[Words, Words]:
        width = self._length // 64
        return np.empty((4, width), np.uint32), work_matrix(self._length // 2, width)


def _tables(generator: Bits) -> tuple[Words, Words, Words]:
    """A systematic basis, the checks if they are fewer, and the pivots of each."""
    basis, pivots = systematic(generator)
    flags = np.zeros(generator.shape[1], bool)
    flags[pivots] = True
    others = np.flatnonzero(~flags & (2 * len(basis) > len(flags)))
    checks = np.zeros((len(others), len(flags)), np.uint8)
    checks[:, pivots] = basis[:, others].T
    checks[np.arange(len(others)), others] = 1
    return work_rows(basis), work_rows(checks), packed(np.stack([flags, ~flags]).view(np.uint8))
