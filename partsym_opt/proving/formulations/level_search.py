"""The level model of decreasing codes, solved in integers alone. See models/levels.md.

It is exact without strictness and blocks, and a relaxation with them.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from math import comb, gcd

from partsym_opt.proving.construction.segments import neighbourhoods
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.problem.certificate import Certificate, Refutation, Split, Step
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim

Counts = list[int]  # of classes, on each level


@dataclass(frozen=True)
class LevelOptimum:
    """The least projected dimension and counts that reach it, both None if there are none."""

    projected_dim: int | None
    counts: Counts | None
    certificate: Certificate


def solve_levels(instance: Instance, deadline: Deadline) -> LevelOptimum | None:
    """The optimum and its proof, or None if time runs out."""
    search = LevelSearch(instance)
    box = [0] * len(search.room), search.room
    for _ in search.explore(*box, instance.k, greedily=True):
        if not deadline.left:
            return None
    counts, cap = search.best, search.cutoff
    dim = None if counts is None else cap + 1
    return LevelOptimum(dim, counts, Certificate("levels", dim, search.refutation(*box, cap)))


class LevelSearch:
    """Branch and bound over the counts from `low` to `high`, with D at most `cap`."""

    def __init__(self, instance: Instance) -> None:
        m, t = instance.m, instance.t
        self.t, self.k = t, instance.k
        self.sizes = [comb(t, l) for l in range(t + 1)]
        self.room = [reed_muller_dim(instance.r - l, m - t) for l in range(t + 1)]
        self.needs = neighbourhoods(m - t)
        self.cutoff = instance.k
        self.best: Counts | None = None

    def has_point(self, low: Counts, high: Counts, cap: int) -> bool:
        return any(self.best is not None for _ in self.explore(low, high, cap, greedily=True))

    def refutation(self, low: Counts, high: Counts, cap: int) -> Refutation:
        """The proof for a box that is known to have no point."""
        return tuple(self.explore(low, high, cap, greedily=False))

    def explore(self, low: Counts, high: Counts, cap: int, greedily: bool) -> Iterator[Step]:
        """Refute every point within the cutoff, which falls whenever a better point turns up.

        A proof must take the lower case of each split first. `greedily` takes the likelier one.
        """
        self.best, self.cutoff = None, cap
        cases = [(list(low), list(high))]
        while cases:
            low, high = cases.pop()
            step = self._step(low, high)
            yield step
            if isinstance(step, Split):
                l = int(step.variable[1:])
                cases.append(([*low[:l], step.at + 1, *low[l + 1 :]], list(high)))
                cases.append((low, [*high[:l], step.at, *high[l + 1 :]]))
                if greedily and step.at > low[l]:
                    cases[-2:] = cases[-1], cases[-2]

    def _step(self, low: Counts, high: Counts) -> Step:
        for l in range(self.t, 0, -1):
            low[l - 1] = max(low[l - 1], self.needs[low[l]])
        for l in range(1, self.t + 1):
            high[l] = min(high[l], bisect_right(self.needs, high[l - 1]) - 1)
        if any(least > most for least, most in zip(low, high, strict=True)):
            return {}
        free = [l for l in range(self.t + 1) if low[l] < high[l]]
        missing = self.k - sum(size * count for size, count in zip(self.sizes, low, strict=True))
        if missing < 0:
            return {"size": -1}
        if free and missing % gcd(*(self.sizes[l] for l in free)):
            return {"size": 1}
        return self._relax(low, high, free, missing)

    def _relax(self, low: Counts, high: Counts, free: list[int], missing: int) -> Step:
        """Fill the levels from the bottom, allowing a part of a class on the last one."""
        counts, last = list(low), 0
        for last in free:
            added = min(high[last] - low[last], missing // self.sizes[last])
            counts[last] += added
            missing -= added * self.sizes[last]
            if counts[last] < high[last]:
                break
        else:
            if missing:
                return {"size": 1}
        total = sum(l * self.sizes[l] * count for l, count in enumerate(counts)) + last * missing
        closed = all(self.needs[counts[l + 1]] <= counts[l] for l in range(self.t))
        if closed and not missing and total <= self.t * self.cutoff:
            self.best, self.cutoff = counts, total // self.t - 1
        if total > self.t * self.cutoff:
            return {"size": last, "targets": -1}
        l = max(free, key=lambda l: abs(l - last))
        return Split(f"n{l}", min(counts[l], high[l] - 1))
