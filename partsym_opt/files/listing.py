"""One array as a file spells it: its entries, their lines, and how they fall into rows."""

import re
from dataclasses import dataclass, field
from itertools import accumulate, chain, count, pairwise, repeat
from math import prod

from partsym_opt.errors import InputError
from partsym_opt.files.text import THOUSANDS

_SPACES = str.maketrans(',;|"', "    ")
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(\d+),(\d+)(?![\d,])")
_GROUPED = re.compile(r"(?<![\d,.])[1-9],\d{3}(?![\d.]|,\d)")
_TIGHT_COMMA = re.compile(r"\d,\d")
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
    unordered: bool = False
    grouped: str = ""  # the first text like 1,234
    tight: bool = False  # whether other commas stand between two digits

    def error(self, at: int, problem: str) -> InputError:
        return InputError(f"line {self.lines[at]}: {problem}")

    def add(self, text: str, line: int, nested: bool) -> None:
        """Append plain numbers, from part of a line or from whole lines."""
        if "," in text and not self.tight:
            if not self.grouped and (grouped := _GROUPED.search(text)):
                self.grouped = grouped[0]
            self.tight = bool(_TIGHT_COMMA.search(_GROUPED.sub("", text)))
        if ";" in text and (nested or any(gap in text for gap in " \t,")):
            self._add_with_semicolons(text, line, nested)
            return
        text = text.translate(_SPACES)
        widths = list(map(len, map(str.split, text.split("\n"))))
        self.wraps += list(accumulate(widths, initial=len(self.words)))[1:-1]
        self.lines += chain.from_iterable(map(repeat, count(line), widths))
        self.words += text.split()

    def _add_with_semicolons(self, text: str, first: int, nested: bool) -> None:
        """Outside brackets they part a spreadsheet's cells, where a comma is a decimal point."""
        for line, content in enumerate(text.split("\n"), first):
            if line > first:
                self.wraps.append(len(self.words))
            if not nested and "," in content and ";" in content.rstrip("; \t"):
                content = _DECIMAL_COMMA.sub(r"\1.\2", content)
            cells = [cell.translate(_SPACES).split() for cell in content.split(";")]
            ends = self.breaks if nested else self.wraps if max(map(len, cells)) > 1 else []
            for at, cell in enumerate(cells):
                if at:
                    ends.append(len(self.words))
                self.words += cell
            self.lines += [line] * (len(self.words) - len(self.lines))

    def extend(self, below: "Listing") -> None:
        """Append the rows of the next statement."""
        size = len(self.words)
        self.breaks += [size + place for place in below.breaks]
        self.wraps += [size + place for place in (0, *below.wraps)]
        self.blocks += [(size + place, first, last) for place, first, last in below.blocks]
        self.words += below.words
        self.lines += below.lines
        self.grouped, self.tight = self.grouped or below.grouped, self.tight or below.tight

    @property
    def shaped(self) -> bool:
        """Whether the rows are certain, and more than one."""
        return any(0 < place < len(self.words) for place in self.breaks)

    def rows(self) -> list[range]:
        """The places in `words` of each row."""
        ends = [0, *(self.breaks if self.shaped else self.wraps), len(self.words)]
        return [range(start, end) for start, end in pairwise(ends) if start < end]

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
        if self.transposed and len({len(row) for row in self.rows()}) == 1:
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
