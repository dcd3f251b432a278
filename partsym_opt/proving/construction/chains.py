"""The dimensions of chain codes, by a direct search. See models/chain.md."""

from collections.abc import Iterator
from math import comb

from partsym_opt.codes.bch import bch_dimension, designed_distances

Dims = tuple[int, ...]  # of the inner codes D_0 to D_t


def level_caps(m: int, t: int, r: int, distance: int) -> Dims:
    """The largest dimension of each inner code in a chain of this designed distance and degree."""
    return tuple(bch_dimension(m - t, -(-distance >> (t - l)), r - l) for l in range(t + 1))


def dimension(dims: Dims) -> int:
    return sum(comb(len(dims) - 1, l) * dim for l, dim in enumerate(dims))


def projected_dim(dims: Dims) -> int:
    return sum(comb(len(dims) - 2, l) * dim for l, dim in enumerate(dims[1:]))


def distance_steps(m: int, t: int) -> list[int]:
    """Every designed distance that a chain can have, ascending."""
    return sorted({d << l for d in designed_distances(m - t).values() for l in range(t + 1)})


def chains(caps: Dims, k: int, max_projected: int) -> Iterator[Dims]:
    """Every chain of dimension k under `caps` with at most this projected dimension.

    They come in descending order. `codes.chain.chain_code` builds each one.

    >>> list(chains(level_caps(m=9, t=3, r=9, distance=24), k=256, max_projected=83))[:3]
    [(57, 51, 15, 1), (57, 51, 14, 4), (57, 50, 16, 1)]
    """
    t = len(caps) - 1

    def can_finish(start: Dims) -> bool:
        """Whether the cheapest words would do, if a level could take a fraction of one."""
        left, total = k, 0
        for l, dim in enumerate((*start, *(min(cap, start[-1]) for cap in caps[len(start) :]))):
            taken = min(comb(t, l) * dim, left)
            left, total = left - taken, total + l * taken
        return not left and total <= t * max_projected

    def extend(start: Dims, left: int) -> Iterator[Dims]:
        if (l := len(start)) > t:
            yield start
            return
        for dim in range(min(caps[l], left // comb(t, l), *start[-1:]), -1, -1):
            if not can_finish((*start, dim)):
                return  # a smaller dimension here only makes that worse
            yield from extend((*start, dim), left - comb(t, l) * dim)

    return extend((), k)
