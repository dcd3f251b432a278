"""The one column of a table that holds a list, beside remarks or a column that counts the rows."""

import re
from itertools import islice

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.arrays.listing import Listing, several, unknown
from partsym_opt.files.lines import content_lines, skip_title
from partsym_opt.files.tables import split_cells
from partsym_opt.files.text import is_number

INDEX_NAME = re.compile(r"(bit.|row.)?(index|indices|idx|rows?|pos|positions?)", re.IGNORECASE)
_ENTRY = re.compile(r"[+-]?\d[\d.,e+-]*|true|false", re.IGNORECASE)
_CODE = re.compile(r"[=\[{%]|//|/\*|\([^)]*$")
_PANDAS = re.compile(r"(?:^|\n)([,;\t])0\s*\n0\1")  # it counts its columns and rows from 0
_HEAD = 2000  # characters, within which the header must stand

Columns = dict[str, list[str]]


def read_column(text: str, variable: str | None, kind: str) -> Listing | None:
    """The column that is named `variable` or that alone fits. None if the text is no such table.

    `kind` is "list", "mask", "scores" or "ranking". A ranking's table is left to its own reader.
    """
    if not (header := _header(text[:_HEAD])):
        return None
    first, delimiter, names = header
    lines = [line for line in content_lines(text) if line[1].strip("-|:+ ")]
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
    words = [cell.replace(",", ".") or " " for cell in cells]
    return Listing(first, name, name, words, [number for number, _ in body[: len(words)]])


def _header(head: str) -> tuple[int, str, list[str]] | None:
    """The line, the delimiter and the names of the last line above the first numbers."""
    above = None
    for number, line in islice(content_lines(head), 20):
        is_pandas = above is None and _PANDAS.search(head) and line.strip(",;\t ") == "0"
        if not is_pandas and any(map(_ENTRY.fullmatch, re.split(r"[\s,;|\"]+", line)[:2])):
            break
        above = (number, line) if line.strip("-|:+ ") else above
    if above is None or _CODE.search(above[1] + line):
        return None
    for delimiter in ",;\t| ":
        names = split_cells(above[1], delimiter)
        is_header = delimiter != " " or any(map(INDEX_NAME.fullmatch, names))
        if is_header and 1 < len(names) == len(split_cells(line, delimiter)):
            return above[0], delimiter, names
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
    whole = [name for name, cells in columns.items() if _may_hold(cells, kind)]
    if not whole or (len(whole) == len(columns) > 1 and kind == "ranking"):
        return None
    if len(whole) == len(columns) > 1 and _is_wrapped_list(columns):
        return None
    is_per_row = kind in ("mask", "scores")
    data = [name for name in whole if not _counts(columns[name])]
    indices = [name for name in data if INDEX_NAME.fullmatch(name) and not is_per_row]
    if len(indices) == 1:
        return indices[0]
    if len(data) == 1 and (is_per_row or len(whole) == 1):
        return data[0]
    size = len(columns[whole[0]])
    if len(whole) > 1:
        raise several(whole)
    if len(columns) > 1 and size > 2 and not size & (size - 1):
        raise InputError(
            f"the column {shown(whole[0])} counts the rows; if it is the list, give --variable"
        )
    return whole[0]


def _may_hold(cells: list[str], kind: str) -> bool:
    if kind == "scores":
        return any(map(_ENTRY.fullmatch, cells))
    return bool(_ENTRY.fullmatch(cells[0])) and not any(map(_is_fraction, cells))


def _is_wrapped_list(columns: Columns) -> bool:
    """Whether the header is rather a title: above one row, or above numbers that only rise."""
    rows = list(zip(*columns.values(), strict=True))
    cells = [cell.zfill(9) for row in rows for cell in row if cell]
    return len(rows) == 1 or cells == sorted(set(cells))


def _is_fraction(cell: str) -> bool:
    number = cell.replace(",", ".")
    is_grouped = re.fullmatch(r"[1-9]\d?\.\d{3}", number)
    return not is_grouped and is_number(number) and not float(number).is_integer()


def _counts(cells: list[str]) -> bool:
    plain = [cell.removesuffix(".0") for cell in cells]
    return any(all(cell == str(at) for at, cell in enumerate(plain, first)) for first in (0, 1))
