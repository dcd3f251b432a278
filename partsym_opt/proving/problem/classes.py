"""Classes of monomials under permuting the variables within each block of a profile.

A profile lists the block sizes from xm, which is a row's lowest bit, up to x1. A class is named
after its least monomial, which has the last variables of each block, and so the largest row.
"""

from collections.abc import Iterator
from itertools import accumulate
from math import comb

Profile = tuple[int, ...]


def block_spans(profile: Profile) -> Iterator[tuple[int, int]]:
    """The lowest bit and the size of each block."""
    return zip(accumulate(profile, initial=0), profile, strict=False)


def inner_bits(profile: Profile) -> list[int]:
    """The bits that share a block with the next higher one, from the highest down."""
    return [b for low, size in block_spans(profile) for b in range(low, low + size - 1)][::-1]


def representatives(profile: Profile) -> list[int]:
    """For each row, the row that names its class."""
    heads = [0]
    for low, size in block_spans(profile):
        parts = [(1 << size) - (1 << size - ones.bit_count()) for ones in range(1 << size)]
        heads = [part << low | head for part in parts for head in heads]
    return heads


def class_sizes(profile: Profile, r: int) -> dict[int, int]:
    """The size of each class of degree at most r, by its number of targets and then its row."""
    m, sizes = sum(profile), {0: 1}
    for low, size in block_spans(profile):
        counts = range(size + 1) if low + size == m else range(size, -1, -1)
        sizes = {
            ((1 << size) - (1 << count)) << low | row: comb(size, count) * members
            for count in counts
            for row, members in sizes.items()
        }
    return {row: members for row, members in sizes.items() if m - row.bit_count() <= r}


def derivative_shares(profile: Profile, sizes: dict[int, int], bit: int) -> dict[int, int]:
    """How many members of each class contain the variable at this bit, where any do."""
    low, size = next((low, size) for low, size in block_spans(profile) if bit < low + size)
    counts = {row: (~row >> low & (1 << size) - 1).bit_count() for row in sizes}
    return {row: sizes[row] * count // size for row, count in counts.items() if count}


def classes_below(profile: Profile, rows: dict[int, int]) -> dict[int, list[int]]:
    """The classes just below each: those that a decreasing code must hold along with it.

    One variable moves to the next block towards xm. From the block of xm, it is dropped.
    """
    spans = list(block_spans(profile))

    def below(row: int) -> Iterator[int]:
        # A block's variables are the zeros at its low end, and `edge` is the bit above them.
        counts = [(~row >> low & (1 << size) - 1).bit_count() for low, size in spans]
        edges = [low + count for (low, _), count in zip(spans, counts, strict=True)]
        for at in range(1, len(spans)):
            if counts[at] and counts[at - 1] < profile[at - 1]:
                yield row ^ 1 << edges[at] - 1 ^ 1 << edges[at - 1]
        if counts[0]:
            yield row ^ 1 << edges[0] - 1

    return {row: list(below(row)) for row in rows}
