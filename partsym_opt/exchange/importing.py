"""The `import` command: choose a reader, and point out what looks mixed up."""

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import bit_reversed
from partsym_opt.errors import InputError, require_choice, require_int, warn
from partsym_opt.exchange import alist, constraints, index_lists, monomials, rankings
from partsym_opt.exchange.format_names import IMPORT_FORMATS
from partsym_opt.files.text import located, read_bytes
from partsym_opt.files.writing import PathLike
from partsym_opt.limits import MAX_CODE_M

# Each reader takes the file's bytes, and the user's m and k if they were given.
_READERS = {
    "indices": index_lists.read_indices,
    "frozen": index_lists.read_frozen,
    "mask": index_lists.read_mask,
    "monomials": monomials.read_monomials,
    "aff3ct": rankings.read_aff3ct,
    "ranking": rankings.read_ranking,
    "partsym-codes": constraints.read_constraints,
    "alist": alist.read_alist,
}


def import_code(
    path: PathLike, format: str, *, m: int | None = None, k: int | None = None
) -> MonomialCode:
    """Read another tool's file. The set is taken as it stands, and never closed or reordered.

    A ranking needs `k`, and `m` shortens it. A frozen set needs `m`. Elsewhere, both are checked
    against the file.
    """
    require_choice("format", format, IMPORT_FORMATS)
    m = None if m is None else require_int("m", m, 1, MAX_CODE_M)
    k = None if k is None else require_int("k", k, 1)
    with located(path):
        code = _READERS[format](read_bytes(path), m, k)
        if k not in (None, code.k):
            raise InputError(f"the code has dimension {code.k}, but -k is {k}")
    warn_if_reversed(code)
    return code


def warn_if_reversed(code: MonomialCode) -> None:
    if not code.decreasing and bit_reversed(code).decreasing:
        warn("the set is not decreasing, but its bit reversal is; it may be in bit-reversed order")
