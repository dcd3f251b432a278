"""What the three kinds of workers have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any


class Pool(ABC):
    """Somewhere to run `size` tasks at once. No method waits for a task."""

    size = 1

    @property
    def trip_seconds(self) -> float:
        """How long a task should take, so that sending it and its result costs little beside it."""
        return 0.05

    @abstractmethod
    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]: ...

    def require_alive(self) -> None:
        """Raise the reason, if waiting for results has become hopeless."""
        return

    @abstractmethod
    def close(self) -> None:
        """Give up on the tasks that are still running."""
