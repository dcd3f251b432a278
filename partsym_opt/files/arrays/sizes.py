"""The sizes that a declaration or a console states, against which the entries are checked."""

import re
from math import prod

from partsym_opt.errors import InputError
from partsym_opt.files.arrays.listing import Listing

# Q[8] in C, [u16; 8] in Rust, and array<int, 8> in C++
_DECLARED = re.compile(r"\[ ?(\d{1,9}) ?\]|; ?(\d{1,9})\]|array<[\w: ]+, ?(\d{1,9})>")
# "8-element Vector" in Julia, and "4x8 logical array" in MATLAB
_PRINTED = re.compile(r"(\s*)([1-9]\d{0,8})(?:-element| ?[x\xd7] ?(\d{1,9})) [A-Za-z].*")
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?")  # Columns 1 to 8


def split_size(label: str, value: str) -> tuple[list[int], str]:
    """The size that a console prints above a value or that its label declares, and the rest."""
    if printed := _PRINTED.match(value):
        sizes = [int(size) for size in printed.groups()[1:] if size]
        return sizes, printed[1] + value[printed.end() :]
    is_declaration = re.match(r"\s*[\w!]*[(\[{]", value)
    return [int("".join(size)) for size in _DECLARED.findall(label) if is_declaration], value


def apply_size(listing: Listing, sizes: list[int]) -> None:
    if sizes and prod(sizes) != len(listing.words):
        raise InputError(
            f"line {listing.line}: the size is given as {' x '.join(map(str, sizes))}, but"
            f" {len(listing.words)} entries follow"
        )
    if len(sizes) > 1 and listing.words:
        listing.breaks = list(range(0, len(listing.words), sizes[-1]))


def joined_columns(value: str) -> str:
    """MATLAB shows a wide array in blocks of columns. Put them side by side again."""
    if "Column" not in value:
        return value
    above, *parts = _COLUMNS.split(value)
    rows: list[list[str]] = []
    done = 0
    for first, last, block in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        entries, width = block.split(), max(int(last or first) - done, 1)
        rows = rows or [[] for _ in range(len(entries) // width)]
        if above.strip() or int(first) != done + 1 or not 0 < len(entries) == width * len(rows):
            raise InputError(f"the display lacks entries at or before its column {last or first}")
        for at, row in enumerate(rows):
            row += entries[at * width : (at + 1) * width]
        done += width
    return f"{above}[{';'.join(map(' '.join, rows))}]" if rows else value
