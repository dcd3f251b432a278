"""Solve for chains of extended BCH codes. See models/chain.md."""

from dataclasses import replace

from partsym_opt.codes.chain import designed_distance, inner_words
from partsym_opt.codes.field import field
from partsym_opt.proving.construction.chains import (
    Dims,
    dimension,
    distance_steps,
    level_caps,
    projected_dim,
)
from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.chain import chain_model, chosen_dims, maximising
from partsym_opt.proving.formulations.model import Deadline, Model
from partsym_opt.proving.problem.certificate import Certificate
from partsym_opt.proving.problem.chain import Chain
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.findings import solver_finding
from partsym_opt.proving.solving.options import Options

TIMED_OUT = "The time limit was reached."

_SOLVER_SHARE = 0.5  # of the time limit


def solve_chain(instance: Instance, options: Options) -> Solution:
    """Find the optimum and prove it. Then break ties, so that every method gives the same code."""
    from partsym_opt.proving.formulations.branching import certify

    method, deadline = options.method or "cpsat", Deadline(options.time_limit)
    model = chain_model(instance)
    first = minimise(model, method, deadline.share(_SOLVER_SHARE))
    answer, steps = certify(model, first, deadline)
    dim = None if answer.values is None else answer.values["D"]
    solution = Solution(
        instance,
        answer.status,
        dim,
        proof="certificate" if steps is not None else "solver" if answer.settled else "none",
        lower_bound=dim if answer.settled else answer.bound,
        reason="" if answer.settled else TIMED_OUT,
        findings=(solver_finding(method, model, first),),
        certificate=None if steps is None else Certificate(model.name, dim, steps),
    )
    if answer.values is None:
        return replace(solution, reason=_why_no_chain(instance)) if answer.settled else solution
    dims = chosen_dims(instance, answer.values)
    if answer.settled:
        dims, settled = best_dims(instance, dims, answer.values["D"], method, deadline)
        if not settled:
            doubt = "time ran out before the designed distance was shown to be the largest"
            solution = replace(solution, findings=(*solution.findings, doubt))
    return replace(solution, chain=build_chain(instance, dims))


def best_dims(
    instance: Instance, dims: Dims, cap: int, method: str, deadline: Deadline
) -> tuple[Dims, bool]:
    """Improve on `dims` within a cap on the projection, and say whether that finished in time.

    The best chain has the largest designed distance, then the least projected dimension, and then
    the largest D_0, D_1 and so on. No two chains are alike in all of these.
    """
    m, r = instance.m, instance.r

    def improve(model: Model) -> bool:
        nonlocal dims
        answer = minimise(model, method, deadline)
        if answer.settled and answer.values is not None:
            dims = chosen_dims(instance, answer.values)
        return answer.settled

    untried = [d for d in distance_steps(m, instance.t) if d >= designed_distance(m, dims, r)]
    while untried:  # a bisection, whose last success has the least projection at its distance
        middle = untried[len(untried) // 2]
        if not improve(chain_model(instance, middle).within("D", high=cap)):
            return dims, False
        if (reached := designed_distance(m, dims, r)) >= middle:
            untried = [d for d in untried if d > reached]
        else:
            untried = [d for d in untried if d < middle]
    model = chain_model(instance, designed_distance(m, dims, r))
    model = model.within("D", high=projected_dim(dims))
    for level in range(instance.t - 1):  # the two equalities then fix the last two levels
        if dims[level] < model.bounds[f"k{level}"][1] and not improve(maximising(model, level)):
            return dims, False
        model = model.within(f"k{level}", low=dims[level])
    return dims, True


def build_chain(instance: Instance, dims: Dims) -> Chain:
    inner = instance.m - instance.t
    modulus, _, basis = field(inner)
    distance = designed_distance(instance.m, dims, instance.r)
    return Chain(dims, distance, modulus, basis, inner_words(inner, dims, instance.r))


def _why_no_chain(instance: Instance) -> str:
    distance = instance.min_distance or 1
    most = dimension(level_caps(instance.m, instance.t, instance.r, distance))
    chains = f"chains with a designed distance of at least {distance} and degree at most"
    if instance.k > most:
        return f"The {chains} {instance.r} have at most dimension {most}."
    return f"The {chains} {instance.r} reach dimension {most}, but skip {instance.k}."
