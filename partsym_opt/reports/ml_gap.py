"""Whether projection-aggregation reaches ML, as far as the intervals can tell."""

from collections.abc import Sequence
from itertools import takewhile
from math import inf
from typing import NamedTuple

from scipy.special import betaincinv

from partsym_opt.evaluation.error_rate import ErrorRate

NEAR_ML = 1.1  # PA "reaches" ML if it makes at most this many errors for each of ML's


class _Gap(NamedTuple):
    """PA and ML at one point, and an interval for the ratio of their error rates."""

    pa: ErrorRate
    ml: ErrorRate
    low: float
    high: float


def reaches_ml(rates: Sequence[ErrorRate], code: str, decoder: str) -> tuple[bool | None, str]:
    """True if it does at every point, False if it fails to at one, and else None. With evidence."""
    mine = sorted((rate for rate in rates if rate.code == code), key=lambda rate: rate.point)
    ml = {rate.point: rate for rate in mine if rate.decoder == "ml"}
    gaps = [_gap(rate, ml[rate.point]) for rate in mine if rate.decoder == decoder]
    verdict: bool | None
    if (widest := max(gaps, key=lambda gap: gap.low)).low > NEAR_ML:
        verdict, text = False, f"the widest gap is at {_described(widest)}"
    else:
        loosest = max(gaps, key=lambda gap: gap.high)
        verdict = True if loosest.high <= NEAR_ML else None
        text = f"the least certain point is {_described(loosest)}"
    if close := [*takewhile(lambda gap: gap.high <= NEAR_ML, gaps)]:
        text = f"within {NEAR_ML - 1:.0%} of ML up to {close[-1].pa.point:.2f}; {text}"
    return verdict, text


def _gap(pa: ErrorRate, ml: ErrorRate) -> _Gap:
    """PA fails wherever ML does. So on the same frames, ML's share of PA's errors is binomial."""
    if pa.frames == ml.frames and ml.errors <= pa.errors:
        low, high = _exact_interval(ml.errors, pa.errors)
    else:
        (ml_low, ml_high), (pa_low, pa_high) = (
            _exact_interval(r.errors, r.frames) for r in (ml, pa)
        )
        low, high = ml_low / pa_high, ml_high / pa_low if pa_low else inf
    return _Gap(pa, ml, 1 / high, 1 / low if low else inf)


def _exact_interval(count: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's, at 95%. Wilson's would let a single frame settle a claim."""
    low = betaincinv(count, trials - count + 1, 0.025) if count else 0
    high = betaincinv(count + 1, trials - count, 0.975) if count < trials else 1
    return float(low), float(high)


def _described(gap: _Gap) -> str:
    ratio = f"at least {gap.low:.3g}" if gap.high == inf else f"{gap.low:.3g} to {gap.high:.3g}"
    return f"{gap.pa.point:.2f}, {gap.pa.fer:.3g} against ML's {gap.ml.fer:.3g}, a ratio of {ratio}"
