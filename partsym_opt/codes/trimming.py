"""Shorter codes from a given one: puncturing keeps the dimension, and shortening the distance."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code, require_code
from partsym_opt.codes.binary import multiply, require_dense, systematic
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.linear import precoded
from partsym_opt.codes.matching import matched, require_positions
from partsym_opt.errors import InputError, warn


def puncture(code: Code, positions: Iterable[int]) -> Code:
    """`code` without its bits at `positions`, which count from 0 among the bits that it sends.

    The messages stay the same. A pattern under which two of them would look alike is an error.

    >>> from partsym_opt import load_code
    >>> puncture(load_code("rm:1,3"), [0]).encode([0, 0, 0, 1])
    array([1, 1, 1, 1, 1, 1, 1], dtype=uint8)
    """
    _, kept = _split(code, positions)
    return matched(code, kept)


def shorten(code: Code, positions: Iterable[int]) -> Code:
    """The words of `code` that are 0 at `positions`, without those bits.

    The positions count from 0 among the bits that it sends. Each takes at most one message bit.

    >>> from partsym_opt import load_code
    >>> code = shorten(load_code("rm:2,5"), range(28, 32))
    >>> code.n, code.k
    (28, 12)
    """
    dropped, kept = _split(code, positions)
    return matched(_zero_at(code.mother, code.positions[dropped]), code.positions[kept])


def _split(code: Code, positions: Iterable[int]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The bits that go, and those that stay."""
    dropped = require_positions(require_code(code), positions)
    named = np.bincount(dropped, minlength=code.n)
    if named.max() > 1:
        raise InputError(f"position {named.argmax()} appears twice")
    if named.all():
        raise InputError(f"that leaves none of the {code.n} bits to send")
    return dropped, np.flatnonzero(named == 0)


def _zero_at(code: Code, positions: NDArray[np.intp]) -> Code:
    """The subcode. Each position is a check on the message, and freezes the last bit in it."""
    require_dense(len(positions), code.n)
    free, (rows, matrix) = np.flatnonzero(code.mask), code.precoder
    on_free, on_rows = (
        (~inputs & positions[:, None] == 0).view(np.uint8) for inputs in (free, rows)
    )
    checks, lost = systematic(on_free ^ multiply(on_rows, matrix.T))
    if not lost:
        return code
    if len(lost) == code.k:
        raise InputError("only the zero word is 0 at all these positions, so no message is left")
    if isinstance(code, CrcCode):
        warn(
            f"the shortened code holds {code.crc} as dynamic frozen bits, so a list decoder no"
            " longer detects errors with it"
        )
    mask = code.mask.copy()
    mask[free[lost]] = False
    left = mask[free]
    sums = checks[:, left].T
    rows = np.concatenate([free[lost], rows])
    matrix = np.hstack([sums, matrix[left] ^ multiply(sums, matrix[lost])])
    return precoded(mask, np.sort(rows), matrix[:, rows.argsort()])
