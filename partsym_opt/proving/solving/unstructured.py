"""Solve with no structure required, where orbit counts decide everything."""

from dataclasses import replace

from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.construction.greedy import remove_greedily
from partsym_opt.proving.formulations.exact import Optimum, solve_exactly
from partsym_opt.proving.formulations.model import Answer, Deadline
from partsym_opt.proving.formulations.orbit import chosen_counts, orbit_model
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import Counts, count_orbits, other_total
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.findings import (
    has_structure,
    not_granular,
    require_agreement,
    structure_text,
    value_text,
    why_no_code,
)
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.searching import Found, run_solver

_CPSAT_BY_DEFAULT = 2**36  # on larger numbers it is still exact for a while, but can stall


def solve_unstructured(instance: Instance, options: Options) -> Solution:
    """Run the chosen solver, and confirm it by the exact method.

    The code always comes from the exact method's counts. They have the least degree, and they do
    not depend on which of many optima a solver's version happens to return.
    """
    deadline = Deadline(options.time_limit)
    optimum = solve_exactly(instance)
    findings = [f"exact: {value_text(optimum.projected_dim)}"]
    findings.append(f"greedy: {compare_greedy(instance, optimum)[0]}")
    if options.by_default and orbit_model(instance).magnitude() > _CPSAT_BY_DEFAULT:
        findings.append("CP-SAT: not run, as the numbers are too large for it")
    elif options.method != "exact":
        found = answer, _, finding = run_solver(instance, options, deadline)
        require_agreement(instance, finding, answer, optimum.projected_dim)
        reached = answer.values is not None and answer.values["D"] == optimum.projected_dim
        if not (answer.settled or reached or options.by_default):
            return _timed_out(instance, options, optimum, found)
        findings.insert(0, finding)
    return replace(certified(instance, options, optimum), findings=tuple(findings))


def solve_greedily(instance: Instance, options: Options) -> Solution:
    """The paper's code, if its procedure reaches k and the code meets the instance."""
    optimum = solve_exactly(instance)
    found, counts = compare_greedy(instance, optimum)
    finding = f"greedy: {found}"
    if counts is not None:
        solution = certified(instance, options, replace(optimum, counts=counts))
        if solution.code is None or has_structure(solution.code, instance):
            return replace(solution, findings=(finding,))
        finding += f", but its code is not {structure_text(instance)}"
    reason = "The greedy procedure gives no code here. The default method settles it."
    return _unknown(instance, optimum, reason, (finding,))


def compare_greedy(instance: Instance, optimum: Optimum) -> tuple[str, Counts | None]:
    """What the paper's procedure finds, and its counts if they are strict where required."""
    removal = remove_greedily(instance.m, instance.t, instance.r, instance.k)
    if removal is None:
        return not_granular(instance), None
    dim, counts = removal
    if instance.strict and other_total(counts) < (instance.m - instance.t) * (dim + 1):
        return f"{dim}, but its code is not strict", None
    answer = Answer("optimal", {"D": dim})
    require_agreement(instance, f"greedy: {dim}", answer, optimum.projected_dim)
    return str(dim), counts


def certified(instance: Instance, options: Options, optimum: Optimum) -> Solution:
    dim, certificate = optimum.projected_dim, optimum.certificate
    if optimum.counts is None:
        reason = why_no_code(instance)
        return Solution(
            instance, "infeasible", None, "certificate", None, reason, certificate=certificate
        )
    solution = Solution(instance, "optimal", dim, "certificate", dim, certificate=certificate)
    return _with_witness(solution, optimum.counts, options)


def _with_witness(solution: Solution, counts: Counts, options: Options) -> Solution:
    if options.bound_only:
        listed = tuple((l, j, count) for (l, j), count in sorted(counts.items()))
        return replace(solution, orbit_counts=listed)
    instance = solution.instance
    return replace(solution, information_set=complete(instance.m, instance.t, counts))


def _unknown(
    instance: Instance, optimum: Optimum, reason: str, findings: tuple[str, ...] = ()
) -> Solution:
    bound = optimum.projected_dim
    certificate = None if bound is None else optimum.certificate
    return Solution(
        instance, "unknown", None, "none", bound or 0, reason, findings, certificate=certificate
    )


def _timed_out(instance: Instance, options: Options, optimum: Optimum, found: Found) -> Solution:
    """What the solver that was asked for by name had found, under the proved bound."""
    reason = f"The time limit of {options.time_limit:g} s was reached. --method exact needs none."
    answer, rows, finding = found
    solution = _unknown(instance, optimum, reason, (finding,))
    if answer.values is None:
        return solution
    if rows is None:
        counts = chosen_counts(instance, answer.values)
    else:
        counts = count_orbits(rows, instance.m, instance.t)
    solution = replace(solution, status="feasible", projected_dim=answer.values["D"])
    return _with_witness(solution, counts, options)
