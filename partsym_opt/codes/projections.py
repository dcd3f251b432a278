"""Projections of a code in any direction: each pair of positions {u, u XOR b} is added up."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits, echelon, systematic
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import interchangeable
from partsym_opt.errors import require_int
from partsym_opt.limits import MAX_PROJECTIONS_M, require_m


def pair_leaders(n: int, direction: int) -> NDArray[np.intp]:
    """The smaller position of each pair, ascending."""
    return np.flatnonzero(np.arange(n) < np.arange(n) ^ direction)


def projection(code: MonomialCode, direction: int) -> Bits:
    """A full-rank generator matrix of the projected code, with n/2 columns.

    The direction is a position from 1 to n - 1, so the axis of x1 is n/2. The columns follow the
    smaller position of each pair.

    >>> projection(MonomialCode(3, [3, 5, 6, 7]), 0b101)
    array([[1, 1, 1, 1]], dtype=uint8)
    """
    direction = require_int("the direction", direction, 1, code.n - 1)
    return systematic(project(code.generator_matrix(), direction))[0]


def project(words: Bits, direction: int) -> Bits:
    leaders = pair_leaders(words.shape[-1], direction)
    return words.take(leaders, axis=-1) ^ words.take(leaders ^ direction, axis=-1)


def projection_dims(code: MonomialCode) -> dict[int, int]:
    """The dimension of the projection in each of the n - 1 directions."""
    require_m(code.m, MAX_PROJECTIONS_M, "all projections")
    monomials = [code.n - 1 - row for row in code.information_set]
    classes = interchangeable(code)

    @cache
    def proper_divisors(monomial: int) -> int:
        """Their sum, as a set of monomials."""
        total = 1
        for bit in range(code.m):
            if monomial >> bit & 1:
                total |= total << (1 << bit)
        return total ^ 1 << monomial

    @cache
    def dimension(b: int) -> int:
        # A derivative is constant on each pair, so it is known from where b's last variable is 0.
        last = b & -b
        without_last = int(("0" * last + "1" * last) * (code.n // (2 * last)), 2)
        derivatives = (proper_divisors(v & b) << (v & ~b) & without_last for v in monomials)
        return len(echelon(derivatives))

    def equivalent(b: int) -> int:
        """A direction that an automorphism takes b to."""
        if code.decreasing:
            return b & -b
        return sum(
            1 << bit for bits in classes for bit in bits[: sum(b >> bit & 1 for bit in bits)]
        )

    return {b: dimension(equivalent(b)) for b in range(1, code.n)}
