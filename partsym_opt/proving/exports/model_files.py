"""A solution's integer program, for other solvers: LP, MPS and OPB."""

import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from partsym_opt.limits import MAX_MODEL_M, require_m
from partsym_opt.proving.formulations.chain import chain_model
from partsym_opt.proving.formulations.model import Model
from partsym_opt.proving.formulations.structures import exact_model
from partsym_opt.proving.formulations.words import with_word_count
from partsym_opt.proving.problem.solution import Solution

_PULP_DIGITS = 10**12 - 1  # PuLP writes twelve significant digits
_ADVICE = "the solution's own certificate has no such limit"


def model_of(solution: Solution, choice: str) -> Model:
    """The model whose optimum the solution claims.

    For a decreasing design, that is the number of words. Chains have one model, whatever `choice`.
    """
    instance, design = solution.instance, solution.design
    if instance.structure == "chain":
        if design is None:
            return chain_model(instance)
        return chain_model(instance, design.min_distance).within("D", high=design.max_projected)
    if choice == "monomial" or instance.structure != "any":
        require_m(instance.m, MAX_MODEL_M, "a model with a variable per monomial")
    if design is None:
        return exact_model(instance, choice)
    if solution.code is None:
        return exact_model(instance, choice).within("D", high=design.max_projected)
    instance = replace(instance, r=solution.code.degree)
    model = with_word_count(exact_model(instance, choice), instance)
    return model.within("D", high=design.max_projected).minimising("A")


def write_lp(model: Model) -> Iterator[str]:
    return _through_pulp(model, "writeLP")


def write_mps(model: Model) -> Iterator[str]:
    return _through_pulp(model, "writeMPS")


def _through_pulp(model: Model, writer: str) -> Iterator[str]:
    from partsym_opt.proving.formulations.ilp import to_pulp

    model.require_below(_PULP_DIGITS, "an LP or MPS file", _ADVICE)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        getattr(to_pulp(model)[0], writer)(str(path))
        yield path.read_text()


def write_opb(model: Model) -> Iterator[str]:
    """Each integer variable becomes its binary digits. All of ours start at zero."""
    model.require_below(2**62, "a pseudo-Boolean solver", _ADVICE)
    digits: dict[str, range] = {}
    total = 0
    for name, (_, high) in model.bounds.items():
        digits[name] = range(total + 1, total + 1 + max(high.bit_length(), 1))
        total += len(digits[name])

    def expanded(terms: Mapping[str, int]) -> str:
        return " ".join(
            f"{c << place:+} x{x}"
            for name, c in terms.items()
            for place, x in enumerate(digits[name])
            if c
        )

    rows = list(model.rows.values())
    caps = {v: high for v, (_, high) in model.bounds.items() if high + 1 < 1 << len(digits[v])}
    yield f"* #variable= {total} #constraint= {len(rows) + len(caps)}\n"
    yield from (f"* {name} = {expanded({name: 1})}\n" for name in digits)
    yield f"min: {expanded({model.objective: 1})} ;\n"
    yield from (f"{expanded(terms)} {sense} {rhs} ;\n" for terms, sense, rhs in rows)
    yield from (f"{expanded({name: -1})} >= {-high} ;\n" for name, high in caps.items())
