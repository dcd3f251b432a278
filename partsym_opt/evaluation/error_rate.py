"""Counts of errors, and the rates and intervals that follow from them."""

import re
from dataclasses import dataclass, field
from math import nan, sqrt
from typing import Any

_Z = 1.959963984540054  # the normal quantile at 97.5%


@dataclass(frozen=True)
class ErrorRate:
    """The frame errors of one code and decoder at one point, with a 95% Wilson interval.

    `code` and `decoder` are their names, and `point` is the probability or the Eb/N0 in dB of
    the `channel`. Of the `frames`, `errors` were decoded wrongly. `ml_errors` are those in which
    the decoder's word was a codeword, and more likely than the one sent. An ML decoder fails on
    those too. `ensemble_size` is the number of automorphisms really used. It is None for other
    decoders, and where a results file does not record it. `n`, `k` and `code_id` say which
    code it is, where that is known.

    The rest follows from these: the rate `fer`, its interval from `ci_low` to `ci_high`, and
    `ml_bound`, a lower bound on the rate of ML. `pandas.DataFrame(rates)` has a column for each.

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
    ensemble_size: int | None = field(default=None, compare=False)
    # These are fields, and not properties, because pandas takes its columns from the fields.
    # They may be given by position, so that `ErrorRate(*dataclasses.astuple(rate))` works.
    fer: float = field(default=nan, compare=False, repr=False)
    ci_low: float = field(default=nan, compare=False, repr=False)
    ci_high: float = field(default=nan, compare=False, repr=False)
    ml_bound: float = field(default=nan, compare=False, repr=False)
    n: int | None = field(default=None, compare=False, repr=False)
    k: int | None = field(default=None, compare=False, repr=False)
    code_id: str | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        """What is given for the derived fields is ignored, so `dataclasses.replace` renews them."""
        frames = self.frames or nan
        vars(self).update(
            fer=self.errors / frames,
            ci_low=_wilson_low(self.errors, self.frames),
            ci_high=1 - _wilson_low(self.frames - self.errors, self.frames),
            ml_bound=self.ml_errors / frames,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle need hold only the counts."""
        vars(self).update(state)
        self.__post_init__()

    @property
    def decoder_label(self) -> str:
        """The decoder's name, with the true size of its ensemble if the name says another.

        >>> ErrorRate("mine", "awgn", 2.0, "ae:32", 1000, 9, 0, ensemble_size=3).decoder_label
        'ae:32 (3 automorphisms)'
        """
        if falls_short(self.decoder, self.ensemble_size):
            return f"{self.decoder} ({self.ensemble_size} automorphisms)"
        return self.decoder

    def to_dict(self) -> dict[str, Any]:
        """The fields and the name of the interval, as `simulate --json` prints them."""
        return {name: "wilson" if name == "ci_method" else getattr(self, name) for name in KEYS}


KEYS = (
    *("code", "channel", "point", "decoder", "frames", "errors", "ml_errors", "ensemble_size"),
    *("fer", "ci_low", "ci_high", "ml_bound", "ci_method", "n", "k", "code_id"),
)


COLUMNS = ("decoder", "frames", "errors", "FER", "95% Wilson")


def cells(rate: ErrorRate) -> list[str]:
    """What a table for people shows under COLUMNS. Without errors, the rate is an upper bound."""
    fer = f"{rate.fer:.3g}" if rate.errors else f"< {rate.ci_high:.3g}"
    interval = f"{rate.ci_low:.3g} to {rate.ci_high:.3g}"
    return [rate.decoder_label, str(rate.frames), str(rate.errors), fer, interval]


def falls_short(decoder: str, ensemble_size: int | None) -> bool:
    """Whether a name such as ae:32 promises more automorphisms than there are."""
    named = re.match(r"ae:(\d{1,9})", decoder)
    return named is not None and ensemble_size is not None and ensemble_size < int(named[1])


def _wilson_low(count: int, frames: int) -> float:
    if not 0 < count <= frames:
        return 0.0
    spread = _Z * sqrt(count * (frames - count) / frames + _Z**2 / 4)
    return (count + _Z**2 / 2 - spread) / (frames + _Z**2)
