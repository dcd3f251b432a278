"""Choose short constraints that remove the lightest words. models/covering.md has the method.

With one frozen row set free, the light words show exactly what each constraint on it would leave.
So one listing scores all constraints of two terms, and the search takes the best.
"""

import random
import time
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits
from partsym_opt.codes.reliability import Floats
from partsym_opt.tuning.layouts import Integers
from partsym_opt.tuning.pricing import Pricing, Words
from partsym_opt.tuning.sparse import Constraints, expanded

_TERM_PRICE = 0.001  # a term must lower the union estimate by this share
_SHAKEN, _PATIENCE = 3, 8  # rows that a restart changes, and restarts in a row without a gain
_TRIES = 16  # of the best sums, if the first make another constraint too long
_RECENT = 4  # about so many of the latest rows are equally good random terms


class Covering:
    """The search for the constraints of one profile, with at most so many `terms` in each."""

    def __init__(self, pricing: Pricing, terms: int, draw: random.Random) -> None:
        self._pricing, self._levels, self._terms, self._draw = pricing, pricing.levels, terms, draw
        frozen = np.flatnonzero((self._levels > 0) & pricing.layout.usable).tolist()
        self.rows = [row for row in reversed(frozen) if len(self._sources(row))]

    def search(self, start: Constraints | None, deadline: float) -> Constraints:
        """Descend from `start` or from random constraints, and then from near the best."""
        if not self.rows:
            return {}
        best = self.shaken({}, self.rows) if start is None else start
        while self._pricing.widen(best, deadline):
            best = self._descend(best, deadline)
        lowest, idle = self._cost(best), 0
        # With symmetry the descent is blind to some words, so single rows also change without it.
        steps = [None, *self.rows] if self._pricing.layout.t else [None]
        while best and idle < _PATIENCE and time.monotonic() < deadline:
            idle += 1
            for row in takewhile(lambda _: time.monotonic() < deadline, steps):
                other = self._restart(best, deadline) if row is None else self.shaken(best, [row])
                if (cost := self._cost(other)) < lowest * (1 - _TERM_PRICE):
                    best, lowest, idle = other, cost, 0
        return best

    def shaken(self, constraints: Constraints, rows: list[int]) -> Constraints:
        """Random terms for some rows. Recent light rows are most often 1 in a light word."""
        for row in rows:
            sources = self._sources(row)
            chances = 0.5 ** np.bitwise_count(sources) / (_RECENT + np.arange(len(sources))[::-1])
            count = min(self._terms, len(sources))
            terms = set(self._draw.choices(sources.tolist(), chances.tolist(), k=count))
            constraints = self._changed(constraints, row, terms) or constraints
        return constraints

    def _cost(self, constraints: Constraints) -> float:
        terms = sum(map(len, constraints.values()))
        return self._pricing.total(constraints) * (1 + _TERM_PRICE * terms)

    def _restart(self, constraints: Constraints, deadline: float) -> Constraints:
        rows = self._draw.sample(sorted(constraints), min(_SHAKEN, len(constraints)))
        return self._descend(self.shaken(constraints, rows), deadline)

    def _descend(self, constraints: Constraints, deadline: float) -> Constraints:
        """Give each row in turn its best constraint, the last row first, until none changes."""
        unchanged, turn = 0, 0
        while unchanged < len(self.rows) and time.monotonic() < deadline:
            row, turn = self.rows[turn % len(self.rows)], turn + 1
            words = self._pricing.words(constraints, self._pricing.radius, (row,))
            better = None if words is None else self._improved(constraints, row, words)
            constraints, unchanged = (constraints, unchanged + 1) if better is None else (better, 1)
        return constraints

    def _improved(self, constraints: Constraints, row: int, words: Words) -> Constraints | None:
        """With the sum for this row that leaves the least of the words, if that is a gain."""
        old, sources = constraints.get(row, ()), self._sources(row)
        kept = set(self._draw.sample(old, min(len(old), max(self._terms - 2, 0))))
        left = _left_by_pairs(words, [row, *kept], sources)[: 1 if self._terms == 1 else None]
        now = words.costs @ (_signs(words.inputs, [row, *old]) > 0)
        # Words beyond the radius may need a term, so fewer are better only if none of them matters.
        price = _TERM_PRICE * now if self._pricing.sees_all else 0
        added = np.r_[0, np.where(np.isin(sources, list(kept)), -1, 1)]
        left += price * (len(kept) + added[: len(left), None] + added)
        bar = now + price * len(old) - _TERM_PRICE * now / 2
        for at in takewhile(lambda at: left.flat[at] < bar, _least(left, _TRIES)):
            terms = kept.copy()
            for index in filter(None, divmod(int(at), left.shape[1])):
                terms ^= {int(sources[index - 1])}
            changed = None if terms == set(old) else self._changed(constraints, row, terms)
            if changed is not None:
                return changed
        return None

    def _sources(self, row: int) -> Integers:
        """The earlier information rows, at the highest level at which this row is frozen."""
        return np.flatnonzero(self._levels[:row] < self._levels[row])

    def _changed(self, constraints: Constraints, row: int, terms: set[int]) -> Constraints | None:
        """None if a sum gets too long at a level at which one of its terms is frozen."""
        changed = {**constraints, row: tuple(sorted(terms))}
        if not terms:
            del changed[row]
        for level in range(self._pricing.layout.t):
            sums = expanded(self._levels <= level, changed).values()
            if any(one.bit_count() > self._terms for one in sums):
                return None
        return changed


def _signs(inputs: Bits, rows: list[int]) -> NDArray[np.float32]:
    """1 for the words in which these rows add up to zero, and -1 for the others."""
    return 1 - 2 * np.asarray(np.bitwise_xor.reduce(inputs[:, rows], axis=1), np.float32)


def _left_by_pairs(words: Words, rows: list[int], sources: Integers) -> Floats:
    """The cost of the words in which `rows` and two sources add up to zero. Source 0 is none."""
    total = words.costs.sum()
    signs = np.ones((len(words.costs), len(sources) + 1), np.float32)
    signs[:, 1:] -= 2 * words.inputs[:, sources]
    shares = (words.costs / (total or 1)).astype(np.float32) * _signs(words.inputs, rows)
    return np.asarray(total / 2 * (1 + ((signs.T * shares) @ signs).astype(np.float64)))


def _least(values: Floats, count: int) -> Integers:
    some = values.argpartition(min(count, values.size - 1), axis=None)[:count]
    return np.asarray(some[values.flat[some].argsort(kind="stable")])
