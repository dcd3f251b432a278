"""Choose short constraints that remove the lightest words. models/covering.md has the method.

With one frozen row set free, the light words show exactly what each constraint on it would leave.
So one listing scores all constraints of two terms.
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

_HOT, _COLD = 0.04, 0.003  # a sum that leaves this share more is drawn e times less often
_GAIN = 0.001  # a change, or a term where terms are spared, must lower the cost by this share
_TRIES = 16  # of the best sums, if the first make another constraint too long
_RECENT = 4  # about so many of the latest rows are equally good random terms
_ANNEALING = 0.8, 0.4  # its share of the time left, without symmetry and with it


class Covering:
    """The search for the constraints of one profile, with at most so many `terms` in each.

    With `spare`, a term that removes no light word is dropped. A list is better off with it, as it
    also tells wrong paths from the right one.
    """

    def __init__(self, pricing: Pricing, terms: int, spare: bool, draw: random.Random) -> None:
        self._pricing, self._levels = pricing, pricing.levels
        self._terms, self._spare, self._draw = terms, spare, draw
        self._noise = np.random.default_rng(draw.getrandbits(63))
        frozen = np.flatnonzero((self._levels > 0) & pricing.layout.usable).tolist()
        self.rows = [row for row in reversed(frozen) if len(self._sources(row))]

    def search(self, start: Constraints | None, sweeps: int, deadline: float) -> Constraints:
        """Descend from `start` or from random constraints. Then anneal, for so many `sweeps`."""
        if not self.rows:
            return {}
        best = self.shaken({}, self.rows) if start is None else start
        while self._pricing.widen(best, deadline):
            best = self._descend(best, deadline)
        now, is_symmetric = time.monotonic(), self._pricing.layout.t > 0
        other = self._anneal(best, sweeps, now + _ANNEALING[is_symmetric] * (deadline - now))
        best = min(best, self._descend(other, deadline), key=self._pricing.total)
        return self._wander(best, sweeps, deadline) if is_symmetric else best

    def shaken(self, constraints: Constraints, rows: list[int]) -> Constraints:
        """With random terms for these rows."""
        for row in rows:
            sources = self._sources(row)
            count, chances = min(self._terms, len(sources)), _chances(sources).tolist()
            terms = set(self._draw.choices(sources.tolist(), chances, k=count))
            constraints = self._changed(constraints, row, terms) or constraints
        return constraints

    def _descend(self, constraints: Constraints, deadline: float) -> Constraints:
        """Give each row in turn its best constraint, the last row first, until none changes."""
        unchanged, turn = 0, 0
        while unchanged < len(self.rows) and time.monotonic() < deadline:
            changed, turn = self._step(constraints, self.rows[turn % len(self.rows)], 0), turn + 1
            constraints, unchanged = changed, unchanged + 1 if changed is constraints else 1
        return constraints

    def _anneal(self, constraints: Constraints, sweeps: int, deadline: float) -> Constraints:
        start, steps = time.monotonic(), sweeps * len(self.rows)
        for step in range(steps):
            done = max(step / steps, (time.monotonic() - start) / max(deadline - start, 1e-9))
            if done >= 1:
                break
            heat = _HOT * (_COLD / _HOT) ** done
            constraints = self._step(constraints, self.rows[step % len(self.rows)], heat)
        return constraints

    def _wander(self, constraints: Constraints, sweeps: int, deadline: float) -> Constraints:
        """The inner codes hide some words of a symmetric code, so try changes on the whole one."""
        lowest = self._pricing.total(constraints)
        for row in takewhile(lambda _: time.monotonic() < deadline, self.rows * sweeps):
            other = self.shaken(constraints, [row])
            if (cost := self._pricing.total(other)) < lowest * (1 - _GAIN):
                constraints, lowest = other, cost
        return constraints

    def _step(self, constraints: Constraints, row: int, heat: float) -> Constraints:
        """With the row's best sum if that is a gain, or with `heat` with one drawn by its cost."""
        if (words := self._pricing.words(constraints, self._pricing.radius, (row,))) is None:
            return constraints
        old, sources = constraints.get(row, ()), self._sources(row)
        kept = set(self._draw.sample(old, min(len(old), max(self._terms - 2, 0))))
        left = _left_by_pairs(words, [row, *kept], sources)[: 1 if self._terms == 1 else None]
        now = float(words.costs @ (_signs(words.inputs, [row, *old]) > 0))
        if heat:
            liking = np.log(np.r_[(chances := _chances(sources)).mean(), chances])
            luck = liking[: len(left), None] + liking + self._noise.gumbel(size=left.shape)
            left, bar = left - heat * max(left.min(), 0) * luck, np.inf if now else -np.inf
        else:  # words beyond the radius may need a term, so it is spared only if none matters
            price = _GAIN * now * (self._spare and self._pricing.sees_all)
            added = np.r_[0, np.where(np.isin(sources, list(kept)), -1, 1)]
            left += price * (len(kept) + added[: len(left), None] + added)
            bar = now * (1 - _GAIN / 2) + price * len(old) if now else -np.inf
        for at in takewhile(lambda at: left.flat[at] < bar, _least(left, _TRIES)):
            terms = kept.copy()
            for index in filter(None, divmod(int(at), left.shape[1])):
                terms ^= {int(sources[index - 1])}
            if terms == set(old):
                break
            if (changed := self._changed(constraints, row, terms)) is not None:
                return changed
        return constraints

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


def _chances(sources: Integers) -> Floats:
    """How good each source is as a random term. Recent light rows are most often 1 in a rival."""
    return np.asarray(0.5 ** np.bitwise_count(sources) / (_RECENT + np.arange(len(sources))[::-1]))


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
