"""The chain of largest designed distance under a cap on the projection. See models/chain.md."""

from dataclasses import replace

from partsym_opt.proving.construction.chains import projected_dim
from partsym_opt.proving.formulations.branching import certify
from partsym_opt.proving.formulations.chain import chain_model, chain_point
from partsym_opt.proving.formulations.model import Answer, Deadline
from partsym_opt.proving.problem.certificate import Design
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.chains import TIMED_OUT, best_dims, build_chain
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.over_cap import no_design
from partsym_opt.proving.solving.solve import checked, solve_instance


def design_chain(instance: Instance, cap: int, time_limit: float) -> Solution:
    options, deadline = Options(time_limit=time_limit), Deadline(time_limit)
    return best_chain_within(solve_instance(instance, options), cap, deadline.left)


def best_chain_within(least: Solution, cap: int, time_limit: float) -> Solution:
    """`least` is the chain of least projected dimension, whose certificate the design keeps."""
    if least.chain is None or projected_dim(least.chain.dims) > cap:
        return checked(no_design(least, cap))
    instance, deadline = least.instance, Deadline(time_limit)
    dims, settled = best_dims(instance, least.chain.dims, cap, "cpsat", deadline)
    chain = build_chain(instance, dims)
    no_better = no_smaller = None
    if settled:
        farther = chain_model(instance, chain.designed_distance + 1).within("D", high=cap)
        _, no_better = certify(farther, Answer("infeasible"), deadline)
        as_far = chain_model(instance, chain.designed_distance)
        _, no_smaller = certify(as_far, Answer("optimal", chain_point(dims)), deadline)
    proved = no_better is not None and no_smaller is not None
    solution = replace(
        least,
        status="optimal" if settled else "feasible",
        projected_dim=projected_dim(dims),
        proof="certificate" if proved else "solver" if settled else "none",
        lower_bound=least.certificate.bound if least.certificate else 0,
        reason="" if settled else TIMED_OUT,
        findings=(),
        design=Design(cap, chain.designed_distance, None, no_better, no_smaller),
        chain=chain,
    )
    return checked(solution)
