"""The orbit model solved in integer arithmetic alone, with its proof.

models/orbit.md proves that these steps always reach the optimum.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import gcd
from typing import TypeVar

from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.certificate import Certificate, Split, Step
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import (
    Counts,
    degree_of,
    orbit_sizes,
    other_total,
    target_total,
)

Key = TypeVar("Key")


@dataclass(frozen=True)
class Optimum:
    """The least projected dimension and counts that reach it, both None if no code exists."""

    projected_dim: int | None
    counts: Counts | None
    certificate: Certificate


def solve_exactly(instance: Instance) -> Optimum:
    """Find the optimum and its certificate, with counts of the least possible degree."""
    m, t, k = instance.m, instance.t, instance.k
    curve = Curve(m, t, instance.r)
    dim = -(-curve.least_total(k) // t)
    # Each entry refutes the projected dimensions after the entry before it, up to its own.
    refuted = [(dim - 1, {"size": curve.level(k), "targets": -1})]
    while t * dim <= curve.greatest_total(k):
        if counts := counts_for(instance, dim):
            return Optimum(dim, _least_degree(instance, dim, counts), _certificate(dim, refuted))
        last, combination = _refute_strict(instance, dim)
        refuted.append((last, combination))
        if last >= k:
            return Optimum(None, None, _certificate(None, refuted))
        dim = last + 1
    refuted.append((k, {"size": -curve.level(curve.max_k - k), "targets": 1}))
    return Optimum(None, None, _certificate(None, refuted))


def counts_for(instance: Instance, dim: int) -> Counts | None:
    """Counts with this projected dimension, if there are any."""
    m, t, k = instance.m, instance.t, instance.k
    curve = Curve(m, t, instance.r)
    if not curve.least_total(k) <= t * dim <= curve.greatest_total(k):
        return None
    sizes = orbit_sizes(m, t, instance.r)
    needed = (m - t) * (dim + 1) if instance.strict else 0
    counts = _lowest_counts(sizes, curve, k, t * dim)
    if other_total(counts) < needed:
        counts = _richest_counts(sizes, k, t * dim)
    return counts if other_total(counts) >= needed else None


def _certificate(bound: int | None, refuted: list[tuple[int, dict[str, int]]]) -> Certificate:
    steps: list[Step] = []
    for last, combination in refuted[:-1]:
        steps += [Split("D", last), combination]
    return Certificate("orbit", bound, (*steps, refuted[-1][1]))


def _least_degree(instance: Instance, dim: int, counts: Counts) -> Counts:
    """Bisect on r: the lower the degree, the larger the minimum distance."""
    low, high = 0, degree_of(counts)
    while low < high:
        r = (low + high) // 2
        fits = instance.k <= Curve(instance.m, instance.m, r).max_k
        if fits and (lower := counts_for(replace(instance, r=r), dim)):
            counts, high = lower, degree_of(lower)
        else:
            low = r + 1
    return counts


def _fill(sizes: Sequence[tuple[Key, int]], k: int) -> dict[Key, int]:
    """Take k items from the first bins."""
    taken = {}
    for key, size in sizes:
        if not k:
            break
        taken[key] = min(size, k)
        k -= taken[key]
    return taken


def _lowest_counts(sizes: Counts, curve: Curve, k: int, total: int) -> Counts:
    """Fill the levels from the bottom, then lift single monomials until their l sum to `total`.

    Lifting from a level that keeps its orbit (l, 0) full tends to leave the code closed under
    division, so such a lift is preferred.
    """
    room = curve.levels
    filled = _fill(list(enumerate(room)), k)
    levels = [filled.get(l, 0) for l in range(len(room))]
    for _ in range(total - curve.least_total(k)):
        lifts = [l for l in range(len(room) - 1) if levels[l] and levels[l + 1] < room[l + 1]]
        l = max(lifts, key=lambda l: (levels[l] > sizes[l, 0], l if levels[l + 1] else -l))
        levels[l] -= 1
        levels[l + 1] += 1
    counts: Counts = {}
    for l, orbits in groupby(sizes.items(), key=lambda item: item[0][0]):
        counts |= _fill(list(orbits), levels[l])
    return counts


def _best_at_slope(sizes: Counts, k: int, p: int, q: int) -> Counts:
    """The k monomials with the greatest q*j - p*l, in that order. Ties go to the smaller l."""
    return _fill(sorted(sizes.items(), key=lambda item: p * item[0][0] - q * item[0][1]), k)


def _supporting_line(sizes: Counts, k: int, total: int) -> tuple[int, int, int, Counts]:
    """Find the line q*j - p*l = c that divides the orbits at the optimum of the relaxation.

    The relaxation maximises the sum of j, given that of l. Its value is concave in the latter,
    so chords between its vertices close in on the edge above `total`.
    """
    steep = max(j for _, j in sizes) + 1
    left, right = _best_at_slope(sizes, k, steep, 1), _best_at_slope(sizes, k, -steep, 1)
    while True:
        p = other_total(right) - other_total(left)
        q = target_total(right) - target_total(left) or 1
        p, q = p // gcd(p, q), q // gcd(p, q)
        best = _best_at_slope(sizes, k, p, q)
        gain = q * (other_total(best) - other_total(left))
        if gain == p * (target_total(best) - target_total(left)):
            l, j = next(reversed(best))
            return p, q, q * j - p * l, best
        left, right = (best, right) if target_total(best) < total else (left, best)


def _richest_counts(sizes: Counts, k: int, total: int) -> Counts:
    """The counts with the greatest sum of j among those whose l sum to `total`."""
    p, q, c, best = _supporting_line(sizes, k, total)
    counts = dict.fromkeys(sizes, 0) | best
    line = [(l, j) for l, j in sizes if q * j - p * l == c]
    while missing := total - target_total(counts):
        target = next(orbit for orbit in reversed(line) if counts[orbit] < sizes[orbit])
        source = next(orbit for orbit in reversed(line) if orbit < target and counts[orbit])
        moved = min(counts[source], sizes[target] - counts[target])
        moved = min(moved, missing // (target[0] - source[0]))
        if not moved:  # the last move stops short, on the line or just under it
            l = source[0] + missing
            target, moved = (l, (c + p * l) // q), 1
        counts[source] -= moved
        counts[target] += moved
    return {orbit: count for orbit, count in counts.items() if count}


def _refute_strict(instance: Instance, dim: int) -> tuple[int, dict[str, int]]:
    """A combination that rules out `dim`, and the last projected dimension that it rules out."""
    m, t, k = instance.m, instance.t, instance.k
    p, q, c, best = _supporting_line(orbit_sizes(m, t, instance.r), k, t * dim)
    # Every code obeys slope * D >= excess.
    slope = p * t - q * (m - t)
    excess = q * (m - t) - q * other_total(best) + p * target_total(best)
    last = (excess - 1) // slope if slope > 0 else k
    return last, {"size": -c, "targets": -p, "others": q}
