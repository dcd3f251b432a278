"""Projections of a code in any direction: each pair of positions {u, u XOR b} is added up."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code, require_code
from partsym_opt.codes.binary import Bits, echelon, systematic, to_ints
from partsym_opt.codes.matching import require_unmatched
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import interchangeable, linear_blocks
from partsym_opt.errors import require_int
from partsym_opt.limits import MAX_PROJECTIONS_M, require_m


def pair_leaders(n: int, direction: int) -> NDArray[np.intp]:
    """The smaller position of each pair, ascending."""
    return np.flatnonzero(np.arange(n) < np.arange(n) ^ direction)


def projection(code: Code, direction: int) -> Bits:
    """A full-rank generator matrix of the projection of any `code`, with n/2 columns.

    The `direction` is a position from 1 to n - 1, so the axis of x1 is n/2. Each column is the sum
    of two positions whose XOR is the direction. The columns follow the smaller of the two.

    >>> projection(MonomialCode(3, [3, 5, 6, 7]), 0b101)
    array([[1, 1, 1, 1]], dtype=uint8)
    """
    require_unmatched(require_code(code), "projections")
    direction = require_int("the direction", direction, 1, code.n - 1)
    return systematic(project(code.generator_matrix(), direction))[0]


def project(words: Bits, direction: int) -> Bits:
    leaders = pair_leaders(words.shape[-1], direction)
    return words.take(leaders, axis=-1) ^ words.take(leaders ^ direction, axis=-1)


def projection_dims(code: Code) -> dict[int, int]:
    """The dimension of the projection of any `code`, for each direction from 1 to n - 1.

    The directions are those of `projection`. The length may be at most 4096.

    >>> projection_dims(MonomialCode(2, [1, 3]))
    {1: 0, 2: 1, 3: 1}
    """
    require_unmatched(require_code(code), "projections")
    require_m(code.m, MAX_PROJECTIONS_M, "all projections")
    standing_for = _representatives(code)
    dims = dict(_ranks(code, sorted(set(standing_for))))
    return {b: dims[other] for b, other in enumerate(standing_for, 1)}


def _representatives(code: Code) -> list[int]:
    """For each direction, one that an automorphism takes it to."""
    directions = range(1, code.n)
    if not isinstance(code, MonomialCode):
        ends = np.cumsum([0, *linear_blocks(code)]).tolist()
        blocks = [(1 << low, (1 << high) - (1 << low)) for low, high in pairwise(ends)]
        return [sum(first for first, block in blocks if b & block) for b in directions]
    if code.decreasing:
        return [b & -b for b in directions]
    classes = interchangeable(code)
    return [
        sum(1 << bit for bits in classes for bit in bits[: sum(b >> bit & 1 for bit in bits)])
        for b in directions
    ]


def _ranks(code: Code, directions: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each direction with its dimension, from the derivatives of the code's polynomials.

    Bit v of a polynomial is the coefficient of the monomial v. Most derivatives differ in their
    leading monomials, so they need far less elimination than the projected codewords would.
    """
    tails = np.zeros((code.k, code.n), np.uint8)
    tails[:, code.n - 1 - code.precoder.rows] = code.precoder.matrix
    leading = (code.n - 1 - np.flatnonzero(code.mask)).tolist()
    polynomials = [1 << v | tail for v, tail in zip(leading, to_ints(tails), strict=True)][::-1]
    variables = [1 << bit for bit in range(code.m)]
    without = {x: int(("0" * x + "1" * x) * (code.n // (2 * x)), 2) for x in variables}
    shifted, shift = polynomials, 0
    for b in directions:
        for x in variables:
            if (b ^ shift) & x:  # put x + 1 in the place of x
                shifted = [f ^ f >> x & without[x] for f in shifted]
        # A derivative is constant on each pair, so it is known from where b's last variable is 0.
        shift, kept = b, without[b & -b]
        yield b, len(echelon((f ^ g) & kept for f, g in zip(polynomials, shifted, strict=True)))
