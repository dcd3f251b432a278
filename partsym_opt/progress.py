"""Progress bars, on standard error."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(shown: bool, **options: Any) -> "tqdm[Any]":
    """A bar that a log file sees only every half minute."""
    pause = 0.1 if sys.stderr.isatty() else 30.0
    hidden = not shown or not options.get("total")
    return tqdm(disable=hidden, mininterval=pause, maxinterval=60, dynamic_ncols=True, **options)
