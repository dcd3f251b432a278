"""Counts of errors, and the rates and intervals that follow from them."""

from dataclasses import asdict, dataclass
from math import sqrt
from typing import Any, NamedTuple

_Z = 1.959963984540054  # the normal quantile at 97.5%


class Tally(NamedTuple):
    """The counts over frames 0 to `frames` - 1."""

    frames: int = 0
    errors: int = 0
    ml_errors: int = 0

    def plus(self, other: "Tally", sign: int = 1) -> "Tally":
        return Tally(*(a + sign * b for a, b in zip(self, other, strict=True)))


@dataclass(frozen=True)
class ErrorRate:
    """The frame errors of one code and decoder at one point, with a 95% Wilson interval.

    `ml_errors` are the frames in which the decoder's word was more likely than the one sent. An
    ML decoder fails on those too, so `ml_bound` is a lower bound on its error rate.

    >>> rate = ErrorRate("rm:4,9", "bec", 0.4, "ml", frames=1000, errors=0, ml_errors=0)
    >>> rate.fer, rate.ci_low, round(rate.ci_high, 5)
    (0.0, 0.0, 0.00383)
    """

    code: str
    channel: str
    point: float
    decoder: str
    frames: int
    errors: int
    ml_errors: int

    @property
    def fer(self) -> float:
        return self.errors / self.frames

    @property
    def ci_low(self) -> float:
        return _wilson_low(self.errors, self.frames)

    @property
    def ci_high(self) -> float:
        return 1 - _wilson_low(self.frames - self.errors, self.frames)

    @property
    def ml_bound(self) -> float:
        return self.ml_errors / self.frames

    def to_dict(self) -> dict[str, Any]:
        derived = {name: getattr(self, name) for name in ("fer", "ci_low", "ci_high", "ml_bound")}
        return asdict(self) | derived | {"ci_method": "wilson"}


def _wilson_low(count: int, frames: int) -> float:
    if not count:
        return 0.0
    spread = _Z * sqrt(count * (frames - count) / frames + _Z**2 / 4)
    return (count + _Z**2 / 2 - spread) / (frames + _Z**2)
