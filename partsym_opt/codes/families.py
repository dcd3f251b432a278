"""Reed-Muller and polar codes, the baselines."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext

import numpy as np

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.reliability import erasure_log_odds, log_mean_llrs
from partsym_opt.errors import require_int, require_real
from partsym_opt.limits import MAX_CODE_M, MAX_DECIBELS

_NEAR = 1e-9  # doubles cannot be trusted to order keys that are closer than this


def reed_muller(r: int, m: int) -> MonomialCode:
    """The code of all monomials of degree at most `r` in `m` variables.

    >>> reed_muller(1, 3).information_set
    (3, 5, 6, 7)
    """
    m = require_int("m", m, 1, MAX_CODE_M)
    r = require_int("r", r, 0, m)
    return MonomialCode(m, (row for row in range(1 << m) if m - row.bit_count() <= r))


def reed_muller_profile(m: int, k: int) -> MonomialCode:
    """The `k` rows of least degree. The polarization weight decides within a degree.

    That weight of row i is the sum of 2^(b/4) over its one bits b. It depends on no channel.

    >>> reed_muller_profile(4, 7).information_set
    (7, 10, 11, 12, 13, 14, 15)
    """
    m, k = require_size(m, k)
    rows = np.arange(1 << m)
    weights = np.sum([(rows >> bit & 1) * 2 ** (bit / 4) for bit in range(m)], axis=0)
    return MonomialCode(m, np.lexsort((weights, np.bitwise_count(rows)))[-k:].tolist())


def polar(m: int, k: int, epsilon: float) -> MonomialCode:
    """The polar code of length 2^`m` and dimension `k` for the erasure probability `epsilon`.

    It has the rows with the least erasure probability Z under SC decoding.
    At epsilon = 0 and 1, where all rows tie, the ranking is that of the nearest doubles inside.

    >>> polar(3, 3, 0.5).information_set
    (5, 6, 7)
    """
    m, k = require_size(m, k)
    epsilon = min(max(require_real("epsilon", epsilon, 0, 1), 1e-300), 1 - 2**-53)
    odds = erasure_log_odds(m, epsilon)
    cut = np.partition(odds, k - 1)[k - 1]
    near = np.abs(odds - cut) <= _NEAR * (1 + abs(cut))
    sure = np.flatnonzero((odds < cut) & ~near).tolist()
    doubtful = np.flatnonzero(near).tolist()
    return MonomialCode(m, sure + _best_of(doubtful, k - len(sure), m, epsilon))


def polar_awgn(m: int, k: int, ebn0_db: float) -> MonomialCode:
    """The polar code of length 2^`m` and dimension `k` for BPSK over AWGN at `ebn0_db` decibels.

    The rows are ranked by the Gaussian approximation of density evolution.

    >>> polar_awgn(3, 4, 2.0).information_set
    (3, 5, 6, 7)
    """
    m, k = require_size(m, k)
    ebn0 = 10 ** (require_real("Eb/N0", ebn0_db, -MAX_DECIBELS, MAX_DECIBELS) / 10)
    means = log_mean_llrs(m, 4 * ebn0 * k / 2**m)
    return MonomialCode(m, np.argsort(means, kind="stable")[-k:].tolist())


def require_size(m: int, k: int) -> tuple[int, int]:
    m = require_int("m", m, 1, MAX_CODE_M)
    return m, require_int("k", k, 1, 1 << m)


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
