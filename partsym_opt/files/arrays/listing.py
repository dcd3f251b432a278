"""One array as a file spells it: its entries, their lines, and how they fall into rows."""

import operator
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from partsym_opt.errors import InputError, shown

_MAX_LISTED = 20


@dataclass
class Listing:
    """`breaks` are the places in `words` where brackets or semicolons end a row, and `wraps`
    where lines do. A wrap may be only layout, and is known to be if `flat`.
    """

    line: int
    label: str = ""
    name: str = ""
    words: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    wraps: list[int] = field(default_factory=list)
    flat: bool = False
    bracketed: bool = False
    is_unopened: bool = False  # a bracket closes that was never opened
    is_transposed: bool = False  # the file says so, but `words` are as written
    offset: int = 0  # the 1 that the file adds to the array, or subtracts from it
    calls: list[str] = field(default_factory=list)  # what is passed over: functions and #if
    grouped: str = ""  # a text like 1,234 that may be one number

    def error(self, at: int, problem: str) -> InputError:
        return InputError(f"line {self.lines[at]}: {problem}")

    @property
    def is_setting(self) -> bool:
        """Whether it is like N = 8: one labelled number, too short for a string of bits."""
        is_number = len(self.words) == 1 and len(self.words[0]) < 8
        return is_number and bool(self.label) and not self.bracketed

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

    def transposed(self) -> "Listing":
        """The listing by columns, if it has several of one length."""
        if len(widths := set(self.widths())) != 1:
            return self
        width, size = widths.pop(), len(self.words)
        places = [at for column in range(width) for at in range(column, size, width)]
        words, lines = [self.words[at] for at in places], [self.lines[at] for at in places]
        breaks = list(range(0, size, size // width))
        return replace(self, words=words, lines=lines, breaks=breaks, wraps=[])


def several(names: list[str]) -> InputError:
    return InputError(f"the file holds several arrays ({listed(names)}); name one with --variable")


def unknown(variable: str, names: list[str]) -> InputError:
    return InputError(f"no array is named {shown(variable)}; the file's names are: {listed(names)}")


def listed(names: list[str]) -> str:
    return ", ".join(names[:_MAX_LISTED]) + ", ..." * (len(names) > _MAX_LISTED) or "none"
