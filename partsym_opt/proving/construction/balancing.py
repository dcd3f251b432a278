"""A local search for a weakly decreasing code at the bound. See models/monomial.md.

Here a monomial is the set of its variables, as bits, with the targets highest.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import Instance

Flags = NDArray[np.bool_]

_ATTEMPTS = 24
_NARROW = 0.75  # the share of the removals that keep to the last level
_NOISE = 0.2  # enough to break ties, and seldom more
_PATIENCE = 150  # exchanges without progress, before the search starts afresh


def balanced_codes(instance: Instance, dim: int) -> Iterator[tuple[int, ...] | None]:
    """Yield each information set of projected dimension `dim` that is found.

    None is yielded after every step in between, so that the caller can stop at any time.
    """
    draw = np.random.default_rng(0)
    for attempt in range(_ATTEMPTS):
        code = _planted(instance, dim, draw, clustered=attempt % 2 == 1)
        if code is not None:
            yield from _Walk(instance, dim, code, draw).codes()
        yield None


def _planted(
    instance: Instance, dim: int, draw: np.random.Generator, clustered: bool
) -> Flags | None:
    """k monomials that are closed under division, with about t * `dim` targets between them.

    Filling the levels from the bottom gives too few targets. Each missing one is made up by a
    monomial above the last level, or by a hole below it. Exchanges seldom make those by chance.
    """
    m, t, k = instance.m, instance.t, instance.k
    curve, monomials = Curve(m, t, instance.r), np.arange(1 << m)
    degrees = np.bitwise_count(monomials).astype(int)
    levels = np.bitwise_count(monomials >> (m - t)).astype(int)
    allowed, last = degrees <= instance.r, curve.level(k)
    slack = t * dim - curve.least_total(k)
    ties = monomials if clustered else draw.random(1 << m)
    order = np.lexsort((ties, degrees, levels))
    order = order[allowed[order]]
    above, below = order[levels[order] == last + 1], order[levels[order] == last - 1][::-1]
    # Raised monomials suit a level that is nearly full, and holes suit one that is nearly empty.
    fill = (k - sum(curve.levels[:last])) / curve.levels[last]
    raised = draw.binomial(slack, fill) if len(above) and len(below) else slack * bool(len(above))
    forced, barred = np.zeros((2, 1 << m), bool)
    forced[above[:raised]] = barred[below[: slack - raised]] = True
    for bit in range(m):
        pairs = forced.reshape(-1, 2, 1 << bit), barred.reshape(-1, 2, 1 << bit)
        pairs[0][:, 0] |= pairs[0][:, 1]
        pairs[1][:, 1] |= pairs[1][:, 0]
    order = np.lexsort((draw.random(1 << m), degrees, levels))
    free = order[(allowed & ~forced & ~barred)[order]]
    missing = k - int(forced.sum())
    if not 0 <= missing <= len(free):
        return None
    forced[free[:missing]] = True
    return forced


class _Walk:
    """Exchange a monomial that nothing needs for one whose divisors are all there."""

    def __init__(
        self, instance: Instance, dim: int, code: Flags, draw: np.random.Generator
    ) -> None:
        self.instance, self.dim, self.code, self.draw = instance, dim, code, draw
        m = instance.m
        self.bits = 1 << np.arange(m)
        monomials = np.arange(1 << m)
        self.allowed = np.bitwise_count(monomials) <= instance.r
        self.levels = np.bitwise_count(monomials >> (m - instance.t))
        self.last = self.levels == Curve(m, instance.t, instance.r).level(instance.k)
        self.dims = np.array([np.count_nonzero(code & (monomials & b > 0)) for b in self.bits])
        # What keeps each monomial as it is: its multiples in the code, and its absent divisors.
        self.held = np.zeros(1 << m, np.int8)
        for bit in self.bits:
            self.held += np.where(monomials & bit, ~code[monomials ^ bit], code[monomials ^ bit])

    def codes(self) -> Iterator[tuple[int, ...] | None]:
        least, idle = np.inf, 0
        while idle < _PATIENCE:
            error = int(np.square(self._excess()).sum())
            if not error:
                yield tuple(np.flatnonzero(self.code[::-1]).tolist())
                return
            least, idle = (error, 0) if error < least else (least, idle + 1)
            # Where the last level is sparse, exchanges below it are many and seldom help.
            narrow = (
                self.draw.random() < _NARROW and (self.code & self.last & (self.held == 0)).any()
            )
            removed = self._choose(self.code & self.last if narrow else self.code, 1)
            self._flip(removed)
            absent = self.allowed & ~self.code
            absent[removed] = False
            if self._excess()[-self.instance.t :].sum() == -int(self.levels[removed]):
                absent &= self.levels == self.levels[removed]  # the total is right, so keep it
            self._flip(self._choose(absent, -1) if (absent & (self.held == 0)).any() else removed)
            yield None

    def _excess(self) -> NDArray[np.int64]:
        """How far each derivative dimension is from what the instance asks."""
        excess, others = self.dims - self.dim, self.instance.m - self.instance.t
        excess[:others] = np.minimum(excess[:others] - 1, 0) * self.instance.strict
        return excess

    def _choose(self, among: Flags, sign: int) -> int:
        """The monomial whose removal (1) or addition (-1) most lowers the squared excess."""
        free = np.flatnonzero(among & (self.held == 0))
        gains = 2.0 * sign * self._excess()
        gains[-self.instance.t :] -= sign < 0  # a removal is always followed by an addition
        scores = (free[:, None] & self.bits > 0) @ gains + _NOISE * self.draw.gumbel(size=len(free))
        return int(free[scores.argmax()])

    def _flip(self, monomial: int) -> None:
        change = -1 if self.code[monomial] else 1
        self.code[monomial] ^= True
        has = monomial & self.bits > 0
        self.dims += change * has
        self.held[monomial ^ self.bits] += np.where(has, change, -change).astype(np.int8)
