"""The table of channels. Help texts, checks, plots and readers all take their facts from it.

A new channel is a row here, and its law in a module of the same name in evaluation/laws.
"""

from collections.abc import Callable
from typing import NamedTuple

from partsym_opt.errors import require_choice, require_real
from partsym_opt.limits import MAX_DECIBELS


class Channel(NamedTuple):
    """`parameter` says what a point is in a sentence, and `axis` on a plot.

    `hard_point` takes a code's share of redundant bits, and gives a point at which most decoders
    fail. A user's decoder is recognised by what it does there, so it is part of the results format.
    """

    summary: str
    parameter: str
    axis: str
    hard_point: Callable[[float], float]
    in_decibels: bool = False  # a larger point is then a better channel, and else a worse one
    erases: bool = False  # each bit arrives as it was sent, or not at all
    fades: bool = False  # each bit has its own gain, so the bits of a symbol are not independent


_EB_N0 = "Eb/N0 in dB", "$E_b/N_0$ (dB)"

CHANNELS = {
    "bec": Channel(
        "erasures",
        "the erasure probability",
        r"erasure probability $\varepsilon$",
        lambda redundancy: redundancy,
        erases=True,
    ),
    "awgn": Channel("BPSK in Gaussian noise", *_EB_N0, lambda _: -1.0, in_decibels=True),
    "bsc": Channel(
        "bit flips",
        "the crossover probability",
        "crossover probability $p$",
        lambda redundancy: redundancy / 4,
    ),
    "rayleigh": Channel(
        "BPSK with a known gain for each bit", *_EB_N0, lambda _: 0.0, in_decibels=True, fades=True
    ),
}

CHANNEL_HELP = "; ".join(f"{name}: {one.summary}" for name, one in CHANNELS.items())
POINT_HELP = ", ".join(f"{one.parameter} on {name}" for name, one in CHANNELS.items())


def channel_named(name: object) -> Channel:
    require_choice("channel", name, CHANNELS)
    return CHANNELS[str(name)]


def require_point(channel: str, point: object) -> float:
    found = channel_named(channel)
    low, high = (-MAX_DECIBELS, MAX_DECIBELS) if found.in_decibels else (0, 1)
    number = require_real(found.parameter, point, low, high)
    return round(number, 12) + 0.0  # 0.1 + 0.2 is the point 0.3
