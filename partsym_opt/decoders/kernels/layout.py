"""Arrays as the kernels want them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.simd import LANES


def aligned(shape: tuple[int, ...], dtype: Any = np.uint32) -> NDArray[Any]:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return np.ndarray(shape, dtype, raw, start)


def padded(count: int, multiple: int = LANES) -> int:
    return -(-count // multiple) * multiple


def packed(bits: Bits) -> NDArray[np.uint32]:
    """Rows of bits as rows of 32-bit words."""
    wide = np.zeros((*bits.shape[:-1], padded(bits.shape[-1], 32)), np.uint8)
    wide[..., : bits.shape[-1]] = bits
    return np.packbits(wide, axis=-1, bitorder="little").view(np.uint32)


def into_lanes(frames: NDArray[np.float32]) -> NDArray[np.float32]:
    """(frames, n) to (groups, n, 8). The last group is filled with zeros."""
    full = np.zeros((padded(len(frames)), frames.shape[1]), np.float32)
    full[: len(frames)] = frames
    return np.ascontiguousarray(full.reshape(-1, LANES, full.shape[1]).transpose(0, 2, 1))


def out_of_lanes(bits: Bits) -> Bits:
    """(groups, n) bytes to (8 * groups, n) bits."""
    return np.unpackbits(bits, axis=0, bitorder="little")
