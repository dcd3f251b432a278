"""95% intervals for the rates of wrong frames and of wrong bits."""

from math import sqrt

_Z = 1.959963984540054  # the normal quantile at 97.5%


def wilson(count: float, trials: float) -> tuple[float, float]:
    return _low(count, trials), 1 - _low(trials - count, trials)


def bit_interval(bit_errors: int, squares: int, frames: int, k: int) -> tuple[float, float]:
    """Wilson's interval, with whole bursts in place of single bits.

    Frames are independent, but the wrong bits of one frame come together. Counting in bursts of
    squares / bit_errors bits gives the count its true variance. One imagined frame with all k bits
    wrong joins that ratio, as a short run may not have met the long bursts yet. So without any
    error, this is the interval of the frame error rate:

    >>> bit_interval(0, 0, 1000, 64) == wilson(0, 1000)
    True
    """
    burst = (squares + k * k) / (bit_errors + k)
    return wilson(bit_errors / burst, frames * k / burst)


def _low(count: float, trials: float) -> float:
    if not 0 < count <= trials:
        return 0.0
    spread = _Z * sqrt(count * (trials - count) / trials + _Z**2 / 4)
    return (count + _Z**2 / 2 - spread) / (trials + _Z**2)
