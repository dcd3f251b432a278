"""The forms that a code may take before its rows are chosen: its pattern, symmetry and CRC."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import bit_reversal
from partsym_opt.codes.crc import CrcCode, crc_length
from partsym_opt.codes.matching import exponent_for, matched
from partsym_opt.codes.nr import sub_block_order
from partsym_opt.codes.nr_tables import SUB_BLOCKS
from partsym_opt.codes.reliability import row_erasures

Flags = NDArray[np.bool_]
Integers = NDArray[np.intp]


def _in_order(m: int) -> Integers:
    return np.arange(1 << m)


def _as_in_5g(m: int) -> Integers:
    return sub_block_order(m) if 1 << m >= len(SUB_BLOCKS) else _in_order(m)


class Pattern(NamedTuple):
    """Shortening drops the last positions of the `order`, and puncturing the first ones.

    Each order lists a position after those whose bits are a subset of its own. So the rows that are
    lost have the same numbers as the positions.
    """

    summary: str
    order: Callable[[int], Integers] = _in_order
    shortens: bool = False
    repeats: bool = False


WHOLE = "whole"
PATTERNS = {
    WHOLE: Pattern(""),
    "short-last": Pattern("the last {} shortened", shortens=True),
    "short-5g": Pattern("{} shortened in 5G's order", _as_in_5g, shortens=True),
    "short-reversed": Pattern("{} shortened in bit-reversed order", bit_reversal, True),
    "cut-first": Pattern("the first {} punctured"),
    "cut-5g": Pattern("{} punctured in 5G's order", _as_in_5g),
    "repeat": Pattern("the first {} sent twice", repeats=True),
}


@dataclass(frozen=True)
class Layout:
    """The affine maps of x1..xt are to preserve the code.

    So its rows form 2^t blocks, and the blocks whose numbers have equally many ones hold the same
    inner code. That count of ones is the block's level. Without symmetry, t is 0.
    """

    n: int
    pattern: str = WHOLE
    t: int = 0
    crc: str = ""

    @property
    def m(self) -> int:
        return exponent_for(self.n) - PATTERNS[self.pattern].repeats

    @property
    def crc_bits(self) -> int:
        return crc_length(self.crc) if self.crc else 0

    @property
    def block(self) -> int:
        """The length of the inner codes."""
        return 1 << (self.m - self.t)

    @cached_property
    def positions(self) -> Integers:
        pattern = PATTERNS[self.pattern]
        order = pattern.order(self.m)
        if pattern.repeats:
            return np.resize(order, self.n)
        return np.sort(order[: self.n] if pattern.shortens else order[-self.n :])

    @cached_property
    def copies(self) -> Integers:
        return np.bincount(self.positions, minlength=1 << self.m)

    @cached_property
    def shortened(self) -> Flags:
        """These positions are 0 because the rows of the same numbers are."""
        return np.asarray((self.copies == 0) & PATTERNS[self.pattern].shortens)

    @cached_property
    def usable(self) -> Flags:
        """The inner rows that can carry information in every block."""
        return np.asarray((self.copies > 0).reshape(-1, self.block).all(axis=0))

    def erasures(self, bhattacharyya: float) -> NDArray[np.float64]:
        """Each row's erasure probability, which bounds its unreliability on any channel."""
        return row_erasures(np.where(self.shortened, 0.0, bhattacharyya**self.copies))

    def mask(self, levels: Integers) -> Flags:
        """Inner row r carries information in the blocks from the level `levels[r]` on."""
        return np.asarray(levels <= np.bitwise_count(np.arange(1 << self.t))[:, None]).ravel()

    def sent(self, inner: Code) -> Code:
        return matched(CrcCode(inner, self.crc) if self.crc else inner, self.positions)
