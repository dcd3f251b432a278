"""Vectors and matrices over GF(2): as arrays of bits, and as Python integers."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.errors import InputError
from partsym_opt.limits import MAX_MATRIX_ENTRIES

Bits = NDArray[np.uint8]


def as_batch(name: str, values: ArrayLike, length: int) -> NDArray[np.generic]:
    """One real vector of this length, or a matrix with one a row."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must be real numbers, not {array.dtype}")
    if array.ndim not in (1, 2) or array.shape[-1] != length:
        expected = f"({length},) or (frames, {length})"
        raise InputError(f"{name} must have the shape {expected}, not {array.shape}")
    return array


def as_bits(name: str, values: ArrayLike, length: int) -> Bits:
    array = as_batch(name, values, length)
    if ((array != 0) & (array != 1)).any():
        raise InputError(f"{name} must hold only 0 and 1")
    return array.astype(np.uint8, order="C")


def require_dense(rows: int, columns: int) -> None:
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise InputError(
            f"a dense {rows} x {columns} matrix exceeds the limit of {MAX_MATRIX_ENTRIES:,} entries"
        )


def polar_transform(words: Bits) -> Bits:
    """Multiply by F^(x m) along the last axis, in place. The map is its own inverse."""
    n = words.shape[-1]
    for stage in range(n.bit_length() - 1):
        halves = words.reshape(*words.shape[:-1], n >> (stage + 1), 2, 1 << stage)
        halves[..., 0, :] ^= halves[..., 1, :]
    return words


def multiply(left: Bits, right: Bits) -> Bits:
    """The product over GF(2). Floats hold these sums exactly, and are far faster to multiply."""
    product = left.astype(np.float32) @ right.astype(np.float32)
    return (product.astype(np.int32) & 1).astype(np.uint8)


def to_ints(matrix: Bits) -> list[int]:
    """Each row as an integer whose bit c is column c."""
    packed = np.packbits(matrix, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def from_ints(rows: Sequence[int], columns: int) -> Bits:
    size = -(-columns // 8)
    packed = np.frombuffer(b"".join(row.to_bytes(size, "little") for row in rows), np.uint8)
    return np.unpackbits(packed.reshape(len(rows), size), axis=1, count=columns, bitorder="little")


def echelon(rows: Iterable[int]) -> dict[int, int]:
    """A basis of the span, keyed by the column of each vector's highest bit."""
    basis: dict[int, int] = {}
    for row in rows:
        while (top := row.bit_length() - 1) in basis:
            row ^= basis[top]
        if row:
            basis[top] = row
    return basis


def systematic(matrix: Bits) -> tuple[Bits, list[int]]:
    """A basis of the row space, and the ascending columns on which it is the identity."""
    basis = echelon(to_ints(matrix))
    pivots = sorted(basis)
    earlier = 0
    for pivot in pivots:
        while hits := basis[pivot] & earlier:
            basis[pivot] ^= basis[hits.bit_length() - 1]
        earlier |= 1 << pivot
    return from_ints([basis[pivot] for pivot in pivots], matrix.shape[1]), pivots


def bit_reversal(m: int) -> NDArray[np.intp]:
    """Each of the 2^m positions, with its bits in the opposite order."""
    return np.arange(1 << m).reshape((2,) * m).T.ravel()


def inverse(square: Bits) -> Bits | None:
    """The inverse over GF(2), or None if the rows are dependent."""
    size = len(square)
    basis, pivots = systematic(np.hstack([np.eye(size, dtype=np.uint8), square]))
    return basis[:, :size] if pivots[0] == size else None


def dual_basis(matrix: Bits) -> Bits:
    """Independent rows that span the words orthogonal to those of `matrix`."""
    basis, pivots = systematic(matrix)
    others = np.delete(np.arange(matrix.shape[1]), pivots)
    dual = np.zeros((len(others), matrix.shape[1]), np.uint8)
    dual[np.arange(len(others)), others] = 1
    dual[:, pivots] = basis[:, others].T
    return dual
