"""Successive cancellation, alone and with a list."""

import numpy as np
from numpy.typing import ArrayLike

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.symmetry import Permutation
from partsym_opt.decoders.kernels.cancellation import decode_ensemble
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import Flags, Llrs, aligned, checks_of, padded, words_for
from partsym_opt.decoders.kernels.lists import decode_lists
from partsym_opt.decoders.kernels.schedule import schedule
from partsym_opt.decoders.kernels.survivors import STATE_ROWS
from partsym_opt.decoders.protocol import Decisions
from partsym_opt.decoders.soft import SoftDecoder
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import MAX_LIST

_MAX_LIST_TIMES_LENGTH = 2**24


class Search:
    """The walk through a code's tree, on each of some orders of its positions.

    A CRC is no part of the walk. It only picks among the words that were found.
    """

    def __init__(self, code: Code, *, use_crc: bool, twigs: bool) -> None:
        self.tree = code.inner if use_crc and isinstance(code, CrcCode) else code
        self._walk = schedule(self.tree, twigs), checks_of(self.tree)
        rows, sets = self._walk[1]
        self._crc = (rows[:0], sets[:0]) if self.tree is code else checks_of(code)
        self.use(np.arange(code.n, dtype=np.uint32)[None])

    def use(self, orders: Permutation) -> None:
        """Take these orders, one a row. The first must be the identity."""
        self.orders = orders
        self._plan = (*self._walk, orders, orders.argsort().astype(np.uint32))

    def cancel(self, llrs: Llrs, exact: bool) -> Decisions:
        groups, n, _ = llrs.shape
        rows = aligned((4, n * LANES), np.float32, zero=False)
        bits = rows[2:].view(np.uint32)
        decided = np.empty((groups, words_for(n), LANES), np.uint32)
        work, flat = (rows[0], bits[0], bits[1]), llrs.reshape(groups, -1)
        decode_ensemble(flat, self._plan, exact or None, work, rows[1], decided)
        return Decisions(decided, np.zeros(groups * LANES, bool))

    def keep_list(self, llrs: Llrs, count: int, size: int) -> Decisions:
        groups, n, _ = llrs.shape
        span, width = 1 << (size - 1).bit_length(), words_for(n)
        work = tuple(aligned((rows, padded(size))) for rows in (2 * n, width, width, STATE_ROWS))
        decided = Decisions(aligned((groups, width, LANES)), np.zeros(groups * LANES, bool))
        decode_lists(llrs, (self._plan, self._crc), (count, size, span), work, decided)
        return decided


def require_list_size(code: Code, list_size: int) -> int:
    size = require_int("the list size", list_size, 1, MAX_LIST)
    if size > (most := _MAX_LIST_TIMES_LENGTH // code.n):
        raise InputError(f"a list of {size} exceeds the limit of {most} at length {code.n}")
    return size


class SCDecoder(SoftDecoder):
    """Successive cancellation of `code`, by min-sum or with `exact` by the exact box-plus.

    A bit whose LLR is zero is decided as 0. On the erasure channel, that is a guess.

    >>> from partsym_opt import MonomialCode
    >>> SCDecoder(MonomialCode(2, [1, 2, 3])).decode([-2.0, 0.5, 3.0, 1.0])
    array([1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code, *, exact: bool = False) -> None:
        super().__init__(code)
        self._exact, self._search = bool(exact), Search(code, use_crc=False, twigs=not exact)

    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        return self._search.cancel(llrs, self._exact)


class SCLDecoder(SoftDecoder):
    """Min-sum list decoding of `code` with `list_size` paths. The most likely path wins.

    If the code has a CRC, the paths that pass it come first. If none does, the result is the
    codeword with the payload of the most likely path, and `decode_checked` tells so.

    >>> from partsym_opt import MonomialCode
    >>> SCLDecoder(MonomialCode(2, [1, 2, 3]), 4).decode([-2.0, 0.5, 3.0, 1.0])
    array([1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code, list_size: int) -> None:
        super().__init__(code)
        self.list_size = require_list_size(code, list_size)
        self._search = Search(code, use_crc=True, twigs=False)

    def decode_checked(self, llrs: ArrayLike) -> tuple[Bits, Flags]:
        """The codewords of `decode`, and for each frame whether a path passed the CRC.

        For a code without a CRC, every frame passes.

        >>> from partsym_opt import load_code
        >>> code = load_code("5g:5,8")
        >>> llrs = np.ones((2, 32))
        >>> llrs[1] = np.cos(np.arange(32) ** 2)
        >>> words, passed = SCLDecoder(code, 2).decode_checked(llrs)
        >>> passed
        array([ True, False])
        """
        return self._decode_rows(llrs)

    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        return self._search.keep_list(llrs, count, self.list_size)
