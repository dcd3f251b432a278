"""The paper's two decoders for the erasure channel: ML and projection-aggregation."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.codes.base import Code, require_code
from partsym_opt.codes.binary import Bits, as_batch, systematic
from partsym_opt.codes.projections import project, projection_dims
from partsym_opt.decoders.kernels.aggregation import ERASED, aggregate_all, pa_first_failures
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.elimination import WORDS_AT_ONCE, ml_first_failures, resolve_all
from partsym_opt.decoders.kernels.layout import aligned, packed, padded
from partsym_opt.decoders.protocol import Frames
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import (
    MAX_DECODER_BYTES,
    MAX_ML_M,
    MAX_POINTS,
    MAX_PROJECTIONS_M,
    require_m,
)

__all__ = ["ERASED", "ErasureDecoder", "ErasureResult", "MLDecoder", "PADecoder"]

Words = NDArray[np.uint32]


@dataclass(frozen=True, eq=False)
class ErasureResult:
    """Decoded words, in the shape received. `codewords` holds ERASED where `unresolved` is true."""

    codewords: Bits
    unresolved: NDArray[np.bool_]


class ErasureDecoder(ABC):
    code: Code
    ensemble_size = None

    def decode(self, received: ArrayLike) -> ErasureResult:
        """Decode n symbols, or a batch with one word a row. A symbol is 0, 1 or ERASED."""
        array = as_batch("the received words", received, self.code.n)
        if not np.isin(array, (0, 1, ERASED)).all():
            raise InputError(f"the received words must hold only 0, 1 and ERASED = {ERASED}")
        words = array.astype(np.uint8, order="C").reshape(-1, self.code.n)
        frame = self._decode_in_place(words)
        if frame >= 0:
            raise InputError(f"received word {frame} is not a codeword with erasures")
        decoded = words.reshape(array.shape)
        return ErasureResult(decoded, decoded == ERASED)

    def outcomes(self, frames: Frames, points: Sequence[float]) -> Bits:
        """The simulator's way in. The erasure pattern alone decides, for all points at once."""
        failures = np.empty(frames.count, np.uint8)
        self._find_failures(frames.draws, np.array([*map(frames.threshold, points)]), failures)
        return (failures <= np.arange(len(points), dtype=np.uint8)[:, None]).view(np.uint8)

    @abstractmethod
    def _decode_in_place(self, words: Bits) -> int:
        """Return the first word that no codeword agrees with, or -1."""

    @abstractmethod
    def _find_failures(self, draws: Words, thresholds: NDArray[np.int64], out: Bits) -> None: ...


def _work(rows: int, width: int) -> Words:
    """A work matrix. An odd number of vectors to a word-column avoids cache conflicts."""
    return aligned((padded(width, WORDS_AT_ONCE) + 1, padded(max(rows + 1, MAX_POINTS)) | LANES))


class MLDecoder(ErasureDecoder):
    """Recover every position on which all codewords that fit the received word agree.

    >>> from partsym_opt import MonomialCode
    >>> decoder = MLDecoder(MonomialCode(2, [1, 2, 3]))
    >>> decoder.decode([1, ERASED, 0, 0]).codewords
    array([1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code) -> None:
        require_m(require_code(code).m, MAX_ML_M, "ML decoding")
        self.code = code
        basis, pivots = systematic(code.generator_matrix())
        checks = np.setdiff1d(np.arange(code.n), pivots)
        self._basis, self._pivots = packed(basis), np.array(pivots, np.int64)
        self._parity = packed(basis.take(checks, axis=1))
        parts = (self._pivots, checks)
        self._order = np.concatenate(
            [np.pad(part, (0, -len(part) % 32), constant_values=-1) for part in parts]
        )

    def _decode_in_place(self, words: Bits) -> int:
        states = packed(np.stack([words != ERASED, words == 1, words == ERASED], axis=1))
        work = _work(*self._basis.shape)
        frame = resolve_all(self._basis, self._pivots, states, work)
        bits = np.unpackbits(states.view(np.uint8), axis=2, count=self.code.n, bitorder="little")
        words[:] = np.where(bits[:, 2], ERASED, bits[:, 1])
        return frame

    def _find_failures(self, draws: Words, thresholds: NDArray[np.int64], out: Bits) -> None:
        work = _work(*self._parity.shape)
        ml_first_failures(draws, thresholds, self._order, self._parity, work, out)


class PADecoder(ErasureDecoder):
    """Bitwise MAP on the projections of least dimension, repeated until nothing changes.

    `directions` are the chosen projections. Among equal dimensions, the smaller direction wins.
    """

    def __init__(self, code: Code, projections: int) -> None:
        require_m(require_code(code).m, MAX_PROJECTIONS_M, "projection-aggregation")
        count = require_int("the number of projections", projections, 1, code.n - 1)
        dims = projection_dims(code)
        self.code = code
        self.directions = tuple(sorted(dims, key=dims.__getitem__)[:count])
        ends = np.cumsum([0, *(dims[b] for b in self.directions)], dtype=np.int64)
        if ends[-1] * code.n // 16 > MAX_DECODER_BYTES:
            most = ends.searchsorted(16 * MAX_DECODER_BYTES // code.n, "right") - 1
            raise InputError(f"{count} projections exceed this code's limit of {most}")
        generator = code.generator_matrix()
        forms = (systematic(project(generator, b)) for b in self.directions)
        bases, pivots = zip(*((packed(basis), pivots) for basis, pivots in forms), strict=True)
        self._projections = (
            np.array([(b, 1 << (b.bit_length() - 1)) for b in self.directions], np.int64),
            ends,
            np.concatenate(bases),
            np.concatenate(pivots).astype(np.int64),
        )

    def _scratch(self) -> tuple[Words, Words]:
        width = self._projections[2].shape[1]
        return aligned((4, width)), _work(self.code.n // 2, width)

    def _decode_in_place(self, words: Bits) -> int:
        frame = aggregate_all(words, self._projections, *self._scratch())
        # The kernel stops when no erasure is left, whether or not the result is in the code.
        outside = ~self.code.contains(words & np.uint8(1))
        outside &= (words != ERASED).all(axis=1)
        return int(outside.argmax()) if frame < 0 and outside.any() else frame

    def _find_failures(self, draws: Words, thresholds: NDArray[np.int64], out: Bits) -> None:
        pa_first_failures(draws, thresholds, self._projections, *self._scratch(), out)
