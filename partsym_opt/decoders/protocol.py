"""What the simulator asks of a decoder, and what it offers one."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.layout import Flags, Llrs, Words

ML_WRONG = 2  # a frame is 0 if right, 1 if wrong, and this if the wrong word is the more likely


class Decisions(NamedTuple):
    """What a decoder made of some frames. Both arrays fill whole groups."""

    words: Words  # in the kernels' layout
    detected: Flags  # for each frame, whether the decoder knows that it failed, as by a CRC


class Frames(Protocol):
    """Some frames on their way through a channel, in the kernels' layout.

    The arrays fill whole groups, so they may hold a few more than `count` frames.
    """

    @property
    def code(self) -> Code:
        """The code as it is sent."""

    @property
    def count(self) -> int: ...

    @property
    def draws(self) -> Words:
        """A uniform number for each position, in the shape (groups, n, LANES)."""

    @property
    def sent(self) -> Words:
        """The codewords of the mother code that were sent."""

    def threshold(self, point: float) -> int:
        """A position is erased when the top 31 bits of its draw are below this."""

    def llrs(self, point: float) -> Llrs:
        """What the channel makes of the codewords that were sent."""

    def received(self, point: float) -> Llrs:
        """The LLRs of the bits sent, with one of the `count` frames a row."""

    def judge(self, point: float, decided: Words) -> Bits:
        """The outcome of each of the `count` frames, given the words decided from those LLRs."""


class Decoder(Protocol):
    @property
    def ensemble_size(self) -> int | None:
        """How many automorphisms it really uses, or None if it is no ensemble."""

    def outcomes(self, frames: Frames, points: Sequence[float]) -> Bits:
        """A row for each of the ascending points, with the outcome of each frame."""


@runtime_checkable
class WordDecoder(Decoder, Protocol):
    """A decoder that gives words, and not only outcomes. Its outcomes are the verdicts on them."""

    def decisions(self, frames: Frames, point: float) -> Decisions:
        """The words for these frames at one point."""


@runtime_checkable
class JudgingDecoder(Decoder, Protocol):
    """A decoder that gives words, but whose outcomes `Frames.judge` cannot tell from them."""

    def judged(self, frames: Frames, point: float) -> tuple[Decisions, Bits]:
        """The words for these frames at one point, and the outcome of each frame."""
