"""Monomial codes whose last information rows hold a CRC of the others.

The polynomials are those of 3GPP TS 38.212, section 5.1. The register starts at zero.
"""

import hashlib
from functools import cached_property

import numpy as np

from partsym_opt.codes.base import Precoder
from partsym_opt.codes.binary import from_ints
from partsym_opt.codes.linear import LinearCode
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_choice
from partsym_opt.limits import MAX_SOFT_M, require_m

POLYNOMIALS = {
    "crc6": (6, 5, 0),
    "crc11": (11, 10, 9, 5, 0),
    "crc16": (16, 12, 5, 0),
    "crc24a": (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0),
    "crc24b": (24, 23, 6, 5, 1, 0),
    "crc24c": (24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0),
}


def crc_length(crc: str) -> int:
    require_choice("the CRC", crc, POLYNOMIALS)
    return POLYNOMIALS[crc][0]


class CrcCode(LinearCode):
    """The information rows of `inner` hold k payload bits, and then their CRC.

    List decoders search the inner code, and let the CRC pick among their paths. That differs from
    forcing the same bits as dynamic frozen ones, so the CRC's name is part of the code's identity.
    """

    def __init__(self, inner: MonomialCode, crc: str) -> None:
        length = crc_length(crc)
        require_m(inner.m, MAX_SOFT_M, "codes with a CRC")
        if inner.k <= length:
            raise InputError(f"{inner.k} information rows leave no payload beside {crc}")
        self.inner, self.crc = inner, crc
        rows = np.array(inner.information_set[-length:], np.intp)
        mask = inner.mask.copy()
        mask[rows] = False
        polynomial = sum(1 << power for power in POLYNOMIALS[crc])
        remainders = [polynomial ^ 1 << length]  # of the last payload bit, and then backwards
        for _ in range(inner.k - length - 1):
            doubled = remainders[-1] << 1
            remainders.append(min(doubled, doubled ^ polynomial))
        matrix = from_ints(remainders, length)[::-1, ::-1]
        used = matrix.any(axis=0)
        super().__init__(mask, Precoder(rows[used], np.ascontiguousarray(matrix[:, used])))

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.inner.mask.tobytes() + self.crc.encode()).hexdigest()

    def __repr__(self) -> str:
        return f"<CrcCode {self.parameters}, {self.crc}>"
