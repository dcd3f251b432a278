"""What light words an information set would have, on average over random constraints.

models/estimates.md derives the formulas.
"""

from typing import NamedTuple

import numpy as np

from partsym_opt.codes.reliability import Floats
from partsym_opt.codes.rows import min_weight_words
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.tuning.layouts import Integers, Layout

HEAVIEST = 128  # the number of words of a greater weight may not fit a float


def led_words(layout: Layout, heaviest: int) -> Floats:
    """For each inner row, how many words of each weight have it as their first nonzero input.

    All later inputs are free. This is successive cancellation on polynomials in the weight: each
    position has one for the value 0, and one for 1.
    """
    block, size = layout.block, heaviest + 1
    copies, shortened = layout.copies[-block:], layout.shortened[-block:]
    if (copies == copies[0]).all():  # one position then stands for all
        copies, shortened = copies[:1], shortened[:1]
    zero = np.zeros((1, len(copies), size))
    zero[..., 0] = 1
    one = ((np.arange(size) == copies[:, None]) & ~shortened[:, None])[None].astype(np.float64)
    while len(zero) < block:
        (a0, b0), (a1, b1) = (np.hsplit(x, 2) if x.shape[1] > 1 else (x, x) for x in (zero, one))
        zeros, ones = _times(a0, b0), _times(a1, b1)
        mixed = _times(a0, b1) + _times(a1, b0)
        zero = np.hstack([zeros + ones, zeros]).reshape(2 * len(zero), -1, size)
        one = np.hstack([mixed, ones]).reshape(zero.shape)
    return np.asarray(one[:, 0])


def _times(first: Floats, second: Floats) -> Floats:
    """The products of polynomials along the last axis, cut to the same degree."""
    product, size = np.zeros_like(first), first.shape[-1]
    for degree in np.flatnonzero(first.any(axis=(0, 1))):
        product[..., degree:] += first[..., degree, None] * second[..., : size - degree]
    return product


class RowCosts(NamedTuple):
    """What each inner row adds at each level, before the frozen rows after it halve that.

    `union` is its part of the union estimate, and `too_light` its words below the distance asked
    for. `halving` flags the inner rows whose freezing halves them.
    """

    union: Floats
    too_light: Floats
    halving: Integers

    def shares(self, levels: Integers) -> Floats:
        """The share of each row's words that is left, or 0 where the row is frozen."""
        frozen = levels > np.arange(len(self.union))[:, None]
        after = (frozen * self.halving)[:, ::-1].cumsum(axis=1)[:, ::-1]
        return np.where(frozen, 0.0, 0.5**after)


def row_costs(
    layout: Layout, law: Law, heaviest: int, distance: int, mixing: float, constrained: bool
) -> RowCosts:
    """Count the words up to the weight `heaviest`, and of heavier rows only the lightest.

    `mixing`, from 0 to 1, is how far the words that mix inner and outer variables are taken to pass
    the constraints. Where there are to be none, all of them do, and no word is halved.
    """
    t, inner, rows = layout.t, layout.m - layout.t, np.arange(layout.block)
    heaviest = min(max(heaviest, distance), HEAVIEST)
    ones = np.bitwise_count(rows).astype(np.intp)
    lightest = np.array([float(min_weight_words(row, inner)) for row in range(layout.block)])
    words, weights = led_words(layout, heaviest)[:, 1:], np.arange(1, heaviest + 1)
    union, too_light = np.zeros((2, t + 1, layout.block))
    for level in range(t + 1):
        counted = (1 << ones + level <= heaviest) & constrained
        chances = np.exp(law.log_confusion(weights << level)) * (weights << level <= heaviest)
        alone = lightest * np.exp(law.log_confusion(1 << ones + level))
        mixed = 2.0 ** ((t - level) * ones * (mixing if constrained else 1))
        union[level] = np.where(counted, words @ chances, alone) * outer_words(t, level) * mixed
        light = words @ (weights << level < distance)
        too_light[level] = np.where(counted, light, (1 << ones + level < distance) * lightest)
    halving = ~layout.shortened[-layout.block :] & constrained
    return RowCosts(union, too_light, halving.astype(np.intp))


def outer_words(t: int, level: int) -> int:
    """The number of words of weight 2^level in RM(t - level, t)."""
    blocks = (block for block in range(1 << t) if block.bit_count() == level)
    return sum(min_weight_words(block, t) for block in blocks)
