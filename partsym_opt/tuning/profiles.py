"""Choose the information rows by simulated annealing on an estimate of the error rate.

A profile gives each inner row the level from which it carries information. Without symmetry that
is 0 for an information row, and 1 for a frozen one.
"""

import random
import time
from collections.abc import Callable
from math import comb, exp, inf

import numpy as np

from partsym_opt.codes.reliability import Floats
from partsym_opt.tuning.layouts import Integers, Layout
from partsym_opt.tuning.spectra import RowCosts

_HOT, _COLD = 0.08, 0.004  # a step that is worse by this share is taken with the chance 1/e
_MOST_CHANGES = 24  # in one step, until the dimension is right again


class Profiles:
    """The profiles of one layout with `size` information rows, and the steps between them.

    `unreliability` has a number for each row. A level is judged by its first block, the worst.
    """

    def __init__(
        self, layout: Layout, size: int, unreliability: Floats, draw: random.Random
    ) -> None:
        self._layout, self._size, self._draw = layout, size, draw
        self._rows = np.arange(layout.block)
        self._ones = np.bitwise_count(self._rows)
        first_blocks = (1 << np.arange(layout.t + 1)) - 1
        self._unreliability = unreliability.reshape(-1, layout.block)[first_blocks]
        self._lowest = np.where(layout.usable, 0, layout.t + 1)  # level that each row may take
        self._sizes = np.array([comb(layout.t, level) for level in range(layout.t + 1)] + [0])
        self._reach = 3 + layout.block / 64  # about so many rows are close calls

    def most_reliable(self) -> Integers | None:
        """The profile of a polar code, or None if there is none of this size."""
        levels, room = np.full(self._layout.block, self._layout.t + 1), self._size
        for at in self._unreliability.argsort(axis=None, kind="stable"):
            level, row = divmod(int(at), self._layout.block)
            if room > 0 and self._lowest[row] <= level < levels[row]:
                room -= self._sizes[level : levels[row]].sum()
                levels[row] = level
        tries = (self._rebalanced(levels.copy(), room, None) for _ in range(_MOST_CHANGES))
        return next((found for found in tries if found is not None), None)

    def widened(self, levels: Integers) -> Integers:
        """The profile that also has all the close calls.

        Those are the frozen rows that are as reliable as some information row, and a few more.
        """
        rows = np.flatnonzero(levels > self._lowest)
        theirs = self._unreliability[levels[rows] - 1, rows]
        taken = np.flatnonzero(levels <= self._layout.t)
        count = (theirs <= self._unreliability[levels[taken], taken].max()).sum() + self._reach
        return np.asarray(levels - np.isin(self._rows, rows[theirs.argsort()[: int(count)]]))

    def stay_within(self, widest: Integers) -> None:
        self._lowest = widest

    def anneal(
        self,
        levels: Integers,
        score: Callable[[Integers], float],
        costs: RowCosts,
        steps: int,
        deadline: float,
    ) -> dict[bytes, float]:
        """The score of each profile that was met, by its levels as bytes."""
        start = time.monotonic()
        seen = {_key(levels): (current := score(levels))}
        for step in range(steps):
            done = max(step / steps, (time.monotonic() - start) / max(deadline - start, 1e-9))
            if done >= 1:
                break
            harm = costs.shares(levels) * (costs.union + costs.too_light)
            if (other := self._rebalanced(levels.copy(), None, harm)) is None:
                continue
            if (key := _key(other)) not in seen:
                seen[key] = score(other)
            heat = _HOT * (_COLD / _HOT) ** done
            if seen[key] < current * exp(heat * self._draw.expovariate(1)) or current == inf:
                levels, current = other, seen[key]
        return seen

    def _rebalanced(
        self, levels: Integers, room: int | None, harm: Floats | None
    ) -> Integers | None:
        """Change rows until no `room` is left. With None, first freeze one to make some."""
        for _ in range(_MOST_CHANGES):
            if room == 0:
                return levels
            if room is None or room < 0:
                row = self._to_freeze(levels, harm)
                room = (room or 0) + self._sizes[levels[row]]
                levels[row] += 1
            elif (row := self._to_free(levels)) >= 0:
                levels[row] -= 1
                room -= self._sizes[levels[row]]
        return None

    def _to_freeze(self, levels: Integers, harm: Floats | None) -> int:
        """One of the least reliable rows, or of those whose light words do the most harm."""
        rows = np.flatnonzero(levels <= self._layout.t)
        table = self._unreliability if harm is None or self._draw.random() < 0.5 else harm
        return self._among_first(rows[(-table[levels[rows], rows]).argsort()])

    def _to_free(self, levels: Integers) -> int:
        """One of the most reliable frozen rows, of all or of one weight. -1 if there is none."""
        rows = np.flatnonzero(levels > self._lowest)
        if not len(rows):
            return -1
        rows = rows[self._unreliability[levels[rows] - 1, rows].argsort()]
        if self._draw.random() < 0.5:
            weights = self._ones[rows] + levels[rows]
            rows = rows[weights == self._draw.choice(np.unique(weights)[-3:].tolist())]
        return self._among_first(rows)

    def _among_first(self, rows: Integers) -> int:
        return int(rows[int(self._draw.expovariate(1 / self._reach)) % len(rows)])


def _key(levels: Integers) -> bytes:
    return levels.astype(np.uint8).tobytes()


def levels_of(key: bytes) -> Integers:
    return np.frombuffer(key, np.uint8).astype(np.intp)
