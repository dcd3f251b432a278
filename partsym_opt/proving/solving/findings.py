"""What each method found, in words, and whether the methods agree."""

from partsym_opt.codes.base import Code
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import CheckError
from partsym_opt.proving.construction.segments import is_decreasing_in_blocks
from partsym_opt.proving.formulations.backends import NAMES
from partsym_opt.proving.formulations.model import Answer, Model
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import Instance

UNFINISHED = "stopped before it finished"


def value_text(dim: int | None) -> str:
    return "infeasible" if dim is None else str(dim)


def solver_finding(method: str, model: Model, answer: Answer) -> str:
    best = None if answer.values is None else answer.values[model.objective]
    if answer.settled:
        found = value_text(best)
    else:
        found = UNFINISHED if best is None else f"{UNFINISHED}, having reached {best}"
    return f"{NAMES[method]}, {model.name} model: {found}"


def require_agreement(instance: Instance, finding: str, answer: Answer, dim: int | None) -> None:
    """Compare a solver's answer with the proved optimum, which is None if there is no code."""
    best = None if answer.values is None else answer.values["D"]
    if answer.settled:
        agrees = best == dim
    elif dim is None:
        agrees = best is None
    else:
        agrees = answer.bound <= dim and (best is None or dim <= best)
    if not agrees:
        raise CheckError(f"{instance}: {finding}, but the proved answer is {value_text(dim)}")


def has_structure(code: Code, instance: Instance) -> bool:
    """Whether a code has the instance's structure and blocks."""
    if not isinstance(code, MonomialCode):
        return False
    if instance.structure == "decreasing":
        return is_decreasing_in_blocks(code, instance)
    return instance.structure == "any" or code.weakly_decreasing


def structure_text(instance: Instance) -> str:
    blocks = f" with the blocks {list(instance.blocks)}" if instance.blocks else ""
    return instance.structure.replace("-", " ") + blocks


def why_no_code(instance: Instance) -> str:
    """Explain an instance that is infeasible whatever the structure."""
    m, t, k = instance.m, instance.t, instance.k
    curve = Curve(m, t, instance.r)
    if curve.optimum(k) is None:
        return (
            f"The {t} target derivative dimensions of any {k} monomials of degree at most"
            f" {instance.r} add up to between {curve.least_total(k)} and {curve.greatest_total(k)}."
            f" No multiple of {t} is in that range, so they cannot be equal."
        )
    return (
        f"Whenever the target derivatives of {k} monomials of degree at most {instance.r} are"
        f" equal, too few occurrences of the other variables are left for each of those"
        f" derivatives to be larger. Without --strict, the optimum is {curve.optimum(k)}."
    )


def not_granular(instance: Instance) -> str:
    below, above = Curve(instance.m, instance.t, instance.r).nearest_granular(instance.k)
    return f"k = {instance.k} is not granular; the nearest granular k are {below} and {above}"
