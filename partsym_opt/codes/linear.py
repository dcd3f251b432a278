"""Polynomial codes: the linear codes that no set of monomials spans."""

from math import fsum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.codes.base import Code, Precoder
from partsym_opt.codes.binary import (
    Bits,
    as_bits,
    dual_basis,
    polar_transform,
    require_dense,
    systematic,
)
from partsym_opt.codes.distance import BoundedCode
from partsym_opt.codes.matching import exponent_for, matched
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.reliability import row_erasures
from partsym_opt.errors import InputError
from partsym_opt.limits import MAX_LINEAR_M, require_m


class LinearCode(BoundedCode):
    """A code with dynamic frozen bits. `linear_code` and `precoded` build one."""

    def __init__(self, mask: NDArray[np.bool_], precoder: Precoder) -> None:
        super().__init__(mask, precoder)
        for array in (mask, *precoder):
            array.flags.writeable = False


def linear_code(matrix: ArrayLike, *, parity_check: bool = False) -> Code:
    """The code that the rows of a 0/1 `matrix` span, or with `parity_check` that they check.

    The rows may be dependent. If monomials span the code, the result is that `MonomialCode`. If the
    length is no power of two, the code is sent from a mother code of the next one.

    The code does not keep the matrix, so `encode` is in general not the message times it. If you
    encode with your own G, `code.unencode(words, G)` gives your messages back.

    >>> linear_code([[1, 1, 1, 1], [1, 1, 0, 0], [0, 0, 1, 1]])
    <MonomialCode [4,2,2]>
    >>> linear_code([[1, 0, 0, 1], [0, 1, 1, 0]], parity_check=True)
    <LinearCode [4,2,2]>
    """
    bits = _as_matrix(matrix)
    if bits.shape[1] != 1 << exponent_for(bits.shape[1]):
        return _of_any_length(dual_basis(bits) if parity_check else bits)
    return _checked_by(bits) if parity_check else spanned_by(polar_transform(bits))


def _of_any_length(generator: Bits) -> Code:
    """Any code is a mother code without its last positions, or another without its first ones.

    The last ones are shortened. The first ones are punctured, and make the first inputs zero. Of
    the two, take the one on which SC makes fewer first errors, halfway to the capacity.
    """
    n = generator.shape[1]
    unsent = (1 << exponent_for(n)) - n
    shortened = spanned_by(polar_transform(np.pad(generator, ((0, 0), (0, unsent)))))
    inputs = polar_transform(np.pad(generator, ((0, 0), (unsent, 0))))
    inputs[:, :unsent] = 0
    punctured = spanned_by(inputs)
    erased = np.full(n, (1 - shortened.k / n) / 2)
    if_shortened = row_erasures(np.r_[erased, np.zeros(unsent)])[shortened.mask]
    if_punctured = row_erasures(np.r_[np.ones(unsent), erased])[punctured.mask]
    if fsum(if_punctured) < fsum(if_shortened):
        return matched(punctured, unsent + np.arange(n))
    return matched(shortened, np.arange(n))


def _checked_by(bits: Bits) -> Code:
    # A check h on the codeword is the check h times the transpose of the transform on u.
    checks, frozen = systematic(polar_transform(bits[:, ::-1].copy())[:, ::-1])
    mask = np.ones(bits.shape[1], bool)
    mask[frozen] = False
    return precoded(mask, np.array(frozen, np.intp), checks[:, mask].T)


def spanned_by(inputs: Bits) -> Code:
    """The span of these inputs u of the polar transform, which are polynomials' coefficients."""
    basis, pivots = systematic(inputs[:, ::-1])  # so that each vector's first bit is its pivot
    mask = np.zeros(inputs.shape[1], bool)
    mask[::-1][pivots] = True
    rows = np.flatnonzero(~mask)
    return precoded(mask, rows, basis[::-1, ::-1][:, rows])


def precoded(mask: NDArray[np.bool_], rows: NDArray[np.intp], matrix: Bits) -> Code:
    """The code in which input `rows[j]` is the message times column j of `matrix`."""
    if not mask.any():
        raise InputError("the code holds only the zero word")
    m, free, used = len(mask).bit_length() - 1, np.flatnonzero(mask), matrix.any(axis=0)
    if not used.any():
        return MonomialCode(m, free.tolist())
    require_m(m, MAX_LINEAR_M, "codes that are not monomial")
    rows, matrix = rows[used], np.ascontiguousarray(matrix[:, used], np.uint8)
    if mask[rows].any() or (np.diff(rows) <= 0).any():
        raise InputError("the dynamic frozen rows must ascend, and lie outside the information set")
    return LinearCode(mask.copy(), require_causal(mask, Precoder(rows, matrix)))


def require_causal(mask: NDArray[np.bool_], precoder: Precoder) -> Precoder:
    last_terms = np.flatnonzero(mask)[::-1][precoder.matrix[::-1].argmax(axis=0)]
    if (last_terms > precoder.rows).any():
        raise InputError("a dynamic frozen bit may depend only on earlier rows")
    return precoder


def _as_matrix(matrix: ArrayLike) -> Bits:
    try:
        shape = np.shape(matrix)
    except ValueError:
        raise InputError("the rows of the matrix differ in length") from None
    if len(shape) != 2:
        raise InputError(f"expected a matrix, not an array of the shape {shape}")
    rows, n = shape
    if not n:
        raise InputError("the matrix has no columns")
    require_m(exponent_for(n), MAX_LINEAR_M, "a code that is given by a matrix")
    require_dense(rows, n)
    return as_bits("the matrix", matrix, n)
