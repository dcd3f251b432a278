"""Find the points of a frontier one by one. See models/design.md and models/chain.md."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from partsym_opt.proving.problem.instance import Instance, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.chain_design import best_chain_within
from partsym_opt.proving.solving.design import best_within, least_projection
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import solve_instance


def designs(
    instance: Instance, time_limit: float, proved: Sequence[Solution]
) -> Iterator[Solution]:
    """Yield the best design under no cap, and then under a cap just below each one found.

    A point of `proved` that answers a cap is not sought again. The last point has no code, unless
    a certificate shows that nothing lies below it.
    """
    chains = instance.structure == "chain"

    @cache
    def least() -> Solution:
        if chains:
            return solve_instance(instance, Options(time_limit=time_limit))
        return least_projection(instance, time_limit)

    def best(cap: int) -> Solution:
        for point in proved:
            if point.design and (point.projected_dim or 0) <= cap <= point.design.max_projected:
                return point
        return (best_chain_within if chains else best_within)(least(), cap, time_limit)

    yield (point := best(instance.k))
    while point.projected_dim is not None and point.projected_dim > (point.lower_bound or 0):
        yield (point := best(point.projected_dim - 1))


def monomial_rival(instance: Instance, distance: int) -> Instance | None:
    """The question for decreasing codes of at least this distance, unless k rules them all out."""
    r = min(instance.r, instance.m - (distance - 1).bit_length())
    if r < 0 or instance.k > reed_muller_dim(r, instance.m):
        return None
    return replace(instance, r=r, structure="decreasing", min_distance=None)
