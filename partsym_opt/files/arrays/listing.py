"""One array as a file spells it: its entries, their lines, and how they fall into rows."""

import operator
import re
from dataclasses import dataclass, field
from itertools import accumulate, chain, count, pairwise, repeat
from math import prod

from partsym_opt.errors import InputError
from partsym_opt.files.text import THOUSANDS

_SPACES = str.maketrans(',|"', "   ")
_TWO_IN_A_CELL = re.compile(r"\w[ \t]+\w")
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(\d+),(\d+)(?![\d,])")
_GROUPED = re.compile(r"(?<![\d,.])[1-9],\d{3}(?![\d.]|,\d)")
_TIGHT_COMMA = re.compile(r",(?<=\d,)\d")  # the comma comes first, as that is far faster
_PADDED = frozenset(f"{value:03}" for value in range(100))


@dataclass
class Listing:
    """`breaks` are where brackets or semicolons end a row, and `wraps` where lines do.

    A wrap may be only layout, and is known to be if `flat`. `offset` is the 1 that the file adds
    to the array or subtracts from it. `shape` is the size that the file declares.
    """

    line: int
    label: str = ""
    name: str = ""
    words: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    wraps: list[int] = field(default_factory=list)
    blocks: list[tuple[int, int, int]] = field(default_factory=list)  # place, first, last column
    shape: tuple[int, ...] = ()
    offset: int = 0
    bracketed: bool = False
    flat: bool = False
    transposed: bool = False
    unordered: bool = False  # it is written as a set
    sorted: bool = False  # a call around it sorts it
    grouped: str = ""  # the first text like 1,234
    tight: bool = False  # whether other commas stand between two digits

    def error(self, at: int, problem: str) -> InputError:
        return InputError(f"line {self.lines[at]}: {problem}")

    def add(self, text: str, line: int, nested: bool) -> None:
        """Append plain numbers, from part of a line or from whole lines."""
        if not self.tight and _TIGHT_COMMA.search(text):
            if not self.grouped and (grouped := _GROUPED.search(text)):
                self.grouped = grouped[0]
            self.tight = bool(_TIGHT_COMMA.search(_GROUPED.sub("", text)))
        if not nested and ";" in text and "," in text:
            text = "\n".join(map(_with_decimal_points, text.split("\n")))
        text = text.translate(_SPACES)
        plain = text.replace(";", " ")
        widths = _widths(plain, "\n")
        if ";" in text and nested:
            self.breaks += self._ends(_widths(text, ";"))
        # Outside brackets a semicolon parts cells, unless it parts whole rows on one line.
        is_row_end = ";" in text and not nested and _TWO_IN_A_CELL.search(text)
        self.wraps += self._ends(_widths(text.replace(";", "\n"), "\n") if is_row_end else widths)
        self.lines += chain.from_iterable(map(repeat, count(line), widths))
        self.words += plain.split()

    def _ends(self, widths: list[int]) -> list[int]:
        return list(accumulate(widths, initial=len(self.words)))[1:-1]

    def extend(self, below: "Listing") -> None:
        """Append the rows of the next statement."""
        size = len(self.words)
        self.breaks += [size + place for place in below.breaks]
        self.wraps += [size + place for place in (0, *below.wraps)]
        self.blocks += [(size + place, first, last) for place, first, last in below.blocks]
        self.flat |= below.flat
        self.words += below.words
        self.lines += below.lines
        self.grouped, self.tight = self.grouped or below.grouped, self.tight or below.tight

    @property
    def shaped(self) -> bool:
        """Whether the rows are certain, and more than one."""
        return any(0 < place < len(self.words) for place in self.breaks)

    def rows(self) -> list[range]:
        """The places in `words` of each row."""
        return [range(*pair) for pair in pairwise(accumulate(self.widths(), initial=0))]

    def widths(self) -> list[int]:
        ends = [0, *(self.breaks if self.shaped else self.wraps), len(self.words)]
        return list(filter(None, map(operator.sub, ends[1:], ends)))

    def arrange(self) -> None:
        """Put the entries in the order of rows, and check them against the declared size."""
        if self.blocks:
            self._join_blocks()
        if self.shape and prod(self.shape) != len(self.words):
            size = " x ".join(map(str, self.shape))
            raise InputError(
                f"line {self.line}: the size is given as {size}, but {len(self.words)} entries"
                " follow"
            )
        if len(self.shape) > 1 and self.words:
            self.breaks = list(range(0, len(self.words), self.shape[-1]))
            self.wraps = []
        if self.transposed and len(set(self.widths())) == 1:
            self._reorder([list(column) for column in zip(*self.rows(), strict=True)])

    def require_ungrouped(self) -> None:
        """Refuse 1,024 and its like, which would be read as two numbers."""
        if not _PADDED.isdisjoint(self.words) and min(map(len, self.words)) < 3:
            for at, (left, right) in enumerate(pairwise(self.words)):
                if right in _PADDED and left[0] != "0" and self.lines[at] == self.lines[at + 1]:
                    raise self.error(at, f"{left[:9]},{right} {THOUSANDS}")
        if self.grouped and not self.tight and len(self.words) > 2:
            raise InputError(f"{self.grouped} {THOUSANDS}")

    def _join_blocks(self) -> None:
        """MATLAB shows a wide array in blocks of columns, one below the other."""
        rows: list[list[int]] = []
        stops = [place for place, _, _ in self.blocks[1:]] + [len(self.words)]
        done = 0
        for (start, first, last), stop in zip(self.blocks, stops, strict=True):
            width = max(last - first + 1, 1)
            rows = rows or [[] for _ in range(stop // width)]
            if first != done + 1 or not 0 < stop - start == width * len(rows):
                raise InputError(f"the display lacks entries at or before its column {last}")
            for row, place in zip(rows, range(start, stop, width), strict=True):
                row += range(place, place + width)
            done = last
        if self.blocks[0][0]:
            raise self.error(0, "these numbers stand above the display's first column")
        self._reorder(rows)

    def _reorder(self, rows: list[list[int]]) -> None:
        self.words = [self.words[at] for row in rows for at in row]
        self.lines = [self.lines[at] for row in rows for at in row]
        self.breaks, self.wraps = list(accumulate(map(len, rows))), []


def _widths(text: str, separator: str) -> list[int]:
    return list(map(len, map(str.split, text.split(separator))))


def _with_decimal_points(line: str) -> str:
    """Between a spreadsheet's semicolons, a comma is a decimal point."""
    return _DECIMAL_COMMA.sub(r"\1.\2", line) if ";" in line.rstrip("; \t") else line
