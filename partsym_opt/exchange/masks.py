"""A code as n flags: numbers, True and False, a string of bits, or hexadecimal."""

import math

import numpy as np

from partsym_opt.codes.binary import Bits
from partsym_opt.codes.minimal import Mask, disorder
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, warn
from partsym_opt.exchange.conventions import Conventions, warn_of_other_conventions
from partsym_opt.exchange.inputs import Request, as_bits, checked_bits, m_of_length, require_final
from partsym_opt.exchange.packed_words import unpacked
from partsym_opt.files.arrays.listing import Listing

_NO_BIT = (
    "is no bit, and a mask holds only 0 and 1; for a list use --format indices or frozen, and for"
    " packed words give --lsb-first"
)


def read_mask(request: Request) -> MonomialCode:
    source = request.array("mask")[1] if request.is_binary else request.listing("mask")
    if request.conventions.lsb_first:
        flags, width = unpacked(source, request.m)
    elif isinstance(source, Listing):
        flags, width = _from_text(source, request)
    else:
        flags, width = checked_bits(source, _NO_BIT).ravel(), 1
    m = m_of_length(len(flags), request.m)

    def read(conventions: Conventions) -> Mask:
        is_turned = conventions.lsb_first != request.conventions.lsb_first
        bits = flags.reshape(-1, math.gcd(width, len(flags)))[:, :: -1 if is_turned else 1].ravel()
        return conventions.reorder(np.asarray(bits != conventions.ones_frozen))

    mask = read(request.conventions)
    code = MonomialCode(m, np.flatnonzero(mask).tolist())
    if isinstance(source, Listing) and not mask[-1]:
        require_final(source)
    if warn_of_other_conventions(mask, request.conventions, "mask", read):
        return code
    if mask[0] and not mask[-1]:
        cure = "leave out" if request.conventions.ones_frozen else "give"
        warn(
            f"the code has row 0 and lacks row {code.n - 1}, so the flags may mean the opposite;"
            f" if they do, {cure} --ones-frozen"
        )
    elif not mask[-1]:
        cause = "its commas may be decimal points" if not flags[1::2].any() else "check its order"
        warn(f"the mask lacks row {code.n - 1}, the word of ones, so {cause}")
    return code


def _from_text(listing: Listing, request: Request) -> tuple[Bits, int]:
    """The flags, and how many of them each entry holds."""
    entries, rows = request.bit_rows(listing, _NO_BIT)
    flags, is_layout = as_bits("".join(rows)), listing.flat
    if len(entries) > 1 and listing.bracketed and all(map(_is_bit_string, listing.words)):
        rows, is_layout = entries, False
    if len(entries) == 1 and "bitset" in listing.label:
        raise InputError(
            "a bitset is written with its bit 0 last, and a mask has row 0 first; give --lsb-first"
        )
    if len(entries) == 1 and len(flags) & (len(flags) - 1):
        raise InputError(
            f"the string has {len(flags)} bits, which is not a power of two; it may have lost its"
            " leading zeros"
        )
    # Lines are only layout if they differ in length, or one is all zeros, as no matrix has those.
    is_layout |= len(set(map(len, rows))) > 1 or not all("1" in row for row in rows)
    if 1 < len(rows) < len(flags) and (listing.shaped or not is_layout):
        _doubt_rows(flags != request.conventions.ones_frozen, len(rows), request)
    is_matrix = 1 < len(rows) < len(flags) == len(entries) and len(set(map(len, rows))) == 1
    if listing.is_transposed and is_matrix and len(flags).bit_count() == 1:
        flags = _likelier(flags, flags.reshape(len(rows), -1).T.ravel(), request.conventions)
    return flags, len(entries[0]) if entries else 1


def _doubt_rows(mask: Mask, count: int, request: Request) -> None:
    """Rows of one length may be a matrix, unless the user's sizes say that they are not."""
    m, k = len(mask).bit_length() - 1, int(mask.sum())
    message = f"the file holds {count} rows, like a matrix for --format generator or several masks"
    if len(mask) != 1 << m or not k:
        raise InputError(message)
    if request.m not in (None, m):
        raise InputError(f"{message}; if it is one mask in several rows, give -m {m}")
    if request.m is None and not request.confirms(k):
        warn(f"{message}, but is read as one mask; -m {m} confirms that")


def _likelier(by_rows: Bits, by_columns: Bits, conventions: Conventions) -> Bits:
    """A transposed matrix is flattened as written in MATLAB, and by its columns in NumPy."""

    def breaks(flags: Bits) -> int:
        return disorder(conventions.reorder(np.asarray(flags != conventions.ones_frozen)))

    is_turned = breaks(by_columns) < breaks(by_rows)
    order = "column by column" if is_turned else "row by row"
    warn(f"the matrix is transposed, so its order is unclear; it is read {order} as written")
    return by_columns if is_turned else by_rows


def _is_bit_string(word: str) -> bool:
    return len(word) > 2 and not word.strip("01")
