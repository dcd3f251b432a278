"""Make sure that a Dask worker runs the very package that we do."""

import hashlib
import sys
from collections.abc import Callable, Iterator
from functools import cache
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


def guards() -> tuple[Callable[[Any], str], Callable[[list[bytes]], str | bytes]]:
    """One function that gives the objection to a worker, if any, and one that runs pickled calls.

    The second returns the objection as text, or else the pickled results. Both are nested, so they
    travel by value, and run where the package is missing. The scheduler needs no package at all.
    """
    ours = sys.modules["partsym_opt"].__version__, content()

    def objection(dask_worker: Any) -> str:
        from importlib import import_module

        name, address = str(dask_worker.name), dask_worker.address
        who = f"the Dask worker {address if name == address else f'{name} at {address}'}"
        advice = "install the same on every worker, and restart them"
        try:
            version = getattr(import_module("partsym_opt"), "__version__", None)
        except ImportError:
            version = None
        if version is None:
            return f"{who} does not have partsym-opt installed, and we run {ours[0]}; {advice}"
        if version != ours[0]:
            return f"{who} has partsym-opt version {version}, and we run {ours[0]}; {advice}"
        try:
            same = import_module("partsym_opt.workers.identity").content() == ours[1]
        except ImportError:
            same = False
        return "" if same else f"{who} has another build of partsym-opt version {version}; {advice}"

    def partsym_task(calls: list[bytes]) -> str | bytes:
        import pickle

        from distributed import get_worker

        worker = get_worker()
        if reason := objection(worker):
            return reason
        try:
            jobs = [pickle.loads(call) for call in calls]
        except ImportError as error:
            return f"the Dask worker {worker.address} lacks a module: {error}"
        return pickle.dumps([function(task) for function, task in jobs])

    return objection, partsym_task
