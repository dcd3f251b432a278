"""Successive cancellation, alone and with a list."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.codes.binary import Bits, as_batch
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.decoders.kernels.cancellation import decode_ensemble
from partsym_opt.decoders.kernels.layout import aligned, into_lanes, out_of_lanes, padded
from partsym_opt.decoders.kernels.paths import STATE_ROWS, decode_long_list, decode_short_list
from partsym_opt.decoders.kernels.schedule import schedule
from partsym_opt.decoders.kernels.simd import LANES
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import MAX_DECODER_BYTES, MAX_LIST, MAX_SOFT_M, require_m

Llrs = NDArray[np.float32]

CERTAIN = 1e30  # stands for an infinite LLR: 2^16 of them still add up within a float


class SoftDecoder(ABC):
    def __init__(self, code: MonomialCode) -> None:
        require_m(code.m, MAX_SOFT_M, "soft decoding")
        self.code = code

    def decode(self, llrs: ArrayLike) -> Bits:
        """The codewords for n LLRs ln P(0)/P(1), or for a batch with one frame a row.

        LLRs may be zero or infinite. `code.unencode` gives the messages.
        """
        array = as_batch("the LLRs", llrs, self.code.n)
        frames = array.astype(np.float64).reshape(-1, self.code.n)
        if (missing := np.isnan(frames)).any():
            frame, position = divmod(int(missing.argmax()), self.code.n)
            raise InputError(f"the LLR at frame {frame}, position {position} is NaN")
        lanes = into_lanes(frames.clip(-CERTAIN, CERTAIN).astype(np.float32))
        return out_of_lanes(self._decode_lanes(lanes))[: len(frames)].reshape(array.shape)

    @abstractmethod
    def _decode_lanes(self, llrs: Llrs) -> Bits:
        """Decode in the kernels' own layout."""


class SCDecoder(SoftDecoder):
    """Successive cancellation, by min-sum or with `exact` by the exact box-plus.

    A bit whose LLR is zero is decided as 0. On the erasure channel, that is a guess.

    >>> SCDecoder(MonomialCode(2, [1, 2, 3])).decode([-2.0, 0.5, 3.0, 1.0])
    array([1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: MonomialCode, *, exact: bool = False) -> None:
        super().__init__(code)
        self._exact = bool(exact)
        self._steps = schedule(code, visit_frozen=False)
        self._orders = np.arange(code.n, dtype=np.uint32)[None]

    def _decode_lanes(self, llrs: Llrs) -> Bits:
        return self._decode_orders(llrs, self._orders)

    def _decode_orders(self, llrs: Llrs, orders: NDArray[np.uint32]) -> Bits:
        n = self.code.n
        alpha, beta = aligned((2 * n * LANES,), np.float32), aligned((n * LANES,))
        decided = np.zeros((len(llrs), n), np.uint8)
        decode_ensemble(llrs, self._steps, orders, self._exact, alpha, beta, decided)
        return decided


class SCLDecoder(SoftDecoder):
    """Min-sum list decoding with `list_size` paths and no CRC. The most likely path wins."""

    def __init__(self, code: MonomialCode, list_size: int) -> None:
        super().__init__(code)
        self.list_size = require_int("the list size", list_size, 1, MAX_LIST)
        if 16 * code.n * self.list_size > MAX_DECODER_BYTES:
            raise InputError(
                f"a list of {list_size} at n = {code.n} exceeds the limit of"
                f" {MAX_DECODER_BYTES} bytes"
            )
        self._steps = schedule(code, visit_frozen=True)

    def _decode_lanes(self, llrs: Llrs) -> Bits:
        n, size = self.code.n, self.list_size
        heights = (2 * n, n, min(size, n), min(size, n), STATE_ROWS)
        work = tuple(aligned((height, padded(size))) for height in heights)
        decided = np.zeros((len(llrs), n), np.uint8)
        decode = decode_short_list if size <= LANES else decode_long_list
        decode(llrs, self._steps, size, work, decided)
        return decided
