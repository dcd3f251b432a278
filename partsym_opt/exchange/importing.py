"""The `import` command: choose a reader, and check its code against what the user said."""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from partsym_opt.codes.base import Code
from partsym_opt.codes.convolution import with_taps
from partsym_opt.codes.crc import CrcCode, crc_length, require_crc
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, require_choice, require_int
from partsym_opt.exchange import (
    aff3ct,
    alist,
    constraints,
    index_lists,
    masks,
    matrices,
    monomials,
    partsym_codes,
    rankings,
    scores,
)
from partsym_opt.exchange.conventions import Conventions, require_flag_fits
from partsym_opt.exchange.format_names import IMPORT_FORMATS
from partsym_opt.exchange.inputs import Request
from partsym_opt.files.text import located, read_bytes
from partsym_opt.files.writing import PathLike
from partsym_opt.limits import MAX_CODE_M

_READERS: dict[str, Callable[[Request], Code]] = {
    "indices": index_lists.read_indices,
    "frozen": index_lists.read_frozen,
    "minimal": index_lists.read_minimal,
    "mask": masks.read_mask,
    "monomials": monomials.read_monomials,
    "aff3ct": aff3ct.read_aff3ct,
    "ranking": rankings.read_ranking,
    "scores": scores.read_scores,
    "partsym-codes": partsym_codes.read_frozen_rows,
    "constraints": constraints.read_constraints,
    "alist": alist.read_alist,
    "generator": matrices.read_generator,
    "parity-check": matrices.read_parity_check,
}
_COLUMN_NUMBERS = re.compile(rb"(?:\xef\xbb\xbf)?(0(?:[,;\t][0-9,;\t]+)?)\r?\n")


def import_code(
    path: PathLike,
    format: str,
    *,
    m: int | None = None,
    k: int | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
    ones_frozen: bool = False,
    lsb_first: bool = False,
    crc: str | None = None,
    taps: str | int | None = None,
    variable: str | None = None,
) -> Code:
    """Read the code in another tool's file at `path`, which is text, .npy or .mat.

    `format` is "indices", "frozen", "minimal", "mask", "monomials", "ranking", "scores", "aff3ct",
    "partsym-codes" or "constraints", or for any length "generator", "parity-check" or "alist".
    Only "minimal" closes a set.

    The length is 2^`m` and the dimension `k`. A ranking or scores need `k`, and `m` shortens them.
    A frozen or minimal set needs `m`. Elsewhere both are checked against the file.

    `one_based` says that the file counts rows from 1, `bit_reversed` that the bits of each position
    are in the opposite order, and `ones_frozen` that a mask has 1 at the frozen rows. `lsb_first`
    says that a mask is packed in words, with row 0 as the lowest bit of the first. If other flags
    would make the code decreasing, an `InputWarning` names them.

    `taps`, such as "133", puts a convolution on the rows, as in a PAC code. Its digits are octal,
    and the current input is their highest bit. `crc` is "crc6", "crc11", "crc16", "crc24a",
    "crc24b", "crc24c", or a polynomial in hex with its leading term, such as "0x11021". The last
    message bits are then that CRC of the others, and `k` counts the payload bits.

    `variable` names the array or the column to read. The rest of the file is then ignored, short
    of a later change to that array.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "design.m")
    ...     _ = path.write_text("info = [4 6:8]; % MATLAB counts from 1")
    ...     import_code(path, "indices", one_based=True).information_set
    (3, 5, 6, 7)
    """
    require_choice("format", format, IMPORT_FORMATS)
    m = None if m is None else require_int("m", m, 1, MAX_CODE_M)
    k = None if k is None else require_int("k", k, 1)
    conventions = Conventions(one_based, bit_reversed, ones_frozen, lsb_first)
    conventions.require_fit(format)
    if variable is not None:
        require_flag_fits("variable", format)
    crc = crc.lower() if isinstance(crc, str) else crc
    crc = None if crc in (None, "none") else require_crc(crc)
    extra = crc_length(crc) if crc else 0
    with located(path):
        request = Request(read_bytes(path), m, k, conventions, variable, extra)
        code = _read(format, request)
        if taps is not None:
            if not isinstance(code, MonomialCode):
                raise InputError("--taps needs a set of rows, and this code is not monomial")
            code = with_taps(code, taps)
        if crc:
            if code.mother is not code:
                raise InputError(f"--crc needs a code of length 2^m, not one of length {code.n}")
            code = CrcCode(code, crc)
        if k not in (None, code.k):
            beside = f" beside the {extra} bits of {crc}" * bool(extra)
            raise InputError(f"the code has dimension {code.k}{beside}, but -k is {k}")
    return code


def _read(format: str, request: Request) -> Code:
    """Read the file. If only its first line, 0, 1, ..., stands in the way, say so."""
    try:
        return _READERS[format](request)
    except InputError as error:
        header = _COLUMN_NUMBERS.match(request.data)
        if not header or not _is_readable(format, request, header):
            raise
        cause = "line 1 may be the header that pandas writes without header=False"
        raise InputError(f"{error}; {cause}") from None


def _is_readable(format: str, request: Request, header: re.Match[bytes]) -> bool:
    cells = re.split(rb"[,;\t]", header[1])
    if cells == [b"%d" % at for at in range(len(cells))]:
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            _READERS[format](replace(request, data=request.data[header.end() :]))
            return True
    return False
