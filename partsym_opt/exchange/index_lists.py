"""A code as a list of rows: its information set, its frozen set, or its minimal set."""

import re
from itertools import islice

import numpy as np

from partsym_opt.codes.minimal import Mask, decreasing_closure, minimal_set
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown, warn
from partsym_opt.exchange.conventions import Conventions, warn_of_other_conventions
from partsym_opt.exchange.inputs import Request, m_of_length
from partsym_opt.files.arrays.numbers import Numbers

_PACKED = re.compile(r"[01]{4,}|0x\w{4,}", re.IGNORECASE)
_LABELS = {
    "minimal": re.compile(r"(?<![a-z])i(_|\W|text|mathrm|rm){0,12}min(?![a-z])|minimal.*set", re.I),
    "frozen": re.compile(r"^\W*(?!.*(non|un|not).?frozen)([a-z]+_)?frozen", re.IGNORECASE),
    "indices": re.compile(r"^\W*(?!.*frozen)info", re.IGNORECASE),
}


def read_indices(request: Request) -> MonomialCode:
    numbers = _list(request)

    def read(conventions: Conventions) -> Mask:
        first = _first_index(numbers, conventions)
        return _listed(numbers, conventions, request.m or _implied_m(numbers, first))

    mask = read(request.conventions)
    code = MonomialCode(len(mask).bit_length() - 1, np.flatnonzero(mask).tolist())
    _warn_of_label(numbers, "indices", "frozen", "minimal")
    if _may_have_header(numbers, mask):
        warn(
            f"line {numbers.lines[0]} may be the header that pandas writes without header=False,"
            " but is read as rows; if it is the header, delete it"
        )
        return code
    if not warn_of_other_conventions(mask, request.conventions, "indices", read):
        _warn_of_odd_indices(code, numbers, request.conventions)
    return code


def read_frozen(request: Request) -> MonomialCode:
    numbers, m = _list(request), _given_m(request, "a frozen set")

    def read(conventions: Conventions) -> Mask:
        return ~_listed(numbers, conventions, m)

    mask = read(request.conventions)
    code = MonomialCode(m, np.flatnonzero(mask).tolist())
    _warn_of_label(numbers, "frozen", "indices", "minimal")
    if warn_of_other_conventions(mask, request.conventions, "frozen", read):
        return code
    if mask[0] and not mask[-1]:
        warn(f"{_inverted(code)}, so the file may hold an information set, for --format indices")
    elif mask[0] and code.k < code.n and not _first_index(numbers, request.conventions):
        warn("row 0 is not frozen, though others are; if the file counts from 1, give --one-based")
    return code


def read_minimal(request: Request) -> MonomialCode:
    numbers, m = _list(request), _given_m(request, "a minimal set")
    _warn_of_label(numbers, "minimal", "frozen")
    rows = np.flatnonzero(_listed(numbers, request.conventions, m)).tolist()
    code = decreasing_closure(m, rows)
    if len(minimal_set(code) or ()) < len(rows) < code.k:
        warn(
            f"some rows follow from the others, so the list is not minimal, and its closure adds"
            f" {code.k - len(rows)} more; for a whole information set use --format indices"
        )
    return code


