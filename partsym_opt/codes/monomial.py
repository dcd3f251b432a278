"""The paper's section "Monomial codes"."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code, Precoder
from partsym_opt.codes.rows import min_weight_words, monomial_name
from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.limits import MAX_CODE_M


@dataclass(frozen=True, init=False, repr=False, eq=False)
class MonomialCode(Code):
    """The span of some rows of F^(x m), F = [[1,0],[1,1]], with no bit reversal.

    The length is 2^`m`, and `information_set` lists the rows, counted from 0. Row i is the
    monomial of the variables at the zero bits of i, and x1 is the highest bit.

    >>> code = MonomialCode(3, [3, 5, 6, 7])
    >>> code, code.monomials
    (<MonomialCode [8,4,4]>, ('x1', 'x2', 'x3', '1'))
    """

    m: int
    information_set: tuple[int, ...]

    def __init__(self, m: int, information_set: Iterable[int]) -> None:
        m = require_int("m", m, 1, MAX_CODE_M)
        if isinstance(information_set, str) or not isinstance(information_set, Iterable):
            raise InputError(f"expected a list of rows, not {shown(information_set)}")
        rows = [row if type(row) is int else require_int("a row", row) for row in information_set]
        if not rows:
            raise InputError("a code needs at least one row")
        for row in (min(rows), max(rows)):
            if not 0 <= row < 1 << m:
                raise InputError(f"row {shown(row)} is outside 0..{(1 << m) - 1}")
        seen = np.bincount(rows)
        if seen.max() > 1:
            raise InputError(f"row {seen.argmax()} appears twice")
        object.__setattr__(self, "m", m)
        object.__setattr__(self, "information_set", tuple(np.flatnonzero(seen).tolist()))

    @cached_property
    def mask(self) -> NDArray[np.bool_]:
        """n flags, true at the information rows."""
        mask = np.zeros(self.n, bool)
        mask[np.array(self.information_set)] = True
        mask.flags.writeable = False
        return mask

    @property
    def precoder(self) -> Precoder:
        return Precoder(np.zeros(0, np.intp), np.zeros((self.k, 0), np.uint8))

    @property
    def frozen_set(self) -> tuple[int, ...]:
        return tuple(np.flatnonzero(~self.mask).tolist())

    @property
    def monomials(self) -> tuple[str, ...]:
        return tuple(monomial_name(row, self.m) for row in self.information_set)

    @property
    def min_distance(self) -> int:
        return self.n >> self.degree

    @property
    def min_distance_bound(self) -> int:
        return self.min_distance

    @cached_property
    def derivative_dims(self) -> tuple[int, ...]:
        """The number of monomials that contain x1, x2, ..."""
        return tuple(int(self._cube.take(0, axis).sum()) for axis in range(self.m))

    @cached_property
    def weakly_decreasing(self) -> bool:
        """Whether the monomials are closed under division."""
        cube = self._cube
        return all((cube.take(0, axis) <= cube.take(1, axis)).all() for axis in range(self.m))

    @cached_property
    def decreasing(self) -> bool:
        """Whether they are also closed under replacing x_i with an absent x_(i+1)."""
        pairs = (self.mask.reshape(1 << axis, 4, -1) for axis in range(self.m - 1))
        return self.weakly_decreasing and all((pair[:, 1] <= pair[:, 2]).all() for pair in pairs)

    @property
    def min_weight_count(self) -> int | None:
        """The number of minimum-weight codewords of a decreasing code, and else None."""
        if not self.decreasing:
            return None
        top = (row for row in self.information_set if row.bit_count() == self.m - self.degree)
        return sum(min_weight_words(row, self.m) for row in top)

    @property
    def _cube(self) -> NDArray[np.bool_]:
        """The mask with an axis per variable, x1 first. Index 0 has the variable."""
        return self.mask.reshape((2,) * self.m)

    def dual(self) -> "MonomialCode":
        """The dual code. It is monomial exactly when this one is weakly decreasing."""
        if self.k == self.n:
            raise InputError("the dual of the whole space has no rows")
        if not self.weakly_decreasing:
            raise InputError(
                "the dual of a code that is not weakly decreasing is not monomial;"
                " parity_check_matrix() generates it"
            )
        return MonomialCode(self.m, (self.n - 1 - row for row in self.frozen_set))
