"""When a point has enough frames.

A point stops only at certain frames, which depend on the code and the decoders alone. So it stops
at the same frame for any workers, however its frames were split up, and after any restart.
"""

from collections.abc import Callable, Iterator

from partsym_opt.codes.base import Code
from partsym_opt.decoders.table import effort
from partsym_opt.evaluation.error_rate import Tally
from partsym_opt.evaluation.plan import Plan
from partsym_opt.evaluation.results_format import Key

# These four decide the counts for a seed, so they are part of the results format.
_FIRST_STOP = 256
_STRIDE_EFFORT = 2 * 10**8
_STRIDE_POWERS = 3, 17
_PLUGGED_POWER = 10  # nothing is known of the cost of a user's decoder


class Stops:
    """The frames at which a point may stop: powers of two from 256, and multiples of `stride`."""

    def __init__(self, code: Code, plan: Plan) -> None:
        cost = sum(effort(code, name) for name in plan.decoders if name not in plan.plugged)
        least, most = _STRIDE_POWERS
        power = (_STRIDE_EFFORT // max(cost, 1)).bit_length() - 1
        self.stride = 1 << min(max(power, least), _PLUGGED_POWER if plan.plugged else most)

    def after(self, frame: int) -> int:
        doubled = max(_FIRST_STOP, 1 << frame.bit_length())
        return min(doubled, (frame // self.stride + 1) * self.stride)

    def between(self, first: int, last: int) -> Iterator[int]:
        """Those after `first`, up to and with `last`."""
        while (first := self.after(first)) <= last:
            yield first


class Point:
    """The decoders of one code at one point. They stop together, when each has enough errors.

    `tallies` is where the counts are kept, and is shared with the caller.
    """

    def __init__(self, keys: list[Key], plan: Plan, tallies: dict[Key, Tally]) -> None:
        self._plan, self._kept = plan, tallies
        self.counts = {key: tallies.setdefault(key, Tally()) for key in keys}
        self._stopping = False
        self.target = plan.max_frames
        self._decide()

    @property
    def wanting(self) -> dict[Key, Tally]:
        """The decoders that have yet to reach the target."""
        return {key: tally for key, tally in self.counts.items() if tally.frames < self.target}

    @property
    def share_done(self) -> float:
        """An estimate, for the progress bar."""
        by_frames = min(tally.frames for tally in self.counts.values()) / self.target
        return min(max(by_frames, 0 if self._stopping else self._share_of_errors(self.counts)), 1)

    @property
    def likely_end(self) -> int:
        """The frame at which the errors should be enough, at the rate seen so far."""
        limit = self._plan.max_errors
        if limit is None or self._stopping:
            return self.target
        ends = (tally.frames * limit // max(tally.errors, 1) for tally in self.counts.values())
        return min(max(ends), self.target)

    def count(self, last: int, stops: list[int], gain: Callable[[Key, int, int], Tally]) -> None:
        """Count up to frame `last`, or up to the first of the `stops` with enough errors.

        `gain` gives a decoder's counts from one frame up to another.
        """

        def advanced(frame: int) -> dict[Key, Tally]:
            end = min(frame, self.target)
            return self.counts | {
                key: tally.plus(gain(key, tally.frames, end))
                for key, tally in self.counts.items()
                if tally.frames < end
            }

        if self._is_due(advanced(last)):
            for stop in stops:
                self.counts = advanced(stop)
                if self._decide():
                    break
        self.counts = advanced(last)
        # Counts with enough errors wait for their stop, or a restart would stop short of it.
        if not self._is_due(self.counts) or not self.wanting:
            self._kept.update(self.counts)

    def _decide(self) -> bool:
        """With enough errors, the decoders that are behind only catch up with the others."""
        if self._is_due(self.counts):
            self._stopping = True
            self.target = min(self.target, max(tally.frames for tally in self.counts.values()))
        return self._stopping

    def _is_due(self, counts: dict[Key, Tally]) -> bool:
        return not self._stopping and self._share_of_errors(counts) >= 1

    def _share_of_errors(self, counts: dict[Key, Tally]) -> float:
        limit = self._plan.max_errors
        return min(tally.errors for tally in counts.values()) / limit if limit else 0
