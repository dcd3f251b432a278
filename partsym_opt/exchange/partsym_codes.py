"""The output of the paper's authors' generator: `n k`, then `1 i` for each frozen index."""

from collections.abc import Iterator

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown
from partsym_opt.exchange.conventions import as_meant
from partsym_opt.exchange.inputs import Request, m_of_length
from partsym_opt.files.arrays.numbers import plain_numbers
from partsym_opt.files.text import located


def write_frozen_rows(code: MonomialCode) -> Iterator[str]:
    yield f"{code.n} {code.k}\n" + "".join(f"1 {row}\n" for row in code.frozen_set)


def read_frozen_rows(request: Request) -> MonomialCode:
    numbers = plain_numbers(request.text)
    values, rows = numbers.values, list(numbers.rows())
    if not rows:
        raise InputError("expected the line `n k`, but the file holds no numbers")
    if len(rows[0]) != 2 or values[0] == 1:
        raise numbers.error(0, "expected the line `n k` first")
    n, dimension = values[:2]
    with located(f"line {numbers.lines[0]}"):
        m = m_of_length(n, request.m)
    if not 1 <= dimension <= n:
        raise numbers.error(0, f"k must be between 1 and {n}, not {shown(dimension)}")
    for row in rows[1:]:
        if len(row) > 2 and values[row[0]] == len(row) - 1:
            raise numbers.error(row[0], "a constraint on several rows: not a monomial code")
        if len(row) != 2 or values[row[0]] != 1:
            raise numbers.error(row[0], "expected `1 i`, for a frozen index i")
    frozen = numbers.part(slice(3, None, 2))
    if len(frozen.values) != n - dimension:
        problem = f"expected n - k = {n - dimension} frozen indices, found {len(frozen.values)}"
        raise numbers.error(-1, problem)
    frozen.require_distinct(range(n))
    return as_meant(MonomialCode(m, set(range(n)).difference(frozen.values)), request.conventions)
