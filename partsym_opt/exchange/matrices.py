"""Dense matrices: as text, and as scripts for computer algebra systems."""

from collections.abc import Iterator

import numpy as np

from partsym_opt.codes.binary import Bits
from partsym_opt.codes.monomial import MonomialCode


def write_generator(code: MonomialCode) -> Iterator[str]:
    return (f"{row}\n" for row in _rows(code.generator_matrix(), " "))


def write_parity_check(code: MonomialCode) -> Iterator[str]:
    return (f"{row}\n" for row in _rows(code.parity_check_matrix(), " "))


def write_gap(code: MonomialCode) -> Iterator[str]:
    return _script(code, 'LoadPackage("guava");;\nC := GeneratorMatCode(Z(2)*[', "], GF(2));;")


def write_sage(code: MonomialCode) -> Iterator[str]:
    return _script(code, "C = LinearCode(matrix(GF(2), [", "]))")


def write_magma(code: MonomialCode) -> Iterator[str]:
    return _script(code, f"C := LinearCode<GF(2), {code.n} |", ">;")


def _script(code: MonomialCode, opening: str, closing: str) -> Iterator[str]:
    for at, row in enumerate(_rows(code.generator_matrix(), ",")):
        yield f"{',' if at else opening}\n[{row}]"
    yield f"\n{closing}\n"


def _rows(matrix: Bits, separator: str) -> Iterator[str]:
    line = np.full(2 * matrix.shape[1] - 1, ord(separator), np.uint8)
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes().decode()
