"""What the three kinds of workers have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any


class Pool(ABC):
    """Somewhere to run `size` tasks at once. No method waits for a task."""

    size = 1
    bundle = 1  # how many tasks a worker may be handed together
    task_seconds = 0.05  # a task of this length costs little more than its own time

    @abstractmethod
    def submit(self, function: Callable[[Any], Any], task: Any) -> Future[Any]: ...

    def require_alive(self) -> None:
        """Raise the reason, if waiting for results has become hopeless."""
        return

    @abstractmethod
    def close(self) -> None:
        """Give up on the tasks that are still running."""
