"""The paper's section "Lower bounds", extended to every k."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from partsym_opt.proving.problem.instance import Instance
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
    """One point of a bound curve. `projected_dim` is None where no code exists."""

    m: int
    t: int
    r: int
    k: int
    projected_dim: int | None
    granular: bool


def bounds(
    m: int, t: int | None = None, r: int | None = None, *, granular: bool = False
) -> Iterator[Bound]:
    """Stream the least projected dimension for every k, and for every t unless one is given.

    With `granular`, keep only the k that the paper's procedure reaches.

    >>> [point.projected_dim for point in bounds(3, 3)]
    [0, 1, 1, 1, 2, 3, 3, 4]
    """
    first = Instance(m, 1 if t is None else t, m if r is None else r, 1)

    def points(m: int, r: int) -> Iterator[Bound]:
        for targets in range(1, m + 1) if t is None else [first.t]:
            curve = Curve(m, targets, r)
            for k in range(1, curve.max_k + 1):
                reached = curve.is_granular(k)
                if reached or not granular:
                    yield Bound(m, targets, r, k, curve.optimum(k), reached)

    return points(first.m, first.r)  # the arguments are checked now, not at the first point


def csv_lines(points: Iterable[Bound]) -> Iterator[str]:
    """`projected_dim` is empty where no code exists, and `granular` is 1 or 0."""
    yield "m,t,r,k,projected_dim,granular\n"
    for point in points:
        dim = "" if point.projected_dim is None else point.projected_dim
        yield f"{point.m},{point.t},{point.r},{point.k},{dim},{point.granular:d}\n"
