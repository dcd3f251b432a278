"""What runs on a Dask worker before any task of ours, to make sure that it has our very package.

This file is sent as text. So it works where the package is missing or older, and on any version
of Python, whereas a pickled function is bytecode, which crashes another version. It imports
nothing of ours at the top. The scheduler needs no package at all.
"""

import pickle
from importlib import import_module
from typing import Any


def objection(version: str, content: str, dask_worker: Any) -> str:
    """Why this worker must not run the tasks of a client with that package, or else ""."""
    name, address = str(dask_worker.name), dask_worker.address
    who = f"the Dask worker {address if name == address else f'{name} at {address}'}"
    advice = "install the same on every worker, and restart them"
    try:
        theirs = getattr(import_module("partsym_opt"), "__version__", None)
    except ImportError:
        theirs = None
    if theirs is None:
        return f"{who} does not have partsym-opt installed, and we run {version}; {advice}"
    if theirs != version:
        return f"{who} has partsym-opt version {theirs}, and we run {version}; {advice}"
    try:
        same = import_module("partsym_opt.workers.identity").content() == content
    except ImportError:
        same = False
    return "" if same else f"{who} has another build of partsym-opt version {version}; {advice}"


def run_calls(version: str, content: str, calls: list[bytes]) -> str | bytes:
    """The objection to this worker as text, or else the pickled results of the pickled calls."""
    worker = import_module("distributed").get_worker()
    if reason := objection(version, content, worker):
        return reason
    try:
        jobs = [pickle.loads(call) for call in calls]
    except ImportError as error:
        return f"the Dask worker {worker.address} lacks a module: {error}"
    return pickle.dumps([function(task) for function, task in jobs])
