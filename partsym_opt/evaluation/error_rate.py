"""Counts of errors, and the rates and intervals that follow from them."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from math import nan
from typing import Any

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import warn
from partsym_opt.evaluation.intervals import wilson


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

    The fields from `bit_frames` on are None unless bit errors were asked for. In so many of the
    frames, `bit_errors` payload bits were wrong. Their rate is `ber`, with a 95% interval from
    `ber_low` to `ber_high`. For a code with a CRC, `undetected` of those frames were wrong although
    the decoder took them to pass it.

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
    bit_frames: int | None = field(default=None, repr=False)
    bit_errors: int | None = field(default=None, repr=False)
    ber: float | None = field(default=None, compare=False, repr=False)
    ber_low: float | None = field(default=None, compare=False, repr=False)
    ber_high: float | None = field(default=None, compare=False, repr=False)
    undetected: int | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        """What is given for the derived fields is ignored, so `dataclasses.replace` renews them."""
        frames = self.frames or nan
        low, high = wilson(self.errors, self.frames)
        vars(self).update(
            fer=self.errors / frames, ci_low=low, ci_high=high, ml_bound=self.ml_errors / frames
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle need hold only the counts."""
        vars(self).update(state)
        self.__post_init__()

    @property
    def is_upper_bound(self) -> bool:
        """Whether ML ran out of its budget on some frames, so that `fer` only bounds its rate.

        Those frames count in `errors` but not in `ml_errors`.
        """
        return is_search(self.channel, self.decoder) and self.errors > self.ml_errors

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
        keys = (*KEYS, *(name for name in _BIT_KEYS if getattr(self, name) is not None))
        return {name: "wilson" if name == "ci_method" else getattr(self, name) for name in keys}


KEYS = (
    *("code", "channel", "point", "decoder", "frames", "errors", "ml_errors", "ensemble_size"),
    *("fer", "ci_low", "ci_high", "ml_bound", "ci_method", "n", "k", "code_id"),
)
_BIT_KEYS = ("bit_frames", "bit_errors", "ber", "ber_low", "ber_high", "undetected")


COLUMNS = ("decoder", "frames", "errors", "FER", "95% Wilson")


def cells(rate: ErrorRate) -> list[str]:
    """What a table for people shows under COLUMNS. Without errors, the rate is an upper bound."""
    fer = f"{rate.fer:.3g}" if rate.errors else f"< {rate.ci_high:.3g}"
    fer = f"<= {fer}" if rate.is_upper_bound else fer
    interval = f"{rate.ci_low:.3g} to {rate.ci_high:.3g}"
    return [rate.decoder_label, str(rate.frames), str(rate.errors), fer, interval]


def bit_cells(rate: ErrorRate) -> dict[str, str]:
    """The further columns for bit errors, by heading, as far as they say something."""
    if rate.ber is None:
        return {}
    found = {"bit frames": str(rate.bit_frames)} if rate.bit_frames != rate.frames else {}
    found["BER"] = f"{rate.ber:.3g}" if rate.ber else f"< {rate.ber_high:.3g}"
    found["95% of BER"] = f"{rate.ber_low:.3g} to {rate.ber_high:.3g}"
    return found if rate.undetected is None else found | {"undetected": str(rate.undetected)}


def warn_of_upper_bounds(rates: Iterable[ErrorRate]) -> None:
    cut_short: Counter[str] = Counter()
    for rate in rates:
        if rate.is_upper_bound:
            cut_short[rate.code] += rate.errors - rate.ml_errors
    for code, frames in cut_short.items():
        warn(
            f"{code}: ml ran out of its budget on {frames} of the frames, which count as errors;"
            " where it did, the rate is an upper bound on that of ML, and the ML bound a lower one"
        )


def falls_short(decoder: str, ensemble_size: int | None) -> bool:
    """Whether a name such as ae:32 promises more automorphisms than there are."""
    named = re.match(r"ae:(\d{1,9})", decoder)
    return named is not None and ensemble_size is not None and ensemble_size < int(named[1])


def is_search(channel: str, decoder: str) -> bool:
    """Whether this is ML on a noisy channel, which has a budget of work for each frame."""
    return decoder == "ml" and channel in CHANNELS and not CHANNELS[channel].erases
