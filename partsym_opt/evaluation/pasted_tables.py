"""Find the header and the rows in a table of error rates, however it was copied."""

import re
from typing import NamedTuple

from partsym_opt.errors import InputError
from partsym_opt.files.tables import Table, split_cells
from partsym_opt.files.text import is_number, located, numbered_lines, without_comment

POINT = re.compile(  # the heading of the points
    r"(point|x|p|eps|epsilon|ε|erasure|cross.?over)($|[ _]prob|[ _]rate)"
    r"|snr(\b|_)|e.?[bs]\W{0,3}_?n.?[0o]",
    re.IGNORECASE,
)

_DELIMITERS = ("\t", ";", "|", "&", " ", ",")  # the comma is last, as it may be a decimal one
_MAX_TITLE_LINES = 20
_RULE = re.compile(r"[\s,;|&:+=\"-]*|\s*\\(hline|\w{3,6}rule|begin|end|centering)\b.*")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_POWER = re.compile(  # 2.5 x 10^-3 in its many spellings, and 10^-3
    r"(?:(?<=\d) ?(?:[x*\u00d7·⋅]|\\times|\\cdot) ?10\^?|(?<![\d.,])(10)(?:\^|(?=⁻)))"
    r"[{(]?[-\u2013⁻]([\d⁰¹²³⁴-⁹]{1,3})[})]?"
)
_LATEX = re.compile(r"\\\\.*|\\(?:text\w\w|math\w\w)|[${}]")
_UNIT = re.compile(r" +(?=[(\[]|dB\b|probability\b)")
_NO_VALUE = re.compile(r"[-\u2013\u2014]{0,3}|nan|#?n/?a", re.IGNORECASE)


class Pasted(NamedTuple):
    """`header` is empty if there is none. Each row has its place, and its cells by column."""

    titles: list[str]
    header: list[str]
    rows: list[tuple[str, dict[int, str]]]


def parse_pasted(text: str) -> Pasted:
    r"""The points may run down a column, or along the first row.

    >>> parse_pasted("Eb/N0 & 1 & 2 \\\\\n PAC & $2 \\times 10^{-3}$ & --")[1:]
    (['Eb/N0', 'PAC'], [('column 2', {0: '1', 1: '2e-3'}), ('column 3', {0: '2'})])
    """
    lines = [(at, line) for at, line in numbered_lines(text) if not _RULE.fullmatch(line)]
    for at, (_, line) in enumerate(lines[:_MAX_TITLE_LINES]):
        if line.lstrip().startswith("#"):
            continue
        titles = [title for _, title in lines[:at]]
        body = [row for row in lines[at:] if without_comment(row[1]).strip()]
        for delimiter in _DELIMITERS:
            cells = _cells(line, delimiter)
            above = _names(titles[-1], delimiter, len(cells)) if titles else []
            if _starts_columns(cells, [_cells(below, delimiter) for _, below in body[1:2]]):
                return _sideways(titles, body, delimiter)
            if _starts_rows(cells, above):
                return _downwards(titles, above, body, delimiter)
    raise InputError("not a results file, an AFF3CT trace, or a table of points and rates")


def _cells(line: str, delimiter: str) -> list[str]:
    line = _POWER.sub(lambda m: f"{'1' if m[1] else ''}e-{m[2].translate(_RAISED)}", line)
    if not re.search(r"[^\W\deE]", without_comment(line)):  # else # may be part of a name
        line = without_comment(line)
    if delimiter == "&":
        line = _LATEX.sub("", line)
    if delimiter == "|" and line.lstrip().startswith("|"):
        line = line.strip().removeprefix("|").removesuffix("|")
    cells = split_cells(line, delimiter) if line.strip() else []
    return [] if delimiter == " " and any(cell != cell.strip(",") for cell in cells) else cells


def _names(line: str, delimiter: str, width: int) -> list[str]:
    """A header's cells. Among spaces, a name may have spaces too."""
    line = line.strip(" ").lstrip("#%").strip(" ")
    if delimiter != " ":
        return _cells(line, delimiter)
    glued = [word.replace("\0", " ") for word in _UNIT.sub("\0", line).split()]
    ways = (re.split(r"\s{2,}|\t", line), line.split(), glued)
    return next((names for names in ways if len(names) == width), glued)


def _is_value(cell: str) -> bool:
    return is_number(cell.replace(",", ".", 1))


def _starts_rows(cells: list[str], above: list[str]) -> bool:
    """Whether a number stands first, or anywhere under a header that names the points."""
    is_headed = len(above) == len(cells) and any(map(POINT.match, above))
    return len(cells) > 1 and any(map(_is_value, cells if is_headed else cells[:1]))


def _starts_columns(cells: list[str], below: list[list[str]]) -> bool:
    has_points = len(cells) > 1 and bool(POINT.match(cells[0])) and _is_value(cells[-1])
    return has_points and any(row and not _is_value(row[0]) for row in below)


def _downwards(
    titles: list[str], above: list[str], body: list[tuple[int, str]], delimiter: str
) -> Pasted:
    width = len(_cells(body[0][1], delimiter))
    is_header = len(above) == width or (delimiter != " " and len(above) > 1)
    if not is_header and width > 2 and any(map(POINT.match, above[:1])):
        raise InputError(
            f"line {body[0][0]} has {width} cells, which do not match the header; put commas or"
            " tabs between the columns, and - for a missing rate"
        )
    if is_header and any(_is_value(name) and not name.isdigit() for name in above):
        raise InputError(f"the line before line {body[0][0]} holds rates, but no point")
    header, rows = above if is_header else [], []
    for number, line in body:
        with located(f"line {number}"):
            if (cells := _cells(line, delimiter)) != header:  # as cat repeats it
                rows.append((f"line {number}", _record(cells, len(header) or width)))
    return Pasted(titles[: -1 if is_header else None], header, rows)


def _sideways(titles: list[str], body: list[tuple[int, str]], delimiter: str) -> Pasted:
    lines = [_cells(line, delimiter) for _, line in body]
    start = next(at for at, cell in enumerate(lines[0]) if _is_value(cell))
    width = len(lines[0]) - start
    for (number, _), cells in zip(body, lines, strict=True):
        if len(cells) <= width or (delimiter != " " and len(cells) != len(lines[0])):
            raise InputError(f"line {number}: expected a name and {width} rates, or - for none")
    columns = zip(*(cells[-width:] for cells in lines), strict=True)
    rows = [(f"column {at}", _record(list(one), len(lines))) for at, one in enumerate(columns, 2)]
    return Pasted(titles, [" ".join(cells[:-width]) for cells in lines], rows)


def _record(cells: list[str], width: int) -> dict[int, str]:
    """The cells that hold something, with a point for each decimal comma."""
    line = "\t".join('"' + cell.replace('"', '""') + '"' for cell in cells)
    record = Table([str(at) for at in range(width)], "\t", [], []).record(line)
    return {int(at): cell for at, cell in record.items() if not _NO_VALUE.fullmatch(cell)}
