"""The code file, in its two versions. docs/code-files.md specifies both."""

import re
from typing import Any

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.linear import precoded
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.files.records import require_format, require_ints, require_keys, require_list
from partsym_opt.limits import MAX_LINEAR_M, require_m

FAMILY = "partsym-code"
_MONOMIAL, _POLYNOMIAL = f"{FAMILY}/1", f"{FAMILY}/2"


def to_document(code: Code) -> dict[str, Any]:
    """Version 1 wherever it can hold the code, so that every release reads the file."""
    free = np.flatnonzero(code.inner.mask if isinstance(code, CrcCode) else code.mask)
    document = {"format": _POLYNOMIAL, "m": code.m, "information_set": free.tolist()}
    if isinstance(code, CrcCode):
        return document | {"crc": code.crc}
    rows, matrix = code.precoder
    if not len(rows):
        return document | {"format": _MONOMIAL}
    columns = zip(rows.tolist(), matrix.T, free.searchsorted(rows), strict=True)
    return document | {"dynamic_frozen": [[row, _to_hex(bits[:end])] for row, bits, end in columns]}


def from_document(document: dict[str, Any]) -> Code:
    require_format(document, _MONOMIAL, _POLYNOMIAL)
    keys = ["format", "m", "information_set"]
    if document["format"] == _POLYNOMIAL:
        keys.append("crc" if "crc" in document else "dynamic_frozen")
    require_keys("the code", document, keys)
    rows = require_ints("information_set", document["information_set"])
    free = MonomialCode(document["m"], rows)
    if document["format"] == _MONOMIAL:
        return free
    if rows != free.information_set:
        raise InputError("information_set must ascend")
    if "crc" in document:
        return CrcCode(free, document["crc"])
    return _with_dynamic_rows(free, require_list("dynamic_frozen", document["dynamic_frozen"]))


def _with_dynamic_rows(free: MonomialCode, entries: list[Any]) -> Code:
    require_m(free.m, MAX_LINEAR_M, "codes that are not monomial")
    if not 1 <= len(entries) <= free.n - free.k:
        raise InputError(f"dynamic_frozen must list from 1 to n - k rows, not {len(entries)}")
    rows, earlier = [], free.mask.cumsum()
    columns = np.zeros((len(entries), free.k), np.uint8)
    for column, entry in zip(columns, entries, strict=True):
        if not isinstance(entry, list) or len(entry) != 2 or not isinstance(entry[1], str):
            raise InputError(f'each dynamic frozen bit must be [row, "hex"], not {shown(entry)}')
        rows.append(row := require_int("a dynamic frozen row", entry[0], 0, free.n - 1))
        column[: earlier[row]] = _from_hex(entry[1], int(earlier[row]), row)
    return precoded(free.mask, np.array(rows, np.intp), columns.T)


def _to_hex(bits: Bits) -> str:
    return np.packbits(bits).tobytes().hex()


def _from_hex(digits: str, count: int, row: int) -> Bits:
    size = 2 * -(-count // 8)
    if len(digits) != size or not re.fullmatch("[0-9a-f]*", digits):
        raise InputError(
            f"the dynamic frozen row {row} follows {count} information rows, so it needs {size}"
            f" lower-case hex digits, not {shown(digits)}"
        )
    bits = np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))
    if bits[count:].any() or not bits.any():
        raise InputError(f"the dynamic frozen row {row} must depend on earlier rows, and no others")
    return bits[:count]
