"""When a point has enough frames.

A point stops only at certain frames, which depend on the code and the decoders alone. So it stops
at the same frame for any workers, however its frames were split up, and after any restart.
"""

from collections.abc import Callable, Iterator

from partsym_opt.decoders.table import effort
from partsym_opt.evaluation.counts import Counts, further
from partsym_opt.evaluation.results_rows import Key
from partsym_opt.evaluation.task import Task

# These four decide the counts for a seed, so they are part of the results format.
_FIRST_STOP = 256
_STRIDE_EFFORT = 2 * 10**8
_STRIDE_POWERS = 3, 17
_PLUGGED_POWER = 10  # nothing is known of the cost of a user's decoder


class Stops:
    """The frames at which a point may stop: powers of two from 256, and multiples of `stride`."""

    def __init__(self, task: Task) -> None:
        ours = [name for name in task.decoders if name not in task.plugged]
        cost = sum(effort(task.code, name, task.channel) for name in ours)
        least, most = _STRIDE_POWERS
        power = (_STRIDE_EFFORT // max(cost, 1)).bit_length() - 1
        self.stride = 1 << min(max(power, least), _PLUGGED_POWER if task.plugged else most)

    def after(self, frame: int) -> int:
        doubled = max(_FIRST_STOP, 1 << frame.bit_length())
        return min(doubled, (frame // self.stride + 1) * self.stride)

    def between(self, first: int, last: int) -> Iterator[int]:
        """Those after `first`, up to and with `last`."""
        while (first := self.after(first)) <= last:
            yield first


class Stopper:
    """Counts for one task. Its decoders stop together, when each has enough errors.

    `kept` is where the counts are kept, and is shared with the caller.
    """

    def __init__(self, task: Task, kept: dict[Key, Counts]) -> None:
        self._task, self._kept = task, kept
        self.counts = {key: kept.setdefault(key, Counts()) for key in task.keys}
        self._stopping = False
        self.target = task.max_frames
        self._decide()

    @property
    def wanting(self) -> dict[Key, Counts]:
        """The decoders that have yet to reach the target."""
        return {key: one for key, one in self.counts.items() if one.frames < self.target}

    @property
    def share_done(self) -> float:
        """An estimate, for the progress bar."""
        by_frames = min(one.frames for one in self.counts.values()) / self.target
        return min(max(by_frames, 0 if self._stopping else self._share_of_errors(self.counts)), 1)

    @property
    def likely_end(self) -> int:
        """The frame at which the errors should be enough, at the rate seen so far."""
        limit = self._task.max_errors
        if limit is None or self._stopping:
            return self.target
        ends = (one.frames * limit // max(one.errors, 1) for one in self.counts.values())
        return min(max(ends), self.target)

    def count(self, last: int, stops: list[int], gain: Callable[[Key, int, int], Counts]) -> None:
        """Count up to frame `last`, or up to the first of the `stops` with enough errors.

        `gain` gives a decoder's counts from one frame up to another.
        """

        def advanced(frame: int) -> dict[Key, Counts]:
            end = min(frame, self.target)
            return self.counts | {
                key: one.plus(gain(key, one.frames, end))
                for key, one in self.counts.items()
                if one.frames < end
            }

        if self._is_due(advanced(last)):
            for stop in stops:
                self.counts = advanced(stop)
                if self._decide():
                    break
        self.counts = advanced(last)
        # Counts with enough errors wait for their stop, or a restart would stop short of it.
        if not self._is_due(self.counts) or not self.wanting:
            for key, one in self.counts.items():  # another task may share a key, and be ahead
                self._kept[key] = further(one, self._kept[key])

    def _decide(self) -> bool:
        """With enough errors, the decoders that are behind only catch up with the others."""
        if self._is_due(self.counts):
            self._stopping = True
            self.target = min(self.target, max(one.frames for one in self.counts.values()))
        return self._stopping

    def _is_due(self, counts: dict[Key, Counts]) -> bool:
        return not self._stopping and self._share_of_errors(counts) >= 1

    def _share_of_errors(self, counts: dict[Key, Counts]) -> float:
        limit = self._task.max_errors
        return min(one.errors for one in counts.values()) / limit if limit else 0
