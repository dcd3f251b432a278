"""An estimate of how often a list loses the right path, for any information set.

The right path's LLRs do not depend on the code. So they are drawn once, and only the hard frames
are kept. models/estimates.md has the recursion, and how well it agrees with simulation.
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import without_crc
from partsym_opt.codes.reliability import Floats
from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.layout import Llrs, aligned
from partsym_opt.decoders.kernels.nodes import min_sum
from partsym_opt.decoders.kernels.simd import (
    FLOATS,
    WORDS,
    Array,
    Vector,
    as_floats,
    as_words,
    conversion,
    floats,
    greater,
    load,
    select,
    store,
)
from partsym_opt.evaluation.noise import signs_at
from partsym_opt.evaluation.transmission import Transmission
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.layouts import Flags

# These four were fitted together, as models/estimates.md describes.
_TILT = 0.55  # a path that is behind by x counts as exp(-x) to this power
_WORST_LLR = -1.0  # one wrong sign makes only so many rivals, however strong it is
RIVALS_PER_PATH = 4.5  # a list loses the right path at about so many rivals for each place in it
_SHARPNESS = 4  # the chance of that rises like this power of the rivals

_BEST_LLR = 60.0  # with these two, no float becomes so small that it slows the processor down
_FEWEST_RIVALS = 1e-12
_BANK = 4096  # frames that are kept
_MOST_RIVALS = 1e9

_truncated = conversion("fptosi", FLOATS, WORDS)


@inlined
def _odds(llr: Vector) -> Vector:
    """exp(-tilt * llr) within 6%: a float's bits are nearly linear in its logarithm."""
    llr = as_floats(select(llr < floats(_WORST_LLR), as_words(floats(_WORST_LLR)), as_words(llr)))
    llr = as_floats(select(llr < floats(_BEST_LLR), as_words(llr), as_words(floats(_BEST_LLR))))
    return _truncated((126.96 - llr * (_TILT / np.log(2))) * 2.0**23)


@kernel
def _into_odds(llrs: Array, sent: Array, certain: Array) -> None:
    """In place, from the channel's LLRs to each row's odds against the right path."""
    n = llrs.shape[1]
    for group in range(len(llrs)):
        first, half = group * n, n // 2
        for position in range(n):
            towards = load(llrs, first + position) ^ signs_at(sent, group, position)
            store(llrs, first + position, towards)
        while half:
            for start in range(first, first + n, 2 * half):
                for at in range(start, start + half):
                    a, b = load(llrs, at), load(llrs, at + half)
                    store(llrs, at, min_sum(a, b))
                    store(llrs, at + half, as_floats(a) + as_floats(b))
            half //= 2
        for row in range(n):  # every path passes a shortened row, as if its LLR were zero
            llr = floats(0) if certain[row] else as_floats(load(llrs, first + row))
            store(llrs, first + row, _odds(llr))


@kernel
def _most_rivals(odds: Array, mask: Array, peaks: Array) -> None:
    """Each path forks at an information row. At a frozen one, it takes either value by chance."""
    n = odds.shape[1]
    for group in range(len(odds)):
        rivals, peak = floats(0), as_words(floats(0))
        for row in range(n):
            against = as_floats(load(odds, group * n + row))
            if mask[row]:
                rivals = rivals * (against + 1.0) + against
                peak = greater(peak, as_words(rivals))
            else:
                rivals = rivals * (against * 0.5 + 0.5) + _FEWEST_RIVALS
        store(peaks, group, peak)


def most_rivals(odds: Llrs, mask: Flags) -> Floats:
    """For each frame, the most paths that are expected to rival the right one at any row."""
    peaks = aligned((len(odds), LANES), np.float32, zero=False)
    _most_rivals(odds, mask, peaks)
    return np.asarray(np.clip(peaks.ravel(), _FEWEST_RIVALS, _MOST_RIVALS), np.float64)


class HardFrames(NamedTuple):
    """Each frame stands for its `share` of all those that were `drawn`."""

    odds: Llrs
    shares: Floats
    drawn: int

    def loss(self, mask: Flags, room: float) -> float:
        """The share of frames in which the rivals outgrow the `room` of the list."""
        return float(self.shares @ (1 / (1 + (room / most_rivals(self.odds, mask)) ** _SHARPNESS)))


def mean_odds(goal: Goal, like: Code, seed: int) -> Floats:
    """How unreliable each row is. The code `like` gives the rate and the pattern."""
    chunks = _odds_of_frames(goal, like, seed, 2 * _BANK)
    sums = [odds.sum(axis=(0, 2), dtype=np.float64) for odds in chunks]
    return np.asarray(np.sum(sums, axis=0) / (2 * _BANK))


def draw_hard_frames(
    goal: Goal, like: Code, widest: Flags, seed: int, frames: int, deadline: float
) -> HardFrames:
    """Frames for the information sets between that of `like` and the `widest`.

    This is priority sampling, which has no bias: the frames with the greatest weight over a uniform
    number are kept. A frame's weight is the product of its rivals under those two sets.
    """
    draw, mask, bar, drawn = np.random.default_rng(seed), without_crc(like).mask, 0.0, 0
    kept: list[tuple[Llrs, Floats, Floats]] = []

    def best() -> tuple[Llrs, Floats, Floats]:
        odds, weights, priorities = map(np.concatenate, zip(*kept, strict=True))
        order = priorities.argsort()[::-1][: _BANK + 1]
        return odds[order], weights[order], priorities[order]

    for odds in _odds_of_frames(goal, like, seed, max(frames, 2 * _BANK)):
        weights = most_rivals(odds, mask) * most_rivals(odds, widest)
        priorities = weights / (1 - draw.random(len(weights)))
        chosen = np.flatnonzero(priorities > bar)
        kept.append((odds[chosen // LANES, :, chosen % LANES], weights[chosen], priorities[chosen]))
        drawn += len(weights)
        if sum(len(part[1]) for part in kept) > 2 * _BANK:
            kept = [best()]
            bar = kept[0][2][-1]
        if drawn > _BANK and time.monotonic() > deadline:
            break
    odds, weights, priorities = best()
    lanes = aligned((_BANK // LANES, len(mask), LANES), np.float32, zero=False)
    lanes[:] = odds[:_BANK].reshape(-1, LANES, len(mask)).transpose(0, 2, 1)
    return HardFrames(lanes, np.maximum(priorities[-1] / weights[:_BANK], 1) / drawn, drawn)


def _odds_of_frames(goal: Goal, like: Code, seed: int, frames: int) -> Iterator[Llrs]:
    transmission = Transmission(like, goal.channel, seed, 0)
    for _ in transmission.chunks(frames):
        odds = transmission.llrs(goal.point)
        _into_odds(odds, transmission.sent, like.shortened)
        yield odds
