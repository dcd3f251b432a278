"""Which model is exact for an instance, how to read a code off it, and how to work on it."""

from partsym_opt.proving.formulations.isolation import Result, Task, run_apart
from partsym_opt.proving.formulations.model import Deadline, Model, Values
from partsym_opt.proving.formulations.monomial import chosen_rows, monomial_model
from partsym_opt.proving.formulations.orbit import orbit_model
from partsym_opt.proving.formulations.symmetric import chosen_classes, symmetric_model
from partsym_opt.proving.problem.classes import class_sizes
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim

_REDUCED = {"any": orbit_model, "weakly-decreasing": monomial_model, "decreasing": symmetric_model}
_LARGE = 4096  # Booleans; with more, building a model alone can overrun a time limit


def exact_model(instance: Instance, choice: str = "orbit") -> Model:
    """For "orbit", the model that makes what use of symmetry the structure allows."""
    return (monomial_model if choice == "monomial" else _REDUCED[instance.structure])(instance)


def information_set(instance: Instance, model: Model, values: Values) -> tuple[int, ...]:
    """The code at a point of the monomial or symmetric model."""
    return (chosen_classes if model.name == "symmetric" else chosen_rows)(instance, values)


def run_sized(
    task: Task[Result], instance: Instance, choice: str, deadline: Deadline
) -> Result | None:
    """Run a task that builds the exact model. If that is large, it runs where it can be stopped."""
    if choice == "monomial" or instance.structure == "weakly-decreasing":
        booleans = reed_muller_dim(instance.r, instance.m)
    else:
        booleans = instance.structure != "any" and len(class_sizes(instance.profile, instance.r))
    return run_apart(task, deadline) if booleans > _LARGE else task(deadline)
