"""Decreasing codes by their minimal information set I_min, as the literature names them."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.monomial import MonomialCode

Mask = NDArray[np.bool_]


def decreasing_closure(m: int, rows: Iterable[int]) -> MonomialCode:
    """The smallest decreasing code of length 2^`m` that holds these `rows`, counted from 0.

    >>> decreasing_closure(7, [27])
    <MonomialCode [128,60,16]>
    """
    mask, size = MonomialCode(m, rows).mask.copy(), 0
    while size < (size := int(mask.sum())):
        for worse, better in _steps(mask):
            better |= worse
    return MonomialCode(m, np.flatnonzero(mask).tolist())


def minimal_set(code: Code) -> tuple[int, ...] | None:
    """The fewest rows whose decreasing closure is `code`, or None if it is not decreasing.

    >>> minimal_set(MonomialCode(3, [3, 5, 6, 7]))
    (3,)
    """
    if not isinstance(code, MonomialCode) or not code.decreasing:
        return None
    minimal = code.mask.copy()
    for (worse, _), (_, better) in zip(_steps(code.mask), _steps(minimal), strict=True):
        better &= ~worse
    return tuple(np.flatnonzero(minimal).tolist())


def disorder(mask: Mask) -> int:
    """How many steps of the order lead out of a set of rows. A decreasing set has none."""
    return sum(int(np.count_nonzero(worse > better)) for worse, better in _steps(mask))


def _steps(mask: Mask) -> Iterator[tuple[Mask, Mask]]:
    """Views of the rows before and after each step of the order: set bit 0, or move a 1 up."""
    yield mask[0::2], mask[1::2]
    for bit in range(len(mask).bit_length() - 2):
        pairs = mask.reshape(-1, 4, 1 << bit)
        yield pairs[:, 1], pairs[:, 2]
