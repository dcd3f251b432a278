"""Look for the best code of an instance: by short cuts where they are allowed, or by a solver."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from partsym_opt.proving.construction.balancing import balanced_codes
from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.construction.segments import code_with_levels
from partsym_opt.proving.formulations.backends import NAMES, minimise
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Answer, Deadline
from partsym_opt.proving.formulations.orbit import chosen_counts, staircase_model
from partsym_opt.proving.formulations.structures import exact_model, information_set, run_sized
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim
from partsym_opt.proving.solving.findings import UNFINISHED, solver_finding, value_text
from partsym_opt.proving.solving.options import Options

_EASY = 128  # monomials; with so few, the solver is quicker than a local search that fails

# Shares of the time that is left.
_STAIRCASE_SHARE = 0.2
_LOCAL_SHARE = 0.5


class Found(NamedTuple):
    """An answer, its code if the model names single monomials, and a line for people."""

    answer: Answer
    rows: tuple[int, ...] | None
    finding: str


def find_structured(
    instance: Instance, options: Options, low: int, high: int | None, deadline: Deadline
) -> Found:
    """Minimise the projected dimension up to `high`, given that it is at least `low`."""
    found = None
    if instance.structure == "weakly-decreasing":
        if options.model == "orbit":
            found = _by_staircase(instance, options, low, deadline.share(_STAIRCASE_SHARE))
        if options.by_default and reed_muller_dim(instance.r, instance.m) > _EASY:
            found = found or _by_local_search(instance, low, deadline.share(_LOCAL_SHARE))
    elif options.by_default and (levels := solve_levels(instance, deadline)):
        dim = levels.projected_dim
        if dim is None or (high is not None and dim > high):
            return Found(Answer("infeasible"), None, f"exact, level model: {value_text(None)}")
        if code := code_with_levels(instance, levels.counts or []):
            method = "a direct construction" if dim == low else "exact, level model"
            return _optimal(dim, code.information_set, method)
        low = max(low, dim)
    return found or run_solver(instance, options, deadline, low, high)


def run_solver(
    instance: Instance, options: Options, deadline: Deadline, low: int = 0, high: int | None = None
) -> Found:
    """Build the exact model and hand it to the chosen solver, all within the deadline."""
    method = options.method or "cpsat"
    task = partial(_run_solver, instance, options.model, method, low, high)
    found = run_sized(task, instance, options.model, deadline)
    return found or Found(Answer("unknown", bound=low), None, f"{NAMES[method]}: {UNFINISHED}")


def _run_solver(
    instance: Instance, choice: str, method: str, low: int, high: int | None, deadline: Deadline
) -> Found:
    model = exact_model(instance, choice).within("D", low, high)
    answer = minimise(model, method, deadline)
    answer = replace(answer, bound=max(answer.bound, low))
    rows = None
    if answer.values is not None and model.name != "orbit":
        rows = information_set(instance, model, answer.values)
    return Found(answer, rows, solver_finding(method, model, answer))


def _by_staircase(
    instance: Instance, options: Options, dim: int, deadline: Deadline
) -> Found | None:
    method, model = options.method or "cpsat", staircase_model(instance).within("D", dim, dim)
    answer = minimise(model, method, deadline)
    if answer.values is None:
        return None
    rows = complete(instance.m, instance.t, chosen_counts(instance, answer.values))
    return Found(answer, rows, solver_finding(method, model, answer))


def _by_local_search(instance: Instance, dim: int, deadline: Deadline) -> Found | None:
    for rows in balanced_codes(instance, dim):
        if rows is not None:
            return _optimal(dim, rows, "a local search")
        if not deadline.left:
            break
    return None


def _optimal(dim: int, rows: tuple[int, ...], method: str) -> Found:
    return Found(Answer("optimal", {"D": dim}, dim), rows, f"{method}: {dim}")
