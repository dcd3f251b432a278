"""Progress bars, on standard error."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(shown: bool, **options: Any) -> "tqdm[Any]":
    """A bar that a log file sees only every half minute, and a program without a console never."""
    hidden = not shown or not options.get("total") or sys.stderr is None
    pause = 0.1 if not hidden and sys.stderr.isatty() else 30.0
    return tqdm(disable=hidden, mininterval=pause, maxinterval=60, dynamic_ncols=True, **options)
