"""The best decreasing codes by minimum distance, minimum-weight words and projected dimension.

See models/design.md.
"""

from collections.abc import Iterable
from dataclasses import replace

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import require_choice, require_int
from partsym_opt.limits import MAX_DESIGN_M, require_m
from partsym_opt.names import DEFAULT_TIME_LIMIT, DESIGN_STRUCTURES
from partsym_opt.proving.formulations.backends import minimise
from partsym_opt.proving.formulations.level_search import solve_levels
from partsym_opt.proving.formulations.model import Answer, Deadline, Model, Values
from partsym_opt.proving.formulations.proofs import Prover, any_proof, guided_proof
from partsym_opt.proving.formulations.symmetric import chosen_classes, symmetric_model
from partsym_opt.proving.formulations.words import with_word_count
from partsym_opt.proving.problem.certificate import Design, Refutation
from partsym_opt.proving.problem.instance import Instance, pose, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.problem.steps import has_subproofs
from partsym_opt.proving.solving.chain_design import design_chain
from partsym_opt.proving.solving.nearest import nearest_k
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.over_cap import no_design
from partsym_opt.proving.solving.solve import checked, solve_instance

# Shares of the time that is left.
_NEAREST_SHARE = 0.5
_SOLVER_SHARE = 0.7


def design(
    *,
    m: int,
    t: int | None = None,
    k: int,
    max_projected: int,
    r: int | None = None,
    strict: bool = False,
    structure: str = "decreasing",
    blocks: Iterable[int] | None = None,
    min_distance: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Solution:
    """The best decreasing monomial code whose projected dimension is at most `max_projected`.

    Best means the largest minimum distance, then the fewest codewords of that weight, then the
    least projected dimension.

    The code has length 2^`m`, dimension `k`, and degree at most `r`, which defaults to m. Its
    first `t` variables are interchangeable, and with `strict` the others have larger derivatives.
    `blocks` asks for more symmetry: the sizes of the runs of interchangeable variables, from xm up
    to x1. The last is `t`, which may then be left out. `time_limit` is in seconds.

    With `structure="chain"`, it is the best among the chains of extended BCH codes: the largest
    designed distance, which is at least `min_distance`, and then the least projected dimension.

    >>> design(m=9, t=4, r=5, k=256, max_projected=88).code.min_weight_count
    2912
    """
    cap = require_int("max_projected", max_projected, 0)
    require_choice("a design's structure", structure, DESIGN_STRUCTURES)
    instance = pose(m, t, r, k, strict, structure, blocks, min_distance)
    if structure == "chain":
        return design_chain(instance, cap, time_limit)
    deadline = Deadline(Options(time_limit=time_limit).time_limit)
    return best_within(least_projection(instance, time_limit), cap, deadline.left)


def least_projection(instance: Instance, time_limit: float) -> Solution:
    """The decreasing code of least projected dimension, where every design starts."""
    require_m(instance.m, MAX_DESIGN_M, "designs")
    options, deadline = Options(time_limit=time_limit), Deadline(time_limit)
    least = solve_instance(instance, options)
    if least.status == "infeasible":
        advice = nearest_k(instance, deadline.share(_NEAREST_SHARE))
        least = replace(least, reason=f"{least.reason} {advice}")
    return least


def best_within(least: Solution, cap: int, time_limit: float) -> Solution:
    """Try each degree from the lowest: the first that has a code gives the largest distance."""
    if least.information_set is None or (least.projected_dim or 0) > cap:
        return checked(no_design(least, cap))
    instance, deadline = least.instance, Deadline(time_limit)
    code = MonomialCode(instance.m, least.information_set)
    for r in range(code.degree + 1):
        if instance.k > reed_muller_dim(r, instance.m):
            continue
        smaller = replace(instance, r=r)
        levels = solve_levels(smaller, deadline)
        if levels and (levels.projected_dim is None or levels.projected_dim > cap):
            continue
        model = with_word_count(symmetric_model(smaller), smaller).within("D", high=cap)
        fewest = minimise(model.minimising("A"), "cpsat", deadline.share(_SOLVER_SHARE))
        if fewest.status == "infeasible":
            continue
        fewest, no_better = any_proof(model.minimising("A"), smaller, fewest, deadline)
        if fewest.values is not None:
            return checked(_refined(least, smaller, cap, model, fewest, no_better, deadline))
        if not fewest.settled:
            break
    doubt = "a code within the cap may have a larger distance, or fewer words"
    return checked(_record(least, cap, code, doubt))


def _refined(
    least: Solution,
    smaller: Instance,
    cap: int,
    model: Model,
    fewest: Answer,
    no_better: Refutation | None,
    deadline: Deadline,
) -> Solution:
    """From a code with the fewest words, go to the least projected dimension, and prove it."""
    values = fewest.values or {}
    if not fewest.settled:
        doubt = "a code within the cap may have fewer words"
        doubt += f", though by CP-SAT's bound at least {fewest.bound}" * (fewest.bound > 0)
        return _record(least, cap, _code(smaller, values), doubt)
    as_good = model.within("A", high=values["A"])
    smallest = minimise(as_good, "cpsat", deadline.share(_SOLVER_SHARE))
    if smallest.status == "unknown":
        smallest = Answer("feasible", values)
    prover: Prover = guided_proof if has_subproofs(no_better or ()) else any_proof
    smallest, no_smaller = prover(as_good, smaller, smallest, deadline)
    doubt = "" if smallest.settled else "a code as good may have a smaller projected dimension"
    code = _code(smaller, smallest.values or values)
    return _record(least, cap, code, doubt, (no_better, no_smaller))


def _code(instance: Instance, values: Values) -> MonomialCode:
    return MonomialCode(instance.m, chosen_classes(instance, values))


def _record(
    least: Solution,
    cap: int,
    code: MonomialCode,
    doubt: str,
    proofs: tuple[Refutation | None, Refutation | None] = (None, None),
) -> Solution:
    """`doubt` says what was still open when time ran out. It is empty for a settled design."""
    return replace(
        least,
        status="feasible" if doubt else "optimal",
        projected_dim=code.derivative_dims[0],
        proof="none" if doubt else "solver" if None in proofs else "certificate",
        lower_bound=least.certificate.bound if least.certificate else 0,
        reason=f"The time limit was reached: {doubt}." if doubt else "",
        findings=(),
        design=Design(cap, code.min_distance, code.min_weight_count, *proofs),
        information_set=code.information_set,
    )
