"""What a simulation counts."""

from typing import NamedTuple


class Counts(NamedTuple):
    """The errors of one decoder at one point, in a stretch of frames.

    The last three are counted only on request. `bit_error_squares` adds up the square of each
    frame's wrong payload bits, which tells how much they come in bursts. `undetected` is None
    where it was not counted, as for a code without a CRC.
    """

    frames: int = 0
    errors: int = 0
    ml_errors: int = 0
    bit_errors: int = 0
    bit_error_squares: int = 0
    undetected: int | None = None

    def plus(self, other: "Counts", sign: int = 1) -> "Counts":
        neither = self.undetected is None and other.undetected is None
        return Counts(
            self.frames + sign * other.frames,
            self.errors + sign * other.errors,
            self.ml_errors + sign * other.ml_errors,
            self.bit_errors + sign * other.bit_errors,
            self.bit_error_squares + sign * other.bit_error_squares,
            None if neither else (self.undetected or 0) + sign * (other.undetected or 0),
        )

    @property
    def without_bits(self) -> "Counts":
        return Counts(self.frames, self.errors, self.ml_errors)

    def broken_rule(self, k: int) -> str | None:
        """A rule that true counts obey for k payload bits, and that these do not."""
        if not 0 <= self.ml_errors <= self.errors <= self.frames:
            return "0 <= ml_errors <= errors <= frames"
        if not 0 <= (self.undetected or 0) <= self.errors:
            return "0 <= undetected <= errors"
        bits, squares = self.bit_errors, self.bit_error_squares
        if (bits or squares) and not 0 < bits <= squares <= k * bits <= k * k * self.errors:
            return "0 <= bit_errors <= bit_error_squares <= k bit_errors <= k k errors"
        return None


def further(one: Counts, other: Counts) -> Counts:
    """Of two counts from frame 0 on, the one that covers more frames, or else the first."""
    return other if other.frames > one.frames else one
