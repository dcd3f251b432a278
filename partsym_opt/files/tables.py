"""Tables with a header, as programs and spreadsheets save them."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from partsym_opt.errors import InputError, shown
from partsym_opt.files.text import numbered_lines, without_comment

_DELIMITERS = (",", ";", "\t", "|", " ")
_MAX_TITLE_LINES = 20
_MAX_CELL_LINES = 20
_OPEN_CELL = re.compile(r'(^|[,;\t]) *"([^"]|"")*$')
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+([eE][+-]?\d+)?")
_GROUPED = re.compile(r"(?<![\d.])[1-9]\d?,\d{3}(?![\d.])")
_FLAGS = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}


@dataclass(frozen=True)
class Table:
    """`lines` are those below the header, with their numbers in the file."""

    columns: list[str]
    delimiter: str
    titles: list[str]
    lines: list[tuple[int, str]]

    def record(self, line: str) -> dict[str, str]:
        """A line's cells by column. Empty cells are left out."""
        cells = split_cells(line, self.delimiter)
        if any(cells[len(self.columns) :]):
            cause = "; a thousands separator may split a number" * bool(_GROUPED.search(line))
            raise InputError(
                f"there are {len(cells)} cells, but {len(self.columns)} columns{cause}"
            )
        if len(cells) < len(self.columns):
            raise InputError(f"the row ends after {len(cells)} of {len(self.columns)} columns")
        return {
            column: cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell
            for column, cell in zip(self.columns, cells, strict=False)
            if cell and column
        }


def parse_table(text: str, required: Collection[str]) -> Table:
    """Find the header that names the required columns, in any order and letter case."""
    lines = list(_filled_lines(text))
    closest = list(required)
    for at, (number, line) in enumerate(lines[:_MAX_TITLE_LINES]):
        for delimiter in _DELIMITERS:
            try:
                columns = [column_name(cell) for cell in split_cells(line.lstrip("#"), delimiter)]
            except InputError:
                continue
            missing = [name for name in required if name not in columns]
            closest = min(closest, missing, key=len)
            if missing:
                continue
            while not columns[-1]:
                columns.pop()
            for name in filter(None, columns):
                if columns.count(name) > 1:
                    raise InputError(f"line {number}: the column {shown(name)} appears twice")
            body = [row for row in lines[at + 1 :] if without_comment(row[1]).strip()]
            return Table(columns, delimiter, [title for _, title in lines[:at]], body)
    raise InputError(
        f"expected a header with the columns {', '.join(required)}; missing: {', '.join(closest)}"
    )


def column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def parse_flag(word: str) -> bool:
    flag = _FLAGS.get(word.lower().removesuffix(".0"))
    if flag is None:
        raise InputError(f"expected true or false, found {shown(word)}")
    return flag


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """The rows that are not empty. A quoted cell may go on over a line break."""
    rest = list(numbered_lines(text))[::-1]
    while rest:
        number, line = rest.pop()
        if line.count('"') % 2 and _OPEN_CELL.search(line):
            following = reversed(rest[-_MAX_CELL_LINES:])
            end = next((at for at, (_, more) in enumerate(following, 1) if more.count('"') % 2), 0)
            line = " ".join([line, *(rest.pop()[1] for _ in range(end))])
        if line.strip(',;\t| "'):
            yield number, line


def split_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"malformed CSV ({error})") from None
    return [cell.strip() for cell in cells]
