"""Prove a bound above the one that holds without a structure."""

from functools import partial

from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Deadline
from partsym_opt.proving.formulations.proofs import (
    MODEST_SHARE,
    Proof,
    Prover,
    any_proof,
    easy_proof,
    prove_least,
)
from partsym_opt.proving.formulations.structures import run_sized
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.solving.searching import Found


def prove(instance: Instance, found: Found, deadline: Deadline) -> Proof:
    """Refute everything better than what was found. An unfinished answer may be improved."""
    answer = found.answer
    prover: Prover = any_proof
    proof = Proof(answer, found.rows, None)
    if instance.structure == "decreasing" and (levels := solve_levels(instance, deadline)):
        best = None if answer.values is None else answer.values["D"]
        if levels.projected_dim == best:
            proof = Proof(answer.finished(), found.rows, levels.certificate)
            prover, deadline = easy_proof, deadline.share(MODEST_SHARE)
    task = partial(prove_least, prover, instance, proof.answer)
    branched = run_sized(task, instance, "orbit", deadline)
    if branched is None:
        return proof
    return Proof(
        branched.answer, branched.rows or proof.rows, branched.certificate or proof.certificate
    )
