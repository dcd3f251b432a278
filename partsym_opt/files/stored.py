"""Tell the files that hold finished work from all others, without parsing them."""

import re
from pathlib import Path
from typing import Literal

from partsym_opt.limits import MAX_FILE_BYTES

Kind = Literal["results", "solution", "code"]

_HEAD_BYTES = 2**16
_FORMAT = re.compile(rb'"format"\s*:\s*"partsym-(solution|code)\\?/')
_RESULT_COLUMNS = [
    re.compile(name, re.IGNORECASE) for name in (rb"first[\s_-]+frame", rb"code[\s_-]+id")
]


def kind_of(data: bytes) -> Kind | None:
    """What these bytes store, in any version, and also after an editor or a spreadsheet saved them.

    A results file without rows stores nothing.

    >>> kind_of(b'{"format": "partsym-code/1"}'), kind_of(b"3 5 6 7")
    ('code', None)
    """
    if _is_json(data):
        found = _FORMAT.search(_narrowed(data))
        return None if found is None else "code" if found[1] == b"code" else "solution"
    lines = _narrowed(data[:_HEAD_BYTES]).strip().splitlines()
    has_rows = any(all(name.search(line) for name in _RESULT_COLUMNS) for line in lines[:-1])
    return "results" if has_rows else None


def stored_kind(path: Path) -> Kind | None:
    """What the file at `path` stores. A pipe or a device is never read."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as stream:
            data = stream.read(_HEAD_BYTES)
            return kind_of(data + stream.read(MAX_FILE_BYTES) if _is_json(data) else data)
    except OSError:
        return None


def _is_json(data: bytes) -> bool:
    return _narrowed(data[:_HEAD_BYTES]).lstrip().startswith(b"{")


def _narrowed(data: bytes) -> bytes:
    """Without zero bytes and a byte-order mark, ASCII reads the same in every Unicode encoding."""
    return data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
