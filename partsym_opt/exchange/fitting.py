"""A code in the form that a format holds, or a message that names the formats that hold it."""

import numpy as np

from partsym_opt.codes.base import Code, position_kinds
from partsym_opt.codes.crc import CrcCode, crc_length, crc_of
from partsym_opt.codes.linear import linear_code
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, warn
from partsym_opt.exchange import aff3ct
from partsym_opt.exchange.conventions import Conventions
from partsym_opt.exchange.format_names import CONSTRAINT_FORMATS, MATRICES, SCRIPTS


def as_rows(code: Code, format: str, conventions: Conventions) -> MonomialCode:
    """The code as a set of rows in the file's order. Only AFF3CT's command line adds a CRC."""
    if code.mother is not code:
        raise _cannot_hold(code, format, _matching(code))
    if isinstance(code, CrcCode):
        return _rows_under_crc(code, format, conventions)
    if not isinstance(code, MonomialCode):
        raise _cannot_hold(code, format, "a code that is not monomial")
    if not conventions.bit_reversed:
        return code
    return MonomialCode(code.m, np.flatnonzero(conventions.reorder(code.mask)).tolist())


def as_constraints(code: Code, format: str) -> Code:
    """The code as one whose polar transform gives the bits sent."""
    if code.n.bit_count() != 1 or code.n == 1:
        raise _cannot_hold(code, format, _matching(code))
    if crc := crc_of(code):
        warn(f"the constraints include the checks of {crc}, but do not mark them as a CRC")
    if code.mother is code:
        return code
    warn(
        f"this is {_matching(code)}; the constraints give the same words as sent, but from other"
        " messages, and they are not those of its mother code"
    )
    return linear_code(code.generator_matrix())


def _rows_under_crc(code: CrcCode, format: str, conventions: Conventions) -> MonomialCode:
    if code.interleaver:
        raise _cannot_hold(code, format, f"the code's interleaved {code.crc}")
    if not isinstance(code.inner, MonomialCode):
        raise _cannot_hold(code, format, f"dynamic frozen bits beside the code's {code.crc}")
    if (length := crc_length(code.crc)) > aff3ct.MAX_CRC_BITS:
        raise _cannot_hold(code, format, f"the code's CRC of {length} bits")
    if format == "aff3ct" and not conventions.bit_reversed:
        return code.inner
    how = " with --bit-reversed" * (format == "aff3ct")
    raise _cannot_hold(code, format + how, f"the code's {code.crc}", ", or aff3ct in natural order")


def _matching(code: Code) -> str:
    """What sets the bits sent apart from the mother code."""
    counts = {kind: int(flags.sum()) for kind, flags in position_kinds(code).items()}
    kinds = " and ".join(f"{count} {kind}" for kind, count in counts.items() if count)
    noun = "position" if sum(counts.values()) == 1 else "positions"
    return f"a code of length {code.n} with {kinds or 'reordered'} {noun}"


def _cannot_hold(code: Code, format: str, what: str, more: str = "") -> InputError:
    able = [*MATRICES, "alist", *SCRIPTS, *(CONSTRAINT_FORMATS if code.mother is code else ())]
    return InputError(f"--format {format} cannot hold {what}; use {', '.join(able)}{more}")
