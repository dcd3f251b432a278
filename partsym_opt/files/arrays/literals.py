"""Read a value that is a literal: numbers in brackets, in wrappers that are peeled off in turn."""

import re
from itertools import accumulate, chain, count, repeat

from partsym_opt.errors import InputError, shown
from partsym_opt.files.arrays import functions
from partsym_opt.files.arrays.cleaning import SOFT_BREAK, line_of
from partsym_opt.files.arrays.listing import Listing
from partsym_opt.files.arrays.sizes import apply_size, joined_columns, split_size
from partsym_opt.files.lines import closing, require_closed
from partsym_opt.limits import MAX_CODE_M

NOT_EVALUATED = "nothing is evaluated, so save the resulting numbers"

_MAX_WRAPPERS = 20
_SEPARATORS = ",;|&()[]{}\n\f"
_SUFFIX = re.compile(r"\.T$|(?<=[\])}T])( *\.?[+-] *1)+$")
_PLUS_ONE = re.compile(r"1 *\.?\+ *(?=[(\[{A-Za-z])")
_WRAPPER = re.compile(rf"({functions.ANY_NAME})? *([(\[{{])")
_RANGE = re.compile(r"(?<![\w.:])(\d{1,9})( ?):\2(?:(-?\d{1,9})\2:\2)?(-?\d{1,9})(?![\w:]|\.\d)")
_NUMBER = re.compile(r"[+-]?\.?\d(?:\w|\.(?!\.)|(?<=e)[+-])*|true|false", re.I)
_HEX = re.compile(r"(?=.*\d|.*ff)[a-f\d]{4,}|ff", re.I)
_ELISION = re.compile(r"\.\.|[\u2026\u22ee-\u22f1]|\\[lcv]?dots")
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(\d+),(\d+)(?![\d,])")
_GROUPED = re.compile(r"(?<![\d,.])[1-9],\d{3}(?![\d.]|,\d)")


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
    listing.flat = bool(re.search(r", *\n", value)) and not value.rstrip().endswith(",")
    inner, line, is_transposed = _peeled(value, listing)
    if "(" in inner:
        inner = re.sub(r"\(([\w.:]+)\)", r" \1 ", inner)  # what is left of np.int64(3)
    if ":" in inner and "{" not in value:
        inner = _expanded(inner, line)
    _add_entries(inner, line, listing)
    _require_entries(listing)
    apply_size(listing, sizes)
    listing.is_unopened = sum(map(inner.count, ")]}")) > sum(map(inner.count, "([{"))
    if is_transposed:
        listing.transpose()
    return listing


def _peeled(value: str, listing: Listing) -> tuple[str, int, bool]:
    """The text inside the wrappers, its line, and whether they transpose it."""
    line, is_transposed, offsets = listing.line, False, []
    operation = ""  # one that is yet to be seen to apply to the whole array
    value = value.rstrip(" \t\n\v,;").removesuffix(".")
    for _ in range(_MAX_WRAPPERS):
        rest = value.lstrip(" \t\n\v,;|")
        line, value = line + line_of(value, len(value) - len(rest)) - 1, rest.rstrip()
        if suffix := _SUFFIX.search(value, max(len(value) - 20, 0)):
            offsets += [int(f"{sign}1") for sign in suffix[0] if sign in "+-"]
            is_transposed ^= suffix[0] == ".T"
            value, operation = value[: suffix.start()], suffix[0].strip()
        elif prefix := _PLUS_ONE.match(value):
            offsets.append(1)
            value, operation = value[prefix.end() :], "1 +"
        elif (group := _WRAPPER.match(value)) and closing(value, group.end() - 1) == len(value):
            value, operation = value[group.end() : -1], ""
            listing.bracketed, listing.flat = True, listing.flat or group[2] == "{"
            if group[1] and functions.TRANSPOSES.fullmatch(group[1]):
                is_transposed = not is_transposed
            elif group[1]:
                _require_harmless(group[1], group[2], value, line)
                listing.calls.append(group[1])
        else:
            break
    if operation or len(offsets) > 1:
        problem = f"{operation} applies to a part of the list" if operation else "1 is added twice"
        raise InputError(f"line {line}: {problem}; {NOT_EVALUATED}")
    listing.offset = sum(offsets)
    return value, line, is_transposed


