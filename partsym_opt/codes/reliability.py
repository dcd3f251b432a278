"""How reliable each row is under SC decoding, given that the rows before it are right."""

from functools import cache
from math import log, log1p

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def erasure_log_odds(m: int, epsilon: float) -> Floats:
    """ln(Z / (1 - Z)) for each row's erasure probability Z on the erasure channel."""
    # Z underflows at one end and rounds to 1 at the other, so keep log Z and log(1 - Z).
    lost, kept = np.array([log(epsilon)]), np.array([log1p(-epsilon)])
    for _ in range(m):
        lost, kept = (
            _interleave(lost + np.log1p(np.exp(kept)), 2 * lost),
            _interleave(2 * kept, kept + np.log1p(np.exp(lost))),
        )
    return np.asarray(lost - kept)


def row_erasures(erased: Floats) -> Floats:
    """Each row's erasure probability, where each position has its own."""
    blocks = erased[None]
    while blocks.shape[1] > 1:
        first, second = np.hsplit(blocks, 2)
        both = first * second
        blocks = np.hstack([first + second - both, both]).reshape(2 * len(blocks), -1)
    return blocks.ravel()


def log_mean_llrs(m: int, channel_mean: float) -> Floats:
    """The logarithm of each row's mean LLR, by the Gaussian approximation."""
    means = np.array([log(channel_mean)])
    for _ in range(m):
        means = _interleave(_through_check(means), means + log(2))
    return means


def _interleave(worse: Floats, better: Floats) -> Floats:
    return np.stack([worse, better], axis=1).ravel()


@cache
def _phi_table() -> tuple[Floats, Floats]:
    """log x against log h(x), where exp(-h) = 1 - E tanh(L/2) for an LLR L of mean x.

    exp(-h) equals exp(-x/4) E sech(Y/2) with Y ~ N(0, 2x), which stays accurate for any x.
    """
    logs = np.linspace(-14, 45, 4000)
    means = np.exp(logs)[:, None]
    sigma = np.sqrt(2 * means)
    step = np.minimum(sigma, 8) / 20
    y = step * np.arange(-200, 201)
    density = np.exp(-((y / sigma) ** 2) / 2) / (sigma * np.sqrt(2 * np.pi))
    expectation = (density / np.cosh(y / 2) * step).sum(axis=1)
    return logs, np.log(means[:, 0] / 4 - np.log(expectation))


def _through_check(log_means: Floats) -> Floats:
    """The mean LLR after a check node, which squares E tanh(L/2)."""
    log_x, log_h = _phi_table()

    def convert(values: Floats, source: Floats, target: Floats) -> Floats:
        beyond = values - np.clip(values, source[0], source[-1])  # h is linear at both ends
        return np.asarray(np.interp(values, source, target) + beyond)

    before = convert(log_means, log_x, log_h)
    h = np.exp(np.maximum(before, -30))
    tanh = -np.expm1(-h)
    squared = np.where(h < 1, -np.log1p(-(np.minimum(tanh, 0.7) ** 2)), h - np.log1p(tanh))
    return convert(np.log(squared) + 2 * np.minimum(before + 30, 0), log_h, log_x)
