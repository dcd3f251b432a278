"""The least projected dimension for every k, with or without a block profile."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from partsym_opt.errors import UnfinishedError, warn
from partsym_opt.limits import MAX_MODEL_M, require_m
from partsym_opt.names import DEFAULT_TIME_LIMIT
from partsym_opt.proving.problem.bound import Bound, Curve
from partsym_opt.proving.problem.instance import Instance, pose


def bounds(
    m: int,
    t: int | None = None,
    r: int | None = None,
    *,
    granular: bool = False,
    blocks: Iterable[int] | None = None,
) -> Iterator[Bound]:
    """Stream the least projected dimension for every k, among the codes of length 2^`m`.

    `t` is the number of symmetric variables; without it, every t is listed. `r` is the largest
    degree, and defaults to m. With `granular`, keep only the k that the paper's procedure reaches.

    With `blocks`, only decreasing codes with at least this symmetry count. It lists the sizes of
    the runs of interchangeable variables from xm up to x1, and the last of them is t. With many
    small blocks at a large m, each k is solved in turn, and a warning says that this is slow.

    >>> [point.projected_dim for point in bounds(3, 3)]
    [0, 1, 1, 1, 2, 3, 3, 4]
    >>> sum(point.projected_dim is not None for point in bounds(7, blocks=(3, 4)))
    32
    """
    first = first_instance(m, t, r, blocks)  # the arguments are checked before the first point
    every = range(1, first.m + 1) if t is None and blocks is None else [first.t]
    return (point for one in every for point in _points(replace(first, t=one), granular))


def first_instance(m: int, t: int | None, r: int | None, blocks: Iterable[int] | None) -> Instance:
    """The instance at the start of the first curve that is asked for."""
    first = pose(m, 1 if t is None and blocks is None else t, r, 1, blocks=blocks)
    if blocks is not None:
        require_m(first.m, MAX_MODEL_M, "block profiles")
    return first


def _points(first: Instance, granular: bool) -> Iterator[Bound]:
    curve = Curve(first.m, first.t, first.r)
    swept = None
    if first.blocks:
        from partsym_opt.proving.construction.ideals import least_dims  # it loads numpy

        if (swept := least_dims(first.profile, first.r)) is None:
            warn(
                f"the blocks {list(first.profile)} allow too many codes for one sweep, so each k up"
                f" to {curve.max_k} is solved in turn, which can take hours; a smaller r is"
                " quicker, and `solve` answers one k"
            )
    for k in range(1, curve.max_k + 1):
        if (reached := curve.is_granular(k)) or not granular:
            if first.structure == "any":
                dim = curve.optimum(k)
            else:
                dim = swept[k] if swept else _solved(replace(first, k=k))
            yield Bound(first.m, first.t, first.r, k, dim, reached)


def _solved(instance: Instance) -> int | None:
    from partsym_opt.proving.formulations.level_search import solve_levels
    from partsym_opt.proving.formulations.model import Deadline
    from partsym_opt.proving.solving.options import Options
    from partsym_opt.proving.solving.solve import solve_instance

    levels = solve_levels(instance, Deadline(DEFAULT_TIME_LIMIT))
    if levels and (levels.counts is None or instance.blocks is None):
        return levels.projected_dim
    solution = solve_instance(instance, Options())
    if solution.proof != "certificate":
        raise UnfinishedError(f"{instance}: no proof was found in time; try it with `solve`")
    return solution.projected_dim
