"""Solve for weakly decreasing or decreasing codes, where the solvers do real work."""

from dataclasses import replace

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.proving.formulations.exact import counts_for, solve_exactly
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.findings import (
    has_structure,
    require_agreement,
    value_text,
)
from partsym_opt.proving.solving.lower_bounds import prove
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.searching import Found, find_structured
from partsym_opt.proving.solving.unstructured import certified, compare_greedy

# Shares of the time that is left.
_SOLVER_SHARE = 0.7
_DISTANCE_SHARE = 0.8


def solve_structured(instance: Instance, options: Options) -> Solution:
    """Start from the optimum without the structure, whose proof serves any code that meets it."""
    deadline = Deadline(options.time_limit)
    optimum = solve_exactly(instance)
    bound = optimum.projected_dim
    findings = (
        f"exact, without the structure: {value_text(bound)}",
        f"greedy, without the structure: {compare_greedy(instance, optimum)[0]}",
    )
    relaxed = replace(certified(instance, options, optimum), findings=findings)
    if relaxed.code is None or bound is None:
        return relaxed
    fits = has_structure(relaxed.code, instance)
    if fits and options.by_default:
        return replace(relaxed, findings=(*findings, "that optimal code has the structure"))

    found = find_structured(instance, options, bound, None, deadline.share(_SOLVER_SHARE))
    answer, rows, finding = found
    relaxed = replace(relaxed, findings=(finding, *findings))
    if fits:
        require_agreement(instance, finding, answer, bound)
        return relaxed
    if answer.values is not None and answer.values["D"] == bound:
        solution = replace(relaxed, information_set=rows)
    else:
        solution = _with_own_proof(relaxed, found, deadline)
    if solution.status == "optimal":
        solution = _with_largest_distance(solution, options, deadline.share(_DISTANCE_SHARE))
    return solution


def _with_own_proof(relaxed: Solution, found: Found, deadline: Deadline) -> Solution:
    """Record an answer above the relaxed bound, with a proof if one is found in time."""
    instance = relaxed.instance
    answer, rows, certificate = prove(instance, found, deadline)
    dim = None if answer.values is None else answer.values["D"]
    solution = replace(
        relaxed,
        status=answer.status,
        projected_dim=dim,
        lower_bound=dim if answer.settled else answer.bound,
        information_set=rows,
    )
    if answer.status == "infeasible":
        reason = (
            f"No {instance.structure.replace('-', ' ')} set of {instance.k} monomials meets the"
            f" conditions{' and has these blocks' * bool(instance.blocks)}."
            f" Without the structure, the optimum is {relaxed.projected_dim}."
        )
        solution = replace(solution, reason=reason)
    if certificate is not None:
        if not found.answer.settled:
            finding = f"the search for a proof: {value_text(dim)}"
            solution = replace(solution, findings=(finding, *solution.findings))
        return replace(solution, certificate=certificate)
    if dim == relaxed.projected_dim:
        return replace(solution, status="optimal")
    if answer.settled:
        return replace(solution, proof="solver")
    return replace(solution, proof="none", reason="The time limit was reached.")


def _with_largest_distance(solution: Solution, options: Options, deadline: Deadline) -> Solution:
    """Look for an equally good code in each smaller Reed-Muller code, the smallest first."""
    instance, dim = solution.instance, solution.projected_dim or 0
    for r in range(MonomialCode(instance.m, solution.information_set or ()).degree):
        if instance.k > reed_muller_dim(r, instance.m):
            continue
        smaller = replace(instance, r=r)
        if not counts_for(smaller, dim):
            continue
        answer, rows, _ = find_structured(smaller, options, dim, dim, deadline)
        if rows is not None:
            return replace(solution, information_set=rows)
        if not answer.settled:
            doubt = "time ran out before the minimum distance was shown to be the largest"
            return replace(solution, findings=(*solution.findings, doubt))
    return solution
