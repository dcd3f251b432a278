"""NumPy's .npy files. No pickle is ever loaded."""

import io

import numpy as np
from numpy.typing import NDArray

from partsym_opt.errors import InputError, shown


def is_npy(data: bytes) -> bool:
    return data.startswith(np.lib.format.MAGIC_PREFIX)


def read_npy(data: bytes) -> NDArray[np.generic]:
    stream = io.BytesIO(data)
    try:
        array = np.lib.format.read_array(stream, allow_pickle=False)
    except Exception as error:  # a damaged header raises whatever Python's tokenizer does
        cause = shown(str(error))
        raise InputError(f"not a complete .npy array of plain numbers ({cause})") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"expected an array of plain numbers, found {shown(str(array.dtype))}")
    if is_npy(stream.read()):
        raise InputError("a second array follows the first; save each in a file of its own")
    return array


def npy_bytes(array: NDArray[np.generic]) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()
