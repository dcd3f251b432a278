"""Hand a model to a solver, which is imported only now, and recheck what it says."""

from importlib import import_module
from types import ModuleType

from partsym_opt.errors import CheckError
from partsym_opt.proving.formulations.model import Answer, Deadline, Model

_MODULES = {"cpsat": "cpsat", "ilp": "ilp", "exact": "branching"}


def backend(method: str) -> ModuleType:
    """A method's module. Each has NAME, TRUSTED and minimise."""
    return import_module(f"partsym_opt.proving.formulations.{_MODULES[method]}")


def minimise(model: Model, method: str, deadline: Deadline) -> Answer:
    solver = backend(method)
    model.require_below(solver.TRUSTED, solver.NAME, "use --method exact")
    if model.is_empty:
        return Answer("infeasible")
    answer: Answer = solver.minimise(model, deadline)
    if answer.values is not None and (broken := model.violation(answer.values)):
        raise CheckError(f"{solver.NAME} returned a point that breaks {broken}")
    return answer
