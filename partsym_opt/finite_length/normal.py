"""The normal approximation of the least error rate at a length n and a payload of k bits."""

from math import copysign, inf, log, log2, sqrt

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from partsym_opt.channels import channel_named
from partsym_opt.evaluation.laws import law_of
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.limits import MAX_DECIBELS

_FAR = 40.0  # deviations; no float is as small as the tail beyond them


def normal_approximation(law: Law, n: int, k: int) -> float | None:
    """Q((nC - k + log2(n) / 2) / sqrt(nV)), for the capacity C and the dispersion V.

    None for a single bit, and if k is so small that the formula has a useless channel carry it.

    >>> f"{normal_approximation(law_of('awgn', 3, 1 / 2), 128, 64):.6e}"
    '6.173911e-05'
    """
    return float(ndtr(-_deviations(law, n, k))) if _applies(n, k) else None


def gap_to_normal(channel: str, point: float, fer: float, n: int, k: int) -> float | None:
    """How much worse than at `point` the channel may be, for the approximation to equal `fer`.

    That is in dB, or else a difference of probabilities. None if it never equals `fer`.

    >>> round(gap_to_normal("awgn", 3.5, 6.173911e-5, 128, 64), 4)
    0.5
    """
    if not (0 < fer < 1 and _applies(n, k)):
        return None

    def excess(at: float) -> float:
        return _deviations(law_of(channel, at, k / n), n, k) + float(ndtri(fer))

    if channel_named(channel).in_decibels:
        best, worst = float(MAX_DECIBELS), -float(MAX_DECIBELS)
    else:  # flips are at their worst at one half, and erasures at one
        best, worst = 0.0, min(0.5, 1.0, key=excess)
    if not excess(worst) < 0 < excess(best):
        return None
    return (point - float(brentq(excess, worst, best, xtol=1e-9))) * copysign(1, best - worst)


def _applies(n: int, k: int) -> bool:
    return k > log2(n) / 2 > 0


def _deviations(law: Law, n: int, k: int) -> float:
    """By how many standard deviations the information that arrives exceeds the payload."""
    llrs, chances = law.density()
    llrs, chances = llrs[chances > 0], chances[chances > 0]
    lost = np.logaddexp(0, -llrs) / log(2)  # of each bit sent
    mean = float(np.sum(chances * lost))
    spread = sqrt(n * np.sum(chances * (lost - mean) ** 2))
    spare = n - k + log2(n) / 2 - n * mean
    return float(np.clip(spare / spread if spread else copysign(inf, spare), -_FAR, _FAR))
