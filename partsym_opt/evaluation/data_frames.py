"""A pandas DataFrame is read as the table that it would be in a file. We never import pandas."""

from typing import Any, Protocol, runtime_checkable

from partsym_opt.errors import InputError
from partsym_opt.files.writing import csv_text


@runtime_checkable
class DataFrame(Protocol):
    def itertuples(self) -> Any: ...


def frame_text(frame: Any) -> str:
    """An index counts as a column if it has a name or holds points, as after `pivot`."""
    if frame.empty:
        raise InputError("it is empty")
    if any(frame.index.names) or frame.index.dtype.kind == "f":
        frame = frame.reset_index()
    header = [
        ", ".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)
        for name in frame.columns
    ]
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    is_numbered = list(frame.columns) == list(range(len(header)))  # as when made from an array
    return csv_text(cells if is_numbered else [header, *cells])
