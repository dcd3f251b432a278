"""Branching proofs in the exact model of a structure."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from partsym_opt.proving.formulations.level_guide import LevelGuide
from partsym_opt.proving.formulations.levels import with_levels
from partsym_opt.proving.formulations.model import Answer, Deadline, Model
from partsym_opt.proving.formulations.structures import exact_model, information_set
from partsym_opt.proving.problem.certificate import Certificate, Refutation
from partsym_opt.proving.problem.instance import Instance

Prover = Callable[[Model, Instance, Answer, Deadline], tuple[Answer, Refutation | None]]

MODEST_SHARE = 0.3  # of the time that is left
_MODEST_EFFORT = 3e7  # about a second


class Proof(NamedTuple):
    """An answer, its code if the search came upon one, and a certificate if it finished."""

    answer: Answer
    rows: tuple[int, ...] | None
    certificate: Certificate | None


def plain_proof(
    model: Model, instance: Instance, answer: Answer, deadline: Deadline, effort: float = inf
) -> tuple[Answer, Refutation | None]:
    """Refute every point better than the answer's, by the model's rows alone."""
    from partsym_opt.proving.formulations.branching import certify  # it loads HiGHS

    return certify(with_levels(model, instance), answer, deadline, effort)


def guided_proof(
    model: Model, instance: Instance, answer: Answer, deadline: Deadline
) -> tuple[Answer, Refutation | None]:
    """The same with the help of the level model, for decreasing codes without blocks."""
    from partsym_opt.proving.formulations.branching import certify

    return certify(with_levels(model, instance), answer, deadline, guide=LevelGuide(instance))


def easy_proof(
    model: Model, instance: Instance, answer: Answer, deadline: Deadline
) -> tuple[Answer, Refutation | None]:
    """A plain proof, if it takes little effort."""
    return plain_proof(model, instance, answer, deadline, _MODEST_EFFORT)


def any_proof(
    model: Model, instance: Instance, answer: Answer, deadline: Deadline
) -> tuple[Answer, Refutation | None]:
    """A plain proof is preferred, as it rests on no theorem and fits version 1 of the format."""
    if instance.structure != "decreasing" or instance.blocks:
        return plain_proof(model, instance, answer, deadline)
    answer, steps = easy_proof(model, instance, answer, deadline.share(MODEST_SHARE))
    return guided_proof(model, instance, answer, deadline) if steps is None else (answer, steps)


def prove_least(prover: Prover, instance: Instance, answer: Answer, deadline: Deadline) -> Proof:
    """Build the exact model, and refute every projected dimension below the answer's."""
    model = exact_model(instance)
    final, steps = prover(model, instance, answer, deadline)
    improved = final.values if final.values != answer.values else None
    rows = information_set(instance, model, improved) if improved else None
    dim = None if final.values is None else final.values["D"]
    return Proof(final, rows, None if steps is None else Certificate(model.name, dim, steps))
