"""Codes whose information rows hold a payload and its CRC. The register starts at zero.

The named polynomials are those of 3GPP TS 38.212, section 5.1.
"""

import hashlib
import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from partsym_opt.codes.base import Code, Precoder
from partsym_opt.codes.binary import Bits, as_bits, from_ints, multiply
from partsym_opt.codes.linear import LinearCode, require_causal
from partsym_opt.errors import InputError, shown, warn
from partsym_opt.limits import MAX_CRC_BITS, MAX_SOFT_M, require_m

POLYNOMIALS = {
    "crc6": (6, 5, 0),
    "crc11": (11, 10, 9, 5, 0),
    "crc16": (16, 12, 5, 0),
    "crc24a": (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0),
    "crc24b": (24, 23, 6, 5, 1, 0),
    "crc24c": (24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0),
}
_NAMES = {sum(1 << power for power in powers): name for name, powers in POLYNOMIALS.items()}


def crc_polynomial(crc: object) -> int:
    """The generator polynomial of a name or of hex digits. Bit i is the coefficient of x^i."""
    if isinstance(crc, str) and crc in POLYNOMIALS:
        return sum(1 << power for power in POLYNOMIALS[crc])
    if not isinstance(crc, str) or not re.fullmatch("0[xX][0-9a-fA-F]+", crc):
        raise InputError(
            f"the CRC must be one of {', '.join(POLYNOMIALS)}, none, or a polynomial in hex with"
            f" its leading term, such as 0x11021, not {shown(crc)}"
        )
    polynomial = int(crc, 16)
    if not 1 <= polynomial.bit_length() - 1 <= MAX_CRC_BITS:
        raise InputError(f"a CRC must have from 1 to {MAX_CRC_BITS} bits, unlike {shown(crc)}")
    return polynomial


def crc_length(crc: object) -> int:
    return crc_polynomial(crc).bit_length() - 1


def require_crc(crc: object) -> str:
    """The one spelling of a CRC that a user typed. Tables often write a polynomial another way.

    >>> require_crc("0x11021"), require_crc("0X01D5")
    ('crc16', '0x1d5')
    """
    polynomial, length = crc_polynomial(crc), crc_length(crc)
    for whole, name in _NAMES.items():
        if whole - polynomial == 1 << crc_length(name):
            warn(f"{crc} is a CRC of {length} bits; {name} with its leading term is {whole:#x}")
    if polynomial % 2 == 0:
        warn(
            f"{crc} has no constant term, so its last bit is always 0; in Koopman's notation it"
            f" would stand for {2 * polynomial + 1:#x}"
        )
    return _NAMES.get(polynomial, hex(polynomial))


class CrcCode(LinearCode):
    """The message of `inner` is k payload bits, and then their CRC.

    List decoders search the inner code, and let the CRC pick among their paths. That differs from
    forcing the same bits as dynamic frozen ones, so the CRC's name is part of the code's identity.

    With an `interleaver`, bit j of that message is bit `interleaver[j]` of the payload and its CRC.
    Each bit of the CRC must then still come after the payload bits that it depends on.
    """

    def __init__(self, inner: Code, crc: str, interleaver: Sequence[int] = ()) -> None:
        polynomial, k = crc_polynomial(crc), inner.k - crc_length(crc)
        require_m(inner.m, MAX_SOFT_M, "codes with a CRC")
        if k < 1:
            raise InputError(f"{inner.k} information rows leave no payload beside {crc}")
        plain = list(range(inner.k))
        if len(interleaver) and sorted(interleaver) != plain:
            raise InputError(f"the interleaver must list each of 0 to {inner.k - 1} once")
        self.inner, self.crc = inner, _NAMES.get(polynomial, hex(polynomial))
        self.interleaver = () if list(interleaver) == plain else tuple(interleaver)
        order, free = np.array(self.interleaver or plain), np.flatnonzero(inner.mask)
        self._payload_order, checked = order[order < k], order >= k
        mask = inner.mask.copy()
        mask[free[checked]] = False
        sums = _remainders(polynomial, k)[np.ix_(self._payload_order, order[checked] - k)]
        frozen, on_message = inner.precoder
        rows = np.concatenate([free[checked], frozen])
        matrix = np.hstack([sums, on_message[~checked] ^ multiply(sums, on_message[checked])])
        used = [at for at in rows.argsort() if matrix[:, at].any()]
        precoder = Precoder(rows[used], np.ascontiguousarray(matrix[:, used]))
        super().__init__(mask, require_causal(mask, precoder))

    def encode(self, messages: ArrayLike) -> Bits:
        return super().encode(as_bits("messages", messages, self.k)[..., self._payload_order])

    def generator_matrix(self) -> Bits:
        return super().generator_matrix()[self._payload_order.argsort()]

    def _messages(self, codewords: Bits) -> Bits:
        return super()._messages(codewords)[..., self._payload_order.argsort()]

    @cached_property
    def digest(self) -> str:
        identity = self.inner.mask.tobytes() + self.crc.encode()
        if self.interleaver or len(self.inner.precoder.rows):
            identity += f" {self.inner.digest} {self.interleaver}".encode()
        return hashlib.sha256(identity).hexdigest()

    def __repr__(self) -> str:
        return f"<CrcCode {self.parameters}, {self.crc}>"


def crc_of(code: Code) -> str | None:
    """The name of the CRC of a code of any length, if it has one."""
    return code.mother.crc if isinstance(code.mother, CrcCode) else None


def without_crc(code: Code) -> Code:
    """The code of length 2^m that a list decoder walks through."""
    return code.mother.inner if isinstance(code.mother, CrcCode) else code.mother


def _remainders(polynomial: int, k: int) -> Bits:
    """The CRC of each of the k payloads with a single one."""
    length = polynomial.bit_length() - 1
    remainders = [polynomial ^ 1 << length]  # of the last payload bit, and then backwards
    for _ in range(k - 1):
        doubled = remainders[-1] << 1
        remainders.append(min(doubled, doubled ^ polynomial))
    return from_ints(remainders, length)[::-1, ::-1]
