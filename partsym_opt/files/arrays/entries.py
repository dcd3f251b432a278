"""Cut the inside of a literal into entries, and note how they fall into lines and rows."""

import re
from itertools import accumulate, chain, compress, count, repeat

from partsym_opt.errors import shown
from partsym_opt.files.arrays.cleaning import ROW_END, SOFT_BREAK
from partsym_opt.files.arrays.listing import Listing

NOT_EVALUATED = "nothing is evaluated, so save the resulting numbers"

_SEPARATORS = f",;|&()[]{{}} \t\n{ROW_END}{SOFT_BREAK}"
_HEAD = 2000  # characters, which are enough to show what semicolons part
_NUMBER = re.compile(r"[+-]?\.?\d(?:\w++|\.(?!\.)|(?<=e)[+-])*|true|false", re.I)  # 3u or 3.0e+00
_HEX = re.compile(r"(?=.*\d|.*ff)[a-f\d]{4,}|ff", re.I)  # e880, but not the word "face"
_ELISION = re.compile(r"\.\.|[\u2026\u22ee-\u22f1]|\\[lcv]?dots")  # dots of any kind
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(\d+),(\d+)(?![\d,])")  # 3,0
_SEVERAL_IN_A_CELL = re.compile(r"\w(?: ?,)?[ \t]+[\w+]|\d,\d+,\d")  # the "1 0" of "1 0; 0 1"
_THOUSANDS = re.compile(r",(?<=[1-9],)(?<![\d,.]..)\d{3}(?![\d.]|,\d)")  # the ",024" of 1,024


def add_entries(text: str, line: int, listing: Listing) -> None:
    """Fill in the words, lines and rows of a text that starts on this line."""
    has_groups = any(bracket in text for bracket in "([{")
    listing.bracketed |= has_groups
    listing.flat |= "{" in text
    has_cells = ";" in text and not listing.bracketed
    if has_cells and "," in text:
        text = "\n".join(map(_with_decimal_points, text.split("\n")))
    grouped = text.count(",") > text.count(", ") and _THOUSANDS.search(text)
    if grouped and not re.search(r"\d,\d", _THOUSANDS.sub("", text)):
        listing.grouped = text[grouped.start() - 1 : grouped.end()]
    listing.words = text.translate(str.maketrans(dict.fromkeys(_SEPARATORS, " "))).split()

    def counts(enders: str) -> list[int]:
        """The number of entries in each piece of the text between the `enders`."""
        if not any(ender in text for ender in enders):
            return [len(listing.words)]
        marks = dict.fromkeys(_SEPARATORS, " ") | dict.fromkeys(enders, "\0")
        marked = text.translate(str.maketrans(marks))
        pieces = marked.split("\0")
        return list(map(len, map(str.split, pieces)) if " " in marked else map(bool, pieces))

    per_line = counts(f"\n{SOFT_BREAK}")
    if max(per_line) == 1:  # this only saves time
        listing.lines = list(compress(count(line), per_line))
    else:
        listing.lines = list(chain.from_iterable(map(repeat, count(line), per_line)))
    row_ends = ROW_END + (";" if has_cells and _SEVERAL_IN_A_CELL.search(text, 0, _HEAD) else "")
    has_row_a_line = not any(mark in text for mark in row_ends + SOFT_BREAK)
    listing.wraps = list(accumulate(per_line if has_row_a_line else counts(f"\n{row_ends}")))
    listing.breaks = list(accumulate(counts(";([{}])"))) if listing.bracketed else []
    if not has_groups and listing.shaped and len(set(listing.widths())) > 1:  # Julia's [3; 5:7]
        listing.breaks, listing.wraps, listing.flat = [], listing.breaks, True
    _require_numbers(listing)


def _with_decimal_points(line: str) -> str:
    """Between a spreadsheet's semicolons, a comma is a decimal point."""
    return _DECIMAL_COMMA.sub(r"\1.\2", line) if ";" in line.rstrip("; \t") else line


def _require_numbers(listing: Listing) -> None:
    words = listing.words
    if len(words) > 1 and words[-1] == "+1" and not words[0].startswith("+"):
        raise listing.error(-1, f"'+1' may change the list; {NOT_EVALUATED}")
    if "".join(words).encode().isdigit():
        return
    for word in dict.fromkeys(words):
        is_byte = word != words[0] and len(word) == len(words[0]) > 1  # the e8 of "80 e8"
        if _NUMBER.fullmatch(word) or _HEX.fullmatch(word + "00" if is_byte else word):
            continue
        if _ELISION.search(word):
            problem = f"{shown(word)} stands for entries that are left out; print the whole array"
        elif re.fullmatch(r"\w+|#.*", word):
            problem = f"expected an integer, found {shown(word)}"
        else:
            problem = f"{shown(word)} may change the list; {NOT_EVALUATED}"
        raise listing.error(words.index(word), problem)
