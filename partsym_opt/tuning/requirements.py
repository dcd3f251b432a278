"""The user's requirements, checked on a code itself and never taken from its recipe."""

from collections.abc import Iterator

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import crc_of, without_crc
from partsym_opt.codes.symmetry import is_symmetric
from partsym_opt.counting.count import count_weights
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.tuning.goal import Goal

_PROOF_STEPS = 2**27  # of counting, or about three seconds


def constraint_sizes(code: Code) -> list[int]:
    """The number of terms of each dynamic frozen bit. Those of a CRC are no constraints."""
    return [int(size) for size in without_crc(code).precoder.matrix.sum(axis=0)]


def unmet(goal: Goal, code: Code) -> str | None:
    """The first requirement that `code` is not shown to meet, as the user typed it."""
    if goal.crc is not None and crc_of(code) != goal.crc:
        return f"--crc {goal.crc}"
    if goal.max_terms is not None and max(constraint_sizes(code), default=0) > goal.max_terms:
        return f"--max-terms {goal.max_terms}"
    if goal.symmetry is not None and not is_symmetric(code, goal.symmetry):
        return f"--symmetry {goal.symmetry}"
    if goal.min_distance is not None and not _has_distance(code, goal.min_distance):
        return f"--min-distance {goal.min_distance}"
    return None


def _has_distance(code: Code, distance: int) -> bool:
    """Where the count is too long, one of the algebraic bounds may still prove it."""
    found = count_weights(code, distance - 1, _PROOF_STEPS)
    if found.counts or found.at_least:
        return False
    return found.exact_up_to >= distance - 1 or code.min_distance_bound >= distance


def checked(goal: Goal, code: Code) -> Iterator[str]:
    """In words, the requirements that `unmet` has found to hold."""
    if goal.min_distance is not None:
        yield f"its distance is at least {goal.min_distance}"
    if (t := goal.symmetry) is not None:
        least = -(-Curve(goal.m, t, code.degree).least_total(goal.k) // t)
        yield (
            f"the affine maps of {variables(t)} preserve it; its projected dimension is"
            f" {code.derivative_dims[0]}, and the bound for its size and degree is {least}"
        )
    if goal.crc is not None:
        yield f"it carries {goal.crc}"
    if goal.max_terms is not None:
        yield f"no constraint has more than {terms(goal.max_terms)}"


def variables(t: int) -> str:
    return "x1" if t == 1 else f"x1..x{t}"


def terms(count: int) -> str:
    return f"{count} term{'s' * (count != 1)}"
