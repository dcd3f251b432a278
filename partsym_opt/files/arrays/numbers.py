"""The entries of a listing as integers."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.finding import read_listing
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.text import THOUSANDS, parse_int

_SUFFIXED = re.compile(  # 3ul, 3_usize or 3.0f
    r"(\d{1,99}) (?: u?l{0,2} | l{1,2}u | _?[ui](?:8|16|32|64|size) | \.0*f )", re.X
)
PREFIXED = re.compile(r"(0x[\da-f][\da-f_]*|0b[01][01_]*)u?l{0,2}")  # 0x17u or 0b0001_0111
_OCTAL = re.compile(r"0+[1-7][0-7]{1,9}")  # 013, which is 11 in C
_PADDED = frozenset(f"{value:03}" for value in range(100))  # the 024 of 1,024
FLAGS = {"false": 0, "true": 1}


@dataclass(frozen=True)
class Numbers:
    """Integers and the line, or else the `unit`, that each is on. `source` is their spelling."""

    values: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    unit: str = "line"
    source: Listing = field(default_factory=lambda: Listing(0))

    def error(self, at: int, problem: str) -> InputError:
        return InputError(f"{self.unit} {self.lines[at]}: {problem}")

    def rows(self) -> Iterator[range]:
        """The places in `values` of each line's integers."""
        start = 0
        for _, same in groupby(self.lines):
            end = start + len(list(same))
            yield range(start, end)
            start = end

    def part(self, places: slice) -> "Numbers":
        return replace(self, values=self.values[places], lines=self.lines[places])

    @property
    def is_grouped(self) -> bool:
        """Whether the brackets hold more than one row or one column."""
        return self.source.shaped and len(self.source.widths()) < len(self.values)

    def require_distinct(self, allowed: range, advice: str = "") -> None:
        """`advice` goes with an index that is just outside the allowed ones."""
        first, stop = allowed.start, allowed.stop
        seen = bytearray(stop)
        for at, value in enumerate(self.values):
            if not first <= value < stop:
                tail = advice if value in (0, stop) else ""
                raise self.error(at, f"index {shown(value)} is outside {first}..{stop - 1}{tail}")
            if seen[value]:
                raise self.error(at, f"index {value} appears twice")
            seen[value] = 1


def spaced(values: Iterable[int]) -> str:
    return " ".join(map(str, values)) + "\n"


def plain_numbers(text: str) -> Numbers:
    """The integers of a file whose format says where to count from."""
    listing = read_listing(text)
    if listing.offset:
        raise InputError(f"line {listing.line}: {listing.offset:+} would change the numbers")
    return integers(listing.transposed() if listing.is_transposed else listing)


def integers(listing: Listing) -> Numbers:
    _require_no_thousands(listing)
    words = listing.words
    if "[" in listing.label and (octal := next(filter(_OCTAL.fullmatch, words), None)):
        raise listing.error(words.index(octal), f"{octal} is octal in C; drop its leading zeros")
    if "".join(words).encode().isdigit() and max(map(len, words)) < 19:
        return Numbers(list(map(int, words)), listing.lines, source=listing)
    values: list[int] = []
    try:
        for word in words:
            values.append(integer_of(word))
    except InputError as error:
        raise listing.error(len(values), str(error)) from None
    return Numbers(values, listing.lines, source=listing)


def _require_no_thousands(listing: Listing) -> None:
    """Refuse 1,024 and its like, which would be read as two numbers."""
    words, lines = listing.words, listing.lines
    if not _PADDED.isdisjoint(words) and min(map(len, words)) < 3:
        for at, (left, right) in enumerate(pairwise(words)):
            if right in _PADDED and left[0] != "0" and lines[at] == lines[at + 1]:
                raise listing.error(at, f"{left[:9]},{right} {THOUSANDS}")
    if listing.grouped and len(words) > 2:
        if len(set(words)) < len(words):
            raise InputError(f"{listing.grouped} {THOUSANDS}")
        warn(f"{listing.grouped} is read as two numbers; if it is one, leave out the comma")


def integer_of(word: str) -> int:
    if word[-1].isdigit() and "." in word:  # most entries of a long file that get here
        return parse_int(word)
    plain = word.lower()
    if plain in FLAGS:
        raise InputError(f"{word} belongs in a mask; use --format mask")
    if suffixed := _SUFFIXED.fullmatch(plain):
        return parse_int(suffixed[1])
    if len(plain) < 99 and plain.isascii() and (prefixed := PREFIXED.fullmatch(plain)):
        return int(prefixed[1].replace("_", ""), 0)
    return parse_int(word)
