"""Which model is exact for an instance, and how to read a code off its variables."""

from partsym_opt.proving.formulations.model import Model, Values
from partsym_opt.proving.formulations.monomial import chosen_rows, monomial_model
from partsym_opt.proving.formulations.orbit import orbit_model
from partsym_opt.proving.formulations.symmetric import chosen_classes, symmetric_model
from partsym_opt.proving.problem.instance import Instance

_REDUCED = {"any": orbit_model, "weakly-decreasing": monomial_model, "decreasing": symmetric_model}


def exact_model(instance: Instance, choice: str = "orbit") -> Model:
    """For "orbit", the model that makes what use of symmetry the structure allows."""
    return (monomial_model if choice == "monomial" else _REDUCED[instance.structure])(instance)


def information_set(instance: Instance, model: Model, values: Values) -> tuple[int, ...]:
    """The code at a point of the monomial or symmetric model."""
    return (chosen_classes if model.name == "symmetric" else chosen_rows)(instance, values)
