"""A code as a list of positions: indices, frozen, mask and sionna."""

from collections.abc import Iterator

import numpy as np

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown, warn
from partsym_opt.exchange.arrays import m_of_length, npy_bytes, read_numbers, spaced
from partsym_opt.files.numbers import Numbers


def write_indices(code: MonomialCode) -> Iterator[str]:
    yield spaced(code.information_set)


def write_frozen(code: MonomialCode) -> Iterator[str]:
    yield spaced(code.frozen_set) if code.k < code.n else "[]\n"  # an empty file looks lost


def write_mask(code: MonomialCode) -> Iterator[str]:
    yield spaced(code.mask.astype(int).tolist())


def write_sionna(code: MonomialCode) -> Iterator[bytes]:
    yield npy_bytes(np.array(code.frozen_set, np.int64))


def read_indices(data: bytes, m: int | None, k: int | None) -> MonomialCode:
    numbers = _index_list(data, wrong_title="frozen", other_format="frozen")
    if m is None:
        # Only the all-ones row, which any useful code has, reveals the length.
        n = max(numbers.values, default=0) + 1
        if n < 2 or n & (n - 1):
            raise InputError(
                f"the largest index, {shown(n - 1)}, does not end a power of two, so the length"
                " is unknown; give -m"
            )
        m = m_of_length(n)
    numbers.require_distinct_below(1 << m)
    return _unless_inverted(MonomialCode(m, numbers.values), "it may be a frozen set")


def read_frozen(data: bytes, m: int | None, k: int | None) -> MonomialCode:
    numbers = _index_list(data, wrong_title="info", other_format="indices")
    if m is None:
        raise InputError("a frozen set does not show the length; give -m")
    numbers.require_distinct_below(1 << m)
    code = MonomialCode(m, set(range(1 << m)).difference(numbers.values))
    return _unless_inverted(code, "the file may hold an information set")


def read_mask(data: bytes, m: int | None, k: int | None) -> MonomialCode:
    numbers = read_numbers(data)
    for at, value in enumerate(numbers.values):
        if value not in (0, 1):
            problem = f"a mask holds only 0 and 1, not {shown(value)}"
            raise numbers.error(at, f"{problem}; for an index list use --format indices or frozen")
    m = m_of_length(len(numbers.values), m)
    code = MonomialCode(m, np.flatnonzero(numbers.values).tolist())
    return _unless_inverted(code, "1 may mean frozen in this mask, as it does in AFF3CT")


def _index_list(data: bytes, wrong_title: str, other_format: str) -> Numbers:
    numbers = read_numbers(data)
    values = numbers.values
    if numbers.titles and not values:
        raise InputError("the file holds no indices")
    for title in numbers.titles[-1:]:
        if title.strip(" \t\"',;").lower().startswith(wrong_title):
            raise InputError(f"the title {shown(title)} suggests --format {other_format}")
    if len(values) > 2 and set(values) <= {0, 1}:
        raise InputError("the file holds only 0 and 1, like a mask; use --format mask")
    counted = any(values[::2] == list(range(at, at + len(values) // 2)) for at in (0, 1))
    if len(values) > 2 and counted and all(len(row) == 2 for row in numbers.rows()):
        raise InputError("the first of two columns counts the rows; keep only the indices")
    return numbers


def _unless_inverted(code: MonomialCode, cause: str) -> MonomialCode:
    """Useful codes have the last row and lack the first. Warn of the opposite, but obey."""
    if code.mask[0] and not code.mask[-1]:
        warn(f"the code has row 0 and lacks row {code.n - 1}, so {cause}")
    return code
