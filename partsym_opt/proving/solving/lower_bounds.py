"""Prove a bound above the one that holds without a structure."""

from functools import partial
from math import inf

from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.formulations.structures import Proof, branching_proof, run_sized
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.solving.searching import Found

_MODEST_EFFORT = 3e7  # about a second
_MODEST_SHARE = 0.3  # of the time that is left


def prove(instance: Instance, found: Found, deadline: Deadline) -> Proof:
    """Refute everything better than what was found. An unfinished answer may be improved.

    A branching proof is preferred where it comes easily, as it rests on no theorem and every
    release can check it.
    """
    answer, effort = found.answer, inf
    proof = Proof(answer, found.rows, None)
    if instance.structure == "decreasing" and (levels := solve_levels(instance, deadline)):
        best = None if answer.values is None else answer.values["D"]
        if levels.projected_dim == best:
            proof = Proof(answer.finished(), found.rows, levels.certificate)
            effort, deadline = _MODEST_EFFORT, deadline.share(_MODEST_SHARE)
    task = partial(branching_proof, instance, proof.answer, effort)
    branched = run_sized(task, instance, "orbit", deadline)
    if branched is None:
        return proof
    return Proof(
        branched.answer, branched.rows or proof.rows, branched.certificate or proof.certificate
    )
