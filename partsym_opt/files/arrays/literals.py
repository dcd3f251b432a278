"""Read a value that is a literal: numbers in brackets, in wrappers that are peeled off in turn."""

import re

from partsym_opt.errors import InputError, shown
from partsym_opt.files.arrays import functions
from partsym_opt.files.arrays.cleaning import line_of
from partsym_opt.files.arrays.entries import NOT_EVALUATED, add_entries
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.sizes import apply_size, joined_columns, split_size
from partsym_opt.files.lines import closing, require_closed
from partsym_opt.limits import MAX_CODE_M

_MAX_WRAPPERS = 20
_SUFFIX = re.compile(r"\.T$ | (?<=[\])}T]) ([ ]* \.?[+-] [ ]* 1)+ $", re.X)  # .T, + 1 or .- 1
_PLUS_ONE = re.compile(r"1 *\.?\+ *(?=[(\[{A-Za-z])")  # the start of 1 + [3 5]
_WRAPPER = re.compile(rf"({functions.ANY_NAME})? [ ]* ([(\[{{])", re.X)  # [ or sorted(
_RANGE = re.compile(
    r"""(?<![\w.:]) (?P<first>\d{1,9}) (?P<colon>:|[ ]:[ ])     # 3:7, or 3 : 2 : 7
    (?: (?P<step>-?\d{1,9}) (?P=colon) )? (?P<last>-?\d{1,9}) (?![\w:]|\.\d)""",
    re.X,
)


def read_literal(value: str, listing: Listing) -> Listing:
    """Fill in a listing that has its label, and the line on which the value starts.

    >>> found = read_literal("uint8([3 5:7]) + 1", Listing(1))
    >>> found.words, found.offset
    (['3', '5', '6', '7'], 1)
    """
    sizes, value = split_size(listing.label, value)
    value = functions.without_types(joined_columns(value))
    require_closed(value)
    # A comma at the end of a line continues the row, unless the last line has one too.
    is_continued = "," in value and "\n" in value and re.search(r", *\n", value)
    listing.flat = bool(is_continued) and not value.rstrip().endswith(",")
    inner, line = _peeled(value, listing)
    if "(" in inner:
        inner = re.sub(r"\(([\w.:+-]+)\)", r" \1 ", inner)  # (3) and (5:7) are no rows
    if ":" in inner and "{" not in value:
        inner = _expanded(inner, line)
    if "#if" in inner:  # the entries of every branch are read
        inner = inner.replace("#if", "")
        listing.calls.append("#if")
    add_entries(inner, line, listing)
    apply_size(listing, sizes)
    listing.is_unopened = sum(map(inner.count, ")]}")) > sum(map(inner.count, "([{"))
    return listing


def _peeled(value: str, listing: Listing) -> tuple[str, int]:
    """The text inside the wrappers, and its line. What they do is noted in the listing."""
    line, offsets = listing.line, []
    operation = ""  # one that is yet to be seen to apply to the whole array
    value = value.rstrip(" \t\n\v,;").removesuffix(".")
    for _ in range(_MAX_WRAPPERS):
        rest = value.lstrip(" \t\n\v,;|")
        line, value = line + line_of(value, len(value) - len(rest)) - 1, rest.rstrip()
        if suffix := _SUFFIX.search(value, max(len(value) - 20, 0)):
            offsets += [int(f"{sign}1") for sign in suffix[0] if sign in "+-"]
            listing.is_transposed ^= suffix[0] == ".T"
            value, operation = value[: suffix.start()], suffix[0].strip()
        elif prefix := _PLUS_ONE.match(value):
            offsets.append(1)
            value, operation = value[prefix.end() :], "1 +"
        elif group := _wrapper_around(value):
            value, operation = value[group.end() : -1], ""
            listing.bracketed, listing.flat = True, listing.flat or group[2] == "{"
            if group[1] and functions.TRANSPOSES.fullmatch(group[1]):
                listing.is_transposed = not listing.is_transposed
            elif group[1]:
                _require_entries_inside(group[1], group[2], value, line)
                listing.calls.append(group[1])
        else:
            break
    if operation == ".T":  # no bracket holds the whole, so this was a closing quote
        listing.is_transposed, operation = False, ""
    if operation or len(offsets) > 1:
        problem = f"{operation} applies to a part of the list" if operation else "1 is added twice"
        raise InputError(f"line {line}: {problem}; {NOT_EVALUATED}")
    listing.offset = sum(offsets)
    return value, line


def _wrapper_around(value: str) -> re.Match[str] | None:
    """The call or the bracket that opens the value, if it closes only at the end."""
    group = _WRAPPER.match(value)
    return group if group and closing(value, group.end() - 1) == len(value) else None


def _require_entries_inside(name: str, bracket: str, argument: str, line: int) -> None:
    """The numbers in sorted(3, 5) and f([3, 5]) are entries, and those in range(3, 5) are not."""
    takes_entries = functions.is_known(name) and not functions.COMPUTES.fullmatch(name)
    if not takes_entries and not (bracket == "(" and _wrapper_around(argument.strip())):
        raise InputError(f"line {line}: {shown(name)} may change the list; {NOT_EVALUATED}")


def _expanded(text: str, line: int) -> str:
    """Write out first:last and first:step:last, with both ends, as MATLAB and Julia do."""
    room = 1 << MAX_CODE_M

    def written_out(match: re.Match[str]) -> str:
        nonlocal room
        first, step, last = int(match["first"]), int(match["step"] or 1), int(match["last"])
        values = range(first, last + (1 if step > 0 else -1), step) if step else range(0)
        if not values or (room := room - len(values)) < 0:
            problem = f"passes the limit of 2^{MAX_CODE_M} entries" if values else "is empty"
            place = line + line_of(text, match.start()) - 1
            raise InputError(f"line {place}: the range {match[0]} {problem}")
        return " ".join(map(str, values))

    return _RANGE.sub(written_out, text)
