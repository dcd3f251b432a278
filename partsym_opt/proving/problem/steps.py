"""Proofs as a solution file holds them. docs/certificates.md is the specification."""

from typing import Any

from partsym_opt.errors import InputError, require_int, shown
from partsym_opt.files.records import require_list
from partsym_opt.proving.problem.certificate import (
    Certificate,
    Design,
    Refutation,
    Split,
    Step,
    Subproof,
)

_FIRST_MODELS = ("orbit", "monomial", "symmetric")
MODELS = (*_FIRST_MODELS, "levels")
_MAX_MULTIPLIER = 2**512


def fits_version_1(certificate: Certificate | None, design: Design | None) -> bool:
    """Whether a checker of version 1 can follow these proofs."""
    if certificate and certificate.model not in _FIRST_MODELS:
        return False
    proofs = [certificate.steps] if certificate else []
    proofs += [design.no_better or (), design.no_smaller or ()] if design else []
    return not any(map(has_subproofs, proofs))


def has_subproofs(steps: Refutation) -> bool:
    return any(isinstance(step, Subproof) for step in steps)


def count_cases(steps: Refutation) -> int:
    inner = sum(count_cases(step.steps) for step in steps if isinstance(step, Subproof))
    return inner + sum(isinstance(step, dict) for step in steps)


def read_steps(entries: Any, nested: bool = False) -> Refutation:
    def number(name: str, value: Any) -> int:
        if abs(checked := require_int(name, value)) >= _MAX_MULTIPLIER:
            raise InputError(f"{name} exceeds the limit of 512 bits")
        return checked

    def step(entry: Any) -> Step:
        if isinstance(entry, dict):
            return {name: number("a multiplier", value) for name, value in entry.items()}
        if isinstance(entry, list) and len(entry) == 2 and isinstance(entry[0], str):
            if entry[0] == "levels" and isinstance(entry[1], list) and not nested:
                return Subproof(entry[0], read_steps(entry[1], nested=True))
            return Split(entry[0], number("a split", entry[1]))
        raise InputError(f"a proof step must be a split or a combination, not {shown(entry)}")

    return tuple(map(step, require_list("a proof", entries)))
