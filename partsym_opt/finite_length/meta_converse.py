"""The meta-converse for a channel with many LLRs. docs/theory.md derives it.

For any law Q of the outputs and any t, the error rate is at least
E[min(1, e^(t - J))] - e^t / 2^k, where J sums ln(W(y|x) / Q(y)) over the n positions. So the choice
of Q and of t can only cost tightness, and each step in computing the mean rounds it down.
"""

from math import ceil, exp, floor, log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.optimize import brentq

from partsym_opt.codes.reliability import Floats

_MAX_RHO = 1000.0  # beyond it, the two terms of the bound cancel in too many digits
_CELLS = 2000  # of the lattice, times the root of n: about a hundred to a term's deviation
_FINEST = 1e-9  # the step of the lattice, where J hardly varies
_TAIL = 1e-13  # the chance on each side that the lattice's window may leave out
_MARGIN = 1e-10  # taken off the tilted mean, for those tails and for the rounding of the FFT
_GRID_ERROR = 1e-4  # taken off the bound, as a finer grid of LLRs moves it by up to half of this
_SLOPES = 2.0 ** np.arange(-6, 8)  # tried in Chernoff's bound, over the deviation of J


class _Terms(NamedTuple):
    """The values that one position adds to J, and the logarithms of their chances."""

    values: Floats
    log_chances: Floats

    def tilted(self, slope: float) -> tuple["_Terms", float]:
        """The law that is weighted by e^(-slope j), and ln of the mean of that weight."""
        weighted = self.log_chances - slope * self.values
        log_mean = _log_sum(weighted)
        return _Terms(self.values, weighted - log_mean), log_mean

    @property
    def mean(self) -> float:
        return float(np.sum(np.exp(self.log_chances) * self.values))


def meta_converse(
    sizes: Floats, chances: Floats, n: int, k: int, rho: float | None = None
) -> float:
    """The bound for the symmetric channel whose LLRs have these finite `sizes` and `chances`.

    `rho` chooses Q. At 0, that is the law of the outputs for uniform inputs.
    """
    llrs = np.concatenate([sizes, -sizes])
    log_chances = np.tile(np.log(chances), 2) - np.logaddexp(0, -llrs)
    best = _best_rho(llrs, log_chances, k * log(2) / n)
    slope = best / (1 + best)
    terms = _terms(llrs, log_chances, best if rho is None else rho)
    low, high = _window(terms.tilted(slope)[0], n)
    step = max((high - low) / (_CELLS * sqrt(n + 16)), _FINEST)
    tilted, log_mean = _on_lattice(terms, step).tilted(slope)
    sums, log_masses = _sum_of(tilted, n, step)
    below = np.logaddexp.accumulate(log_masses + slope * sums) - slope * sums
    above = np.logaddexp.accumulate((log_masses - (1 - slope) * sums)[::-1])[::-1]
    means = np.exp(below) + np.exp(np.append(above[1:], -np.inf) + (1 - slope) * sums) - _MARGIN
    # With each sum as t, both terms of the bound are divided by e^scales.
    scales = n * log_mean + slope * sums
    bounds = means - np.exp(np.minimum(sums - k * log(2) - scales, 0))
    useful = bounds > 0
    largest = np.max(np.log(bounds[useful]) + scales[useful], initial=-np.inf)
    return exp(largest) * (1 - _GRID_ERROR)


def _terms(llrs: Floats, log_chances: Floats, rho: float) -> _Terms:
    """For the Q that attains the sphere-packing exponent at Gallager's parameter `rho`."""
    log_ratios = (1 + rho) * np.logaddexp(0, -llrs / (1 + rho))
    # Q gives both signs the same mass. At a large negative LLR, this sum would lose its digits.
    log_total = log(2) + _log_sum((log_chances + log_ratios)[: len(llrs) // 2])
    return _Terms(log_total - log_ratios, log_chances)


def _best_rho(llrs: Floats, log_chances: Floats, nats: float) -> float:
    """The parameter at which the exponent's slope is the rate. It is 0 above the capacity."""

    def excess(rho: float) -> float:
        tilted, log_mean = _terms(llrs, log_chances, rho).tilted(rho / (1 + rho))
        return tilted.mean / (1 + rho) - log_mean - nats

    if excess(0) <= 0:
        return 0.0
    if excess(_MAX_RHO) >= 0:
        return _MAX_RHO
    return float(np.expm1(brentq(lambda x: excess(np.expm1(x)), 0, log(1 + _MAX_RHO), xtol=1e-5)))


def _on_lattice(terms: _Terms, step: float) -> _Terms:
    """Share each chance between two multiples of `step`, so that e^-j keeps its mean.

    The bound is concave in each e^-j, so by Jensen's inequality this can only lower it.
    """
    cells, rests = np.divmod(terms.values, step)
    upper = np.clip(np.expm1(-rests) / np.expm1(-step), 0, 1)
    with np.errstate(divide="ignore"):
        shares = np.log(np.concatenate([1 - upper, upper]))
    return _Terms(np.concatenate([cells, cells + 1]) * step, np.tile(terms.log_chances, 2) + shares)


def _window(terms: _Terms, n: int) -> tuple[float, float]:
    """By Chernoff's bound, the sum of n terms leaves these ends with a chance below _TAIL each."""
    chances, mean = np.exp(terms.log_chances), terms.mean
    centred = _Terms(terms.values - mean, terms.log_chances)
    deviation = max(sqrt(n * np.sum(chances * centred.values**2)), _FINEST)

    def reach(sign: int) -> float:
        slopes = _SLOPES / deviation
        return float(min((n * centred.tilted(sign * s)[1] - log(_TAIL)) / s for s in slopes))

    return n * mean - reach(1), n * mean + reach(-1)


def _sum_of(terms: _Terms, n: int, step: float) -> tuple[Floats, Floats]:
    """The values of the sum of n terms on a lattice, in its window, and ln of each chance."""
    low, high = _window(terms, n)
    first = floor(low / step)
    size = next_fast_len(ceil(high / step) - first + 1, real=True)
    cells = (np.rint(terms.values / step) % size).astype(np.intp)
    masses = irfft(rfft(np.bincount(cells, np.exp(terms.log_chances), size)) ** n, size)
    masses = np.maximum(np.roll(masses, -first % size), np.finfo(float).tiny)
    return (first + np.arange(size)) * step, np.log(masses)


def _log_sum(logs: Floats) -> float:
    top = float(logs.max())
    return top + log(np.exp(logs - top).sum())
