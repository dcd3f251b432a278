"""A frontier, which knows from its points' own claims whether any point may be missing."""

from collections.abc import Iterable
from typing import Self

from partsym_opt.proving.problem.solution import Solution


class Frontier(tuple[Solution, ...]):
    """The designs `points` of one question, as a tuple by ascending projected dimension.

    Beside a frontier of chains, `monomial` holds the decreasing codes of least projected dimension
    at each minimum distance.

    >>> from partsym_opt import frontier
    >>> points = frontier(m=9, t=6, r=5, k=256)
    >>> points.complete, Frontier(points[1:]).gaps
    (True, ((88, 92),))
    """

    monomial: tuple[Solution, ...]

    def __new__(cls, points: Iterable[Solution], monomial: Iterable[Solution] = ()) -> Self:
        self = super().__new__(cls, sorted(points, key=_place))
        self.monomial = tuple(sorted(monomial, key=_place))
        return self

    @property
    def gaps(self) -> tuple[tuple[int, int], ...]:
        """Each first and last cap on the projected dimension whose best design is not settled."""
        settled = []
        for point in self:
            if point.projected_dim is not None:
                settled.append((0, (point.lower_bound or 0) - 1))
            if point.settled and point.design is not None:
                settled.append((point.projected_dim or 0, point.design.max_projected))
        gaps, start, end = [], 0, self[0].instance.k + 1 if self else 0
        for first, last in sorted([*settled, (end, end)]):
            if start < first <= end:
                gaps.append((start, first - 1))
            start = max(start, last + 1)
        return tuple(gaps)

    @property
    def complete(self) -> bool:
        """Whether every point is settled, and none is missing."""
        return bool(self) and not self.gaps and all(one.settled for one in (*self, *self.monomial))

    @property
    def shortfall(self) -> str:
        """What is not settled, in words. It is empty for a complete frontier."""
        spans = [str(first) if first == last else f"{first} to {last}" for first, last in self.gaps]
        open_parts = [f"the projected dimensions {', '.join(spans)}"] if spans else []
        if not all(one.settled for one in self.monomial):
            open_parts.append("the monomial codes beside it")
        return (
            "" if self.complete else f"{' and '.join(open_parts) or 'its points'} are not settled"
        )


def _place(point: Solution) -> int:
    return -1 if point.projected_dim is None else point.projected_dim
