"""The entries of a mask or a matrix as bits: flags, or words in binary or hexadecimal."""

import re

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.numbers import FLAGS, PREFIXED, integer_of

_PAD = "write their leading zeros, or give --lsb-first if row 0 is the lowest bit of a word"


def bit_strings(listing: Listing, n: int | None, advice: str) -> list[str]:
    """Each entry as the bits that it stands for: 1, True and 1.0, or 0111, 0b0111 and 0x7.

    `n` is the length of a row, if it is known. `advice` goes with an entry that is no bit.
    """
    spellings = dict.fromkeys(listing.words)
    flags = {word: _flag(word) for word in spellings}
    bits = {word: packed_bits(word) for word in spellings}
    if None not in flags.values() and not _are_packed(listing, list(bits.values()), n):
        digits = {word: str(flag) for word, flag in flags.items()}
        return list(map(digits.__getitem__, listing.words))
    if not all(bits.values()) and _is_bare_hex(listing.words):
        warn("the digits are read as hexadecimal")
        bits = {word: packed_bits(f"0x{word}") for word in spellings}
    if unread := [word for word in spellings if not bits[word]]:
        wrong = next((word for word in spellings if flags[word] is None), unread[0])
        raise listing.error(listing.words.index(wrong), f"{shown(wrong)} {advice}")
    sizes = {len(bits[word]) for word in listing.words[:-1]}
    if len(sizes) > 1 or (sizes and len(bits[listing.words[-1]]) > min(sizes)):
        raise listing.error(0, f"the groups of bits differ in length; {_PAD}")
    return [bits[word] for word in listing.words]


def packed_bits(word: str) -> str:
    """The bits of a binary or hexadecimal word, the highest first. Empty for any other word."""
    prefixed = PREFIXED.fullmatch(word.lower()) if word.isascii() else None
    digits = (prefixed[1][2:] if prefixed else word).replace("_", "")
    if prefixed and prefixed[1][1] == "x":
        return f"{int(digits, 16):0{4 * len(digits)}b}"
    return "" if digits.strip("01") else digits


def _flag(word: str) -> int | None:
    try:
        value = FLAGS[word.lower()] if word.lower() in FLAGS else integer_of(word)
    except InputError:
        return None
    return value if value in (0, 1) else None


def _are_packed(listing: Listing, bits: list[str], n: int | None) -> bool:
    """Whether words such as 0x00 and 0x01 are groups of bits, and not one flag each."""
    if min(map(len, bits), default=0) < 2:
        return False
    count = len(listing.words)
    return count <= 2 if n is None else n not in (count, listing.widths()[0])


def _is_bare_hex(words: list[str]) -> bool:
    """Digits alone could be indices, so they pass only as one long word."""
    digits = "".join(words)
    is_hex = re.fullmatch("[0-9a-fA-F]+", digits) is not None
    return is_hex and (not digits.isdigit() or (len(words) == 1 and len(digits) > 3))
