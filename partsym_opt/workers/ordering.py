"""Hand tasks to workers, and take their results in order."""

import math
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import closing
from importlib.util import find_spec
from itertools import islice
from typing import Any, TypeVar

from partsym_opt.errors import InputError, UnfinishedError, require_int
from partsym_opt.workers.pool import Pool
from partsym_opt.workers.thread import SideThread

Task = TypeVar("Task")
Result = TypeVar("Result")

_RESTARTS = 3
_BACKLOG = 16  # how many times the running tasks may have ended behind one slow task
_GLANCE_SECONDS = 0.1  # on Windows, only a wait that times out notices Ctrl-C


class OutOfTimeError(Exception):
    """The deadline came before the result."""


def worker_count(workers: int | None) -> int:
    if workers is not None:
        return require_int("workers", workers, 1, 1024)
    from loky import cpu_count

    return int(cpu_count())


def run_in_order(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    workers: int,
    scheduler: str | None = None,
    lead: int = 2,
) -> Generator[tuple[Task, Result], None, None]:
    """`Workers.in_order` on workers that last for this one call. A single one is the caller."""
    if scheduler is None and workers == 1:
        yield from ((task, function(task)) for task in tasks)
        return
    with closing(Workers(workers, scheduler)) as team:
        yield from team.in_order(function, tasks, lead)


class Workers:
    """`count` local workers, or those of a Dask scheduler. They last from first use to `close`.

    A deadline is a reading of time.monotonic(), at which waiting ends in an OutOfTimeError.
    """

    def __init__(self, count: int, scheduler: str | None = None) -> None:
        if scheduler is not None and find_spec("distributed") is None:
            raise InputError("--scheduler needs Dask: install partsym-opt[dask]")
        self._count, self._scheduler = count, scheduler
        self.in_process = scheduler is None and count == 1
        self.in_local_processes = scheduler is None and count > 1
        self._here = SideThread()
        self._pool: Pool | None = self._here if self.in_process else None

    @property
    def pool(self) -> Pool:
        if self._pool is None and self._scheduler is not None:
            from partsym_opt.workers.cluster import Cluster

            self._pool = Cluster(self._scheduler)
        elif self._pool is None:
            from partsym_opt.workers.processes import Processes

            self._pool = Processes(self._count)
        return self._pool

    def start_here(self, function: Callable[[Task], Result], task: Task) -> Future[Result]:
        """Start one task in this process, off the main thread. `result_by` waits for it."""
        return self._here.submit(function, task)

    def in_order(
        self,
        function: Callable[[Task], Result],
        tasks: Iterable[Task],
        lead: int = 2,
        deadline: float = math.inf,
    ) -> Generator[tuple[Task, Result], None, None]:
        """Yield each task with its result, while each worker has `lead` bundles in hand.

        Tasks are drawn lazily, so they may depend on the results seen so far. If a local worker
        dies, its tasks run again in fresh processes.
        """
        for answer in self.with_pauses(function, tasks, lambda: deadline, lead):
            if answer is None:
                raise OutOfTimeError
            yield answer

    def with_pauses(
        self,
        function: Callable[[Task], Result],
        tasks: Iterable[Task],
        deadline: Callable[[], float],
        lead: int = 2,
    ) -> Generator[tuple[Task, Result] | None, None, None]:
        """As `in_order`, but at the deadline it yields None, and can go on with a later one."""
        upcoming = iter(tasks)
        pending: deque[tuple[Task, Future[Result]]] = deque()
        running: set[Future[Result]] = set()
        failures = 0
        while True:
            wanted = 1 if self.in_process else lead * self.pool.size * self.pool.bundle
            room = min(wanted - len(running), _BACKLOG * wanted - len(pending))
            if not (self.in_process and pending) and time.monotonic() < deadline():
                for task in islice(upcoming, max(room, 0)):
                    pending.append((task, self.pool.submit(function, task)))
                    running.add(pending[-1][1])
            elif not pending:
                yield None
                continue
            if not pending:
                return
            task, future = pending[0]
            if not future.done():
                self.pool.require_alive()
                if time.monotonic() >= deadline():
                    yield None
                running = _still_running(running, deadline())
            elif isinstance(future.exception(), BrokenExecutor) and not self.in_process:
                failures += 1
                pending = self._restart(function, pending, failures)
                running = {future for _, future in pending}
            else:
                failures = 0
                running.discard(pending.popleft()[1])
                yield task, future.result()

    def close(self) -> None:
        self._here.close()
        if self._pool is not None:
            self._pool.close()

    def _restart(
        self, function: Callable[[Task], Any], pending: Iterable[tuple[Task, Any]], failures: int
    ) -> deque[tuple[Task, Any]]:
        self.pool.close()
        self._pool = None
        if failures > _RESTARTS:
            raise UnfinishedError("workers keep dying, perhaps for lack of memory")
        return deque((task, self.pool.submit(function, task)) for task, _ in pending)


def result_by(future: Future[Result], deadline: float) -> Result:
    """Wait in such a way that Ctrl-C and the deadline act at once. The task itself goes on."""
    while not future.done():
        if time.monotonic() >= deadline:
            raise OutOfTimeError
        _still_running({future}, deadline)
    return future.result()


def _still_running(futures: set[Future[Result]], deadline: float) -> set[Future[Result]]:
    """Wait until one of them ends, or for a moment."""
    left = max(deadline - time.monotonic(), 0)
    return wait(futures, min(left, _GLANCE_SECONDS), FIRST_COMPLETED).not_done
