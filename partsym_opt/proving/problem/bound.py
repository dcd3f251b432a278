"""The paper's section "Lower bounds", extended to every k."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from partsym_opt.proving.problem.orbits import level_sizes, orbit_sizes


class Curve:
    """The least projected dimension as a function of k, for one (m, t, r)."""

    def __init__(self, m: int, t: int, r: int) -> None:
        self.t = t
        self.levels = level_sizes(orbit_sizes(m, t, r))
        self._below = [0, *accumulate(self.levels)]
        self._totals = [0, *accumulate(l * size for l, size in enumerate(self.levels))]
        self.max_k = self._below[-1]

    def level(self, k: int) -> int:
        """The level that the next monomial comes from, when k are taken from the bottom."""
        return min(bisect_right(self._below, k), len(self.levels)) - 1

    def least_total(self, k: int) -> int:
        """W: the fewest target variables that k monomials hold between them."""
        l = self.level(k)
        return self._totals[l] + l * (k - self._below[l])

    def greatest_total(self, k: int) -> int:
        return self._totals[-1] - self.least_total(self.max_k - k)

    def optimum(self, k: int) -> int | None:
        dim = -(-self.least_total(k) // self.t)
        return dim if self.t * dim <= self.greatest_total(k) else None

    def is_granular(self, k: int) -> bool:
        return self.least_total(k) % self.t == 0

    def nearest_granular(self, k: int) -> tuple[int, int]:
        """The granular k on each side. Both are within t, as every level ends on one."""
        below = next(near for near in range(k, 0, -1) if self.is_granular(near))
        above = next(near for near in range(k, self.max_k + 1) if self.is_granular(near))
        return below, above


@dataclass(frozen=True)
class Bound:
    """One point of a curve from `bounds`.

    `projected_dim` is the least projected dimension of a monomial code of length 2^`m` and
    dimension `k`, with `t` symmetric variables and degree at most `r`, or None if there is none.
    `granular` says whether the paper's removal procedure reaches this k.

    >>> from partsym_opt import bounds
    >>> list(bounds(4, t=3))[7]
    Bound(m=4, t=3, r=4, k=8, projected_dim=2, granular=True)
    """

    m: int
    t: int
    r: int
    k: int
    projected_dim: int | None
    granular: bool


def csv_lines(points: Iterable[Bound]) -> Iterator[str]:
    """`projected_dim` is empty where no monomial code exists, and `granular` is 1 or 0."""
    yield "m,t,r,k,projected_dim,granular\n"
    for point in points:
        dim = "" if point.projected_dim is None else point.projected_dim
        yield f"{point.m},{point.t},{point.r},{point.k},{dim},{point.granular:d}\n"
