"""Decreasing codes from the number of classes on each level. See models/levels.md."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.proving.problem.classes import inner_bits
from partsym_opt.proving.problem.instance import Instance


@cache
def _places(bits: int, simplicial: bool) -> NDArray[np.intp]:
    """The place of each row among those of `bits` variables, by degree and then in one of two ways.

    The simplicial order puts first the monomials that have xm. The other puts last those that
    have the largest variable, which tends to give fewer minimum-weight words.
    """
    rows = np.arange(1 << bits)
    ties = rows.reshape((2,) * bits).T.ravel() if simplicial else -rows
    return np.argsort(np.lexsort((ties, -np.bitwise_count(rows).astype(int))))


@cache
def neighbourhoods(bits: int) -> list[int]:
    """For each n, the fewest monomials that lie within one variable of some n monomials."""
    places, rows = _places(bits, True), np.arange(1 << bits)
    reach = np.max([places, *(places[rows ^ 1 << bit] for bit in range(bits))], axis=0)
    return [0, *np.maximum.accumulate(reach[np.argsort(places)] + 1).tolist()]


def code_with_levels(instance: Instance, counts: Sequence[int]) -> MonomialCode | None:
    """Each level takes its first monomials in the other variables, times all its target parts.

    For a point of the level model, only strictness or blocks can make this fail.
    """
    m, t = instance.m, instance.t
    taken = np.array(counts)[t - np.bitwise_count(np.arange(1 << t)), None]
    for simplicial in (False, True):
        code = MonomialCode(m, np.flatnonzero(_places(m - t, simplicial) < taken).tolist())
        dims = code.derivative_dims
        strict = all(other > dims[0] for other in dims[t:])
        if is_decreasing_in_blocks(code, instance) and (strict or not instance.strict):
            return code
    return None


def is_decreasing_in_blocks(code: MonomialCode, instance: Instance) -> bool:
    """In a decreasing code, variables with equal derivative dimensions are interchangeable."""
    dims = code.derivative_dims[::-1]
    return code.decreasing and all(dims[b] == dims[b + 1] for b in inner_bits(instance.profile))
