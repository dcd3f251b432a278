"""The entry point: solve one instance, and check the answer before handing it over."""

from collections.abc import Iterable

from partsym_opt.errors import CheckError
from partsym_opt.names import DEFAULT_TIME_LIMIT
from partsym_opt.proving.certificates.checker import verify
from partsym_opt.proving.problem.instance import Instance, pose
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.chains import solve_chain
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.structured import solve_structured
from partsym_opt.proving.solving.unstructured import solve_greedily, solve_unstructured


def solve(
    *,
    m: int,
    t: int | None = None,
    k: int,
    r: int | None = None,
    strict: bool = False,
    structure: str = "any",
    blocks: Iterable[int] | None = None,
    min_distance: int | None = None,
    method: str | None = None,
    model: str = "orbit",
    bound_only: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Solution:
    """Find the least projected dimension, a code that has it, and a certificate.

    The code has length 2^`m`, dimension `k`, and degree at most `r`, which defaults to m. Its
    first `t` derivatives have that dimension, and with `strict` the others are larger. `structure`
    is "any", "weakly-decreasing" or "decreasing" for a monomial code. Among optimal codes, the
    result has the largest minimum distance.

    The structure "chain" asks for the best among the chains of extended BCH codes whose designed
    distance is at least `min_distance`. It cannot be strict.

    `method` is "cpsat", "ilp", "exact" or "greedy"; by default it is CP-SAT, or exact where the
    numbers are too large. `model` is "orbit" or "monomial". With `bound_only`, keep the orbit
    counts and build no code. `time_limit` is in seconds.

    `blocks` asks for a decreasing code with at least this symmetry: the sizes of its runs of
    interchangeable variables, from xm up to x1. The last is `t`, which may then be left out.

    >>> solution = solve(m=9, t=4, r=5, k=256)
    >>> solution.status, solution.projected_dim, solution.code
    ('optimal', 81, <MonomialCode [512,256,16]>)
    >>> solution = solve(m=9, t=3, k=256, structure="chain", min_distance=24)
    >>> solution.projected_dim, solution.code
    (82, <LinearCode [512,256,24]>)
    """
    instance = pose(m, t, r, k, strict, structure, blocks, min_distance)
    return solve_instance(instance, Options(method, model, bound_only, time_limit))


def solve_instance(instance: Instance, options: Options) -> Solution:
    options.require_fits(instance)
    if options.method == "greedy":
        return checked(solve_greedily(instance, options))
    if instance.structure == "chain":
        return checked(solve_chain(instance, options))
    if instance.structure == "any":
        return checked(solve_unstructured(instance, options))
    return checked(solve_structured(instance, options))


def checked(solution: Solution) -> Solution:
    verdict = verify(solution)
    if verdict.outcome == "rejected":
        raise CheckError(f"{solution.instance}: the answer fails its check at {verdict.message}")
    return solution
