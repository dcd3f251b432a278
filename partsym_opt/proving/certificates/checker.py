"""Check each claim of a solution, and say what is proved."""

from dataclasses import dataclass

from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.certificates.chain import chain_system, measure_chain
from partsym_opt.proving.certificates.refutation import refute
from partsym_opt.proving.certificates.system import (
    RejectedError,
    monomial_system,
    named_system,
    require,
    words_of,
)
from partsym_opt.proving.certificates.witness import measure_code, measure_counts
from partsym_opt.proving.problem.certificate import Design
from partsym_opt.proving.problem.instance import family
from partsym_opt.proving.problem.solution import Solution, require_within_limits


@dataclass(frozen=True)
class Verdict:
    """`outcome` is "proved", "unproved" or "rejected". A verdict is true only if proved.

    `message` lists what was checked, or names the step that failed.

    >>> bool(Verdict("unproved", "no certificate shows that it is optimal"))
    False
    """

    outcome: str
    message: str

    def __bool__(self) -> bool:
        return self.outcome == "proved"


def verify(solution: Solution | PathLike) -> Verdict:
    """Check a `solution`, or a solution file, in exact arithmetic and without a solver.

    A false claim gives a rejection that names the failing step. A malformed file raises
    InputError, and so does a code file, which holds no proof.

    >>> from dataclasses import replace
    >>> from partsym_opt import solve
    >>> solution = solve(m=4, t=3, k=8)
    >>> verify(solution).outcome
    'proved'
    >>> verify(replace(solution, projected_dim=1)).message
    'claim: projected_dim is 1, but the code has 2'
    """
    if not isinstance(solution, Solution):
        loaded = Solution.load(solution)
        with located(solution):
            return verify(loaded)
    require_within_limits(solution)
    facts: list[str] = []
    try:
        complete = _check(solution, facts)
        require(complete or solution.proof != "certificate", "claim", _gap(solution))
    except RejectedError as error:
        return Verdict("rejected", str(error))
    checked = f"{solution.instance}: " + ("; ".join(facts) or "nothing to check")
    if complete:
        return Verdict("proved", checked)
    return Verdict("unproved", f"{checked}; {_gap(solution)}")


def _gap(solution: Solution) -> str:
    if not solution.settled:
        return f"the status is {solution.status}, which is no full answer"
    return f"no certificate shows that it is {solution.status}"


def _check(solution: Solution, facts: list[str]) -> bool:
    """Add to `facts` what holds, and return whether that proves the status."""
    dim = _check_witness(solution, facts)
    bound = _check_bound(solution, facts)
    design, stated = solution.design, solution.lower_bound
    possible = dim is None or (stated is not None and stated <= dim)
    require(possible, "claim", f"lower_bound is {stated}, but the code has {dim}")
    chains = solution.instance.structure == "chain"
    if design is not None and not chains:
        decreasing = solution.instance.structure == "decreasing"
        require(decreasing, "design", "the weight formula holds only for decreasing codes")
    if dim is None:
        empty = design is None or design == Design(design.max_projected)
        require(empty, "design", "it describes a code, but there is none")
        shown = bound is None or (design is not None and bound > design.max_projected)
    elif design is None:
        shown = bound == dim
    else:
        shown = (_check_chain_design if chains else _check_design)(solution, design, dim, facts)
    return shown and stated == bound and solution.settled


def _check_witness(solution: Solution, facts: list[str]) -> int | None:
    rows, counts = solution.information_set, solution.orbit_counts
    require(rows is None or counts is None, "claim", "there are both a code and orbit counts")
    if solution.chain is not None or solution.instance.structure == "chain":
        require(rows is None and counts is None, "claim", "a chain is not a set of monomials")
    dim = None
    if solution.chain is not None:
        dim, distance = measure_chain(solution.instance, solution.chain)
        facts.append(f"the chain has projected dimension {dim} and designed distance {distance}")
    elif rows is not None:
        dim = measure_code(solution.instance, rows)
        facts.append(f"the code has projected dimension {dim}")
    elif counts is not None:
        dim = measure_counts(solution.instance, counts)
        facts.append(f"the orbit counts give projected dimension {dim}")
    agrees = (dim is not None) == (solution.status in ("optimal", "feasible"))
    found = "there is no code" if dim is None else f"the code has {dim}"
    require(agrees, "claim", f"the status is {solution.status}, but {found}")
    stated = solution.projected_dim
    require(stated == dim, "claim", f"projected_dim is {stated}, but {found}")
    return dim


def _check_bound(solution: Solution, facts: list[str]) -> int | None:
    """Return the proved lower bound, or None if the instance has no code."""
    instance, certificate = solution.instance, solution.certificate
    if certificate is None:
        return 0
    model, bound = certificate.model, certificate.bound
    fits = (model == "chain") == (instance.structure == "chain")
    require(fits, "lower bound", f"the {model} model does not fit the structure")
    if model == "chain":
        system = chain_system(instance, instance.min_distance or 1)
    else:
        system = named_system(instance, model)
    refute(system, {} if bound is None else {"D": bound - 1}, certificate.steps, "lower bound")
    denied = "exists" if bound is None else f"has a projected dimension below {bound}"
    facts.append(f"no {family(instance)} {denied}")
    return bound


def _check_design(solution: Solution, design: Design, dim: int, facts: list[str]) -> bool:
    m, rows, cap = solution.instance.m, solution.information_set or (), design.max_projected
    degree = m - min(map(int.bit_count, rows))
    distance = 1 << (m - degree)
    words = sum(words_of(i, m) for i in rows if m - i.bit_count() == degree)
    require(dim <= cap, "design", f"the projected dimension {dim} exceeds {cap}")
    require(distance == design.min_distance, "design", f"the minimum distance is {distance}")
    require(words == design.min_weight_count, "design", f"there are {words} minimum-weight words")
    facts.append(f"it has minimum distance {distance}, with {words} words of that weight")

    # A code of lower degree has no word of this weight, so one refutation covers both.
    system = monomial_system(solution.instance, degree, merge=True, words=True)
    none = f"no {family(solution.instance)}"
    if design.no_better is not None:
        refute(system, {"D": cap, "A": words - 1}, design.no_better, "no_better")
        facts.append(
            f"{none} of projected dimension at most {cap} has a larger distance,"
            " or the same with fewer words"
        )
    if design.no_smaller is not None:
        refute(system, {"D": dim - 1, "A": words}, design.no_smaller, "no_smaller")
        facts.append(f"{none} that is as good has a smaller projected dimension")
    return design.no_better is not None and design.no_smaller is not None


def _check_chain_design(solution: Solution, design: Design, dim: int, facts: list[str]) -> bool:
    instance, cap = solution.instance, design.max_projected
    distance = solution.chain.designed_distance if solution.chain else 0  # measured above
    require(dim <= cap, "design", f"the projected dimension {dim} exceeds {cap}")
    require(distance == design.min_distance, "design", f"the designed distance is {distance}")
    require(design.min_weight_count is None, "design", "a chain's words are not counted")
    if design.no_better is not None:
        refute(chain_system(instance, distance + 1), {"D": cap}, design.no_better, "no_better")
        facts.append(
            f"no such chain with projected dimension at most {cap} has a larger designed distance"
        )
    if design.no_smaller is not None:
        refute(chain_system(instance, distance), {"D": dim - 1}, design.no_smaller, "no_smaller")
        facts.append("no such chain of that distance has a smaller projected dimension")
    return design.no_better is not None and design.no_smaller is not None
