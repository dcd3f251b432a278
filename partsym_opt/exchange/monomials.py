"""A code as its monomials, in the ways that people write them."""

import re
from collections.abc import Iterator

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_int, shown, warn
from partsym_opt.files.numbers import content_lines, require_closed, skip_title
from partsym_opt.files.text import decode, is_number, located, parse_int
from partsym_opt.limits import MAX_CODE_M

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_DECORATION = re.compile(r"\\cdot|\\[{}]|[\[\](){}$\"'*·_]")
_SEPARATOR = re.compile(r"[,;|\t]")
_MONOMIAL = re.compile(r"(x ?\d{1,9} ?)+", re.ASCII)


def write_monomials(code: MonomialCode) -> Iterator[str]:
    yield ", ".join(code.monomials) + "\n"


def read_monomials(data: bytes, m: int | None, k: int | None) -> MonomialCode:
    """Commas, semicolons, tabs and line ends separate monomials. Spaces multiply."""
    text = decode(data)
    require_closed(text)
    found: set[int] = set()  # x_i is bit MAX_CODE_M - i
    for number, line in content_lines(text):
        plain = _DECORATION.sub(" ", line.lower().translate(_SUBSCRIPTS))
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
    return MonomialCode(m, ((1 << m) - 1 - (bits >> (MAX_CODE_M - m)) for bits in found))


def _parse(cell: str, m: int) -> int:
    if is_number(cell) and parse_int(cell) == 1:
        return 0
    if not _MONOMIAL.fullmatch(cell):
        raise InputError(
            f"expected 1 or a monomial such as x1x4, with commas between, found {shown(cell)}"
        )
    indices = [require_int("a variable's number", int(i), 1, m) for i in re.findall(r"\d+", cell)]
    if len(set(indices)) < len(indices):
        raise InputError(f"{shown(cell)} repeats a variable; put commas between monomials")
    return sum(1 << (MAX_CODE_M - i) for i in indices)
