"""A solution in a few lines, for a coding theorist."""

from collections.abc import Iterable

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown
from partsym_opt.limits import MAX_LINEAR_M
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.chain import Chain
from partsym_opt.proving.problem.instance import family
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.problem.steps import count_cases


def summarize(solution: Solution) -> str:
    """The text that `partsym solve` prints for a `solution`.

    >>> from partsym_opt import solve
    >>> print(summarize(solve(m=4, t=3, k=8)).splitlines()[1])
    status       optimal, projected dimension 2, the best among monomial codes
    """
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, as from Solution.load, not {shown(solution)}")
    lines = [("instance", str(solution.instance)), ("status", _status(solution))]
    if solution.design is not None:
        lines[1:1] = [("design", f"projected dimension at most {solution.design.max_projected}")]
    if solution.reason:
        lines.append(("reason", solution.reason))
    if solution.chain is not None:
        lines += _chain_lines(solution, solution.chain)
    elif isinstance(solution.code, MonomialCode):
        lines += _code_lines(solution.code, solution.instance.t)
    elif solution.orbit_counts is not None:
        m, degree = solution.instance.m, max(l + j for l, j, _ in solution.orbit_counts)
        lines.append(("code", f"[2^{m},{solution.instance.k},2^{m - degree}], as orbit counts"))
    lines += [("" if at else "methods", text) for at, text in enumerate(solution.findings)]
    lines.append(("proof", _proof(solution)))
    lines += [("" if at else "all codes", text) for at, text in enumerate(_linear_codes(solution))]
    return labelled(lines)


def labelled(lines: Iterable[tuple[str, object]]) -> str:
    return "\n".join(f"{label:<13}{text}" for label, text in lines)


def parameters(n: int, k: int, distance: int, words: int | None) -> str:
    noun = "codeword" if words == 1 else "codewords"
    counted = "" if words is None else f", with {words} {noun} of weight {distance}"
    return f"[{n},{k},{distance}]{counted}"


def yes_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _status(solution: Solution) -> str:
    text, chains = solution.status, solution.instance.structure == "chain"
    among = f"among {'these chains' if chains else family(solution.instance, plural=True)}"
    dim = (
        [] if solution.projected_dim is None else [f"projected dimension {solution.projected_dim}"]
    )
    if text == "infeasible":
        return f"{text} {among}"
    if text == "optimal":
        parts = [f"{text}: the best {among}", *dim] if chains else [text, *dim, f"the best {among}"]
    elif solution.design is None:
        parts = [text, *dim, f"lower bound {solution.lower_bound} {among}"]
    else:  # a design minimises something else
        parts = [text, *dim]
    return ", ".join(parts)


def _code_lines(code: MonomialCode, t: int) -> list[tuple[str, str]]:
    dims = code.derivative_dims
    properties = {
        f"strictly {t}-symmetric": all(dim > dims[0] for dim in dims[t:]),
        "weakly decreasing": code.weakly_decreasing,
        "decreasing": code.decreasing,
    }
    return [
        ("code", parameters(code.n, code.k, code.min_distance, code.min_weight_count)),
        ("derivatives", _derivatives(dims, t)),
        ("properties", ", ".join(f"{name}: {yes_no(flag)}" for name, flag in properties.items())),
    ]


def _chain_lines(solution: Solution, chain: Chain) -> list[tuple[str, str]]:
    m, t = solution.instance.m, solution.instance.t
    sizes = ", ".join(map(str, chain.dims))
    directions = "the target direction" if t == 1 else f"all {2**t - 1} target directions"
    lines = [
        ("code", f"[{2**m},{solution.instance.k}], designed distance {chain.designed_distance}"),
        ("chain", f"{sizes}, within extended BCH codes of length {2 ** (m - t)}"),
        ("projections", f"{solution.projected_dim} in {directions}"),
    ]
    if m <= MAX_LINEAR_M and solution.code is not None:
        dims = solution.code.derivative_dims
        strict = yes_no(all(dim > dims[0] for dim in dims[t:]))
        lines.append(("derivatives", _derivatives(dims, t)))
        lines.append(("properties", f"strictly {t}-symmetric: {strict}"))
    return lines


def _derivatives(dims: tuple[int, ...], t: int) -> str:
    return " | ".join(" ".join(map(str, part)) for part in (dims[:t], dims[t:]) if part)


def _linear_codes(solution: Solution) -> list[str]:
    """Which part of the answer holds for every linear code. See models/linear.md."""
    one = solution.instance
    bound = -(-Curve(one.m, one.t, one.r).least_total(one.k) // one.t)
    directions = (
        "every direction" if one.t == 1 else f"the worst of any {one.t} independent directions"
    )
    scope = "these chains" if one.structure == "chain" else "monomial codes"
    lines = [
        f"every linear code of this dimension in RM({one.r},{one.m}) has a projection of",
        f"dimension at least {bound} in {directions}",
    ]
    if solution.projected_dim == bound and solution.design is None:
        return [*lines, "this answer meets that bound, so it is optimal among all of them too"]
    return [*lines, f"only that bound carries over; the rest holds among {scope} alone"]


def _proof(solution: Solution) -> str:
    if solution.proof == "solver":
        return "solver: no certificate was found in time, so this rests on the solver's word"
    if solution.proof == "none" or solution.certificate is None:
        return "none"
    steps = solution.certificate.steps
    if solution.design is not None:
        steps += (solution.design.no_better or ()) + (solution.design.no_smaller or ())
    cases = count_cases(steps)
    return f"certificate ({cases} {'case' if cases == 1 else 'cases'}, checkable without a solver)"
