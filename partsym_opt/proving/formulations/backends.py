"""Hand a model to a solver, which is imported only now, and recheck what it says."""

from functools import partial
from importlib import import_module
from types import ModuleType

from partsym_opt.errors import CheckError
from partsym_opt.proving.formulations.isolation import run_apart
from partsym_opt.proving.formulations.model import Answer, Deadline, Model

_MODULES = {"cpsat": "cpsat", "ilp": "ilp", "exact": "branching"}
NAMES = {"cpsat": "CP-SAT", "ilp": "PuLP/HiGHS", "exact": "branch and bound"}


def backend(method: str) -> ModuleType:
    """A method's module. Each has TRUSTED, INTERRUPTIBLE and minimise."""
    return import_module(f"partsym_opt.proving.formulations.{_MODULES[method]}")


def minimise(model: Model, method: str, deadline: Deadline) -> Answer:
    """A solver's answer. Ctrl-C stops the search."""
    solver = backend(method)
    model.require_below(solver.TRUSTED, NAMES[method], "use --method exact")
    if model.is_empty:
        return Answer("infeasible")
    answer = Answer("unknown")
    if not deadline.left:
        return answer
    if solver.INTERRUPTIBLE:
        answer = solver.minimise(model, deadline)
    else:
        if model.is_small:
            answer = solver.minimise(model, deadline.moment())
        if not answer.settled:
            later = run_apart(partial(solver.minimise, model), deadline)
            answer = later if later and (later.settled or later.values) else answer
    if answer.values is not None and (broken := model.violation(answer.values)):
        raise CheckError(f"{NAMES[method]} returned a point that breaks {broken}")
    return answer
