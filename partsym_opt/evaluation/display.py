"""What a user sees while a simulation runs: a word about compiling, and a bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from numba.core import event
from tqdm import tqdm

from partsym_opt.progress import progress_bar

_BAR = "{l_bar}{bar}| {n:.1f}/{total} points [{elapsed}<{remaining}]"
_COMPILING = "partsym: compiling the decoders; this can take a minute, and later runs skip it"


@contextmanager
def display(shown: bool) -> Iterator[Callable[[float, int], None]]:
    """Yield a function that takes the points done, and the points in all.

    The bar starts with the first call. Its estimate so leaves out the time of the first batch,
    which goes into compiling and starting the workers.
    """
    bar = None

    def show(done: float, total: int) -> None:
        nonlocal bar
        done = min(done, total)
        if bar is None:
            bar = stack.enter_context(
                progress_bar(True, total=total, initial=done, bar_format=_BAR)
            )
        bar.update(done - bar.n)

    if not shown or sys.stderr is None:
        yield lambda *_: None
        return
    with ExitStack() as stack:
        stack.enter_context(event.install_listener("numba:compile", _CompileNotice()))
        yield show


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """numba calls it when it really compiles in this process, and not when it loads its cache."""

    given = False

    def on_start(self, _: Any) -> None:
        if not self.given:
            self.given = True
            tqdm.write(_COMPILING, file=sys.stderr)

    def on_end(self, _: Any) -> None:
        return
