"""A code as its monomials, in the ways that people write them."""

import re
from collections.abc import Iterator

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_int, shown, warn
from partsym_opt.exchange.conventions import as_meant
from partsym_opt.exchange.inputs import Request
from partsym_opt.files.lines import content_lines, require_closed, skip_title
from partsym_opt.files.text import is_number, located, parse_int
from partsym_opt.limits import MAX_CODE_M

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_DECORATION = re.compile(r"\\cdot|\\[{}]|[\[\](){}$\"'*·_]")
_LABEL = re.compile(r"^(?!.{0,60}\bx_?\{?\d.{0,60}=)[^=,;]{1,60}=(?= ?\\?[\[{])")
_SEPARATOR = re.compile(r"[,;|\t]")
_MONOMIAL = re.compile(r"(x ?\d{1,9} ?)+", re.ASCII)


def write_monomials(code: MonomialCode) -> Iterator[str]:
    yield ", ".join(code.monomials) + "\n"


def read_monomials(request: Request) -> MonomialCode:
    """Commas, semicolons, tabs and line ends separate monomials. Spaces multiply."""
    text, m = request.text, request.m
    require_closed(text)
    found: set[int] = set()  # x_i is bit MAX_CODE_M - i
    for number, line in content_lines(text):
        plain = line if found else _LABEL.sub("", line, count=1)
        plain = _DECORATION.sub(" ", plain.lower().translate(_SUBSCRIPTS))
        cells = [" ".join(cell.split()) for cell in _SEPARATOR.split(plain) if cell.strip()]
        if not found and not re.search(r"\bx\s*\d", plain) and "1" not in cells:
            skip_title(number, line)
            continue
        with located(f"line {number}"):
            for cell in cells:
                if (monomial := _parse(cell, m or MAX_CODE_M)) in found:
                    raise InputError(f"the monomial {shown(cell)} appears twice")
                found.add(monomial)
    if m is None:
        if not any(found):
            raise InputError("no variable shows the length; give -m")
        m = MAX_CODE_M + 1 - min((bits & -bits).bit_length() for bits in found if bits)
        warn(f"m = {m} is taken from the highest variable; give -m if the code is longer")
    rows = ((1 << m) - 1 - (bits >> (MAX_CODE_M - m)) for bits in found)
    return as_meant(MonomialCode(m, rows), request.conventions)


def _parse(cell: str, m: int) -> int:
    if is_number(cell) and parse_int(cell) == 1:
        return 0
    if not _MONOMIAL.fullmatch(cell):
        raise InputError(
            f"expected 1 or a monomial such as x1x4, with commas between, found {shown(cell)}"
        )
    if re.search(r"x ?0+(?!\d)", cell):
        raise InputError(
            "our variables count from 1, not 0, and x1 is the highest bit of an index. If x0 is the"
            " highest bit, x0, x1, ... are our x1, x2, ...; if it is the lowest, they are our xm,"
            " x(m-1), ... Add 1 to each number, and in the second case give --bit-reversed"
        )
    indices = [require_int("a variable's number", int(i), 1, m) for i in re.findall(r"\d+", cell)]
    if len(set(indices)) < len(indices):
        raise InputError(f"{shown(cell)} repeats a variable; put commas between monomials")
    return sum(1 << (MAX_CODE_M - i) for i in indices)
