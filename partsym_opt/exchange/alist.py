"""MacKay's alist: a parity-check matrix listed by columns, then by rows."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, require_dense
from partsym_opt.errors import InputError, shown
from partsym_opt.exchange.inputs import Request
from partsym_opt.exchange.matrices import code_of_matrix
from partsym_opt.files.arrays.numbers import Numbers, plain_numbers, spaced


def write_alist(checks: Bits) -> Iterator[str]:
    sides = (checks.T, checks)
    weights = [side.sum(axis=1, dtype=int) for side in sides]
    widths = [int(weight.max(initial=0)) for weight in weights]
    yield spaced(checks.shape[::-1]) + spaced(widths)
    yield from (spaced(weight.tolist()) for weight in weights)
    for side, width in zip(sides, widths, strict=True):
        for vector in side:
            support = (np.flatnonzero(vector) + 1).tolist()
            yield spaced(support + [0] * (width - len(support)))


def read_alist(request: Request) -> Code:
    checks = _matrix(plain_numbers(request.text))
    return code_of_matrix(checks, request, parity_check=True)


def _matrix(numbers: Numbers) -> Bits:
    values = numbers.values
    if [len(row) for row in islice(numbers.rows(), 2)] != [2, 2]:
        raise InputError("expected two first lines of two numbers: the size, and the top weights")
    n, count = values[:2]
    if n < 1 or count < 0:
        raise numbers.error(0, "expected the numbers of columns and rows")
    if len(values) < 4 + n + count:
        raise numbers.error(-1, f"the file ends before its {shown(n + count)} weights do")
    require_dense(count, n)
    entries = (at for at in range(4 + n + count, len(values)) if values[at])  # 0 is padding

    def side(name: str, weights: list[int], size: int) -> Bits:
        matrix = np.zeros((len(weights), size), np.uint8)
        for index, weight in enumerate(weights):
            for _ in range(weight):
                if (at := next(entries, None)) is None:
                    raise numbers.error(-1, f"the file ends within {name} {index + 1}")
                if not 1 <= values[at] <= size or matrix[index, values[at] - 1]:
                    problem = f"{shown(values[at])} is repeated or outside 1..{size}"
                    raise numbers.error(at, f"in {name} {index + 1}, {problem}")
                matrix[index, values[at] - 1] = 1
        return matrix

    by_columns = side("column", values[4 : 4 + n], count)
    by_rows = side("row", values[4 + n : 4 + n + count], n)
    if (at := next(entries, None)) is not None:
        raise numbers.error(at, "there are more entries than the weights call for")
    if (differences := by_rows != by_columns.T).any():
        row, column = divmod(int(differences.argmax()), n)
        raise InputError(f"the lists of row {row + 1} and column {column + 1} disagree")
    return by_rows