def _list(request: Request) -> Numbers:
    numbers = request.numbers("list")
    values, source = numbers.values, numbers.source
    if len(values) > 2 and all(value in (0, 1) for value in values):
        raise InputError("the file holds only 0 and 1, like a mask; use --format mask")
    is_packed = len(source.words) == 1 and _PACKED.fullmatch(source.words[0])
    if is_packed and values[0] >> (request.m or 0):
        raise InputError("the file holds one string of bits, like a mask; use --format mask")
    if len(values) > 2 and all(len(row) == 2 for row in numbers.rows()):
        counts = (list(range(first, first + len(values) // 2)) for first in (0, 1))
        if values[::2] in counts:
            raise InputError("the first of two columns counts the rows; keep only the indices")
    top = [len(row) for row in islice(numbers.part(slice(5)).rows(), 2)]
    is_short = len(top) == 2 and top[0] <= 2 < top[1] and not source.bracketed
    if is_short and len(values) - top[0] in values[: top[0]]:
        warn(f"line {numbers.lines[0]} may give the size of the list, but is read as rows")
    sizes = (len(values), (1 << request.m) - len(values)) if request.m else (len(values),)
    if numbers.is_grouped and not any(map(request.confirms, sizes)):
        warn(
            f"the list is in {len(source.widths())} groups, but is read as one set; -k confirms it"
        )
    return numbers


def _first_index(numbers: Numbers, conventions: Conventions) -> int:
    """A file that adds 1 has its entries from 0, and one that subtracts 1 has them from 1."""
    offset = numbers.source.offset
    return int(offset < 0 if offset else conventions.one_based)


def _listed(numbers: Numbers, conventions: Conventions, m: int) -> Mask:
    first = _first_index(numbers, conventions)
    advice = "; if the file counts from 1, give --one-based"
    if first:
        advice = "; the file does not count from 1, so leave out --one-based"
    values, allowed = numbers.values, range(first, first + (1 << m))
    mask = np.zeros(1 << m, bool)
    if values and min(values) in allowed and max(values) in allowed:
        mask[np.array(values, np.intp) - first] = True
    if mask.sum() < len(values):
        numbers.require_distinct(allowed, advice * (not numbers.source.offset))
    return conventions.reorder(mask)


def _given_m(request: Request, what: str) -> int:
    if request.m is None:
        raise InputError(f"{what} does not show the length; give -m")
    return request.m


def _implied_m(numbers: Numbers, first: int) -> int:
    """Only the all-ones row, which any useful code has, reveals the length."""
    largest = max(numbers.values, default=0)
    if (n := largest + 1 - first) >= 2 and not n & (n - 1):
        return m_of_length(n)
    advice = "give -m"
    if _LABELS["minimal"].search(numbers.source.label):
        advice += " and --format minimal"
    elif not first and _ends_a_power_from_one(numbers):
        advice += ", or --one-based if the file counts from 1"
    raise InputError(
        f"the largest index, {shown(largest)}, does not end a power of two, so the length is"
        f" unknown; {advice}"
    )


def _ends_a_power_from_one(numbers: Numbers) -> bool:
    largest = max(numbers.values, default=0)
    return largest > 1 and largest.bit_count() == 1 and 0 not in numbers.values


def _warn_of_label(numbers: Numbers, format: str, *others: str) -> None:
    """Point out a name that suggests one of the other formats, and not the one that is given."""
    labels = (numbers.source.label, numbers.source.name)
    suggested = [name for name in (format, *others) if any(map(_LABELS[name].search, labels))]
    if suggested and format not in suggested:
        warn(f"the label {shown(labels[0])} suggests --format {suggested[0]}")


def _may_have_header(numbers: Numbers, mask: Mask) -> bool:
    """pandas numbers its columns from 0, and a useful code has row 0 only if it has every row."""
    if not mask[0] or not mask[-1] or mask.all():
        return False
    if numbers.unit != "line" or numbers.source.bracketed or numbers.source.name:
        return False
    widths = [len(row) for row in numbers.rows()]
    is_table = len(widths) > 1 and len(set(widths)) == 1
    return is_table and numbers.values[: widths[0]] == list(range(widths[0]))


def _warn_of_odd_indices(code: MonomialCode, numbers: Numbers, conventions: Conventions) -> None:
    """Useful codes have the last row, and lack the first."""
    if code.mask[-1]:
        if code.k == code.n > 2 and numbers.values != sorted(numbers.values):
            warn("the list holds every row, so it may be for --format ranking, or be two lists")
    elif code.mask[0]:
        warn(f"{_inverted(code)}, so it may be a frozen set, for --format frozen")
    elif minimal_set(decreasing_closure(code.m, code.information_set)) == code.information_set:
        warn("no row follows from another, so the list may be I_min, for --format minimal")
    elif not conventions.one_based and _ends_a_power_from_one(numbers):
        m = max(numbers.values).bit_length() - 1
        warn(f"the list ends at 2^{m}; if it counts from 1, give --one-based and -m {m}")
    else:
        warn(f"the code lacks row {code.n - 1}, the word of ones; check -m and --one-based")


def _inverted(code: MonomialCode) -> str:
    return f"the code has row 0 and lacks row {code.n - 1}"
