"""Precoding by a convolution, as in Arikan's PAC codes, and its form that keeps a symmetry."""

import re

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.families import reed_muller_profile
from partsym_opt.codes.linear import spanned_by
from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.limits import MAX_LINEAR_M, require_m


def pac(m: int, k: int, taps: str) -> Code:
    """The PAC code of length 2^`m` on the Reed-Muller profile of `k` rows.

    >>> pac(5, 16, "133")
    <LinearCode [32,16,8]>
    """
    require_m(require_int("m", m, 1), MAX_LINEAR_M, "PAC codes")
    return with_taps(reed_muller_profile(m, k), taps)


def with_taps(profile: Code, taps: str | int) -> Code:
    """A convolution on the information rows of `profile`.

    The digits of `taps` are octal. Their highest bit is that of the current input.
    """
    if isinstance(taps, bool) or not re.fullmatch(
        "(0o)?0*[1-7][0-7]*", digits := str(taps).strip()
    ):
        raise InputError(f"the taps must be octal digits, such as 133, not {shown(taps)}")
    require_m(profile.m, MAX_LINEAR_M, "PAC codes")
    bits = f"{int(digits, 8):b}".ljust(profile.n, "0")[: profile.n]
    return convolved(profile.mask, np.array([bit == "1" for bit in bits], np.uint8))


def convolved(mask: NDArray[np.bool_], taps: Bits) -> Code:
    """The code whose inputs u are messages at `mask`, convolved with `taps`, which start with 1.

    The convolution starts afresh every len(taps) rows. With 2^(m-t) taps, the blocks of rows share
    it, so a code that the affine maps of x1..xt preserve keeps that symmetry.

    >>> from partsym_opt import reed_muller
    >>> convolved(reed_muller(2, 5).mask, np.uint8([1, 0, 1, 1, 0, 1, 1, 0] + [0] * 24))
    <LinearCode [32,16,8]>
    """
    rows = np.flatnonzero(mask)
    inputs = np.zeros((len(rows), len(mask)), np.uint8)
    for vector, row in zip(inputs, rows, strict=True):
        rest = len(taps) - row % len(taps)
        vector[row : row + rest] = taps[:rest]
    return spanned_by(inputs)
