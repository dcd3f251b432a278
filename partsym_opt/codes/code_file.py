"""The code file, in its three versions. docs/code-files.md specifies them."""

import re
from typing import Any

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.crc import POLYNOMIALS, CrcCode, without_crc
from partsym_opt.codes.linear import precoded
from partsym_opt.codes.matching import matched
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.files.records import require_format, require_ints, require_keys, require_list
from partsym_opt.limits import MAX_LINEAR_M, require_m

FAMILY = "partsym-code"
_MONOMIAL, _POLYNOMIAL, _ANY_LENGTH = (f"{FAMILY}/{version}" for version in (1, 2, 3))


def to_document(code: Code) -> dict[str, Any]:
    """In the first version that can hold the code, so that earlier releases read the file."""
    mother, inner = code.mother, without_crc(code)
    free, (rows, matrix) = np.flatnonzero(inner.mask), inner.precoder
    more: dict[str, Any] = {}
    if len(rows):
        columns = zip(rows.tolist(), matrix.T, free.searchsorted(rows), strict=True)
        more["dynamic_frozen"] = [[row, _to_hex(bits[:end])] for row, bits, end in columns]
    if isinstance(mother, CrcCode):
        more["crc"] = mother.crc
        if mother.interleaver:
            more["interleaver"] = list(mother.interleaver)
    if mother is not code:
        more |= {"n": code.n, "positions": code.positions.tolist()}
    fits_version_2 = list(more) == ["dynamic_frozen"] or more in [{"crc": c} for c in POLYNOMIALS]
    version = _MONOMIAL if not more else _POLYNOMIAL if fits_version_2 else _ANY_LENGTH
    return {"format": version, "m": code.m, "information_set": free.tolist()} | more


def from_document(document: dict[str, Any]) -> Code:
    require_format(document, _MONOMIAL, _POLYNOMIAL, _ANY_LENGTH)
    require_keys("the code", document, ["format", "m", "information_set", *_more_keys(document)])
    rows = require_ints("information_set", document["information_set"])
    free = MonomialCode(document["m"], rows)
    if document["format"] != _MONOMIAL and rows != free.information_set:
        raise InputError("information_set must ascend")
    code: Code = free
    if "dynamic_frozen" in document:
        code = _with_dynamic_rows(free, require_list("dynamic_frozen", document["dynamic_frozen"]))
    if "crc" in document:
        order = require_ints("interleaver", document.get("interleaver", []))
        code = CrcCode(code, document["crc"], order)
    if "positions" in document:
        positions = require_ints("positions", document["positions"])
        if require_int("n", document["n"], 1) != len(positions):
            raise InputError(f"n is {shown(document['n'])}, but {len(positions)} positions follow")
        code = matched(code, positions)
    return code


def _more_keys(document: dict[str, Any]) -> list[str]:
    """The keys that the version calls for, given those that are there."""
    if document["format"] == _MONOMIAL:
        return []
    if document["format"] == _POLYNOMIAL:
        return ["crc" if "crc" in document else "dynamic_frozen"]
    keys: list[str] = [key for key in ("dynamic_frozen", "crc") if key in document]
    keys += ["crc", "interleaver"] if "interleaver" in document else []
    return keys + (["n", "positions"] if document.keys() & {"n", "positions"} else [])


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
