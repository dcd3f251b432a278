"""The polar codes of 5G New Radio. The sections named here are those of 3GPP TS 38.212."""

from collections.abc import Collection
from math import ceil, isqrt

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import CrcCode, crc_length, require_crc
from partsym_opt.codes.linear import precoded
from partsym_opt.codes.matching import exponent_for, matched
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.nr_tables import CRC_INTERLEAVER, MOST_RELIABLE_FIRST, SUB_BLOCKS
from partsym_opt.errors import InputError, require_int

MAX_M = 10
_MIN_M, _MAX_DOWNLINK_M = 5, 9
_MAX_SENT = 8192
_LEAST_PAYLOAD = 12
_PARITY_CHECKS, _PARITY_PERIOD = 3, 5  # a parity-check bit adds up every fifth row before it


def polar_5g(m: int, k: int, crc: str | None = "crc11") -> Code:
    """The code of length 2^`m` on the standard's sequence, with `k` payload bits and then a CRC.

    None or "none" leaves the CRC out, and gives a `MonomialCode`. There is no rate matching, no
    interleaving and no parity-check bit.

    >>> code = polar_5g(7, 64)
    >>> code.k, code.crc, code.inner.k
    (64, 'crc11', 75)
    >>> polar_5g(3, 4, None).information_set
    (3, 5, 6, 7)
    """
    k = require_int("k", k, 1)
    if require_int("m", m) >= max(k, 1 << _MIN_M):
        raise InputError(
            f"m is the length's exponent; to send {m} bits, use 5g-ul or 5g-dl:{m},{k}"
        )
    m = require_int("m", m, 1, MAX_M)
    crc = _optional_crc(crc)
    extra = crc_length(crc) if crc else 0
    if k + extra > 1 << m:
        wanted = f"k must be at most {1 << m}"
        raise InputError(f"{wanted} less the {extra} bits of {crc}" if extra else wanted)
    inner = MonomialCode(m, _best_rows(m)[: k + extra])
    return CrcCode(inner, crc) if crc else inner


def uplink(sent: int, k: int, crc: str | None = None) -> Code:
    """The uplink code that sends so many bits for `k` payload bits: section 6.3.1.

    `crc` replaces the standard's own choice, for comparisons. It may be "none".

    >>> code = uplink(200, 100)
    >>> code.n, code.k, code.mother.n, int(code.shortened.sum())
    (200, 100, 256, 56)
    """
    sent, k = _require_sizes(sent, k, "uses a Reed-Muller or simpler code for them")
    if k >= 1013 or (k >= 360 and sent >= 1088):
        raise InputError(
            f"the standard splits {k} payload bits in {sent} into two segments, and code block"
            " segmentation is not supported; each segment is about"
            f" 5g-ul:{sent // 2},{ceil(k / 2)}"
        )
    is_short = k < 20
    crc = _optional_crc(crc or ("crc6" if is_short else "crc11"))
    size, checks = k + (crc_length(crc) if crc else 0), _PARITY_CHECKS if is_short else 0
    m, rows, positions = _rate_matching(sent, size, checks, MAX_M)
    parity = rows[size:]
    if parity and sent - size + _PARITY_CHECKS > 192:
        parity[0] = min(rows[:size], key=int.bit_count)  # the most reliable of the lightest
    inner = _with_parity(m, rows, parity)
    return matched(CrcCode(inner, crc) if crc else inner, positions[_triangle(sent)])


def downlink(sent: int, k: int) -> Code:
    """The downlink code that sends so many bits for `k` payload bits: section 7.3.

    The standard starts the CRC from ones and scrambles it. That adds one fixed word to every
    codeword, which is left out here, so that the code is linear.

    >>> downlink(216, 64).mother.crc
    'crc24c'
    """
    sent, k = _require_sizes(sent, k, f"pads them with zeros to {_LEAST_PAYLOAD}")
    size = k + crc_length("crc24c")
    if (skipped := len(CRC_INTERLEAVER) - size) < 0:
        raise InputError(f"the downlink holds at most {k + skipped} payload bits, not {k}")
    m, rows, positions = _rate_matching(sent, size, 0, _MAX_DOWNLINK_M)
    order = [bit - skipped for bit in CRC_INTERLEAVER if bit >= skipped]
    return matched(CrcCode(MonomialCode(m, rows), "crc24c", order), positions)


def _optional_crc(crc: str | None) -> str | None:
    return None if crc in (None, "none") else require_crc(crc)


def _require_sizes(sent: int, k: int, otherwise: str) -> tuple[int, int]:
    sent, k = require_int("E", sent, 1, _MAX_SENT), require_int("K", k, 1)
    if k < _LEAST_PAYLOAD:
        raise InputError(f"{k} payload bits are too few, as the standard {otherwise}")
    return sent, k


def _best_rows(m: int, banned: Collection[int] = ()) -> list[int]:
    return [row for row in MOST_RELIABLE_FIRST if row < 1 << m and row not in banned]


def sub_block_order(m: int) -> NDArray[np.intp]:
    """The positions of a code in the order of section 5.4.1.1, for m of at least 5."""
    return np.arange(1 << m).reshape(len(SUB_BLOCKS), -1)[list(SUB_BLOCKS)].ravel()


def _rate_matching(
    sent: int, size: int, checks: int, max_m: int
) -> tuple[int, list[int], NDArray[np.intp]]:
    """The m of section 5.3.1, then its rows with the best first and the positions of 5.4.1."""
    m = exponent_for(sent)
    if 16 * sent <= 9 << m and 16 * size < 9 * sent:  # repeating an eighth beats doubling
        m -= 1
    m = max(min(m, exponent_for(8 * size), max_m), _MIN_M)
    n, order = 1 << m, sub_block_order(m)
    if sent >= n:
        positions, banned = np.resize(order, sent), []
    elif 16 * size <= 7 * sent:  # puncturing
        early = ceil(3 * n / 4 - sent / 2 if 4 * sent >= 3 * n else 9 * n / 16 - sent / 4)
        positions, banned = order[n - sent :], [*order[: n - sent].tolist(), *range(early)]
    else:  # shortening
        positions, banned = order[:sent], order[sent:].tolist()
    rows = _best_rows(m, set(banned))[: size + checks]
    if len(rows) < size + checks or sent < size + checks:
        raise InputError(
            f"{sent} bits cannot hold the {size + checks} of the payload and its checks"
        )
    return m, rows, positions


def _with_parity(m: int, rows: list[int], parity: list[int]) -> Code:
    """The parity-check bits of section 5.3.1.2, as dynamic frozen bits."""
    message = MonomialCode(m, set(rows) - set(parity))
    checks = np.array(sorted(parity), np.intp)
    gaps = checks - np.flatnonzero(message.mask)[:, None]
    return precoded(
        message.mask, checks, ((gaps > 0) & (gaps % _PARITY_PERIOD == 0)).view(np.uint8)
    )


def _triangle(count: int) -> NDArray[np.intp]:
    """The interleaver of section 5.4.1.3 writes the rows of a triangle, and reads its columns."""
    side = (isqrt(8 * count - 7) + 1) // 2  # the least with side (side + 1) / 2 >= count
    columns = np.concatenate([np.arange(side - row) for row in range(side)])[:count]
    return columns.argsort(kind="stable")
