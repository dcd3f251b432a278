"""ML decoding of erasures by elimination on a systematic generator matrix. It suits any code."""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, systematic
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.elimination import work_matrix, work_rows
from partsym_opt.decoders.kernels.layout import Words, aligned, packed, words_for
from partsym_opt.decoders.kernels.ordering import sort_frames, sort_positions
from partsym_opt.decoders.kernels.resolving import resolve_all
from partsym_opt.decoders.kernels.submatrix import first_failures
from partsym_opt.decoders.received import flags_of, restore


class DenseElimination:
    def __init__(self, code: Code) -> None:
        basis, columns = systematic(code.generator_matrix())
        pivots = np.bincount(columns, minlength=code.n).astype(np.uint8)
        self._basis, self._pivots = work_rows(basis), packed(pivots)
        # The kernel tries the first checks alone, and a mixed few are likelier to be enough.
        checks = np.random.default_rng(0).permutation(np.flatnonzero(pivots == 0))
        self._parity = np.pad(packed(basis.take(checks, axis=1)), ((0, LANES), (0, 0)))
        # The labels say where the kernel finds an unknown's row, and an equation's word.
        width = words_for(len(checks))
        word, place = np.divmod(np.arange(len(checks)), 32)
        self._unknowns = np.array([np.flatnonzero(pivots), np.arange(code.k) * width], np.uint32)
        self._equations = np.array([checks, place * (width + 1) * LANES + word], np.uint32)

    def decode_in_place(self, words: Bits) -> int:
        states = flags_of(words).take([0, 1, 1], axis=1)
        frame = resolve_all(self._basis, self._pivots, states, work_matrix(*self._basis.shape))
        restore(words, states[:, 2], states[:, 1])
        return frame

    def first_failures(self, draws: Words, thresholds: NDArray[np.int64]) -> NDArray[np.int64]:
        unknowns, wanted = sort_positions(draws, self._unknowns, thresholds, True)
        equations, offered = sort_positions(draws, self._equations, thresholds, False)
        ordered = sort_frames(wanted, offered, len(self._basis))
        queue, levels, sizes = ordered
        rows = 32 * (self._parity.shape[1] + 1)  # of the square, and more than a matrix needs
        work = aligned((2 + words_for(int(sizes[queue[-1]])), rows, LANES), zero=False)
        first_failures(self._parity, (unknowns, wanted, equations, offered), ordered, work)
        return np.asarray(levels)
