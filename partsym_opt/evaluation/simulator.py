"""The engine of all Monte Carlo experiments: send out trips, count them, and keep the counts."""

import math
import time
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial
from typing import Self

from partsym_opt.errors import InputError
from partsym_opt.evaluation.error_rate import ErrorRate, Tally, falls_short
from partsym_opt.evaluation.plan import Case, Plan
from partsym_opt.evaluation.results_file import ResultsFile
from partsym_opt.evaluation.results_format import ENSEMBLE_SIZE, FINGERPRINT, Key, Label, Note, Row
from partsym_opt.evaluation.series import Series, series_of, trips_of
from partsym_opt.evaluation.trips import run_trip
from partsym_opt.evaluation.vetting import Pair, report_faults, vet, warn_of_small_ensembles
from partsym_opt.files.writing import PathLike
from partsym_opt.progress import progress_bar
from partsym_opt.workers import OutOfTimeError, Workers, worker_count

_BAR = "{l_bar}{bar}| {n:.1f}/{total} points [{elapsed}<{remaining}]"
_SAVE_SECONDS = 0.25, 60.0  # the least and the most between two writes


class Simulator:
    """Keeps its workers, its counts and its results file from one `run` to the next.

    `workers`, `scheduler` and `output` are those of `simulate`. The attribute `workers` can run
    other tasks between two runs. A name stands for one decoder as long as the simulator lasts.

    >>> from partsym_opt import reed_muller
    >>> from partsym_opt.evaluation.plan import make_plan
    >>> cases = [Case("mine", reed_muller(1, 3), 0.5)]
    >>> with Simulator(workers=1) as simulator:
    ...     for frames in (100, 300):  # the second run adds 200
    ...         plan = make_plan("bec", "ml", max_frames=frames)
    ...         print(simulator.run(cases, plan), simulator.rates(cases, plan)[0].frames)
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
        self._tallies: dict[Key, Tally] = {}
        self._pairs: dict[tuple[str, str, str], Pair] = {}  # by code_id, channel and decoder
        self.workers = Workers(count, scheduler)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.workers.close()

    def run(
        self,
        cases: Sequence[Case],
        plan: Plan,
        *,
        deadline: float = math.inf,
        progress: bool = False,
    ) -> bool:
        """Bring each case up to the plan's budget, and say whether that was done in time.

        `deadline` is a reading of time.monotonic(). However the run ends, even by Ctrl-C, what was
        counted is in the results file and in `rates`.
        """
        try:
            self._vet(cases, plan, deadline)
        except OutOfTimeError:
            return False
        keys = [(case.label, key) for case in cases for key in plan.keys(case.code, case.point)]
        self._resume(keys)
        series = series_of(cases, plan, self._tallies)
        least, most = _SAVE_SECONDS
        start = saved = time.monotonic()
        try:
            with closing(self._count(series, deadline, progress)) as counting:
                for _ in counting:
                    now = time.monotonic()  # a long run writes fewer rows
                    if now - saved >= min(max((now - start) / 20, least), most):
                        self._save(keys)
                        saved = time.monotonic()
        except OutOfTimeError:
            pass
        finally:
            self._save(keys)
        return all(one.done for one in series)

    def rates(self, cases: Sequence[Case], plan: Plan) -> list[ErrorRate]:
        """The counts so far, for each case and then each decoder. Some may have no frames."""
        return [
            ErrorRate(
                case.name,
                *key[1:4],
                *self._tallies.get(key, Tally()),
                self._pairs.get(_pair_of(key), Pair(None)).ensemble_size,
            )
            for case in cases
            for key in plan.keys(case.code, case.point)
        ]

    def _vet(self, cases: Sequence[Case], plan: Plan, deadline: float) -> None:
        if not self.workers.in_process:
            for plugged in plan.plugged.values():
                plugged.pack()
        stored = None if self._file is None else self._file.totals
        faults: dict[tuple[str, str], InputError] = {}
        sizes = []
        for case in cases:
            for key in plan.keys(case.code, case.point):
                pair, name = _pair_of(key), key.decoder
                try:
                    if pair not in self._pairs and (case.name, name) not in faults:
                        task = partial(vet, case, plan=plan, stored=stored)
                        self._pairs[pair] = self.workers.here(task, name, deadline)
                except InputError as error:
                    faults[case.name, name] = error
                sizes.append((case.name, name, self._pairs.get(pair, Pair(None)).ensemble_size))
        report_faults(faults)
        warn_of_small_ensembles(sizes)

    def _resume(self, keys: list[tuple[Label, Key]]) -> None:
        if self._file is not None:
            self._file.record({})
            for _, key in keys:
                stored = self._file.totals.tallies.get(key, Tally())
                self._tallies[key] = max(stored, self._tallies.get(key, stored))

    def _count(
        self, series: list[Series], deadline: float, progress: bool
    ) -> Generator[None, None, None]:
        """Yield after each trip. Trips that are still out at the end are not waited for."""
        left, total = sum(not one.done for one in series), sum(len(one.points) for one in series)
        done = [one.points_done for one in series]
        trips = trips_of(series, lambda: self.workers.pool.trip_seconds)
        reports = self.workers.in_order(run_trip, trips, deadline=deadline)
        with progress_bar(progress, total=total, initial=sum(done), bar_format=_BAR) as bar:
            while left:
                (number, batch, _), report = next(reports)
                if not (one := series[number]).done:
                    one.count(batch, report)
                    left -= one.done
                    done[number] = one.points_done
                    bar.update(min(sum(done), total) - bar.n)
                    yield

    def _save(self, keys: list[tuple[Label, Key]]) -> None:
        if self._file is None:
            return
        notes = []
        for label, key in keys:
            pair, frames = self._pairs[_pair_of(key)], self._tallies[key].frames
            gained = frames > self._file.totals.tallies.get(key, Tally()).frames
            if gained or (frames and falls_short(key.decoder, pair.ensemble_size)):
                facts = {ENSEMBLE_SIZE: pair.ensemble_size, FINGERPRINT: pair.fingerprint}
                known = (Note(topic, str(value)) for topic, value in facts.items() if value)
                notes += [Row(label, key, 0, Tally(), note) for note in known]
        self._file.record({(label, key): self._tallies[key] for label, key in keys}, notes)


def _pair_of(key: Key) -> tuple[str, str, str]:
    return key.code_id, key.channel, key.decoder
