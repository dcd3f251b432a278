"""A code as `n k`, and then an equation for each row outside the information set."""

import re
from collections.abc import Iterator

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import from_ints
from partsym_opt.codes.linear import precoded
from partsym_opt.errors import InputError, shown
from partsym_opt.exchange.inputs import Request, m_of_length
from partsym_opt.files.lines import content_lines, is_title, skip_title, words
from partsym_opt.files.text import located, parse_int
from partsym_opt.limits import MAX_LINEAR_M, require_m

MAX_TERMS = 2**22  # so that the text stays within the limit on a file that is read

_DRESSING = re.compile(r"[_{}\[\]()$&\"'\s]|\\\\|[,;|.]* *((%|//).*)?$|^[,;|]+")
_PLUS = re.compile(r"[+^\u2295]|\\oplus|xor")
_EQUATION = re.compile(r"u(\d{1,9})=(0|u\d{1,9}(?:\+u\d{1,9})*+)")

Equations = dict[int, list[int]]


def dynamic_rows(code: Code, limit: int = MAX_TERMS) -> Equations:
    """Each frozen row that is not always 0, with the information rows that it is the sum of."""
    free, (rows, matrix) = np.flatnonzero(code.mask), code.precoder
    if (count := np.count_nonzero(matrix)) > limit:
        raise InputError(
            f"the constraints have {count:,} terms, which exceeds this format's limit of"
            f" {limit:,}; use --format generator with -o FILE.npy"
        )
    return {int(row): free[terms != 0].tolist() for row, terms in zip(rows, matrix.T, strict=True)}


def write_constraints(code: Code) -> Iterator[str]:
    sums = dynamic_rows(code)
    yield f"{code.n} {code.k}\n"
    for row in np.flatnonzero(~code.mask).tolist():
        yield f"u{row} = {' + '.join(f'u{term}' for term in sums.get(row, ())) or 0}\n"


def read_constraints(request: Request) -> Code:
    """The equations may come in any order. A term is any earlier row, frozen or not."""
    lines = content_lines(request.text)
    n, k = _sizes(lines, request.m)
    equations: Equations = {}
    for number, line in lines:
        if plain := _DRESSING.sub("", _PLUS.sub("+", line.strip().lower())):
            try:
                _add_equation(equations, plain, n)
            except InputError as error:
                raise InputError(f"line {number}, {shown(line.strip())}: {error}") from None
    if len(equations) != n - k:
        cause = "; the file may be cut short" * (len(equations) < n - k)
        raise InputError(f"expected n - k = {n - k} constraints, found {len(equations)}{cause}")
    return _solved(equations, n)


def _sizes(lines: Iterator[tuple[int, str]], m: int | None) -> tuple[int, int]:
    for number, line in lines:
        found = words(re.sub(r"\b[nNkK] ?=|(%|//).*", "", line))
        if not found:
            continue
        if is_title(found) and not re.match(r"\W*u\W*_?\W*\d", line, re.IGNORECASE):
            skip_title(number, line)
            continue
        with located(f"line {number}"):
            if len(found) != 2 or "=" in "".join(found):
                raise InputError(f"expected the line `n k` first, found {shown(line.strip())}")
            n, k = map(parse_int, found)
            m_of_length(n, m)
            if not 1 <= k <= n:
                raise InputError(f"k must be between 1 and {n}, not {shown(k)}")
        return n, k
    raise InputError("expected the line `n k`, but the file holds no numbers")


def _add_equation(equations: Equations, text: str, n: int) -> None:
    if not (match := _EQUATION.fullmatch(text)):
        raise InputError("expected a constraint such as u35 = u27 + u29, or u0 = 0")
    row, terms = int(match[1]), list(map(int, re.findall(r"u(\d+)", match[2])))
    if row >= n:
        raise InputError(f"row {row} is outside 0..{n - 1}")
    if row in equations:
        raise InputError(f"u{row} has a constraint already")
    if terms and max(terms) >= row:
        raise InputError("a row may depend only on earlier ones; put the last row on the left")
    if len(set(terms)) < len(terms):
        raise InputError("a term appears twice")
    equations[row] = terms


def _solved(equations: Equations, n: int) -> Code:
    """Write each frozen row as a sum of information rows alone."""
    mask = np.ones(n, bool)
    mask[list(equations)] = False
    place = (np.cumsum(mask) - 1).tolist()  # of each information row, in the message
    sums: dict[int, int] = {}  # bit j stands for bit j of the message
    for row in sorted(row for row, terms in equations.items() if terms):
        total = 0
        for term in equations[row]:
            total ^= sums.get(term, 0) if term in equations else 1 << place[term]
        if total:
            require_m(n.bit_length() - 1, MAX_LINEAR_M, "codes that are not monomial")
            sums[row] = total
    matrix = from_ints(list(sums.values()), n - len(equations))
    return precoded(mask, np.array(list(sums), np.intp), matrix.T)
