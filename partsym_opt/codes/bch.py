"""Extended primitive narrow-sense BCH codes. models/chain.md proves what is used here.

A word has the zero i if the i-th powers of the labels of its ones add up to zero. With the zeros
0 to d - 2, its weight is at least d. With every zero of fewer than m - g binary ones, its degree
is at most g.
"""

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.field import cyclotomic_cosets, power_rows
from partsym_opt.codes.linear import linear_code
from partsym_opt.errors import InputError, require_int
from partsym_opt.limits import MAX_LINEAR_M


def extended_bch(m: int, k: int) -> Code:
    """The extended BCH code of length 2^`m` and dimension `k`.

    Only some dimensions have such a code, and the error for any other names the nearest ones. The
    positions are in an order that suits the polar transform, which docs/chains.md describes.

    >>> extended_bch(7, 64)
    <LinearCode [128,64,22]>
    >>> extended_bch(6, 50)
    Traceback (most recent call last):
    partsym_opt.errors.InputError: no extended BCH code of length 64 has dimension 50; the nearest \
are 45 (designed distance 8) and 51 (designed distance 6)
    """
    m = require_int("m", m, 1, MAX_LINEAR_M)
    k = require_int("k", k, 1, 1 << m)
    distances = designed_distances(m)
    if k not in distances:
        nearest = max(dim for dim in distances if dim < k), min(dim for dim in distances if dim > k)
        named = " and ".join(f"{dim} (designed distance {distances[dim]})" for dim in nearest)
        raise InputError(
            f"no extended BCH code of length {1 << m} has dimension {k}; the nearest are {named}"
        )
    if 2 * k <= 1 << m or k == 1 << m:
        return linear_code(bch_generator(m, distances[k], m))
    zeros = [zero for zero in cyclotomic_cosets(m) if zero < distances[k] - 1]
    return linear_code(power_rows(m, zeros), parity_check=True)  # the smaller matrix


def designed_distances(m: int) -> dict[int, int]:
    """The designed distance of each extended BCH code of length 2^m, by its dimension."""
    distances, dim = {}, 1 << m
    for zero, size in cyclotomic_cosets(m).items():
        distances[dim] = zero + 1
        dim -= size
    return distances


def bch_dimension(m: int, distance: int, degree: int) -> int:
    """The dimension of the part of RM(degree,m) that has this designed distance."""
    return sum(map(cyclotomic_cosets(m).__getitem__, _nonzeros(m, distance, degree)))


def bch_generator(m: int, distance: int, degree: int) -> Bits:
    """Words that span the part of RM(degree,m) that has this designed distance."""
    last = (1 << m) - 1
    return power_rows(m, [last - i for i in _nonzeros(m, distance, degree)])


def _nonzeros(m: int, distance: int, degree: int) -> list[int]:
    return [i for i in cyclotomic_cosets(m) if i >= distance - 1 and i.bit_count() >= m - degree]
