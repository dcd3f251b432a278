"""The field GF(2^m), whose elements label the positions of an extended BCH code.

An element is a polynomial over GF(2), held as the integer of its coefficients.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits


class Field(NamedTuple):
    """Arithmetic is modulo `modulus`, and `powers` lists the 2^m - 1 powers of x.

    The label of a position is the sum of `basis[j]` over the bits j that are set in it.
    """

    modulus: int
    powers: NDArray[np.intp]
    basis: tuple[int, ...]


@cache
def field(m: int) -> Field:
    """GF(2^m) by its least primitive polynomial. The one label for m = 0 is the zero of GF(2)."""
    if m == 0:
        return field(1)._replace(basis=())
    for modulus in range(1 << m | 1, 2 << m, 2):
        powers = [1]
        while (power := min(powers[-1] << 1, powers[-1] << 1 ^ modulus)) != 1:
            powers.append(power)
        if len(powers) == (1 << m) - 1:
            basis = tuple(powers[log % len(powers)] for log in _basis_logs(m))
            return Field(modulus, np.array(powers), basis)
    raise AssertionError(f"there is no field with 2^{m} elements")


def _basis_logs(m: int) -> list[int]:
    """The logarithms of a basis that starts with that of the largest subfield.

    Aligned runs of positions are then cosets of subfields. That moves the information set of a
    BCH code towards the reliable rows of the polar transform. For a prime m it is 1, x, x^2, ...
    """
    if m == 1:
        return [0]
    degree = max(divisor for divisor in range(1, m) if m % divisor == 0)
    step = ((1 << m) - 1) // ((1 << degree) - 1)
    return [j + step * log for j in range(m // degree) for log in _basis_logs(degree)]


@cache
def cyclotomic_cosets(m: int) -> dict[int, int]:
    """The size of each class of the exponents 0 to 2^m - 1 under doubling, by its least member."""
    last = (1 << m) - 1
    cosets = {}
    for exponent in range(last + 1):
        rotations = {(exponent << j | exponent >> (m - j)) & last for j in range(m + 1)}
        if exponent == min(rotations):
            cosets[exponent] = len(rotations)
    return cosets


def power_rows(m: int, exponents: Iterable[int]) -> Bits:
    """For each exponent, the m binary digits of that power of every label, a row to a digit."""
    rows = [np.zeros((0, 1 << m), np.uint8)]
    for exponent in exponents:
        if exponent == 0:
            rows.append(np.ones((1, 1 << m), np.uint8))
        else:
            powers = field(m).powers
            values = np.append(0, powers[_label_logs(m) * exponent % len(powers)])
            rows.append((values >> np.arange(m)[:, None] & 1).astype(np.uint8))
    return np.concatenate(rows)


@cache
def _label_logs(m: int) -> NDArray[np.intp]:
    """The logarithm of the label of each position but the first, whose label is zero."""
    labels = np.zeros(1, np.intp)
    for element in field(m).basis:
        labels = np.concatenate([labels, labels ^ element])
    return np.argsort(field(m).powers)[labels[1:] - 1]
