"""What a simulation counts."""

from typing import NamedTuple


class Counts(NamedTuple):
    """The errors of one decoder at one point, in a stretch of frames."""

    frames: int = 0
    errors: int = 0
    ml_errors: int = 0

    def plus(self, other: "Counts", sign: int = 1) -> "Counts":
        return Counts(*(mine + sign * theirs for mine, theirs in zip(self, other, strict=True)))
