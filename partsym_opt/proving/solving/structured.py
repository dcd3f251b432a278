"""Solve for weakly decreasing or decreasing codes, where the solvers do real work."""

from dataclasses import replace

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.construction.prefixes import decreasing_code
from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.exact import counts_for, solve_exactly
from partsym_opt.proving.formulations.levels import with_levels
from partsym_opt.proving.formulations.model import Answer, Deadline
from partsym_opt.proving.formulations.orbit import chosen_counts, staircase_model
from partsym_opt.proving.formulations.structures import exact_model, information_set
from partsym_opt.proving.problem.certificate import Certificate
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.findings import (
    has_structure,
    require_agreement,
    solver_finding,
    value_text,
)
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.unstructured import certified, compare_greedy

Rows = tuple[int, ...]

# Shares of the time that is left.
_STAIRCASE_SHARE = 0.2
_SOLVER_SHARE = 0.7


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

    answer, rows, finding = _find(instance, options, bound, None, deadline.share(_SOLVER_SHARE))
    relaxed = replace(relaxed, findings=(finding, *findings))
    if fits:
        require_agreement(instance, finding, answer, bound)
        return relaxed
    if answer.values is not None and answer.values["D"] == bound:
        solution = replace(relaxed, information_set=rows)
    else:
        solution = _with_own_proof(relaxed, answer, deadline)
    if solution.status == "optimal":
        solution = _with_largest_distance(solution, options, deadline)
    return solution


def _find(
    instance: Instance, options: Options, low: int, high: int | None, deadline: Deadline
) -> tuple[Answer, Rows | None, str]:
    """Minimise the projected dimension from `low` to `high`. Return the code and a finding too."""
    method = options.method or "cpsat"
    if options.by_default and (code := decreasing_code(instance, low)):
        finding = f"a direct construction: {low}"
        return Answer("optimal", {"D": low}, low), code.information_set, finding
    if instance.structure == "weakly-decreasing" and options.model == "orbit":
        model = staircase_model(instance).within("D", low, low)
        answer = minimise(model, method, deadline.share(_STAIRCASE_SHARE))
        if answer.values is not None:
            rows = complete(instance.m, instance.t, chosen_counts(instance, answer.values))
            return answer, rows, solver_finding(method, model, answer)
    model = exact_model(instance, options.model).within("D", low, high)
    answer = minimise(model, method, deadline)
    answer = replace(answer, bound=max(answer.bound, low))
    found = None if answer.values is None else information_set(instance, model, answer.values)
    return answer, found, solver_finding(method, model, answer)


def _with_own_proof(relaxed: Solution, answer: Answer, deadline: Deadline) -> Solution:
    """Record an answer above the relaxed bound, with a branching proof if one is found in time."""
    from partsym_opt.proving.formulations.branching import certify

    instance = relaxed.instance
    model = exact_model(instance)
    answer, steps = certify(with_levels(model, instance), answer, deadline)
    dim = None if answer.values is None else answer.values["D"]
    solution = replace(
        relaxed,
        status=answer.status,
        projected_dim=dim,
        lower_bound=dim if answer.settled else answer.bound,
        information_set=information_set(instance, model, answer.values) if answer.values else None,
    )
    if answer.status == "infeasible":
        reason = (
            f"No {instance.structure.replace('-', ' ')} set of {instance.k} monomials meets the"
            f" conditions{' and has these blocks' * bool(instance.blocks)}."
            f" Without the structure, the optimum is {relaxed.projected_dim}."
        )
        solution = replace(solution, reason=reason)
    if steps is not None:
        return replace(solution, certificate=Certificate(model.name, dim, steps))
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
        answer, rows, _ = _find(smaller, options, dim, dim, deadline)
        if rows is not None:
            return replace(solution, information_set=rows)
        if not answer.settled:
            doubt = "time ran out before the minimum distance was shown to be the largest"
            return replace(solution, findings=(*solution.findings, doubt))
    return solution
