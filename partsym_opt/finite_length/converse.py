"""A lower bound on the error rate of every code with 2^k words of length n, under any decoder."""

from math import log

import numpy as np
from scipy.special import bdtrc, gammaln, xlog1py, xlogy

from partsym_opt.codes.reliability import Floats
from partsym_opt.evaluation.laws.base import Law
from partsym_opt.finite_length.meta_converse import meta_converse


def converse(law: Law, n: int, k: int) -> float:
    """The form of the bound follows from the LLRs that the channel can give.

    >>> from partsym_opt.evaluation.laws import law_of
    >>> f"{converse(law_of('bec', 0.4, 1 / 2), 128, 64):.6e}"
    '6.211035e-03'
    """
    llrs, chances = law.density()
    llrs, chances = llrs[chances > 0], chances[chances > 0]
    if np.isin(llrs, (0, np.inf)).all():
        bound = _too_few_bits(float(chances[llrs == 0].sum()), n, k)
    elif np.ptp(np.abs(llrs)) == 0:
        bound = _sphere_packing(float(chances[llrs < 0].sum()), n, k)
    else:
        bound = meta_converse(np.abs(llrs), chances, n, k)
    return min(bound, 1 - 2.0**-k)  # a guess does that well, whatever the rounding says


def _too_few_bits(erasure: float, n: int, k: int) -> float:
    """The n - e bits that outlast e erasures tell at most 2^(n - e) words apart."""
    erased = np.arange(n - k + 1, n + 1.0)
    chances = np.exp(_log_choose(n, erased) + _log_pattern(erasure, n, erased))
    return float(np.sum(chances * (1 - np.exp2(n - k - erased))))


def _sphere_packing(flip: float, n: int, k: int) -> float:
    """At best, a decoder corrects the 2^(n - k) lightest patterns of flips."""
    weights, room = np.arange(n + 1.0), (n - k) * log(2)
    log_shells = _log_choose(n, weights)
    if n - k < np.finfo(float).nmant:  # integers tell a perfect code's ball from a larger one
        radius, outside = _last_shell(n, 1 << n - k)
        log_outside = log(outside)
    else:
        log_balls = np.logaddexp.accumulate(log_shells)
        radius = int(log_balls.searchsorted(room, "right"))
        log_outside = log_balls[radius] + log(-np.expm1(room - log_balls[radius]))
    partly = np.exp(log_outside + _log_pattern(flip, n, weights)[radius])
    return float(partly + bdtrc(radius, n, flip))


def _last_shell(n: int, room: int) -> tuple[int, int]:
    """The least radius whose ball exceeds `room`, and by how many patterns."""
    radius, shell, ball = 0, 1, 1
    while ball <= room:
        radius += 1
        shell = shell * (n - radius + 1) // radius
        ball += shell
    return radius, ball - room


def _log_choose(n: int, counts: Floats) -> Floats:
    return np.asarray(gammaln(n + 1) - gammaln(counts + 1) - gammaln(n - counts + 1))


def _log_pattern(chance: float, n: int, counts: Floats) -> Floats:
    """ln of the chance that just these positions are hit."""
    return np.asarray(xlogy(counts, chance) + xlog1py(n - counts, -chance))
