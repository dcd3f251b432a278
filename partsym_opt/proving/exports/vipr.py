"""A certificate replayed against the monomial model, for an outside checker."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from partsym_opt.errors import UnfinishedError
from partsym_opt.proving.certificates.proved import require_proved
from partsym_opt.proving.construction.completion import complete
from partsym_opt.proving.exports.model_files import model_of
from partsym_opt.proving.exports.vipr_file import Derivations
from partsym_opt.proving.exports.vipr_reductions import REDUCTIONS, Unreduced
from partsym_opt.proving.formulations.chain import chain_point
from partsym_opt.proving.formulations.model import Answer, Deadline, Values
from partsym_opt.proving.formulations.proofs import plain_proof
from partsym_opt.proving.formulations.structures import run_sized
from partsym_opt.proving.problem.certificate import Combination, Refutation, Split
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.problem.steps import has_subproofs

_PATIENCE = 60.0  # seconds

# By a variable and whether it is bounded from above: the bound, and the assumption that gives it.
Limits = dict[tuple[str, bool], tuple[int, int]]


def write_vipr(solution: Solution) -> Iterator[str]:
    proof = Derivations(model_of(solution, "monomial"))
    require_proved(solution)
    point, (model, steps) = _point(solution), _linear_proof(solution)
    reduction = REDUCTIONS[model](proof, solution.instance)

    name = proof.model.objective
    objective, best = {name: 1}, None if point is None else point[name]
    if best is None:
        _replay(reduction, steps, {})
    elif best == 0:
        proof.combine(objective, 0, {proof.lower[name]: 1})
    else:
        below = proof.assume(objective, "L", best - 1)
        absurd = _replay(reduction, steps, {(name, True): (best - 1, below)})
        above = proof.assume(objective, "G", best)
        proof.unsplit(objective, best, (absurd, below, above, above))
    return proof.text(
        f"{solution.instance}: the {proof.model.name} model, minimising {name}", point
    )


def _linear_proof(solution: Solution) -> tuple[str, Refutation]:
    """The name of a reduction, and a refutation in it that needs nothing but the model's rows."""
    instance, certificate, design = solution.instance, solution.certificate, solution.design
    model, steps = (certificate.model, certificate.steps) if certificate else ("monomial", ())
    if instance.structure == "chain":  # nothing is reduced, and a design proves its projection
        return "monomial", design.no_smaller if design and design.no_smaller is not None else steps
    if design is not None and design.no_better is not None:
        model, steps = "symmetric", design.no_better
    if model != "levels" and not has_subproofs(steps):
        return model, steps
    if found := run_sized(partial(_afresh, solution), instance, "orbit", Deadline(_PATIENCE)):
        return "symmetric", found
    raise UnfinishedError(
        "the certificate rests on Harper's theorem, which VIPR cannot state, and no proof"
        f" without it was found in {_PATIENCE:g} s; use `partsym verify`"
    )


def _afresh(solution: Solution, deadline: Deadline) -> Refutation | None:
    point = _point(solution)
    claim = Answer("optimal", point) if point else Answer("infeasible")
    return plain_proof(model_of(solution, "orbit"), solution.instance, claim, deadline)[1]


def _point(solution: Solution) -> Values | None:
    if solution.chain is not None:
        return chain_point(solution.chain.dims)
    rows, instance = solution.information_set, solution.instance
    if solution.orbit_counts is not None:
        rows = complete(instance.m, instance.t, {(l, j): c for l, j, c in solution.orbit_counts})
    if rows is None:
        return None
    point = {f"u{row}": 1 for row in rows} | {"D": solution.projected_dim or 0}
    return point | ({"A": solution.design.min_weight_count or 0} if solution.design else {})


def _replay(reduction: Unreduced, steps: Refutation, limits: Limits) -> int:
    """Derive 0 >= 1 by the steps of a branching tree, and return its number."""
    proof = reduction.proof
    # For each open split: the limits outside it, and its assumptions and conclusions so far.
    path: list[tuple[Split, Limits, list[int]]] = []

    def enter_next_case() -> Limits:
        (variable, at), outside, cases = path[-1]
        terms, first = dict.fromkeys(reduction.members(variable), 1), not cases
        bound = at if first else at + 1
        cases.append(proof.assume(terms, "L" if first else "G", bound))
        given = sum(proof.model.bounds[member][first] for member in terms)
        known = outside.get((variable, first), (given,))[0]
        narrows = bound < known if first else bound > known
        return outside | {(variable, first): (bound, cases[-1])} if narrows else outside

    absurd = -1
    for step in steps:
        if isinstance(step, Split):
            path.append((step, limits, []))
        else:
            assert isinstance(step, dict)
            absurd = _contradiction(reduction, step, limits)
            while path and len(path[-1][2]) == 3:
                down, conclusion, up = path.pop()[2]
                absurd = proof.unsplit({}, 1, (conclusion, down, absurd, up))
            if not path:
                break
            path[-1][2].append(absurd)
        limits = enter_next_case()
    return absurd


def _contradiction(reduction: Unreduced, combination: Combination, limits: Limits) -> int:
    """Add up the rows, and cancel each variable with the bound that the case gives it."""
    proof = reduction.proof
    total: Counter[str] = Counter()
    multipliers: Counter[int] = Counter()
    for row, multiplier in combination.items():
        terms, constraints = reduction.cite(row, multiplier)
        multipliers.update(constraints)
        for variable, c in terms.items():
            total[variable] += multiplier * c
    for variable, c in total.items():
        if (variable, c > 0) in limits:
            multipliers[limits[variable, c > 0][1]] -= c
        else:
            for member in reduction.members(variable):
                multipliers[(proof.upper if c > 0 else proof.lower)[member]] -= c
    return proof.combine({}, 1, multipliers)
