"""Long counts: shared among the workers, with a progress bar and a deadline."""

from collections import Counter, deque
from collections.abc import Iterator
from contextlib import closing, suppress

from partsym_opt.codes.base import Code
from partsym_opt.counting.count import SLICE, Count, Job, Portions
from partsym_opt.errors import InputError
from partsym_opt.progress import progress_bar
from partsym_opt.workers import OutOfTimeError, Workers, result_by

_TRIP = 16 * SLICE  # steps of one task, or about a tenth of a second
_ALONE = 12 * _TRIP  # steps in the time that it takes to start the workers
_JOBS_PER_WORKER = 3  # one that runs, one that waits, and one on its way back
_BAR = "counting: exact up to weight {n} of {total} [{elapsed}{postfix}]"
_MOST_BITS = 14_000  # Python writes no integer of more than 4300 digits
_QUIET_SECONDS = 2  # a quicker count shows no bar


def require_printable(code: Code, most: int) -> int:
    """No count exceeds 2^k or n^most."""
    if min(code.k, most * code.n.bit_length()) > _MOST_BITS:
        limit = _MOST_BITS // code.n.bit_length()
        raise InputError(f"the weight {most} exceeds the limit of {limit} for a code of this size")
    return most


def _trip(job: Job) -> tuple[Job, Counter[int], int]:
    return job, *job.run(_TRIP)


class _Queue(Iterator[Job]):
    """The jobs that wait. Unlike a generator, it can go on after it was empty."""

    def __init__(self, job: Job) -> None:
        self.jobs, self.open = deque([job]), 1

    def __next__(self) -> Job:
        if not self.jobs:
            raise StopIteration
        return self.jobs.popleft()

    def take_back(self, job: Job, wanted: int) -> None:
        """Queue what is left of a job, in parts if fewer than `wanted` are open."""
        if job.done:
            self.open -= 1
            return
        self.jobs.append(job)
        while self.open < wanted and (part := job.split()) is not None:
            self.jobs.append(part)
            self.open += 1


def finish(count: Count, workers: int, deadline: float, progress: bool) -> None:
    """Work on `count` until it is done, or until time.monotonic() reaches the deadline."""

    def run(job: Job) -> Portions:
        while not job.done and (workers == 1 or count.steps < _ALONE):
            job, words, steps = result_by(team.start_here(_trip, job), deadline)
            yield words, steps, job.done
        queue = _Queue(job)
        for _, (rest, words, steps) in () if job.done else team.in_order(_trip, queue, 2, deadline):
            queue.take_back(rest, _JOBS_PER_WORKER * workers)
            yield words, steps, not queue.open

    options = {"total": count.most, "bar_format": _BAR, "delay": _QUIET_SECONDS, "leave": False}
    with (
        closing(Workers(workers)) as team,
        progress_bar(progress, miniters=0, **options) as bar,
        suppress(OutOfTimeError),
    ):
        for _ in count.advance(run=run):
            heavier = sum(count.weights.at_least.values())
            news = f"{count.steps // 10**6} million steps, {heavier} heavier words so far"
            bar.set_postfix_str(news, refresh=False)
            bar.update(count.weights.exact_up_to - bar.n)
