"""A guess at a decreasing code that meets the unstructured bound, to spare a solver run."""

from collections.abc import Iterator
from math import comb

import numpy as np

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.classes import inner_bits
from partsym_opt.proving.problem.instance import Instance


def is_decreasing_in_blocks(code: MonomialCode, instance: Instance) -> bool:
    """In a decreasing code, variables with equal derivative dimensions are interchangeable."""
    dims = code.derivative_dims[::-1]
    return code.decreasing and all(dims[b] == dims[b + 1] for b in inner_bits(instance.profile))


def decreasing_code(instance: Instance, dim: int) -> MonomialCode | None:
    """Each level takes the least monomials in the other variables, times all its target parts."""
    m, t = instance.m, instance.t
    others = np.arange(1 << (m - t))
    places = np.argsort(np.lexsort((others, np.bitwise_count(others)))[::-1])
    levels = t - np.bitwise_count(np.arange(1 << t))
    for counts in _level_counts(instance, dim):
        code = MonomialCode(m, np.flatnonzero(places < np.array(counts)[levels, None]).tolist())
        strict = all(other > dim for other in code.derivative_dims[t:])
        if is_decreasing_in_blocks(code, instance) and (strict or not instance.strict):
            return code
    return None


def _level_counts(instance: Instance, dim: int) -> Iterator[list[int]]:
    """Full levels, then a part of one. Rounding up to `dim` leaves a slack of less than t.

    Only levels 0 and t have classes small enough to take that up.
    """
    t, k = instance.t, instance.k
    curve = Curve(instance.m, t, instance.r)
    room = [size // comb(t, l) for l, size in enumerate(curve.levels)]
    room += [0] * (t + 1 - len(room))
    part, slack = curve.level(k), t * dim - curve.least_total(k)
    if slack >= t:  # `dim` is above the bound, and the search below grows with the slack squared
        return
    for dropped in range(slack + 1 if part else 1):
        for added in range(slack + 1 if part < t else 1):
            counts = room[:part] + [0] * (t + 1 - part)
            counts[0] -= dropped
            counts[t] += added
            missing = k - sum(comb(t, l) * count for l, count in enumerate(counts))
            counts[part], rest = divmod(missing, comb(t, part))
            fits = all(0 <= count <= most for count, most in zip(counts, room, strict=True))
            if fits and not rest and dropped * part + added * (t - part) == slack:
                yield counts
