"""What a reader is given: the user's flags, and a file of any kind as numbers or bits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from partsym_opt.codes.binary import Bits, require_dense
from partsym_opt.errors import InputError, shown, warn
from partsym_opt.exchange import mat_files, npy_files
from partsym_opt.exchange.bit_strings import bit_strings
from partsym_opt.exchange.conventions import Conventions
from partsym_opt.exchange.variables import Array, choose_variable, require_shape
from partsym_opt.files.arrays import functions
from partsym_opt.files.arrays.columns import read_column
from partsym_opt.files.arrays.entries import NOT_EVALUATED
from partsym_opt.files.arrays.finding import read_listing
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.numbers import Numbers, integers
from partsym_opt.files.text import decode
from partsym_opt.limits import MAX_CODE_M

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
        _warn_of_calls(listing, kind)
        # MATLAB transposes a ranking so that Q(:) runs as written. A table repeats its numbers.
        # A mask's reader decides for itself.
        is_order = kind == "ranking" and listing.is_transposed and _is_distinct(listing.words)
        if listing.is_transposed and kind != "mask" and not is_order:
            return listing.transposed()
        return listing

    def array(self, kind: str) -> tuple[str, Array]:
        """The array of a .npy file, or the variable of a .mat file and its name."""
        if mat_files.is_mat(self.data):
            name, array = choose_variable(mat_files.read_variables(self.data), self.variable, kind)
        elif self.variable is not None:
            raise InputError("a .npy file holds one array with no name; leave out --variable")
        else:
            name, array = "", npy_files.read_npy(self.data)
        require_shape(name, array, kind)
        if kind != "matrix" and array.size > (1 + (kind == "ranking")) << MAX_CODE_M:
            raise InputError(f"{array.size} entries exceed the limit of 2^{MAX_CODE_M}")
        return name, array

    def bit_rows(self, listing: Listing, advice: str) -> tuple[list[str], list[str]]:
        """The bits of each entry, and of each row. `advice` goes with an entry that is no bit."""
        if listing.offset:
            raise InputError(f"line {listing.line}: {listing.offset:+} would change the bits")
        entries = bit_strings(listing, self.m and 1 << self.m, advice)
        if len(listing.widths()) == len(entries):
            return entries, entries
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


def require_final(listing: Listing) -> None:
    """Refuse a function that changes the array, where the entries as written cannot be meant."""
    for name in listing.calls:
        if functions.REVERSES.fullmatch(name) or functions.COMPUTES.fullmatch(name):
            raise InputError(
                f"line {listing.line}: {shown(name)} may change the list; {NOT_EVALUATED}"
            )


def _warn_of_calls(listing: Listing, kind: str) -> None:
    """No function is applied. Only a list of rows is the same in any order."""
    if kind in ("matrix", "scores"):
        require_final(listing)
    for name in listing.calls:
        is_set = functions.FORGETS_ORDER.fullmatch(name)
        if kind == "list" and (is_set or functions.REVERSES.fullmatch(name)):
            continue
        cause = "; a sorted list or a set has no order of its own" if is_set else ""
        warn(
            f"line {listing.line}: {shown(name)} is not evaluated, so the entries are read as"
            f" written{cause}"
        )


def _is_distinct(words: list[str]) -> bool:
    return len(set(words)) == len(words)
