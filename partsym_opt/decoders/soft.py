"""What all decoders of LLRs share: checking users' arrays, and taking part in a simulation."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from partsym_opt.codes.base import Code, require_code
from partsym_opt.codes.binary import Bits, as_batch
from partsym_opt.codes.matching import gather
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import CERTAIN, Flags, Llrs, aligned, chunk_groups, padded
from partsym_opt.decoders.kernels.transposing import bits_out_of_lanes, llrs_into_lanes
from partsym_opt.decoders.protocol import Decisions, Frames
from partsym_opt.errors import InputError, warn
from partsym_opt.limits import MAX_SOFT_M, require_m


class SoftDecoder(ABC):
    ensemble_size: int | None = None

    def __init__(self, code: Code) -> None:
        self.code = require_code(code)
        require_m(code.m, MAX_SOFT_M, "soft decoding")

    def decode(self, llrs: ArrayLike) -> Bits:
        """The codewords for n LLRs ln P(0)/P(1), or for a batch with one frame a row.

        LLRs may be zero or infinite. `code.unencode` gives the messages.
        """
        return self._decode_rows(llrs)[0]

    def _decode_rows(self, llrs: ArrayLike) -> tuple[Bits, Flags]:
        """The codewords, and for each whether the decoder found no fault with it."""
        code, n = self.code, self.code.mother.n
        array = as_batch("the LLRs", llrs, code.n)
        if array.dtype.kind in "ub":
            warn(
                f"the LLRs have the unsigned type {array.dtype}, so none is negative; 1 - 2 * bits"
                " wraps round on unsigned bits, so write 1.0 - 2 * bits"
            )
        frames = array.reshape(-1, code.n)
        words, passed = np.empty((len(frames), n), np.uint8), np.empty(len(frames), bool)
        buffer = aligned((chunk_groups(n), n, LANES), np.float32, zero=False)
        for start in range(0, len(frames), len(buffer) * LANES):
            part = frames[start : start + len(buffer) * LANES]
            if part.dtype != np.float32 or code.mother is not code:
                part = part.astype(np.float64).clip(-CERTAIN, CERTAIN)
            lanes = buffer[: padded(len(part)) // LANES]
            gathered = np.ascontiguousarray(gather(code, part, CERTAIN), np.float32)
            if not llrs_into_lanes(gathered, lanes):
                frame, position = divmod(int(np.isnan(part).argmax()), code.n)
                raise InputError(f"the LLR at frame {start + frame}, position {position} is NaN")
            decided, rows = self._decode_lanes(lanes, len(part)), slice(start, start + len(part))
            bits_out_of_lanes(decided.words, words[rows])
            passed[rows] = ~decided.detected[: len(part)]
        sent = words if code.mother is code else words.take(code.positions, axis=1)
        return sent.reshape(array.shape), passed.reshape(array.shape[:-1])

    def decisions(self, frames: Frames, point: float) -> Decisions:
        """The simulator's way to the words, as `protocol.WordDecoder` describes it."""
        return self._decode_lanes(frames.llrs(point), frames.count)

    def outcomes(self, frames: Frames, points: Sequence[float]) -> Bits:
        """The simulator's way in, as `protocol.Decoder` describes it."""
        found = np.empty((len(points), frames.count), np.uint8)
        for row, point in enumerate(points):
            found[row] = frames.judge(point, self.decisions(frames, point).words)
        return found

    @abstractmethod
    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        """Decode the first `count` frames, in the kernels' own layout and of the mother code."""
