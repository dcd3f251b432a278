"""Work in a process of its own, where neither Ctrl-C nor a time limit could stop it otherwise.

On a large model, a modelling library or a solver's presolve can go for a minute without looking at
the clock. A process can be killed at any moment.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, TypeVar

from partsym_opt.errors import UnfinishedError
from partsym_opt.proving.formulations.model import Deadline

Result = TypeVar("Result")
Task = Callable[[Deadline], Result]

_GRACE = 0.8  # seconds past the deadline in which a solver may still hand in its best
_POLL = 0.1  # on Windows, Ctrl-C does not end a wait
_SERVE = f"from {__name__} import serve; serve()"

_serving = False


def run_apart(task: Task[Result], deadline: Deadline) -> Result | None:
    """The result of `task(deadline)`, or None if it had to be stopped."""
    if _serving:
        return task(deadline)
    if not deadline.left:
        return None
    end = Deadline(deadline.left + _GRACE)
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    with child, ThreadPoolExecutor(1) as thread:
        try:
            reply = thread.submit(_exchange, child, (task, deadline))
            while not wait([reply], _POLL).done:
                if not end.left:
                    return None
        finally:
            child.kill()
    result: Result | Exception = reply.result()
    if isinstance(result, Exception):
        raise result
    return result


def _exchange(child: "subprocess.Popen[bytes]", request: object) -> Any:
    assert child.stdin
    assert child.stdout
    try:
        pickle.dump(request, child.stdin)
        child.stdin.flush()
        return pickle.load(child.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        with suppress(OSError):  # closing tries again to send what is left
            child.stdin.close()
        return UnfinishedError("the solver's process died, perhaps for lack of memory")


def serve() -> None:
    """Answer one request. The input ends when the parent dies, and so does this process."""
    global _serving
    _serving = True
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints must stay out of the reply
    task, deadline = pickle.load(sys.stdin.buffer)

    def follow_parent() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    try:
        result = task(deadline)
    except MemoryError:
        result = UnfinishedError("the solver ran out of memory")
    except Exception as error:
        result = error
    pickle.dump(result, replies)
    replies.flush()
