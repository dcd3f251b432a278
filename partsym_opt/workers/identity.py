"""Make sure that a Dask worker runs the very package that we do."""

import hashlib
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any


@cache
def content() -> str:
    """A digest of the package's source. Two checkouts can differ under one version number."""
    digest = hashlib.sha256()
    for source in _sources(files("partsym_opt")):
        digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _sources(folder: Traversable) -> Iterator[Traversable]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.name.isidentifier() and entry.is_dir():
            yield from _sources(entry)
        elif entry.name.endswith(".py"):
            yield entry


class Call:
    """Unpickles as the result of a call. So a task is mere bytes to the scheduler, which would
    else unpickle and pickle our functions once more for each task.
    """

    def __init__(self, function: Callable[..., Any], *arguments: object) -> None:
        self._parts = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._parts


def guard(name: str) -> Call:
    """Unpickles as that function of guard.py, with our version and content as first arguments."""
    source = files("partsym_opt.workers").joinpath("guard.py").read_text(encoding="utf-8")
    given = {"source": source, "names": {"__name__": "partsym_guard"}, "name": name}
    function = Call(eval, "exec(source, names) or names[name]", given)
    return Call(partial, function, sys.modules["partsym_opt"].__version__, content())
