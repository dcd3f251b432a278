"""Work in this process, but off the main thread, which then stays free to notice Ctrl-C.

Python handles a signal only between two of its own steps, and one step may be a long call of a
compiled kernel or of the compiler. Such a call cannot be stopped, so it is left behind.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

from partsym_opt.workers.pool import Pool

_unfinished: set[Future[Any]] = set()


def work_left_behind() -> bool:
    """Whether a thread is still busy. It could crash or delay the interpreter's orderly exit."""
    return bool(_unfinished)


class SideThread(Pool):
    """One daemon thread. The standard library's executor would hold up the exit for its task."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[tuple[Future[Any], Callable[[Any], Any], Any] | None]
        self._jobs = SimpleQueue()
        threading.Thread(target=self._serve, name="partsym", daemon=True).start()

    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]:
        future: Future[Any] = Future()
        _unfinished.add(future)
        self._jobs.put((future, function, task))
        return future

    def close(self) -> None:
        self._jobs.put(None)

    def _serve(self) -> None:
        for future, function, task in iter(self._jobs.get, None):
            try:
                result = function(task)
            except BaseException as error:
                _unfinished.discard(future)
                future.set_exception(error)
            else:
                _unfinished.discard(future)
                future.set_result(result)
