"""Worker processes on this machine. They leave Ctrl-C to their parent, and never outlive it."""

import io
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

from loky import ProcessPoolExecutor, cpu_count  # unlike multiprocessing: no __main__ guard

from partsym_opt.workers.pool import Pool

_THREAD_COUNTS = (
    *("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"),
    "VECLIB_MAXIMUM_THREADS",
)


class Processes(Pool):
    """The processes start with the first task. If one dies, each future raises BrokenExecutor."""

    def __init__(self, size: int) -> None:
        self.size = size
        # Nothing is ever sent. The system closes our end when we die, however that happens.
        # loky leaves multiprocessing.parent_process() without a sentinel on POSIX.
        self._lifeline = multiprocessing.Pipe(duplex=False)
        self._executor: ProcessPoolExecutor | None = None

    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]:
        if self._executor is None:
            theirs = self._lifeline[:1]
            self._executor = ProcessPoolExecutor(
                self.size, initializer=_serve, initargs=theirs, env=_thread_limits(self.size)
            )
        future: Future[Any] = Future()
        try:
            with _starting_processes():
                future = self._executor.submit(function, task)
        except BrokenExecutor as error:
            future.set_exception(error)
        return future

    def close(self) -> None:
        if self._executor is not None:
            self._executor.shutdown(kill_workers=True)
        for end in self._lifeline:
            end.close()


def _thread_limits(workers: int) -> dict[str, str]:
    """Share the cores out, or each worker's BLAS would start a thread for every core.

    A user's own setting stands, and each library falls back on that for OpenMP.
    """
    share = os.environ.get("OMP_NUM_THREADS") or str(max(cpu_count() // workers, 1))
    return {name: os.environ.get(name) or share for name in _THREAD_COUNTS}


@contextmanager
def _starting_processes() -> Iterator[None]:
    """Hold Ctrl-C back, since a child inherits that until it can ignore the signal itself.

    loky also flushes both standard streams, which a program without a console does not have.
    """
    with redirect_stdout(sys.stdout or io.StringIO()), redirect_stderr(sys.stderr or io.StringIO()):
        if sys.platform == "win32":
            yield
            return
        resource_tracker.ensure_running()  # its own start would let the signal through again
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.stderr is None:  # loky hands it to faulthandler
        sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115

    def watch() -> None:
        wait([lifeline])
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
