"""Precoding by a convolution, as in Arikan's PAC codes, and its form that keeps a symmetry."""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.linear import spanned_by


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