def _require_harmless(name: str, bracket: str, argument: str, line: int) -> None:
    """An unknown function passes only if a whole array is its one argument."""
    argument = argument.strip()
    group = _WRAPPER.match(argument)
    takes_array = bracket == "(" and group and closing(argument, group.end() - 1) == len(argument)
    if functions.COMPUTES.fullmatch(name) or not (takes_array or functions.is_known(name)):
        raise InputError(f"line {line}: {shown(name)} may change the list; {NOT_EVALUATED}")


def _expanded(text: str, line: int) -> str:
    """Write out first:last and first:step:last, with both ends, as MATLAB and Julia do."""
    room = 1 << MAX_CODE_M

    def written_out(match: re.Match[str]) -> str:
        nonlocal room
        first, step, last = int(match[1]), int(match[3] or 1), int(match[4])
        values = range(first, last + (1 if step > 0 else -1), step) if step else range(0)
        if not values or (room := room - len(values)) < 0:
            problem = f"passes the limit of 2^{MAX_CODE_M} entries" if values else "is empty"
            place = line + line_of(text, match.start()) - 1
            raise InputError(f"line {place}: the range {match[0]} {problem}")
        return " ".join(map(str, values))

    return _RANGE.sub(written_out, text)


def _add_entries(text: str, line: int, listing: Listing) -> None:
    has_groups = any(bracket in text for bracket in "([{")
    is_bare = not listing.bracketed and not has_groups
    if is_bare and ";" in text and "," in text:
        text = "\n".join(map(_with_decimal_points, text.split("\n")))
    if (grouped := _GROUPED.search(text)) and not re.search(r"\d,\d", _GROUPED.sub("", text)):
        listing.grouped = grouped[0]
    listing.words = text.translate(str.maketrans(dict.fromkeys(_SEPARATORS, " "))).split()
    per_line = _counts(text, f"\n{SOFT_BREAK}")
    listing.lines = list(chain.from_iterable(map(repeat, count(line), per_line)))
    # Outside brackets a semicolon parts cells, unless it parts whole rows on one line.
    parts_rows = is_bare and ";" in text and re.search(r"\w,?[ \t]+\w|\d,\d+,\d", text)
    listing.wraps = list(accumulate(_counts(text, "\n\f;" if parts_rows else "\n\f")))
    listing.breaks = [] if is_bare else list(accumulate(_counts(text, ";([{}])")))
    listing.bracketed = not is_bare
    listing.flat |= "{" in text
    if not has_groups and listing.shaped and len(set(listing.widths())) > 1:  # Julia's [3; 5:7]
        listing.breaks, listing.wraps, listing.flat = [], listing.breaks, True


def _counts(text: str, enders: str) -> list[int]:
    """The number of entries in each piece of the text between the `enders`."""
    marks = dict.fromkeys(_SEPARATORS, " ") | dict.fromkeys(enders, "\0")
    return list(map(len, map(str.split, text.translate(str.maketrans(marks)).split("\0"))))


def _with_decimal_points(line: str) -> str:
    """Between a spreadsheet's semicolons, a comma is a decimal point."""
    return _DECIMAL_COMMA.sub(r"\1.\2", line) if ";" in line.rstrip("; \t") else line


def _require_entries(listing: Listing) -> None:
    words = listing.words
    if len(words) > 1 and words[-1] == "+1" and not words[0].startswith("+"):
        raise listing.error(-1, f"'+1' may change the list; {NOT_EVALUATED}")
    for word in () if "".join(words).isdigit() else dict.fromkeys(words):
        is_byte = word != words[0] and len(word) == len(words[0]) > 1
        if _NUMBER.fullmatch(word) or _HEX.fullmatch(word + "00" * is_byte):
            continue
        if _ELISION.search(word):
            problem = f"{shown(word)} stands for entries that are left out; print the whole array"
        elif re.fullmatch(r"\w+|#.*", word):
            problem = f"expected an integer, found {shown(word)}"
        else:
            problem = f"{shown(word)} may change the list; {NOT_EVALUATED}"
        raise listing.error(words.index(word), problem)
