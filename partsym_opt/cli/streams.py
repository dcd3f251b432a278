"""Standard streams that may be missing, full, or without a reader."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import IO, Any


class Stream:
    """After a failed write it keeps the `failure` and drops all text, so the command can finish.

    If the output is `essential`, a write raises that failure instead.
    """

    def __init__(self, stream: IO[Any]) -> None:
        self._stream: Any = stream
        self.essential = False
        self.failure: OSError | None = None

    @property
    def buffer(self) -> "Stream":
        """Bytes go through here too, so that their failure is noticed in the same way."""
        return self

    def write(self, content: str | bytes) -> int:
        stream = self._stream if isinstance(content, str) else self._stream.buffer
        self._send(stream.write, content)
        return len(content)

    def writelines(self, lines: Iterable[str]) -> None:
        self._send(self._stream.writelines, lines)

    def _send(self, write: Callable[[Any], object], content: object) -> None:
        if self.failure is None:
            try:
                write(content)
            except OSError as error:
                self._fail(error)
        if self.essential and self.failure is not None:
            raise self.failure

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _fail(self, error: OSError) -> None:
        """Python flushes once more as it exits, and a failure then would change the exit code."""
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
            error = BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE))
        self.failure = self.failure or error
        with suppress(OSError, ValueError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def standard_streams() -> Iterator[Stream]:
    """Put a Stream in place of standard output and of standard error, and yield the first."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with ExitStack() as stack:
        streams: list[Any] = [
            Stream(given or stack.enter_context(Path(os.devnull).open("w", encoding="utf-8")))
            for given in (sys.stdout, sys.stderr)
        ]
        for redirect, stream in zip((redirect_stdout, redirect_stderr), streams, strict=True):
            stack.enter_context(redirect(stream))
            stack.callback(stream.flush)
        yield streams[0]
