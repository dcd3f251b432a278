"""Lists of integers, however they are separated, bracketed or titled."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.text import is_number, located, numbered_lines, parse_int, without_comment

_WORD = re.compile(r"[^\s,;|\[\](){}\"']+")
_ASSIGNMENT = re.compile(r"^\s*[A-Za-z_][\w.]*\s*(:?=|:)?\s*(\w+\()?(?=[\[{(]+\s*\d)")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_MISSING = re.compile(r"[+-]?(nan|inf|infinity|n/?a|null|none|#.*)", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}[,'\xa0\u202f]0\d\d(?![\d.])")


@dataclass(frozen=True)
class Numbers:
    """The integers of a file, the line that each is on, and the titles above them."""

    values: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    unit: str = "line"

    def error(self, at: int, problem: str) -> InputError:
        return InputError(f"{self.unit} {self.lines[at]}: {problem}")

    def rows(self) -> Iterator[range]:
        """The places in `values` of each line's integers."""
        start = 0
        for _, same in groupby(self.lines):
            end = start + sum(1 for _ in same)
            yield range(start, end)
            start = end

    def part(self, places: slice) -> "Numbers":
        return Numbers(self.values[places], self.lines[places], self.titles, self.unit)

    def require_distinct_below(self, n: int) -> None:
        seen: set[int] = set()
        for at, value in enumerate(self.values):
            if not 0 <= value < n:
                raise self.error(at, f"index {shown(value)} is outside 0..{n - 1}")
            if value in seen:
                raise self.error(at, f"index {value} appears twice")
            seen.add(value)


def words(line: str) -> list[str]:
    """Split at spaces and punctuation. Next to semicolons, a comma is a decimal point."""
    if ";" in line.strip().rstrip(";") and not line.lstrip().startswith("["):
        line = _DECIMAL_COMMA.sub(".", line)
    return _WORD.findall(line)


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are left without `#` comments and empty spreadsheet rows."""
    for number, line in numbered_lines(text):
        line = without_comment(line)
        if _WORD.search(line):
            yield number, line


def skip_title(number: int, line: str) -> None:
    warn(f"line {number}, {shown(line.strip())}, is taken as a title and skipped")


def require_closed(text: str) -> None:
    """An open bracket is the only sign that a list was cut short."""
    code = "".join(map(without_comment, text.splitlines()))
    for opening, closing in ("[]", "{}", "()"):
        if code.count(opening) > code.count(closing):
            raise InputError(f"a {opening!r} is never closed; the file may be cut short")


def parse_numbers(text: str) -> Numbers:
    require_closed(text)
    return numbers_in(content_lines(text))


def numbers_in(lines: Iterator[tuple[int, str]], titled: bool = True) -> Numbers:
    numbers = Numbers()
    for number, line in lines:
        if len(line) < 19 and line.isascii() and line.isdigit():  # most lines of a long file
            numbers.values.append(int(line))
            numbers.lines.append(number)
            continue
        at_top = titled and not numbers.values
        found = words(_ASSIGNMENT.sub("", line) if at_top else line)
        if at_top and _is_title(found):
            skip_title(number, line)
            numbers.titles.append(line)
            continue
        with located(f"line {number}"):
            if grouped := _THOUSANDS.search(line):
                raise InputError(f"{grouped[0]} may be one number or two; write it plainly")
            numbers.values.extend(map(parse_int, found))
        numbers.lines.extend([number] * len(found))
    return numbers


def _is_title(found: list[str]) -> bool:
    """Mostly words, so that a mistyped line of data is an error and not a title."""
    if any(map(_MISSING.fullmatch, found)):
        return False
    return 2 * sum(map(is_number, found)) <= len(found) and not found[0][0].isdigit()
