"""Which model is exact for an instance, how to read a code off it, and how to work on it."""

from typing import NamedTuple

from partsym_opt.proving.formulations.isolation import Result, Task, run_apart
from partsym_opt.proving.formulations.levels import with_levels
from partsym_opt.proving.formulations.model import Answer, Deadline, Model, Values
from partsym_opt.proving.formulations.monomial import chosen_rows, monomial_model
from partsym_opt.proving.formulations.orbit import orbit_model
from partsym_opt.proving.formulations.symmetric import chosen_classes, symmetric_model
from partsym_opt.proving.problem.certificate import Certificate
from partsym_opt.proving.problem.classes import class_sizes
from partsym_opt.proving.problem.instance import Instance, reed_muller_dim

_REDUCED = {"any": orbit_model, "weakly-decreasing": monomial_model, "decreasing": symmetric_model}
_LARGE = 4096  # Booleans; with more, building a model alone can overrun a time limit


class Proof(NamedTuple):
    """An answer, its code if the search came upon one, and a certificate if it finished."""

    answer: Answer
    rows: tuple[int, ...] | None
    certificate: Certificate | None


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


def branching_proof(instance: Instance, answer: Answer, effort: float, deadline: Deadline) -> Proof:
    """Refute every code better than the answer's, in the exact model of a structure."""
    from partsym_opt.proving.formulations.branching import certify  # it loads HiGHS

    model = exact_model(instance)
    final, steps = certify(with_levels(model, instance), answer, deadline, effort)
    improved = final.values if final.values != answer.values else None
    rows = information_set(instance, model, improved) if improved else None
    dim = None if final.values is None else final.values["D"]
    return Proof(final, rows, None if steps is None else Certificate(model.name, dim, steps))
