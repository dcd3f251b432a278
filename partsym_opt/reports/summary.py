"""A solution in a few lines, for a coding theorist."""

from collections.abc import Iterable

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.problem.steps import count_cases


def summarize(solution: Solution) -> str:
    """The text that `partsym solve` prints."""
    lines = [("instance", str(solution.instance)), ("status", _status(solution))]
    if solution.design is not None:
        lines[1:1] = [("design", f"projected dimension at most {solution.design.max_projected}")]
    if solution.reason:
        lines.append(("reason", solution.reason))
    if solution.code is not None:
        lines += _code_lines(solution.code, solution.instance.t)
    elif solution.orbit_counts is not None:
        m, degree = solution.instance.m, max(l + j for l, j, _ in solution.orbit_counts)
        lines.append(("code", f"[2^{m},{solution.instance.k},2^{m - degree}], as orbit counts"))
    lines += [("" if at else "methods", text) for at, text in enumerate(solution.findings)]
    return labelled([*lines, ("proof", _proof(solution))])


def labelled(lines: Iterable[tuple[str, object]]) -> str:
    return "\n".join(f"{label:<13}{text}" for label, text in lines)


def parameters(n: int, k: int, distance: int, words: int | None) -> str:
    counted = "" if words is None else f", with {words} codewords of weight {distance}"
    return f"[{n},{k},{distance}]{counted}"


def yes_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _status(solution: Solution) -> str:
    text = solution.status
    if solution.projected_dim is not None:
        text += f", projected dimension {solution.projected_dim}"
    if solution.settled or solution.design is not None:  # a design minimises something else
        return text
    return f"{text}, lower bound {solution.lower_bound}"


def _code_lines(code: MonomialCode, t: int) -> list[tuple[str, str]]:
    dims = code.derivative_dims
    properties = {
        f"strictly {t}-symmetric": all(dim > dims[0] for dim in dims[t:]),
        "weakly decreasing": code.weakly_decreasing,
        "decreasing": code.decreasing,
    }
    return [
        ("code", parameters(code.n, code.k, code.min_distance, code.min_weight_count)),
        ("derivatives", " | ".join(" ".join(map(str, p)) for p in (dims[:t], dims[t:]) if p)),
        ("properties", ", ".join(f"{name}: {yes_no(flag)}" for name, flag in properties.items())),
    ]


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
