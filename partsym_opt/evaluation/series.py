"""The frames of one code at the points that share them, cut into trips of a good length."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator

from partsym_opt.codes.base import Code
from partsym_opt.evaluation.batch import Batch
from partsym_opt.evaluation.error_rate import Tally
from partsym_opt.evaluation.plan import Case, Plan
from partsym_opt.evaluation.results_format import Key
from partsym_opt.evaluation.stopping import Point, Stops
from partsym_opt.evaluation.trips import Report, Trip

_AT_ONCE = 8  # series that take turns, which wastes fewer trips past a stop
_GRAIN = 16  # frames that the kernels decode together
_FIRST_TRIP = 256
_GROWTH = 16  # the most that one measurement is trusted with
_MAX_OUTCOMES = 2**24  # a worker holds a byte for each
_PLUGGED_SECONDS = 10.0


class Series:
    """The size of a trip follows the time that the last one took. It never affects a count."""

    def __init__(
        self, code: Code, points: Iterable[float], plan: Plan, tallies: dict[Key, Tally]
    ) -> None:
        self._code, self._plan, self._stops = code, plan, Stops(code, plan)
        self.points = [Point(plan.keys(code, point), plan, tallies) for point in sorted(points)]
        self._open = [point for point in self.points if point.wanting]
        self._issued = 0
        self._measured: tuple[int, float] | None = None  # the last trip's frames and seconds

    @property
    def done(self) -> bool:
        return not self._open

    @property
    def points_done(self) -> float:
        return len(self.points) - sum(1 - point.share_done for point in self._open)

    def next_trip(self, number: int, seconds: float) -> Trip | None:
        """The next frames, about `seconds` of them, for whatever may still need them."""
        starts = {key: tally.frames for at in self._open for key, tally in at.wanting.items()}
        first = max(self._issued, min(starts.values(), default=0))
        target = max((point.target for point in self._open), default=0)
        if first >= target:
            return None
        size = min(self._size(seconds), _MAX_OUTCOMES // len(starts))
        last = min((first + max(size, _GRAIN)) // _GRAIN * _GRAIN, target)
        cuts = {*starts.values(), *(point.target for point in self._open)}
        if self._plan.max_errors:
            likely = max(point.likely_end for point in self._open)
            if first < likely or first == min(starts.values()):  # past both, workers are to spare
                last = min(last, self._stops.after(max(likely - 1, first)))
            cuts |= {tally.frames for point in self._open for tally in point.counts.values()}
            cuts.update(self._stops.between(first, last))
        self._issued = last
        points: dict[str, list[float]] = {}
        for key, start in starts.items():
            if start < last:
                points.setdefault(key.decoder, []).append(key.point)
        plan = self._plan
        batch = Batch(self._code, plan.channel, plan.seed, first, last, points, plan.plugged)
        return Trip(number, batch, [first, *sorted(c for c in cuts if first < c < last), last])

    def count(self, batch: Batch, report: Report) -> None:
        self._measured = batch.last - batch.first, report.seconds
        stops = [*self._stops.between(batch.first, batch.last)] if self._plan.max_errors else []
        for point in self._open:
            point.count(batch.last, stops, report.gain)
        self._open = [point for point in self._open if point.wanting]

    def _size(self, seconds: float) -> int:
        if self._measured is None:
            return _GRAIN if self._plan.plugged else min(_FIRST_TRIP, self._stops.stride)
        frames, took = self._measured
        rate = frames / max(took, 1e-6)
        size = rate * seconds
        if self._plan.plugged:  # a call of theirs may cost the same for few frames as for many
            size = max(size, min(_FIRST_TRIP, rate * _PLUGGED_SECONDS))
        return int(min(size, _GROWTH * max(frames, _FIRST_TRIP)))


def series_of(cases: Iterable[Case], plan: Plan, tallies: dict[Key, Tally]) -> list[Series]:
    """On the erasure channel, one pass over a frame serves all the points of a code."""
    groups: dict[tuple[Code, float | None], set[float]] = {}
    for _, code, point in cases:
        groups.setdefault((code, None if plan.channel == "bec" else point), set()).add(point)
    return [Series(code, points, plan, tallies) for (code, _), points in groups.items()]


def trips_of(series: list[Series], seconds: Callable[[], float]) -> Iterator[Trip]:
    waiting = deque(range(len(series)))
    while waiting:
        number = waiting.popleft()
        if trip := series[number].next_trip(number, seconds()):
            waiting.insert(_AT_ONCE - 1, number)
            yield trip
