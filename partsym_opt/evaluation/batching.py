"""Cut the frames of tasks into batches of a good length, and add up what comes back."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from partsym_opt.channels import CHANNELS
from partsym_opt.evaluation.batch import Batch, CountsAtCuts
from partsym_opt.evaluation.counts import Counts
from partsym_opt.evaluation.error_rate import is_search
from partsym_opt.evaluation.results_rows import Key
from partsym_opt.evaluation.stopping import Stopper, Stops
from partsym_opt.evaluation.task import Task

_AT_ONCE = 8  # batchers that take turns, which wastes fewer batches past a stop
_GRAIN = 16  # frames that the kernels decode together
_FIRST_BATCH = 256
_GROWTH = 16  # the most that one measurement is trusted with
_MAX_OUTCOMES = 2**24  # a worker holds a byte for each, or six with the bit errors
_PLUGGED_SECONDS = 10.0


class Batcher:
    """Makes the batches of one task, at all the `points` that share their frames with it.

    The size of a batch follows the time that the last one took. It never affects a count.
    """

    def __init__(self, task: Task, points: Iterable[float], counts: dict[Key, Counts]) -> None:
        self._task, self._stops = task, Stops(task)
        self._open = [Stopper(replace(task, point=point), counts) for point in sorted(points)]
        self.points = len(self._open)
        self._open = [point for point in self._open if point.wanting]
        self._issued = 0
        self._measured: tuple[int, float] | None = None  # the last batch's frames and seconds

    @property
    def done(self) -> bool:
        return not self._open

    @property
    def points_done(self) -> float:
        return self.points - sum(1 - point.share_done for point in self._open)

    def next_batch(self, seconds: float) -> Batch | None:
        """The next frames, about `seconds` of them, for whatever may still need them."""
        task = self._task
        starts = {key: counts.frames for at in self._open for key, counts in at.wanting.items()}
        first = max(self._issued, min(starts.values(), default=0))
        target = max((point.target for point in self._open), default=0)
        if first >= target:
            return None
        size = min(self._size(seconds), _MAX_OUTCOMES // len(starts))
        last = min((first + max(size, _GRAIN)) // _GRAIN * _GRAIN, target)
        cuts = {*starts.values(), *(point.target for point in self._open)}
        if task.max_errors:
            likely = max(point.likely_end for point in self._open)
            if first < likely or first == min(starts.values()):  # past both, workers are to spare
                last = min(last, self._stops.after(max(likely - 1, first)))
            cuts |= {counts.frames for point in self._open for counts in point.counts.values()}
            cuts.update(self._stops.between(first, last))
        self._issued = last
        points: dict[str, list[float]] = {}
        for key, start in starts.items():
            if start < last:
                points.setdefault(key.decoder, []).append(key.point)
        inner = sorted(cut for cut in cuts if first < cut < last)
        frames = task.code, task.channel, task.seed, first, last
        return Batch(*frames, points, task.plugged, inner, task.bit_errors)

    def count(self, batch: Batch, found: CountsAtCuts, seconds: float) -> None:
        def gain(key: Key, first: int, last: int) -> Counts:
            before = found[key.decoder, key.point]
            return before[last].plus(before[first], -1)

        self._measured = batch.last - batch.first, seconds
        stops = [*self._stops.between(batch.first, batch.last)] if self._task.max_errors else []
        for point in self._open:
            point.count(batch.last, stops, gain)
        self._open = [point for point in self._open if point.wanting]

    def _size(self, seconds: float) -> int:
        if self._measured is None:
            task = self._task
            searches = any(is_search(task.channel, name) for name in task.decoders)
            unknown_cost = task.plugged or searches
            return _GRAIN if unknown_cost else min(_FIRST_BATCH, self._stops.stride)
        frames, took = self._measured
        rate = frames / max(took, 1e-6)
        size = rate * seconds
        if self._task.plugged:  # a call of theirs may cost the same for few frames as for many
            size = max(size, min(_FIRST_BATCH, rate * _PLUGGED_SECONDS))
        return int(min(size, _GROWTH * max(frames, _FIRST_BATCH)))


def batchers_of(tasks: Iterable[Task], counts: dict[Key, Counts]) -> list[Batcher]:
    """On the erasure channel, one pass over a frame serves all the points of a code."""
    groups: dict[Task, set[float]] = {}
    for task in tasks:
        shared = replace(task, name="", point=0 if CHANNELS[task.channel].erases else task.point)
        groups.setdefault(shared, set()).add(task.point)
    return [Batcher(task, points, counts) for task, points in groups.items()]


def batches_of(
    batchers: list[Batcher], seconds: Callable[[], float], makers: deque[int]
) -> Iterator[Batch]:
    """The batches of all in turn. The number of each one's batcher is appended to `makers`."""
    waiting = deque(range(len(batchers)))
    while waiting:
        number = waiting.popleft()
        if batch := batchers[number].next_batch(seconds()):
            waiting.insert(_AT_ONCE - 1, number)
            makers.append(number)
            yield batch
