"""The best decreasing codes by minimum distance, minimum-weight words and projected dimension.

See models/design.md.
"""

from collections.abc import Iterable
from dataclasses import replace

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import require_int
from partsym_opt.limits import MAX_DESIGN_M, require_m
from partsym_opt.names import DEFAULT_TIME_LIMIT
from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.branching import certify
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.levels import with_levels
from partsym_opt.proving.formulations.model import Answer, Deadline, Model
from partsym_opt.proving.formulations.symmetric import chosen_classes, symmetric_model
from partsym_opt.proving.formulations.words import with_word_count
from partsym_opt.proving.problem.certificate import Design, Refutation
from partsym_opt.proving.problem.instance import Instance, pose, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.nearest import nearest_k
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import checked, solve_instance

_NEAREST_SHARE = 0.5  # of the time that is left


def design(
    *,
    m: int,
    t: int | None = None,
    k: int,
    max_projected: int,
    r: int | None = None,
    strict: bool = False,
    blocks: Iterable[int] | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Solution:
    """The best decreasing code whose projected dimension is at most `max_projected`.

    Best means the largest minimum distance, then the fewest codewords of that weight, then the
    least projected dimension.

    The code has length 2^`m`, dimension `k`, and degree at most `r`, which defaults to m. Its
    first `t` variables are interchangeable, and with `strict` the others have larger derivatives.
    `blocks` asks for more symmetry: the sizes of the runs of interchangeable variables, from xm up
    to x1. The last is `t`, which may then be left out. `time_limit` is in seconds.

    >>> design(m=9, t=4, r=5, k=256, max_projected=88).code.min_weight_count
    2912
    """
    cap = require_int("max_projected", max_projected, 0)
    instance = pose(m, t, r, k, strict, "decreasing", blocks)
    deadline = Deadline(Options(time_limit=time_limit).time_limit)
    return best_within(least_projection(instance, time_limit), cap, deadline.left)


def least_projection(instance: Instance, time_limit: float) -> Solution:
    """The decreasing code of least projected dimension, where every design starts."""
    require_m(instance.m, MAX_DESIGN_M, "designs")
    options = Options(time_limit=time_limit)
    deadline = Deadline(time_limit)
    least = solve_instance(instance, options)
    if least.status == "infeasible":
        least = replace(
            least, reason=f"{least.reason} {nearest_k(instance, deadline.share(_NEAREST_SHARE))}"
        )
    return least


def best_within(least: Solution, cap: int, time_limit: float) -> Solution:
    """Try each degree from the lowest: the first that has a code gives the largest distance."""
    if least.code is None or least.code.derivative_dims[0] > cap:
        return checked(_no_design(least, cap))
    instance, deadline = least.instance, Deadline(time_limit)
    for r in range(least.code.degree + 1):
        if instance.k > reed_muller_dim(r, instance.m):
            continue
        smaller = replace(instance, r=r)
        levels = solve_levels(smaller, deadline)
        if levels and (levels.projected_dim is None or levels.projected_dim > cap):
            continue
        model = with_word_count(symmetric_model(smaller), smaller).within("D", high=cap)
        fewest = minimise(model.minimising("A"), "cpsat", deadline)
        if fewest.values is not None:
            return checked(_refined(least, cap, model, fewest, deadline))
        if not fewest.settled:
            break
    return checked(_record(least, cap, least.code, settled=False))


def _refined(
    least: Solution, cap: int, model: Model, fewest: Answer, deadline: Deadline
) -> Solution:
    """From a code with the fewest words, go to the least projected dimension, and prove both."""
    values = fewest.values or {}
    as_good = model.within("A", high=values["A"])
    smallest = minimise(as_good, "cpsat", deadline) if fewest.settled else Answer("unknown")
    rows = chosen_classes(least.instance, smallest.values or values)
    code = MonomialCode(least.instance.m, rows)
    if not smallest.settled:
        return _record(least, cap, code, settled=False)
    _, no_better = certify(with_levels(model, least.instance).minimising("A"), fewest, deadline)
    _, no_smaller = certify(with_levels(as_good, least.instance), smallest, deadline)
    return _record(least, cap, code, settled=True, proofs=(no_better, no_smaller))


def _record(
    least: Solution,
    cap: int,
    code: MonomialCode,
    settled: bool,
    proofs: tuple[Refutation | None, Refutation | None] = (None, None),
) -> Solution:
    return replace(
        least,
        status="optimal" if settled else "feasible",
        projected_dim=code.derivative_dims[0],
        proof="none" if not settled else "solver" if None in proofs else "certificate",
        lower_bound=least.certificate.bound if least.certificate else 0,
        reason="" if settled else "The time limit was reached.",
        findings=(),
        design=Design(cap, code.min_distance, code.min_weight_count, *proofs),
        information_set=code.information_set,
    )


def _no_design(least: Solution, cap: int) -> Solution:
    """No code was found under the cap. The proof for `least` says whether there is none."""
    empty = replace(least, design=Design(cap), projected_dim=None, information_set=None)
    if least.code is None:
        return empty
    if least.settled:
        reason = f"The least projected dimension of such a code is {least.projected_dim}."
        return replace(empty, status="infeasible", reason=reason)
    return replace(empty, status="unknown")
