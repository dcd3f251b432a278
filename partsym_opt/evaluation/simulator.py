"""The engine of all Monte Carlo experiments: send out batches, and keep their counts."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Self

from partsym_opt.evaluation.batch import count_batch
from partsym_opt.evaluation.batching import batchers_of, batches_of
from partsym_opt.evaluation.counts import Counts, further
from partsym_opt.evaluation.display import display
from partsym_opt.evaluation.error_rate import ErrorRate, falls_short
from partsym_opt.evaluation.results_file import ResultsFile
from partsym_opt.evaluation.results_rows import Key, Note, Row
from partsym_opt.evaluation.stored_counts import rate_of
from partsym_opt.evaluation.task import Task
from partsym_opt.evaluation.vetting import Vetting
from partsym_opt.files.writing import PathLike
from partsym_opt.workers import OutOfTimeError, Workers, worker_count

_SAVE_SECONDS = 0.25, 60.0  # the least and the most between two writes
_SAVE_SHARE = 1 / 20  # of the time so far, so that a long run writes fewer rows

# After each batch, the points done and the points in all. None says that the deadline has come.
Steps = Iterator[tuple[float, int] | None]


class Simulator:
    """Keeps its workers, its counts and its results file from one `run` to the next.

    `workers`, `scheduler` and `output` are those of `simulate`. The attribute `workers` can run
    other tasks between two runs. A name stands for one decoder as long as the simulator lasts.

    >>> from partsym_opt import reed_muller
    >>> from partsym_opt.evaluation.task import make_tasks
    >>> with Simulator(workers=1) as simulator:
    ...     for frames in (100, 300):  # the second run adds 200
    ...         tasks = make_tasks([("mine", reed_muller(1, 3), 0.5)], "bec", max_frames=frames)
    ...         print(simulator.run(tasks), simulator.rates(tasks)[0].frames)
    True 100
    True 300
    """

    def __init__(
        self,
        *,
        workers: int | None = None,
        scheduler: str | None = None,
        output: PathLike | None = None,
    ) -> None:
        count = worker_count(workers)
        self._file = None if output is None else ResultsFile(output)
        self._counts: dict[Key, Counts] = {}
        self.workers = Workers(count, scheduler)
        self._vetting = Vetting(self.workers)
        self._deadline = math.inf
        self._paused: tuple[list[Task], Steps] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.workers.close()

    def run(
        self, tasks: Sequence[Task], *, deadline: float = math.inf, progress: bool = False
    ) -> bool:
        """Bring each task up to its budget, and say whether that was done in time.

        `deadline` is a reading of time.monotonic(). A run that misses it is only paused: if the
        next one has the same tasks, it takes over the batches that are out. However a run ends,
        even by Ctrl-C, what was counted is in the results file and in `rates`.
        """
        steps = self._paused[1] if self._paused and self._paused[0] == list(tasks) else None
        self._paused, self._deadline = None, deadline
        with display(progress) as show:
            try:
                self._vetting.vet(tasks, self._file.stored if self._file else None, deadline)
            except OutOfTimeError:
                return False
            steps = steps or self._steps(tasks, compile_first=progress)
            if self._follow(steps, tasks, show):
                return True
        self._paused = list(tasks), steps
        return False

    def rates(self, tasks: Sequence[Task]) -> list[ErrorRate]:
        """The counts so far, for each task and then each decoder. Some may have no frames."""
        return [
            rate_of(task.label, [key], self._counts, self._vetting.ensemble_size(key))
            for task in tasks
            for key in task.keys
        ]

    def _follow(
        self, steps: Steps, tasks: Sequence[Task], show: Callable[[float, int], None]
    ) -> bool:
        """Show each step and save now and then. Say whether the steps came to their end."""
        least, most = _SAVE_SECONDS
        start = saved = time.monotonic()
        try:
            for step in steps:
                if step is None:
                    return False
                show(*step)
                now = time.monotonic()
                if now - saved >= min(max((now - start) * _SAVE_SHARE, least), most):
                    self._save(tasks)
                    saved = time.monotonic()
        finally:
            self._save(tasks)
        return True

    def _steps(self, tasks: Sequence[Task], compile_first: bool) -> Steps:
        """Batches that are still out at the end are not waited for."""
        self._resume(tasks)
        batchers = batchers_of(tasks, self._counts)
        left, total = sum(not one.done for one in batchers), sum(one.points for one in batchers)
        done = [one.points_done for one in batchers]
        if left and compile_first:
            while not self._vetting.compile(tasks, self._deadline):
                yield None
        makers: deque[int] = deque()
        batches = batches_of(batchers, lambda: self.workers.pool.task_seconds, makers)
        answers = self.workers.with_pauses(count_batch, batches, lambda: self._deadline)
        while left:
            if (answer := next(answers)) is None:
                yield None
            elif not (batcher := batchers[number := makers.popleft()]).done:
                batcher.count(answer[0], *answer[1])
                left -= batcher.done
                done[number] = batcher.points_done
                yield sum(done), total

    def _resume(self, tasks: Sequence[Task]) -> None:
        if self._file is not None:
            self._file.record({})
            keys = {key for task in tasks for key in task.keys}
            for key in keys | {key.without_bits for key in keys}:
                stored = self._file.stored.counts.get(key, Counts())
                self._counts[key] = further(stored, self._counts.get(key, stored))

    def _save(self, tasks: Sequence[Task]) -> None:
        if self._file is None:
            return
        totals = {
            (task.label, key): self._counts.get(key, Counts())
            for task in tasks
            for key in task.keys
        }
        notes = []
        for (label, key), counts in totals.items():
            gained = counts.frames > self._file.stored.counts.get(key, Counts()).frames
            small = falls_short(key.decoder, self._vetting.ensemble_size(key))
            if gained or (counts.frames and small):
                known = self._vetting.notes(key).items()
                notes += [Row(label, key.without_bits, 0, Counts(), Note(*note)) for note in known]
        self._file.record(totals, notes)
