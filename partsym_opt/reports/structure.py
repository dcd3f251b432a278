"""The fields of an `Inspection` that need no counting: how a code is sent, and its derivatives."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from partsym_opt.codes.base import Code, position_kinds
from partsym_opt.codes.binary import echelon
from partsym_opt.codes.minimal import minimal_set
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import block_profile
from partsym_opt.exchange.conventions import Conventions, warn_if_reversed
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.solving.solve import solve


def sending(code: Code) -> dict[str, Any]:
    """The fields of a code that is not its own mother."""
    kinds = position_kinds(code)
    listed = {kind: tuple(np.flatnonzero(flags).tolist()) for kind, flags in kinds.items()}
    return {"mother_length": code.mother.n, **listed}


def structure(code: Code, dims: dict[int, int] | None) -> dict[str, Any]:
    """The fields that hold only where each of the 2^m positions is sent once, and in order."""
    least = None if dims is None else _independent(dims)
    targets, derivatives = range(1, code.m + 1), sorted(code.derivative_dims)
    linear = tuple(-(-Curve(code.m, t, code.degree).least_total(code.k) // t) for t in targets)
    facts = {
        "derivative_dims": code.derivative_dims,
        "degree": code.degree,
        "bounds": linear,
        "gaps": _gaps(derivatives, linear),
        "linear_bounds": linear,
        "linear_gaps": _gaps(derivatives, linear),
        "projection_dims": dims,
        "independent_dims": least,
        "independent_gaps": None if least is None else _gaps(least, linear),
    }
    if not isinstance(code, MonomialCode):
        return facts
    warn_if_reversed(code.mask, Conventions())
    bounds = tuple(_optimum(code, t) for t in targets)
    return facts | {
        "bounds": bounds,
        "gaps": _gaps(derivatives, bounds),
        "weakly_decreasing": code.weakly_decreasing,
        "decreasing": code.decreasing,
        "min_weight_count": code.min_weight_count,
        "block_profile": block_profile(code),
        "minimal_set": minimal_set(code),
    }


def _optimum(code: Code, t: int) -> int | None:
    optimum = solve(m=code.m, t=t, r=code.degree, k=code.k, method="exact", bound_only=True)
    return optimum.projected_dim


def _gaps(dims: Sequence[int], bounds: Sequence[int | None]) -> tuple[int | None, ...]:
    pairs = zip(dims, bounds, strict=True)
    return tuple(None if bound is None else dim - bound for dim, bound in pairs)


def _independent(dims: dict[int, int]) -> tuple[int, ...]:
    """The dimensions of the cheapest basis of directions, which a greedy choice finds."""
    basis: list[int] = []
    for direction in sorted(dims, key=dims.__getitem__):
        if len(echelon([*basis, direction])) > len(basis):
            basis.append(direction)
    return tuple(dims[direction] for direction in basis)
