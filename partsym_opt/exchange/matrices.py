"""Generator and parity-check matrices: as rows of bits, and as scripts for computer algebra."""

from collections.abc import Iterator

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, echelon, polar_transform, require_dense, to_ints
from partsym_opt.codes.linear import linear_code
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, warn
from partsym_opt.exchange.conventions import warn_if_reversed
from partsym_opt.exchange.inputs import Request, as_bits, checked_bits, m_of_length
from partsym_opt.files.text import located
from partsym_opt.limits import MAX_LINEAR_M, require_m

_NO_BIT = "is no bit, and the matrix must hold only 0 and 1"


def read_generator(request: Request) -> Code:
    matrix = _matrix(request)
    code = code_of_matrix(matrix, request, parity_check=False)
    if len(matrix) == 1 and not matrix.all():
        warn("the matrix has one row; if it is a mask, use --format mask")
    if len(matrix) > code.k == code.n:
        message = (
            f"the {len(matrix)} rows span every word of length {code.n}, so the matrix looks"
            " transposed; write one codeword in each row"
        )
        if code.mother is not code and request.k is None:
            raise InputError(f"{message}, or confirm it with -k {code.k}")
        warn(message)
    return code


def read_parity_check(request: Request) -> Code:
    matrix = _matrix(request)
    if len(matrix) > matrix.shape[1] == len(echelon(to_ints(matrix))):
        raise InputError(
            f"the {len(matrix)} checks leave only the zero word of length {matrix.shape[1]}, so the"
            " matrix looks transposed; write one check in each row"
        )
    return code_of_matrix(matrix, request, parity_check=True)


def code_of_matrix(matrix: Bits, request: Request, parity_check: bool) -> Code:
    n = matrix.shape[1]
    with located(f"the matrix is {len(matrix)} x {n}"):
        if n < 2:
            raise InputError("it needs at least 2 columns; write each row on a line of its own")
        if request.m is not None and n != 1 << request.m:
            raise InputError(f"the file has length {n}, but -m {request.m} asks for another")
        matrix = request.conventions.reorder(matrix[matrix.any(axis=1)])
        if n <= 1 << MAX_LINEAR_M or n & (n - 1):
            code = linear_code(matrix, parity_check=parity_check)
        else:
            code = _long_monomial_code(matrix, m_of_length(n), parity_check)
    if isinstance(code, MonomialCode):
        warn_if_reversed(code.mask, request.conventions)
    return code


def write_rows(matrix: Bits) -> Iterator[str]:
    """A matrix with no rows gets one of zeros, which checks nothing and shows the length."""
    shown = matrix if len(matrix) else np.zeros((1, matrix.shape[1]), np.uint8)
    return (f"{row}\n" for row in _rows(shown, " "))


def write_gap(generator: Bits) -> Iterator[str]:
    opening = 'LoadPackage("guava");;\nC := GeneratorMatCode(Z(2)*['
    return _script(generator, opening, "], GF(2));;")


def write_sage(generator: Bits) -> Iterator[str]:
    return _script(generator, "C = LinearCode(matrix(GF(2), [", "]))")


def write_magma(generator: Bits) -> Iterator[str]:
    return _script(generator, f"C := LinearCode<GF(2), {generator.shape[1]} |", ">;")


def _matrix(request: Request) -> Bits:
    if request.is_binary:
        return np.atleast_2d(checked_bits(request.array("matrix")[1], _NO_BIT))
    listing = request.listing("matrix")
    entries, rows = request.bit_rows(listing, _NO_BIT)
    if not rows:
        raise InputError("the matrix is empty")
    places = [row.start for row in listing.rows()]
    is_list = not listing.shaped and (listing.bracketed or len(rows) == 1)
    if len(entries[0]) > 1 and is_list and len(rows[0]) != 1 << (request.m or 0):
        rows, places = entries, list(range(len(entries)))  # each string of bits is a row
    for place, row in zip(places, rows, strict=True):
        if len(row) != len(rows[0]):
            raise listing.error(place, f"the row has {len(row)} bits, and the first {len(rows[0])}")
    require_dense(len(rows), len(rows[0]))
    return as_bits("".join(rows)).reshape(len(rows), -1)


def _long_monomial_code(matrix: Bits, m: int, parity_check: bool) -> MonomialCode:
    """The span is monomial if the rows of the transform that it uses number its rank."""
    step = -1 if parity_check else 1  # a check acts through the transposed transform
    used = polar_transform(matrix[:, ::step].copy())[:, ::step].any(axis=0)
    if used.sum() > len(matrix) or used.sum() > len(echelon(to_ints(matrix))):
        require_m(m, MAX_LINEAR_M, "codes that are not monomial")
    return MonomialCode(m, np.flatnonzero(used != parity_check).tolist())


def _script(matrix: Bits, opening: str, closing: str) -> Iterator[str]:
    for at, row in enumerate(_rows(matrix, ",")):
        yield f"{',' if at else opening}\n[{row}]"
    yield f"\n{closing}\n"


def _rows(matrix: Bits, separator: str) -> Iterator[str]:
    line = np.full(2 * matrix.shape[1] - 1, ord(separator), np.uint8)
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes().decode()
