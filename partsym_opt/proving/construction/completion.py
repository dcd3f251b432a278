"""The paper's section "Achieving the remaining values", by Baranyai's method.

It turns counts per orbit into monomials. See models/completion.md.
"""

from collections.abc import Mapping
from functools import cache, lru_cache
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.errors import CheckError
from partsym_opt.proving.construction.flow import SINK, SOURCE, Arc, MaxFlow, ortools_flow
from partsym_opt.proving.problem.orbits import Orbit

_KEEP, _DROP, _FIRST_PARTIAL = 2, 3, 4


class _Partial(NamedTuple):
    """Monomials that agree on the variables decided so far, of which `kept` go in the code."""

    chosen: int  # the decided variables that they contain, as bits
    slots: tuple[int, int]  # how many target and other variables they have still to take
    kept: int


def complete(
    m: int, t: int, counts: Mapping[Orbit, int], max_flow: MaxFlow = ortools_flow
) -> tuple[int, ...]:
    """An information set with these counts, its derivatives as even as they can be.

    The target derivative dimensions are within one of each other, and so are the others.
    """
    sizes = {orbit: _completions((t, m - t), orbit) for orbit in counts}
    whole = np.zeros((t + 1, m - t + 1), bool)
    for orbit, count in counts.items():
        whole[orbit] = count == sizes[orbit]
    in_code = whole[:, _degrees(m - t)][_degrees(t)].ravel()  # indexed by a monomial's variables
    partials = [_Partial(0, o, count) for o, count in sorted(counts.items()) if count < sizes[o]]
    for undecided in range(m, -1, -1):
        left = (max(undecided - (m - t), 0), min(undecided, m - t))
        live = []
        for partial in partials:
            if partial.kept == _completions(left, partial.slots):
                targets, others = map(_subsets, left, partial.slots)
                in_code[partial.chosen | targets[:, None] << (m - t) | others] = True
            elif partial.kept:
                live.append(partial)
        if not live:
            break
        partials = _decide(live, left, 1 << (undecided - 1), max_flow)
    return tuple(np.flatnonzero(in_code[::-1]).tolist())


@cache
def _degrees(bits: int) -> NDArray[np.uint8]:
    return np.bitwise_count(np.arange(1 << bits, dtype=np.uint32))


@lru_cache(maxsize=128)
def _subsets(bits: int, size: int) -> NDArray[np.int64]:
    return np.flatnonzero(_degrees(bits) == size)


def _completions(left: tuple[int, int], slots: tuple[int, int]) -> int:
    return comb(left[0], slots[0]) * comb(left[1], slots[1])


def _decide(live: list[_Partial], left: tuple[int, int], bit: int, flow: MaxFlow) -> list[_Partial]:
    """Give the next variable its fair share of the kept monomials' free slots."""
    side = 0 if left[0] else 1
    share = sum(partial.kept * partial.slots[side] for partial in live) // left[side]
    arcs: list[Arc] = []
    demand = 0
    for node, (_, slots, kept) in enumerate(live, _FIRST_PARTIAL):
        completions = _completions(left, slots)
        containing = completions * slots[side] // left[side]
        arcs += [(_KEEP, node, kept), (_DROP, node, completions - kept), (node, SINK, containing)]
        demand += containing
    flows = flow([*arcs, (SOURCE, _KEEP, share), (SOURCE, _DROP, demand - share)])
    if sum(flows[-2:]) != demand:
        raise CheckError("the max-flow does not saturate the sink")

    children = []
    for (chosen, (l, j), kept), taking in zip(live, flows[0:-2:3], strict=True):
        if taking:
            children.append(_Partial(chosen | bit, (l, j - 1) if side else (l - 1, j), taking))
        if taking < kept:
            children.append(_Partial(chosen, (l, j), kept - taking))
    return children
