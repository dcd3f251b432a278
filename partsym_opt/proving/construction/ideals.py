"""The least projected dimension for every k at once, by a sweep over the classes of a profile.

See models/blocks.md.
"""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.proving.problem.classes import (
    Profile,
    class_sizes,
    classes_below,
    derivative_shares,
)

_NONE = 1 << 29
_MAX_ENTRIES = 10**8  # of all the tables that are held at one time
_MAX_STEPS = 2 * 10**6

Table = NDArray[np.int32]  # the least projected dimension for each dimension so far


def least_dims(profile: Profile, r: int) -> list[int | None] | None:
    """The optimum for k = 0, 1, ..., or None in place of the list if the sweep is too wide.

    >>> least_dims((1, 2), 3)
    [0, 0, 0, None, 1, None, 2, 3, 4]
    """
    sizes = class_sizes(profile, r)
    shares = derivative_shares(profile, sizes, sum(profile) - 1)
    lower, order = classes_below(profile, sizes), sorted(sizes, reverse=True)
    above = {row: 1 << at for at, row in enumerate(order)}
    for row in reversed(order):
        for needed in lower[row]:
            above[needed] |= above[row]

    bars = {row: above[row] >> at for at, row in enumerate(order)}
    if _too_wide(bars, sizes):
        return None

    # Partial codes that rule out the same later classes have the same future, and share a table.
    tables: dict[int, Table] = {0: np.zeros(1, np.int32)}
    for row, ruled_out in bars.items():
        later: dict[int, Table] = {}
        for barred, table in tables.items():
            _merge(later, (barred | ruled_out) >> 1, table)
            if not barred & 1:
                gap = np.full(sizes[row], _NONE, np.int32)
                _merge(later, barred >> 1, np.concatenate([gap, table + shares.get(row, 0)]))
        tables = later
    return [dim if dim < _NONE else None for dim in tables[0].tolist()]


def _too_wide(bars: dict[int, int], sizes: dict[int, int]) -> bool:
    """Rehearse the sweep with the tables' lengths alone, which costs little."""
    lengths, steps = {0: 1}, 0
    for row, ruled_out in bars.items():
        later: dict[int, int] = {}
        for barred, length in lengths.items():
            key = (barred | ruled_out) >> 1
            later[key] = max(later.get(key, 0), length)
            if not barred & 1:
                later[barred >> 1] = max(later.get(barred >> 1, 0), length + sizes[row])
        lengths, steps = later, steps + len(later)
        if steps > _MAX_STEPS or sum(lengths.values()) > _MAX_ENTRIES:
            return True
    return False


def _merge(tables: dict[int, Table], key: int, table: Table) -> None:
    if key in tables:
        short, long = sorted((tables[key], table), key=len)
        table = long.copy()
        np.minimum(table[: len(short)], short, out=table[: len(short)])
    tables[key] = table
