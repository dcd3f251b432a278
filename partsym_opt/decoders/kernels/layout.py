"""Arrays as the kernels want them."""

from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.compiling import LANES

Words = NDArray[np.uint32]
Llrs = NDArray[np.float32]
Flags = NDArray[np.bool_]
Checks = tuple[NDArray[np.int64], Words]

CERTAIN = 1e30  # stands for an infinite LLR: 2^16 of them still add up within a float

_CHUNK = 2**19  # positions at a time: enough to hide Python, and few enough to stay in the cache


def aligned(shape: tuple[int, ...], dtype: Any = np.uint32, *, zero: bool = True) -> NDArray[Any]:
    """An array that starts on a cache line, so that no vector straddles two."""
    raw = (np.zeros if zero else np.empty)(prod(shape) * np.dtype(dtype).itemsize + 64, np.uint8)
    return np.ndarray(shape, dtype, raw, -raw.ctypes.data % 64)


def padded(count: int, multiple: int = LANES) -> int:
    return -(-count // multiple) * multiple


def chunk_groups(n: int) -> int:
    """How many groups of frames to work on at a time."""
    return max(_CHUNK // (n * LANES), 1)


def words_for(n: int) -> int:
    return -(-n // 32)


def packed(bits: Bits) -> Words:
    """Rows of bits as rows of 32-bit words."""
    wide = np.zeros((*bits.shape[:-1], padded(bits.shape[-1], 32)), np.uint8)
    wide[..., : bits.shape[-1]] = bits
    return np.packbits(wide, axis=-1, bitorder="little").view(np.uint32)


def checks_of(code: Code) -> Checks:
    """The dynamic frozen rows, and for each the packed set of inputs that add up to zero."""
    rows, matrix = code.precoder
    sets = np.zeros((len(rows), code.n), np.uint8)
    sets[:, code.mask] = matrix.T
    sets[np.arange(len(rows)), rows] = 1
    return rows.astype(np.int64), packed(sets)


def bits_into_lanes(words: Bits) -> Words:
    """(frames, n) bits as (groups, n / 32, LANES) words. The last group is filled with zeros."""
    rows = np.pad(packed(words), ((0, -len(words) % LANES), (0, 0)))
    return np.ascontiguousarray(rows.reshape(-1, LANES, rows.shape[1]).transpose(0, 2, 1))


def frames_of(lanes: NDArray[Any]) -> NDArray[Any]:
    """(groups, rows, LANES) as (frames, rows)."""
    return lanes.transpose(0, 2, 1).reshape(-1, lanes.shape[1])
