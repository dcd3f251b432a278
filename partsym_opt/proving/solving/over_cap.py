"""The answer of a design, monomial or chain, that finds no code under its cap."""

from dataclasses import replace

from partsym_opt.proving.problem.certificate import Design
from partsym_opt.proving.problem.instance import family
from partsym_opt.proving.problem.solution import Solution


def no_design(least: Solution, cap: int) -> Solution:
    """`least` has the least projected dimension, so its proof says whether there is none."""
    empty = replace(least, design=Design(cap), projected_dim=None, information_set=None, chain=None)
    if least.information_set is None and least.chain is None:
        return empty
    if least.settled:
        scope = family(least.instance, plural=True)
        reason = f"The least projected dimension among these {scope} is {least.projected_dim}."
        return replace(empty, status="infeasible", reason=reason)
    return replace(empty, status="unknown")
