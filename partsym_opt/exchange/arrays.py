"""Integers from a text or .npy file, and the length that they imply."""

import io
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from partsym_opt.errors import InputError, shown
from partsym_opt.files.numbers import Numbers, parse_numbers
from partsym_opt.files.text import decode
from partsym_opt.limits import MAX_CODE_M


def is_array(data: bytes) -> bool:
    return data.startswith(np.lib.format.MAGIC_PREFIX)


def read_numbers(data: bytes) -> Numbers:
    if not is_array(data):
        return parse_numbers(decode(data))
    try:
        array = np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header raises whatever Python's tokenizer does
        raise InputError(f"not a complete .npy array of plain numbers ({error})") from None
    if array.dtype.kind not in "biuf" or np.squeeze(array).ndim > 1:
        raise InputError(f"expected a vector of numbers, found {array.dtype} {array.shape}")
    if array.size > 1 << MAX_CODE_M:
        raise InputError(f"{array.size} entries exceed the limit of 2^{MAX_CODE_M}")
    values = array.ravel().tolist()
    for at, value in enumerate(values, 1):
        if isinstance(value, float) and not value.is_integer():
            raise InputError(f"entry {at}: expected an integer, found {value}")
    return Numbers(list(map(int, values)), list(range(1, len(values) + 1)), unit="entry")


def npy_bytes(array: NDArray[np.generic]) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def spaced(values: Iterable[int]) -> str:
    return " ".join(map(str, values)) + "\n"


def m_of_length(n: int, m: int | None = None) -> int:
    """The m of a length that a file gives, which must agree with the user's."""
    if n < 2 or n & (n - 1):
        raise InputError(f"not a monomial code: the length {shown(n)} is not a power of two")
    found = n.bit_length() - 1
    if found > MAX_CODE_M:
        raise InputError(f"the length 2^{found} exceeds the limit of 2^{MAX_CODE_M}")
    if m not in (None, found):
        raise InputError(f"the file has length {n}, but -m {m} asks for another")
    return found
