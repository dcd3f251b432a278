"""Run tasks in this process, in local processes or on Dask, and take their results in order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Future
from typing import Any, Protocol, TypeVar

from partsym_opt.errors import InputError, UnfinishedError, require_int, shown

Task = TypeVar("Task")
Result = TypeVar("Result")

_RESTARTS = 3
_CONNECT_SECONDS = 5
_IDLE_SECONDS = 60  # how long a scheduler may be without workers


class Pool(Protocol):
    size: int

    def submit(self, function: Callable[[Any], Any], task: Any) -> Any: ...

    def result(self, future: Any) -> Any: ...

    def close(self) -> None: ...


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
    """Yield each task with its result, at most `lead` tasks a worker ahead of the caller.

    Tasks are drawn lazily, so they may depend on the results seen so far. If a local worker dies,
    its tasks run again in fresh processes.
    """
    if scheduler is None and workers == 1:
        yield from ((task, function(task)) for task in tasks)
        return
    pool: Pool = _Local(workers) if scheduler is None else _Dask(scheduler)
    upcoming = iter(tasks)
    pending: deque[Task] = deque()
    futures: deque[Any] = deque()
    failures = 0
    try:
        while True:
            while len(pending) < lead * pool.size and (task := next(upcoming, None)) is not None:
                pending.append(task)
            if not pending:
                return
            try:
                while len(futures) < len(pending):
                    futures.append(pool.submit(function, pending[len(futures)]))
                result = pool.result(futures.popleft())
            except BrokenExecutor:
                failures += 1
                if failures > _RESTARTS:
                    raise UnfinishedError(
                        "workers keep dying, perhaps for lack of memory"
                    ) from None
                pool.close()
                pool, futures = _Local(workers), deque()
                continue
            failures = 0
            yield pending.popleft(), result
    finally:
        pool.close()


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and exit if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _Local:
    def __init__(self, size: int) -> None:
        from loky import ProcessPoolExecutor  # unlike multiprocessing, it needs no __main__ guard

        self.size = size
        self._executor = ProcessPoolExecutor(size, initializer=_serve, initargs=(os.getpid(),))

    def submit(self, function: Callable[[Any], Any], task: Any) -> Any:
        return self._executor.submit(function, task)

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


class _Dask:
    """The scheduler itself runs a dead worker's tasks again."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.comm.addressing import get_address_host_port
        except ImportError:
            raise InputError("--scheduler needs Dask: install partsym-opt[dask]") from None
        try:
            get_address_host_port(address)  # a client that fails on this cannot clean up
        except (ValueError, NotImplementedError):
            raise InputError(f"expected tcp://HOST:PORT, not {shown(address)}") from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self.size = max(self._threads(), 1)

    def _threads(self) -> int:
        return int(sum(self._client.nthreads().values()))

    def submit(self, function: Callable[[Any], Any], task: Any) -> Any:
        return self._client.submit(function, task, pure=False)

    def result(self, future: Any) -> Any:
        from distributed import CancelledError, KilledWorker

        idle = 0
        while idle < _IDLE_SECONDS:
            try:
                try:
                    return future.result(timeout=1)
                except TimeoutError:
                    threads = self._threads()
            except (CancelledError, KilledWorker, OSError) as error:
                raise UnfinishedError(f"the Dask cluster failed: {error}") from None
            self.size = max(threads, 1)
            idle = 0 if threads else idle + 1
        raise UnfinishedError(f"the Dask scheduler has had no workers for {_IDLE_SECONDS} s")

    def close(self) -> None:
        self._client.close()
