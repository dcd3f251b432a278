"""MATLAB's .mat files of versions 5 to 7, read by SciPy.

SciPy trusts a file's tags, so that a damaged one can crash it or exhaust the memory. It is given
one numeric variable at a time, and only after the tags and sizes have been checked here.
"""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from itertools import islice
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from partsym_opt.errors import InputError
from partsym_opt.limits import MAX_MATRIX_ENTRIES

MAX_UNPACKED_BYTES = 2**28
MAX_VARIABLES = 1000

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_TAGS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_SPARSE, _NUMERIC_CLASSES, _OPAQUE = 5, range(5, 16), 17
_COMPLEX = 0x800
_ORDERS = {b"IM": "<", b"MI": ">"}


def is_mat(data: bytes) -> bool:
    return data[124:_HEADER] in (b"\0\1IM", b"\1\0MI", b"\0\2IM") or data.startswith(
        (b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file")
    )


def read_variables(data: bytes) -> dict[str, NDArray[np.generic] | None]:
    """Each variable by name, with None for one that is not an array of real numbers."""
    if data.startswith(b"MATLAB 7.3") or data[124:_HEADER] == b"\0\2IM":
        raise InputError("a .mat file of version 7.3 cannot be read; save it with the option -v7")
    try:
        with warnings.catch_warnings(action="error"):  # SciPy warns of some kinds of damage
            for news_of_scipy in (DeprecationWarning, PendingDeprecationWarning, FutureWarning):
                warnings.simplefilter("ignore", news_of_scipy)
            return dict(_variables(data, _ORDERS[data[126:_HEADER]]))
    except InputError:
        raise
    except Exception:  # SciPy has no one exception for a file that it cannot read
        raise InputError("the .mat file is damaged or cut short") from None


def _variables(data: bytes, order: str) -> Iterator[tuple[str, NDArray[np.generic] | None]]:
    room = MAX_UNPACKED_BYTES
    for count, (tag, content) in enumerate(_elements(memoryview(data)[_HEADER:], order), 1):
        if count > MAX_VARIABLES:
            raise InputError(f"the file exceeds the limit of {MAX_VARIABLES} variables")
        if tag == _COMPRESSED:
            unpacker = zlib.decompressobj()
            unpacked = unpacker.decompress(content, room + 1)
            if (room := room - len(unpacked)) < 0:
                raise InputError(
                    f"unpacked, it exceeds the limit of {MAX_UNPACKED_BYTES >> 20} MiB"
                )
            if not unpacker.eof:
                raise EOFError
            tag, content = next(_elements(memoryview(unpacked), order))
        if tag != _MATRIX:
            raise ValueError(tag)
        name, array = _variable(data[:_HEADER], content, order, room)
        room -= 0 if array is None or array.nbytes <= len(content) else array.nbytes
        if name:  # MATLAB keeps its objects in a variable with no name
            yield name, array


def _variable(
    header: bytes, content: memoryview, order: str, room: int
) -> tuple[str, NDArray[np.generic] | None]:
    from scipy.io import loadmat  # slow to import

    parts = list(islice(_elements(content, order), 7))
    flags = struct.unpack(f"{order}II", parts[0][1])[0]
    kind = flags & 0xFF
    name = bytes(parts[1 if kind == _OPAQUE else 2][1][:63]).decode("latin1")
    if kind not in _NUMERIC_CLASSES or flags & _COMPLEX or not name:
        return name, None
    shape = np.frombuffer(parts[1][1][:256], f"{order}i4").tolist()
    if len(parts) != (6 if kind == _SPARSE else 4) or min(shape) < 0:
        raise ValueError(name)
    if not {tag for tag, _ in parts[3:]} <= _NUMERIC_TAGS:
        raise ValueError(name)
    if prod(shape) > MAX_MATRIX_ENTRIES:
        return name, None
    alone = header + struct.pack(f"{order}II", _MATRIX, len(content)) + content
    array = list(loadmat(io.BytesIO(alone)).values())[-1]
    return name, _dense(array, room) if kind == _SPARSE else array


def _dense(sparse: Any, room: int) -> NDArray[np.generic] | None:
    """SciPy's own toarray() would write wherever damaged indices point."""
    counts = np.diff(sparse.indptr.astype(np.int64))
    if counts.min(initial=0) < 0:
        raise ValueError(counts)
    values, rows = sparse.data[: counts.sum()], sparse.indices[: counts.sum()]
    kind = np.dtype(np.uint8 if np.isin(values, (0, 1)).all() else values.dtype)
    if prod(sparse.shape) * kind.itemsize > room:
        return None
    dense = np.zeros(sparse.shape, kind)
    columns = np.arange(len(counts)).repeat(counts)
    dense.flat[np.ravel_multi_index((rows, columns), dense.shape)] = values
    return dense


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """Each tag and its content. Up to four bytes share their tag's eight."""
    at = 0
    while at < len(data):
        tag, size = struct.unpack_from(f"{order}II", data, at)
        start, step = at + 8, 8 + size + (0 if tag == _COMPRESSED else -size % 8)
        if tag >> 16:
            tag, size, start, step = tag & 0xFFFF, tag >> 16, at + 4, 8
        if start + size > min(len(data), at + step):
            raise EOFError
        yield tag, data[start : start + size]
        at += step
