"""Which array of a binary file is meant. A `kind` is list, ranking, scores, mask or matrix."""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.errors import InputError, shown
from partsym_opt.files.arrays.listing import listed, several, unknown

Array = NDArray[np.generic]


def choose_variable(
    variables: dict[str, Array | None], name: str | None, kind: str
) -> tuple[str, Array]:
    """The variable that the user names, or the one that is most like this kind."""
    arrays = {name: array for name, array in variables.items() if array is not None}
    if name is not None and name not in variables:
        raise unknown(name, list(variables))
    if name is not None and name not in arrays:
        raise InputError(f"{shown(name)} is not an array of real numbers within the size limits")
    if name is not None:
        return name, arrays[name]
    if not arrays:
        raise InputError(
            f"no variable is an array of real numbers; the file's variables are:"
            f" {listed(list(variables))}. Save the array by itself, outside any struct or cell"
        )
    likeness = {name: _likeness(array, kind) for name, array in arrays.items()}
    names = [name for name in arrays if likeness[name] == max(likeness.values())]
    if len(names) > 1:
        raise several(names)
    return names[0], arrays[names[0]]


def require_shape(name: str, array: Array, kind: str) -> None:
    if not _has_shape(array, kind):
        raise _wrong_shape(name, array, kind)


def _likeness(array: Array, kind: str) -> tuple[bool, ...]:
    """The signs that an array is of this kind, the weightiest first."""
    has_shape, is_long = _has_shape(array, kind), array.size > 1
    if kind in ("mask", "matrix"):
        has_bits = is_long and _is_binary(array)
        n = array.size if kind == "mask" or not has_shape else array.shape[-1]
        is_power = has_bits and has_shape and n > 1 and n.bit_count() == 1
        return is_power, has_bits, has_bits and np.squeeze(array).ndim == 2, is_long
    fits = has_shape and is_long and _has_values(array, kind)
    return fits, has_shape and is_long, has_shape and kind == "list", is_long


def _has_values(array: Array, kind: str) -> bool:
    if kind == "scores":
        return array.size.bit_count() == 1
    values = np.sort(array[:, -1] if np.squeeze(array).ndim > 1 else array, axis=None).astype(float)
    if not np.isfinite(values).all() or values[0] < 0 or (values % 1).any():
        return False
    if kind == "ranking":
        return bool(values[0] <= 1 and (np.diff(values) == 1).all())
    return bool(np.diff(values).all())


def _wrong_shape(name: str, array: Array, kind: str) -> InputError:
    if kind == "matrix" or array.ndim != 2:
        wanted = "matrix" if kind == "matrix" else "vector"
        return InputError(f"expected a {wanted}, found the shape {array.shape}")
    count, what = min(array.shape), "lists of scores" if kind == "scores" else f"{kind}s"
    in_rows = count == len(array)
    if name:
        index = "1, :" if in_rows else ":, 1"
        recipe = f"in MATLAB, one = {name}({index}); save('one.mat', 'one')"
    else:
        recipe = f"in Python, np.save('one.npy', array[{'0' if in_rows else ':, 0'}])"
    other = "; for a matrix use --format generator or parity-check" * _is_binary(array)
    return InputError(
        f"{shown(name) if name else 'the array'} is {len(array)} x {array.shape[1]}, so it holds"
        f" {count} {what}, one in each {'row' if in_rows else 'column'}; save one alone"
        f" ({recipe}){other}"
    )


def _has_shape(array: Array, kind: str) -> bool:
    if kind == "matrix":
        return array.ndim in (1, 2)
    is_table = kind == "ranking" and array.ndim == 2 and array.shape[1] == 2
    return is_table or np.squeeze(array).ndim <= 1


def _is_binary(array: Array) -> bool:
    return bool(((array == 0) | (array == 1)).all())
