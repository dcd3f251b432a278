"""What a reader is given: the user's flags, and a file of any kind as numbers or bits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.binary import Bits, require_dense
from partsym_opt.errors import InputError, shown, warn
from partsym_opt.exchange import mat_files, npy_files
from partsym_opt.exchange.bit_strings import bit_strings
from partsym_opt.exchange.conventions import Conventions
from partsym_opt.files.arrays import functions
from partsym_opt.files.arrays.columns import read_column
from partsym_opt.files.arrays.finding import read_listing
from partsym_opt.files.arrays.listing import Listing, listed, several, unknown
from partsym_opt.files.arrays.numbers import Numbers, integers
from partsym_opt.files.text import decode
from partsym_opt.limits import MAX_CODE_M

Array = NDArray[np.generic]

_ANY_LENGTH = "only the formats generator, parity-check and alist take any length"


@dataclass(frozen=True)
class Request:
    """`k` leaves out the `crc_bits`. A `kind` is list, ranking, scores, mask or matrix."""

    data: bytes
    m: int | None
    k: int | None
    conventions: Conventions
    variable: str | None
    crc_bits: int

    def confirms(self, rows: int) -> bool:
        """Whether the user's k says that the file means this many information rows."""
        return self.k == rows - self.crc_bits

    @cached_property
    def text(self) -> str:
        return decode(self.data)

    @property
    def is_binary(self) -> bool:
        return npy_files.is_npy(self.data) or mat_files.is_mat(self.data)

    def numbers(self, kind: str) -> Numbers:
        """A vector of integers, or for a ranking the rows of a table, one after the other."""
        if not self.is_binary:
            return integers(self.listing(kind))
        name, array = self.array(kind)
        values = array.ravel().tolist()
        for at, value in enumerate(values if array.dtype.kind == "f" else (), 1):
            if not value.is_integer():
                raise InputError(f"entry {at}: expected an integer, found {value}")
        source = Listing(0, name, name)
        return Numbers(list(map(int, values)), list(range(1, len(values) + 1)), "entry", source)

    def listing(self, kind: str) -> Listing:
        column = None if kind == "matrix" else read_column(self.text, self.variable, kind)
        listing = column or read_listing(self.text, self.variable)
        for name in listing.calls:
            _check_call(name, listing.line, has_order=kind != "list")
        return listing

    def array(self, kind: str) -> tuple[str, Array]:
        """The array of a .npy file, or the variable of a .mat file and its name."""
        if mat_files.is_mat(self.data):
            name, array = _choose(mat_files.read_variables(self.data), self.variable, kind)
        elif self.variable is not None:
            raise InputError("a .npy file holds one array with no name; leave out --variable")
        else:
            name, array = "", npy_files.read_npy(self.data)
        if not _has_shape(array, kind):
            raise _wrong_shape(name, array, kind)
        if kind != "matrix" and array.size > (1 + (kind == "ranking")) << MAX_CODE_M:
            raise InputError(f"{array.size} entries exceed the limit of 2^{MAX_CODE_M}")
        return name, array

    def bit_rows(self, listing: Listing, advice: str) -> tuple[list[str], list[str]]:
        """The bits of each entry, and of each row. `advice` goes with an entry that is no bit."""
        if listing.offset:
            raise InputError(f"line {listing.line}: {listing.offset:+} would change the bits")
        entries = bit_strings(listing, self.m and 1 << self.m, advice)
        return entries, ["".join(entries[row.start : row.stop]) for row in listing.rows()]


def as_bits(digits: str) -> Bits:
    return np.frombuffer(digits.encode(), np.uint8) - np.uint8(ord("0"))


def checked_bits(array: Array, advice: str) -> Bits:
    require_dense(1, array.size)
    if (wrong := (array != 0) & (array != 1)).any():
        at = int(wrong.argmax())
        raise InputError(f"entry {at + 1}: {array.flat[at]} {advice}")
    return array.astype(np.uint8, order="C")


def m_of_length(n: int, m: int | None = None) -> int:
    """The m of a length that a file gives, which must agree with the user's."""
    if n < 2 or n & (n - 1):
        raise InputError(f"the length {shown(n)} is not a power of two; {_ANY_LENGTH}")
    found = n.bit_length() - 1
    if found > MAX_CODE_M:
        raise InputError(f"the length 2^{found} exceeds the limit of 2^{MAX_CODE_M}")
    if m not in (None, found):
        raise InputError(f"the file has length {n}, but -m {m} asks for another")
    return found


def _choose(variables: dict[str, Array | None], name: str | None, kind: str) -> tuple[str, Array]:
    """The variable that the user names, or the only one that could be of this kind."""
    arrays = {name: array for name, array in variables.items() if array is not None}
    if name is not None and name not in variables:
        raise unknown(name, list(variables))
    if name is not None and name not in arrays:
        raise InputError(f"{shown(name)} is not an array of real numbers within the size limits")
    if name is not None:
        return name, arrays[name]
    shaped = [name for name, array in arrays.items() if _has_shape(array, kind)]
    long = [name for name in shaped if arrays[name].size > 1]
    fitting = [name for name in long if _fits(arrays[name], kind)]
    fitting = fitting or [name for name in long if _fits(arrays[name], kind, any_length=True)]
    stacked = [name for name, array in arrays.items() if array.size > 1 and _is_binary(array)]
    if kind == "mask" and not fitting and stacked:
        fitting = stacked  # so that the message is about them, and not about a vector beside them
    names = fitting or long or [name for name in arrays if arrays[name].size > 1] or list(arrays)
    if not names:
        raise InputError(
            f"no variable is a {kind} of real numbers; the file's variables are:"
            f" {listed(list(variables))}. Save the array by itself, outside any struct or cell"
        )
    if len(names) > 1:
        raise several(names)
    return names[0], arrays[names[0]]


def _check_call(name: str, line: int, has_order: bool) -> None:
    """No function is applied. Only a list of rows is the same in any order."""
    if has_order and functions.REVERSES.fullmatch(name):
        raise InputError(
            f"line {line}: {shown(name)} may change the list; nothing is evaluated, so write the"
            " entries in their final order"
        )
    if has_order and functions.FORGETS_ORDER.fullmatch(name):
        warn(
            f"line {line}: a sorted list or a set has no order of its own, so {shown(name)} is"
            " passed over, and the entries are read as written"
        )
    elif not functions.is_known(name):
        warn(f"line {line}: {shown(name)} is not evaluated, so the entries are read as written")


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


def _is_binary(array: Array) -> bool:
    return bool(((array == 0) | (array == 1)).all())


def _has_shape(array: Array, kind: str) -> bool:
    if kind == "matrix":
        return array.ndim in (1, 2)
    is_table = kind == "ranking" and array.ndim == 2 and array.shape[1] == 2
    return is_table or np.squeeze(array).ndim <= 1


def _fits(array: Array, kind: str, any_length: bool = False) -> bool:
    if kind in ("mask", "matrix"):
        n = array.size if kind == "mask" else array.shape[-1]
        is_tall = kind == "matrix" and min(np.atleast_2d(array).shape) > 1
        return n > 1 and (not n & (n - 1) or (is_tall and any_length)) and _is_binary(array)
    if kind == "scores":
        return not array.size & (array.size - 1)
    values = np.sort(array[:, -1] if np.squeeze(array).ndim > 1 else array, axis=None).astype(float)
    if not np.isfinite(values).all() or values[0] < 0 or (values % 1).any():
        return False
    if kind == "ranking":
        return bool(values[0] <= 1 and (np.diff(values) == 1).all())
    return bool(np.diff(values).all())
