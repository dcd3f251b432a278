"""The paper's two decoders for the erasure channel: ML and projection-aggregation."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.codes.base import Code, require_code
from partsym_opt.codes.binary import Bits, as_batch
from partsym_opt.codes.matching import gather
from partsym_opt.codes.projections import projection_dims
from partsym_opt.decoders.aggregating import Aggregation
from partsym_opt.decoders.costs import decoding_by_inactivation, simulating_by_inactivation
from partsym_opt.decoders.dense import DenseElimination
from partsym_opt.decoders.inactivating import Inactivation
from partsym_opt.decoders.kernels.layout import Words
from partsym_opt.decoders.protocol import Frames
from partsym_opt.decoders.received import ERASED
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import MAX_ML_M, MAX_PROJECTED_ROWS, MAX_PROJECTIONS_M, require_m

__all__ = ["ERASED", "ErasureDecoder", "ErasureResult", "MLDecoder", "PADecoder"]

Levels = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class ErasureResult:
    """What an erasure decoder recovered. Both arrays have the shape of what was received.

    `unresolved` is true at the positions that it could not recover, for it never guesses.
    `codewords` holds ERASED there, and the bits everywhere else.

    >>> from partsym_opt import MonomialCode
    >>> result = MLDecoder(MonomialCode(2, [1, 3])).decode([1, ERASED, ERASED, ERASED])
    >>> result.codewords, result.unresolved
    (array([1, 1, 2, 2], dtype=uint8), array([False, False,  True,  True]))
    """

    codewords: Bits
    unresolved: NDArray[np.bool_]


def _on_mother(code: Code, words: Bits) -> tuple[Bits, int]:
    """What is known of the mother code's positions, and the first word whose copies disagree."""
    zeros, ones = (gather(code, words == bit, shortened=bit == 0) for bit in (0, 1))
    clashes = (zeros & ones).any(axis=1)
    known = np.where(zeros | ones, ones, ERASED).astype(np.uint8, order="C")
    return known, int(clashes.argmax()) if clashes.any() else -1


class ErasureDecoder(ABC):
    code: Code
    ensemble_size = None

    def decode(self, received: ArrayLike) -> ErasureResult:
        """Decode the n symbols in `received`, or a batch with one word a row.

        A symbol is 0, 1 or ERASED. A word that is found to fit no codeword is an error.
        """
        array = as_batch("the received words", received, self.code.n)
        if ((array != 0) & (array != 1) & (array != ERASED)).any():
            raise InputError(f"the received words must hold only 0, 1 and ERASED = {ERASED}")
        words = array.astype(np.uint8, order="C").reshape(-1, self.code.n)
        plain = self.code.mother is self.code
        words, frame = (words, -1) if plain else _on_mother(self.code, words)
        if frame < 0 and len(words):
            frame = self._decode_in_place(words)
        if frame >= 0:
            raise InputError(f"received word {frame} is not a codeword with erasures")
        decoded = (words if plain else words[:, self.code.positions]).reshape(array.shape)
        return ErasureResult(decoded, decoded == ERASED)

    def outcomes(self, frames: Frames, points: Sequence[float]) -> Bits:
        """The simulator's way in. The erasure pattern alone decides, for all points at once."""
        thresholds = np.array([*map(frames.threshold, points)], np.int64)
        first = self._first_failures(frames.draws, thresholds)
        levels = np.arange(len(points), dtype=np.uint8)
        return (first[: frames.count].astype(np.uint8) <= levels[:, None]).view(np.uint8)

    @abstractmethod
    def _decode_in_place(self, words: Bits) -> int:
        """Return the first word that no codeword agrees with, or -1."""

    @abstractmethod
    def _first_failures(self, draws: Words, thresholds: Levels) -> Levels:
        """For each frame, at how many of the ascending thresholds it is decoded."""


class MLDecoder(ErasureDecoder):
    """Recover every position on which all codewords that fit the received word agree.

    `code` is any code of length up to 65536. The decoder chooses between two exact methods by
    their expected cost: inactivation, and elimination on the generator matrix. For LLRs, there is
    `SoftMLDecoder`.

    >>> from partsym_opt import MonomialCode
    >>> decoder = MLDecoder(MonomialCode(2, [1, 2, 3]))
    >>> decoder.decode([1, ERASED, 0, 0]).codewords
    array([1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code) -> None:
        self.code = require_code(code)
        require_m(code.m, MAX_ML_M, "ML decoding")

    @cached_property
    def _dense(self) -> DenseElimination:
        return DenseElimination(self.code.mother)

    @cached_property
    def _inactivation(self) -> Inactivation:
        return Inactivation(self.code.mother)

    def _decode_in_place(self, words: Bits) -> int:
        rate = round(np.count_nonzero(words == ERASED) / words.size, 3)
        pays = decoding_by_inactivation(self.code.mother, rate)
        return (self._inactivation if pays else self._dense).decode_in_place(words)

    def _first_failures(self, draws: Words, thresholds: Levels) -> Levels:
        pays = simulating_by_inactivation(
            self.code.mother, int(thresholds[-1]) / 2**31, len(thresholds)
        )
        method = self._inactivation if pays else self._dense
        return method.first_failures(draws, thresholds)


class PADecoder(ErasureDecoder):
    """Bitwise MAP on the projections of least dimension, repeated until nothing changes.

    `code` is any code of length up to 4096, and `projections` says how many of its n - 1
    projections to use. At length 4096, that is at most 2^22 / k, or 2048 if that is more.
    `directions` lists the chosen ones. Among equal dimensions, the smaller direction wins. For
    a code that is sent from a mother code, all of this refers to that one.

    >>> from partsym_opt import load_code
    >>> decoder = PADecoder(load_code("rm:1,3"), 2)
    >>> decoder.directions
    (1, 2)
    >>> decoder.decode([ERASED, ERASED, 0, 0, 1, 1, 0, ERASED]).codewords
    array([1, 1, 0, 0, 1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code, projections: int) -> None:
        self.code = require_code(code)
        code = code.mother
        require_m(code.m, MAX_PROJECTIONS_M, "projection-aggregation")
        count = require_int("the number of projections", projections, 1, code.n - 1)
        if count > (most := MAX_PROJECTED_ROWS // min(code.k, code.n // 2)):
            raise InputError(
                f"{count} projections exceed the limit of {most} for a code of length {code.n}"
                f" and dimension {code.k}"
            )
        dims = projection_dims(code)
        self.directions = tuple(sorted(dims, key=dims.__getitem__)[:count])
        self._aggregation = Aggregation(code, self.directions)

    def _decode_in_place(self, words: Bits) -> int:
        frame = self._aggregation.decode_in_place(words)
        # The kernel stops when no erasure is left, whether or not the result is in the code.
        outside = ~self.code.mother.contains(words & np.uint8(1)) & (words != ERASED).all(axis=1)
        return int(outside.argmax()) if frame < 0 and outside.any() else frame

    def _first_failures(self, draws: Words, thresholds: Levels) -> Levels:
        return self._aggregation.first_failures(draws, thresholds)
