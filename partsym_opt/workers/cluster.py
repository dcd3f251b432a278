"""Workers on a Dask cluster. The scheduler itself runs a dead worker's tasks again."""

import logging
import operator
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

import cloudpickle
from distributed import Client, KilledWorker
from distributed.comm.addressing import get_address_host_port

from partsym_opt.errors import InputError, UnfinishedError, shown
from partsym_opt.workers.identity import Call, guard
from partsym_opt.workers.pool import Pool
from partsym_opt.workers.thread import SideThread

_CONNECT_SECONDS = 5
_IDLE_SECONDS = 60  # how long a scheduler may be silent, or without workers
_ROUND_SECONDS = 0.05
# Dask spends about 3 ms on each task of its own, so a large cluster gets ours in bundles.
_THREADS_PER_BUNDLED_TASK = 25
_MAX_BUNDLE = 16


class Cluster(Pool):
    """A thread talks to the scheduler in rounds, so a slow answer never holds up the caller.

    Each round sends all new tasks in one message, and fetches all results in another. A message
    for each task would leave most of a large cluster idle.
    """

    task_seconds = 0.2

    def __init__(self, address: str) -> None:
        try:
            get_address_host_port(address)  # a client that fails on this cannot clean up
        except (ValueError, NotImplementedError, TypeError, AttributeError):
            raise InputError(f"expected tcp://HOST:PORT, not {shown(address)}") from None
        self._address = address
        self._new: SimpleQueue[tuple[bytes, Future[Any]]] = SimpleQueue()
        self._running: dict[Any, list[Future[Any]]] = {}  # Dask's futures, and ours
        self._objection, self._run = guard("objection"), guard("run_calls")
        self._heard = time.monotonic()
        self._closing = threading.Event()
        thread = SideThread()
        self._talk = thread.submit(self._converse, address)
        thread.close()

    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._new.put((cloudpickle.dumps((function, task)), future))
        return future

    def require_alive(self) -> None:
        if self._talk.done():
            self._talk.result()
        if time.monotonic() - self._heard > _IDLE_SECONDS:
            raise UnfinishedError(
                f"the Dask scheduler at {self._address} has had no workers, or has not answered,"
                f" for {_IDLE_SECONDS} s"
            )

    def close(self) -> None:
        self._closing.set()
        wait([self._talk], timeout=1)

    def _converse(self, address: str) -> None:
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        quiet = _Quiet(client)
        try:
            for reason in client.run(self._objection, on_error="ignore").values():
                if reason:
                    raise InputError(reason)
            while not self._closing.is_set():
                self._round(client)
                self._closing.wait(_ROUND_SECONDS)
        except InputError:
            raise
        except Exception as error:
            if client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise UnfinishedError(f"the Dask scheduler at {address} has gone away") from None
        finally:
            with suppress(OSError, CancelledError):
                client.close(timeout=1)
            quiet.end()

    def _round(self, client: Client) -> None:
        if client.status != "running":
            raise ConnectionError
        if threads := sum(client.nthreads().values()):  # workers come and go
            self.size, self._heard = threads, time.monotonic()
            self.bundle = min(-(-threads // _THREADS_PER_BUNDLED_TASK), _MAX_BUNDLE)
        if new := [self._new.get() for _ in range(self._new.qsize())]:
            self._send(client, new)
        ended = [theirs for theirs in self._running if theirs.done()]
        answers = client.gather({one.key: one for one in ended}, errors="skip") if ended else {}
        for theirs in ended:
            answer, ours = answers.get(theirs.key), self._running.pop(theirs)
            if isinstance(answer, str):
                raise InputError(answer)
            if answer is None:
                error = _failure(theirs)
                for future in ours:
                    future.set_exception(error)
            else:
                for future, result in zip(ours, pickle.loads(answer), strict=True):
                    future.set_result(result)

    def _send(self, client: Client, new: list[tuple[bytes, Future[Any]]]) -> None:
        """Tasks go in bundles only while that leaves more than enough bundles for all threads."""
        waiting = len(new) + sum(map(len, self._running.values()))
        step = max(min(2 * waiting // (3 * self.size), self.bundle), 1)
        bundles = [new[at : at + step] for at in range(0, len(new), step)]
        calls = [Call(operator.call, self._run, [call for call, _ in one]) for one in bundles]
        sent = client.map(pickle.loads, [*map(pickle.dumps, calls)], key="partsym", pure=False)
        for theirs, one in zip(sent, bundles, strict=True):
            self._running[theirs] = [future for _, future in one]


def _failure(future: Any) -> BaseException:
    """What a task raised. If the scheduler lost the task instead, this raises CancelledError."""
    error: BaseException | None = future.exception()
    if error is None:
        raise CancelledError
    if isinstance(error, KilledWorker):
        return UnfinishedError("Dask workers keep dying, perhaps for lack of memory")
    return error


class _Quiet(logging.Filter):
    """Drops what one client logs. Without its scheduler that is tracebacks, and we say why."""

    _LOGGERS = ("distributed.client", "distributed.batched", "tornado.application", "asyncio")

    def __init__(self, client: Client) -> None:
        self._thread: int = client.sync(self._own_thread)
        for name in self._LOGGERS:
            logging.getLogger(name).addFilter(self)

    @staticmethod
    async def _own_thread() -> int:
        return threading.get_ident()

    def filter(self, record: logging.LogRecord) -> bool:
        return record.thread != self._thread

    def end(self) -> None:
        for name in self._LOGGERS:
            logging.getLogger(name).removeFilter(self)
