"""Orbits of monomials: (l, j) stands for l target variables and j others."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import comb

Orbit = tuple[int, int]
Counts = dict[Orbit, int]


def orbit_sizes(m: int, t: int, r: int) -> Counts:
    """The number of monomials in each orbit of degree at most r, by ascending l, then j."""
    targets = [comb(t, l) for l in range(min(t, r) + 1)]
    others = [comb(m - t, j) for j in range(m - t + 1)]
    return {
        (l, j): size * others[j]
        for l, size in enumerate(targets)
        for j in range(min(m - t, r - l) + 1)
    }


def level_sizes(sizes: Mapping[Orbit, int]) -> list[int]:
    """The number of monomials on each level, that is, with l = 0, 1, ... target variables."""
    levels = [0] * (max(l for l, _ in sizes) + 1)
    for (l, _), size in sizes.items():
        levels[l] += size
    return levels


def orbit_of(row: int, m: int, t: int) -> Orbit:
    """The orbit of a row, whose variables are at its zero bits, x1 at the highest."""
    l = t - (row >> (m - t)).bit_count()
    return l, m - row.bit_count() - l


def count_orbits(rows: Iterable[int], m: int, t: int) -> Counts:
    """How many of the rows lie in each orbit."""
    return Counter(orbit_of(row, m, t) for row in rows)


def target_total(counts: Mapping[Orbit, int]) -> int:
    """The sum of the t target derivative dimensions."""
    return sum(l * count for (l, _), count in counts.items())


def other_total(counts: Mapping[Orbit, int]) -> int:
    """The sum of the other m - t derivative dimensions."""
    return sum(j * count for (_, j), count in counts.items())


def degree_of(counts: Mapping[Orbit, int]) -> int:
    return max(l + j for (l, j), count in counts.items() if count)
