"""Reed-Muller and polar codes, the baselines."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext
from functools import cache
from math import log, log1p

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import require_int, require_real
from partsym_opt.limits import MAX_CODE_M, MAX_DECIBELS

Floats = NDArray[np.float64]

_NEAR = 1e-9  # doubles cannot be trusted to order keys that are closer than this


def reed_muller(r: int, m: int) -> MonomialCode:
    """All monomials of degree at most r.

    >>> reed_muller(1, 3).information_set
    (3, 5, 6, 7)
    """
    m = require_int("m", m, 1, MAX_CODE_M)
    r = require_int("r", r, 0, m)
    return MonomialCode(m, (row for row in range(1 << m) if m - row.bit_count() <= r))


def polar(m: int, k: int, epsilon: float) -> MonomialCode:
    """The k rows with the least erasure probability Z under SC decoding on BEC(epsilon).

    At epsilon = 0 and 1, where all rows tie, the ranking is that of the nearest doubles inside.

    >>> polar(3, 3, 0.5).information_set
    (5, 6, 7)
    """
    m, k = _require_size(m, k)
    epsilon = min(max(require_real("epsilon", epsilon, 0, 1), 1e-300), 1 - 2**-53)
    # Z underflows at one end and rounds to 1 at the other, so keep log Z and log(1 - Z).
    lost, kept = np.array([log(epsilon)]), np.array([log1p(-epsilon)])
    for _ in range(m):
        lost, kept = (
            _interleave(lost + np.log1p(np.exp(kept)), 2 * lost),
            _interleave(2 * kept, kept + np.log1p(np.exp(lost))),
        )
    odds = lost - kept
    cut = np.partition(odds, k - 1)[k - 1]
    near = np.abs(odds - cut) <= _NEAR * (1 + abs(cut))
    sure = np.flatnonzero((odds < cut) & ~near).tolist()
    doubtful = np.flatnonzero(near).tolist()
    return MonomialCode(m, sure + _best_of(doubtful, k - len(sure), m, epsilon))


def polar_awgn(m: int, k: int, ebn0_db: float) -> MonomialCode:
    """The polar code for BPSK over AWGN, by the Gaussian approximation of density evolution."""
    m, k = _require_size(m, k)
    ebn0 = 10 ** (require_real("Eb/N0", ebn0_db, -MAX_DECIBELS, MAX_DECIBELS) / 10)
    means = np.array([log(4 * ebn0 * k / 2**m)])  # the logarithm of each row's mean LLR
    for _ in range(m):
        means = _interleave(_through_check(means), means + log(2))
    return MonomialCode(m, np.argsort(means, kind="stable")[-k:].tolist())


def _require_size(m: int, k: int) -> tuple[int, int]:
    m = require_int("m", m, 1, MAX_CODE_M)
    return m, require_int("k", k, 1, 1 << m)


def _interleave(worse: Floats, better: Floats) -> Floats:
    return np.stack([worse, better], axis=1).ravel()


def _best_of(rows: Sequence[int], count: int, m: int, epsilon: float) -> list[int]:
    """The `count` best of rows that doubles cannot order, with as many digits as that takes."""

    def odds(row: int) -> Decimal:
        lost, kept = +Decimal(epsilon), 1 - Decimal(epsilon)
        for bit in reversed(range(m)):
            if row >> bit & 1:
                lost, kept = lost * lost, kept * (1 + lost)
            else:
                lost, kept = lost * (1 + kept), kept * kept
        return lost / kept

    best: list[int] = []
    for digits in (50, 400, 3200, 25600):
        if len(best) + len(rows) == count:
            break
        with localcontext(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX):
            keys = {row: odds(row) for row in rows}
            cut = sorted(keys.values())[count - len(best) - 1]
            margin = cut.scaleb(10 - digits)
            best += [row for row in rows if keys[row] < cut - margin]
            rows = [row for row in rows if abs(keys[row] - cut) <= margin]
    return [*best, *reversed(rows)][:count]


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
