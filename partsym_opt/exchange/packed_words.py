"""A mask in words of w bits, where row i is bit i mod w of word i div w."""

import re
from dataclasses import replace

from partsym_opt.codes.binary import Bits
from partsym_opt.errors import InputError, shown
from partsym_opt.exchange.bit_strings import packed_bits
from partsym_opt.exchange.inputs import as_bits
from partsym_opt.exchange.variables import Array
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.numbers import integers

_TYPE_WIDTH = re.compile(r"(?:\b(?:u?int|u)|bitset<)(\d{1,7})(?:_t)?\b", re.IGNORECASE)


def unpacked(source: Listing | Array, m: int | None) -> tuple[Bits, int]:
    """The flags and w. The words' type gives w, or else the length, or else their digits."""
    declared = None
    if isinstance(source, Listing):
        words, width = _from_text(source)
        declared = _TYPE_WIDTH.search(source.label)
    elif source.dtype.kind == "f" and (source % 1).any():
        raise InputError("packed words must be integers")
    else:
        words = [int(word) for word in source.ravel().tolist()]
        width = 8 * source.itemsize if source.dtype.kind == "u" else 0
    if not words:
        raise InputError("the array is empty")
    if m is not None and (len(words) == 1 or not declared):
        width = max((1 << m) // len(words), 1)
    elif declared:
        width = int(declared[1])
    if not width:
        raise InputError("the words do not show how many bits each has; give -m")
    if wide := [word for word in words if word >> width]:
        raise InputError(f"{shown(wide[0])} is no word of {width} bits")
    return as_bits("".join(f"{word:0{width}b}"[::-1] for word in words)), width


def _from_text(listing: Listing) -> tuple[list[int], int]:
    """The words, and the width that their digits show, or 0."""
    if listing.offset:
        raise InputError(f"line {listing.line}: {listing.offset:+} would change the bits")
    if re.fullmatch(r"(?!0b)\d*[a-f][\da-f]*", "".join(listing.words), re.IGNORECASE):
        listing = replace(listing, words=[f"0x{word}" for word in listing.words])
    bits = [packed_bits(word) for word in listing.words]
    if all(bits) and len(set(map(len, bits))) == 1 and len(bits[0]) > 3:
        return [int(word, 2) for word in bits], len(bits[0])
    return integers(listing).values, 0
