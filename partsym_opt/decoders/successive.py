"""Successive cancellation, alone and with a list."""

from numpy.typing import ArrayLike

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.crc import crc_of
from partsym_opt.decoders.kernels.layout import Flags, Llrs
from partsym_opt.decoders.kernels.workspace import Shape
from partsym_opt.decoders.protocol import Decisions, Frames
from partsym_opt.decoders.short_cut import ShortCut
from partsym_opt.decoders.soft import SoftDecoder
from partsym_opt.decoders.walker import Listing, Walker, frame_numbers
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import MAX_LIST

_MAX_LIST_TIMES_LENGTH = 2**24


def require_list_size(code: Code, list_size: int) -> int:
    size = require_int("the list size", list_size, 1, MAX_LIST)
    if size > (most := _MAX_LIST_TIMES_LENGTH // code.mother.n):
        raise InputError(f"a list of {size} exceeds the limit of {most} at length {code.mother.n}")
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
        self._exact, self._walker = bool(exact), Walker(code.mother, lists=False, twigs=not exact)

    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        return self._walker.cancel(llrs, self._exact)


class SCLDecoder(SoftDecoder):
    """Min-sum list decoding of `code` with `list_size` paths. The most likely path wins.

    If the code has a CRC, the paths that pass it come first. If none does, the result is the
    codeword with the payload of the most likely path, and `decode_checked` tells so.

    With `adaptive`, which needs a CRC, lists of 1, 2, 4, ... and at last `list_size` paths try in
    turn, until a word passes. That is faster, but the CRC has more chances to pass a wrong word.

    >>> from partsym_opt import MonomialCode
    >>> SCLDecoder(MonomialCode(2, [1, 2, 3]), 4).decode([-2.0, 0.5, 3.0, 1.0])
    array([1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code, list_size: int, *, adaptive: bool = False) -> None:
        super().__init__(code)
        self.list_size = require_list_size(code, list_size)
        if adaptive and crc_of(code) is None:
            raise InputError(
                "an adaptive list stops when a word passes the CRC, and this code has none;"
                f" use scl:{self.list_size}, or a code with a CRC such as 5g:8,128"
            )
        self._walker = Walker(code.mother, lists=True)
        self._first_try = Walker(code.mother, lists=True, twigs=True) if adaptive else None
        self._short_cuts: dict[float | None, ShortCut] = {}

    def decode_checked(self, llrs: ArrayLike) -> tuple[Bits, Flags]:
        """The codewords of `decode`, and for each frame whether a path passed the CRC.

        For a code without a CRC, every frame passes.

        >>> import numpy as np
        >>> from partsym_opt import load_code
        >>> code = load_code("5g:5,8")
        >>> llrs = np.ones((2, 32))
        >>> llrs[1] = np.cos(np.arange(32) ** 2)
        >>> words, passed = SCLDecoder(code, 2).decode_checked(llrs)
        >>> passed
        array([ True, False])
        """
        return self._decode_rows(llrs)

    def decisions(self, frames: Frames, point: float) -> Decisions:
        plan = self._walker.plan if self._first_try else self._walker.plan_to_simulate(frames.code)
        return self._keep_list(Listing(plan, frames.llrs(point)), frames.count, point)

    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        return self._keep_list(Listing(self._walker.plan, llrs), count, None)

    def _keep_list(self, listing: Listing, count: int, point: float | None) -> Decisions:
        if self._first_try:
            listing.begin_with_sc(self._first_try)
            return self._until_one_passes(listing, count)
        if point not in self._short_cuts:  # what pays depends on the noise
            self._short_cuts[point] = ShortCut(self.list_size)
        return self._short_cuts[point].decode(listing, count)

    def _until_one_passes(self, listing: Listing, count: int) -> Decisions:
        frames = frame_numbers(count)
        for level in range(1, (self.list_size - 1).bit_length() + 1):
            frames = frames[listing.found.detected.take(frames)]
            listing.run(Shape.of(min(1 << level, self.list_size), final=True), frames)
        return listing.decisions
