"""ML decoding of erasures by inactivation. It suits the codes that SC nearly decodes alone."""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.elimination import substitute, work_matrix
from partsym_opt.decoders.kernels.factoring import SPARE_ROWS
from partsym_opt.decoders.kernels.inactivation import SLICE, walk
from partsym_opt.decoders.kernels.layout import Words, aligned
from partsym_opt.decoders.kernels.schedule import schedule
from partsym_opt.decoders.kernels.simd import MAGNITUDE, SIGN
from partsym_opt.decoders.kernels.unknowns import TOO_MANY, find_failures
from partsym_opt.decoders.received import ERASED
from partsym_opt.limits import MAX_DECODER_BYTES


class Inactivation:
    def __init__(self, code: Code) -> None:
        rows, matrix = code.precoder
        self._n, self._checks = code.n, code.n - code.k
        self._steps = schedule(code)
        self._terms = (  # each dynamic frozen row, and the run of rows whose sum it is
            rows.astype(np.int64),
            np.cumsum([0, *matrix.sum(axis=0, dtype=np.int64)], dtype=np.int64),
            np.flatnonzero(code.mask).astype(np.uint16)[matrix.T.nonzero()[1]],
        )
        fitting = MAX_DECODER_BYTES // (4 * LANES * (self._checks + SPARE_ROWS))
        self._slices = min(min(code.k, self._checks) // SLICE + 1, fitting)

    def decode_in_place(self, words: Bits) -> int:
        work = self._work(1)
        return next((at for at, word in enumerate(words) if not self._decode(word, work)), -1)

    def first_failures(self, draws: Words, thresholds: NDArray[np.int64]) -> NDArray[np.int64]:
        """Each frame tries the last threshold, and is bisected if it fails there."""
        frames, last, work = len(draws) * LANES, len(thresholds) - 1, self._work(self._slices)
        passed = self._decodes(draws, np.full(frames, thresholds[last]), work)
        low, high = passed * (last + 1), passed + last
        while last and (pending := low < high).any():
            level = (low + high - 1) // 2
            passed = self._decodes(draws, thresholds[level] * pending, work)
            low, high = np.where(passed, level + 1, low), np.where(passed, high, level)
        return np.asarray(high)

    def _work(self, slices: int) -> tuple[Words, Words, Words]:
        rows = self._checks + SPARE_ROWS
        shapes = (4, self._n, LANES), (slices, rows, LANES), (rows, LANES)
        forms, matrix, origins = (aligned(shape, zero=False) for shape in shapes)
        return forms, matrix, origins

    def _decodes(
        self, draws: Words, thresholds: NDArray[np.int64], work: tuple[Words, ...]
    ) -> NDArray[np.bool_]:
        """Whether each frame decodes at a threshold of its own."""
        found, plan = np.empty(len(thresholds), np.uint32), (self._steps, self._terms, self._checks)
        find_failures(draws, thresholds.astype(np.uint32), plan, work, found)
        for frame in (found == TOO_MANY).nonzero()[0]:  # alone, it has all the lanes to itself
            erased = draws[frame // LANES, :, frame % LANES] >> 1 < thresholds[frame]
            word = ERASED * erased.view(np.uint8)
            self._decode(word, work)
            found[frame] = word.any()
        return np.asarray(found == 0)

    def _decode(self, word: Bits, work: tuple[Words, ...]) -> bool:
        """Decode one word in place, with a slice in each lane. Return whether a codeword fits.

        Unknown number 0 stands for the constant 1.
        """
        forms, equations, erased = work[0], work[1][0], np.flatnonzero(word == ERASED)
        forms[1] = 0
        forms[1, erased] = SIGN
        first, width = 0, 1
        while first < width:
            forms[1, :, 0] = forms[1, :, 0] & SIGN | (word == 1) * np.uint32(first == 0)
            numbers = (1 - SLICE * np.arange(first, first + LANES)).astype(np.uint32)
            rows = walk(self._steps, self._terms, forms, numbers, equations)
            if not first:
                width = -(-int(numbers[0]) // SLICE)
                matrix = work_matrix(rows + len(erased), width)
            lanes = min(LANES, width - first)
            block = np.concatenate([equations[:rows, :lanes], forms[2, erased, :lanes]])
            matrix[first : first + lanes, : len(block)] = block.T
            first += LANES
        unknowns = np.full(width, MAGNITUDE, np.uint32)
        unknowns[0] -= 1
        solvable = substitute(matrix, rows, len(block), unknowns)
        solved = matrix[:width, rows : len(block)]
        word[erased] = np.where((solved[0] > 1) | solved[1:].any(axis=0), ERASED, solved[0])
        return solvable
