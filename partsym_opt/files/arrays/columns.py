"""The one column of a table that holds a list, beside remarks or a column that counts the rows."""

import re
from itertools import islice

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.listing import Listing, listed, several, unknown
from partsym_opt.files.lines import content_lines, skip_title
from partsym_opt.files.tables import split_cells
from partsym_opt.files.text import is_number

_INDEX_NAME = re.compile(r"(bit.|row.)?(index|indices|idx|rows?|pos|positions?)", re.I)
_ENTRY = re.compile(r"[+-]?\d[\d.e+-]*(,[\d.e+-]*)?|true|false", re.I)  # 3, 0,32 or True
_SOURCE_CODE = re.compile(r"[=\[{%] | // | /\* | \([^)]*$", re.X)  # a sign, bracket or comment
_PANDAS = re.compile(r"(?:^|\n)([,;\t])0\s*\n0\1")  # its header ",0" above its first row "0,"
_THOUSANDS = re.compile(r"[1-9]\d?\.\d{3}")  # 1.024
_HEAD_CHARACTERS, _HEAD_LINES = 2000, 20  # within which the header must stand
_RULE = "-|:+ ,;\t"  # what a line across a table is drawn with

Columns = dict[str, list[str]]


def read_column(text: str, variable: str | None, kind: str) -> Listing | None:
    """The column that is named `variable` or that alone fits. None if the text is no such table.

    `kind` is "list", "mask", "scores" or "ranking". A ranking's table is left to its own reader.
    """
    if not (header := _header(text[:_HEAD_CHARACTERS])):
        return None
    first, delimiter, names = header
    lines = [line for line in content_lines(text) if line[1].strip(_RULE)]
    body = [(number, split_cells(line, delimiter)) for number, line in lines if number > first]
    if not (columns := _columns(names, [cells for _, cells in body])):
        return None
    if variable is not None and variable not in columns:
        raise unknown(variable, list(columns))
    if (name := _fitting(columns, kind) if variable is None else variable) is None:
        return None
    for number, line in lines:
        if number < first:
            skip_title(number, line)
    if variable is None and len(columns) > 1:
        warn(f"the column {shown(name)} is read, and the others are skipped")
    cells = columns[name]
    while cells and not cells[-1]:
        cells.pop()
    words = [cell.strip("\"'").replace(",", ".") or " " for cell in cells]
    return Listing(first, name, name, words, [number for number, _ in body[: len(words)]])


def _header(head: str) -> tuple[int, str, list[str]] | None:
    """The line, the delimiter and the names of the last line above the first numbers."""
    place, header, row = 0, "", ""
    for number, row in islice(content_lines(head), _HEAD_LINES):
        is_pandas = not header and row.strip(",;\t ") == "0" and _PANDAS.search(head)
        first_cells = re.split(r"[\s,;|\"']+", row)[:2]
        if any(map(_ENTRY.fullmatch, first_cells)) and not is_pandas:
            break
        if row.strip(_RULE):
            place, header = number, row
    if not header or _SOURCE_CODE.search(header + row):
        return None
    for delimiter in ",;\t| ":
        names = split_cells(header, delimiter)
        is_title = delimiter == " " and not any(map(_INDEX_NAME.fullmatch, names))
        if not is_title and 1 < len(names) == len(split_cells(row, delimiter)):
            return place, delimiter, names
    return None


def _columns(names: list[str], rows: list[list[str]]) -> Columns:
    """The cells by name, without pandas' own first column. Empty unless all others have a name."""
    if any(len(row) != len(names) for row in rows):
        return {}
    columns: Columns = {}
    for at, (name, cells) in enumerate(zip(names, zip(*rows, strict=True), strict=False)):
        if name and name not in columns:
            columns[name] = list(cells)
        elif any(cells) and (at or not _counts(list(cells))):
            return {}
    return columns


def _fitting(columns: Columns, kind: str) -> str | None:
    """The column that holds the list. None if the header is rather a title above one list."""
    numeric = [name for name, cells in columns.items() if _may_hold(cells, kind)]
    is_all_numbers = len(numeric) == len(columns) > 1
    cells = [cell.zfill(9) for row in zip(*columns.values(), strict=True) for cell in row if cell]
    is_rising = len(cells) <= len(columns) or cells == sorted(set(cells))
    if not numeric or (is_all_numbers and (kind == "ranking" or is_rising)):
        return None
    data = [name for name in numeric if not _counts(columns[name])]
    named = [name for name in data if _INDEX_NAME.fullmatch(name)]
    if kind in ("mask", "scores") and len(data) == 1:
        return data[0]
    if kind not in ("mask", "scores") and len(named) == 1:
        return named[0]
    if is_all_numbers and data == numeric and _may_be_one_list(cells, kind):
        warn(f"the columns {listed(data)} are read as one list, row by row; --variable takes one")
        return None
    if len(numeric) > 1:
        raise several(numeric)
    size = len(columns[numeric[0]])
    if not data and len(columns) > 1 and size > 2 and size.bit_count() == 1:
        raise InputError(
            f"the column {shown(numeric[0])} counts the rows; if it is the list, give --variable"
        )
    return numeric[0]


def _may_be_one_list(cells: list[str], kind: str) -> bool:
    """A list holds no row twice. One with every row is an information set and its frozen set."""
    if kind == "list":
        return len(set(cells)) == len(cells) and not _counts(sorted(cells))
    return kind == "mask" and len(set(cells)) <= 2


def _may_hold(cells: list[str], kind: str) -> bool:
    """Whether a column holds numbers of the right kind, though some may be mistyped."""
    entries = sum(map(bool, map(_ENTRY.fullmatch, cells[:_HEAD_LINES])))
    if not _ENTRY.fullmatch(cells[0]) and 2 * entries <= len(cells[:_HEAD_LINES]):
        return False
    return kind == "scores" or not any(map(_is_fraction, cells))


def _is_fraction(cell: str) -> bool:
    number = cell.replace(",", ".")
    return is_number(number) and not float(number).is_integer() and not _THOUSANDS.fullmatch(number)


def _counts(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    plain = [cell.removesuffix(".0").lstrip("0") or "0" for cell in cells]
    return any(all(cell == str(at) for at, cell in enumerate(plain, first)) for first in (0, 1))
