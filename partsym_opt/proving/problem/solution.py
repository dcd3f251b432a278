"""An answer, and the solution file that stores it. docs/certificates.md specifies the file."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from partsym_opt.errors import InputError, require_choice, require_int
from partsym_opt.files.records import (
    dump,
    optional_int,
    require_format,
    require_ints,
    require_keys,
    require_list,
)
from partsym_opt.files.text import located, parse_json, read_text
from partsym_opt.files.writing import PathLike, write_text
from partsym_opt.limits import MAX_CODE_M, MAX_MODEL_M, require_m
from partsym_opt.proving.problem.certificate import Certificate, Design
from partsym_opt.proving.problem.chain import Chain, read_chain
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import Counts, count_orbits
from partsym_opt.proving.problem.steps import MODELS, fits_version_1, read_steps

if TYPE_CHECKING:
    from partsym_opt.codes.base import Code

FORMAT, FORMAT_2 = "partsym-solution/1", "partsym-solution/2"
_CODE_FORMAT = "partsym-code/"
STATUSES = ("optimal", "infeasible", "feasible", "unknown")
PROOFS = ("certificate", "solver", "none")
# Version 2 adds keys, which are left out where they are null, and choices.
_ADDED_KEYS = ("blocks", "min_distance", "chain")
_FIRST_STRUCTURES = ("any", "weakly-decreasing", "decreasing")


@dataclass(frozen=True)
class Solution:
    """What was found for an instance, and how much of that is proved.

    `status` is "optimal", "infeasible", or without a full answer "feasible" or "unknown".
    It speaks of the instance's own family alone: monomial codes of its structure, or chains.
    `proof` is "certificate" if `verify` can check the status without a solver, "solver" if it
    rests on a solver's word, and else "none". `lower_bound` is the best bound known on the
    projected dimension. `reason` and `findings` are remarks for people, and claim nothing.

    `instance` is the question, and `projected_dim` is that of the code, if there is one. The code
    is given by an `information_set`, by `orbit_counts` or by a `chain`. `certificate` proves the
    lower bound, and `design` holds the further claims and proofs of a design.

    >>> from partsym_opt import solve
    >>> solution = solve(m=4, t=3, k=8)
    >>> solution.status, solution.proof, solution.information_set
    ('optimal', 'certificate', (6, 7, 10, 11, 12, 13, 14, 15))
    """

    instance: Instance
    status: str
    projected_dim: int | None
    proof: str
    lower_bound: int | None
    reason: str = ""
    findings: tuple[str, ...] = ()
    design: Design | None = field(default=None, repr=False)
    certificate: Certificate | None = field(default=None, repr=False)
    orbit_counts: tuple[tuple[int, ...], ...] | None = field(default=None, repr=False)
    information_set: tuple[int, ...] | None = field(default=None, repr=False)
    chain: Chain | None = field(default=None, repr=False)

    @cached_property
    def code(self) -> "Code | None":
        """The code, unless none was found or only the bound was asked for.

        It is a `MonomialCode` wherever monomials span it. A chain is built up to m = 14.
        """
        from partsym_opt.codes.chain import assemble  # verifying needs no numpy
        from partsym_opt.codes.monomial import MonomialCode

        if self.chain is not None:
            if fault := self.chain.fault(self.instance):
                raise InputError(f"the chain is damaged: {fault}")
            return assemble(self.instance.m, self.chain.dims, self.chain.words)
        rows = self.information_set
        return None if rows is None else MonomialCode(self.instance.m, rows)

    @property
    def settled(self) -> bool:
        """Whether this is a full answer: optimal or infeasible."""
        return self.status in ("optimal", "infeasible")

    def to_json(self) -> str:
        """The text of the solution file."""
        document = {"format": _oldest_format(self)} | _written(self)
        document["instance"] = _written(self.instance)
        for key in ("design", "certificate"):
            if (part := getattr(self, key)) is not None:
                document[key] = vars(part)
        if self.chain is not None:
            document["chain"] = self.chain.to_record()
        return dump(document)

    def save(self, path: PathLike) -> None:
        """Write the solution file to `path`, atomically."""
        write_text(path, self.to_json())

    @staticmethod
    def load(path: PathLike) -> "Solution":
        """Read the solution file at `path`. This checks its form; `verify` checks its claims."""
        with located(path):
            return from_document(parse_json(read_text(path)))


def counts_of(solution: Solution) -> Counts:
    """How many monomials the solution takes from each orbit that it uses."""
    if solution.information_set is not None:
        return count_orbits(solution.information_set, solution.instance.m, solution.instance.t)
    return {(l, j): count for l, j, count in solution.orbit_counts or () if count}


def from_document(document: Any) -> Solution:
    if isinstance(document, dict) and str(document.get("format")).startswith(_CODE_FORMAT):
        raise InputError(
            "the file holds a code with no proof, not a solution; `partsym inspect` describes it"
        )
    if not (isinstance(document, dict) and document.get("format") == FORMAT):
        require_format(document, FORMAT_2)
    document = _read("the solution", document, ["format", *_keys(Solution)])
    instance = Instance(**_read("instance", document["instance"], _keys(Instance)))
    require_choice("status", document["status"], STATUSES)
    require_choice("proof", document["proof"], PROOFS)
    remarks = [document["reason"], *require_list("findings", document["findings"])]
    if not all(isinstance(remark, str) for remark in remarks):
        raise InputError("reason and findings must be text")
    rows, counts = document["information_set"], document["orbit_counts"]
    if counts is not None:
        counts = tuple(require_ints("an orbit", o) for o in require_list("orbit_counts", counts))
        if any(len(orbit) != 3 for orbit in counts):
            raise InputError("each entry of orbit_counts must be [l, j, count]")
    solution = Solution(
        instance=instance,
        status=document["status"],
        projected_dim=optional_int("projected_dim", document["projected_dim"]),
        proof=document["proof"],
        lower_bound=optional_int("lower_bound", document["lower_bound"]),
        reason=remarks[0],
        findings=tuple(remarks[1:]),
        design=_design(document["design"]),
        certificate=_certificate(document["certificate"]),
        orbit_counts=counts,
        information_set=None if rows is None else require_ints("information_set", rows),
        chain=read_chain(document["chain"]),
    )
    require_within_limits(solution)
    if document["format"] == FORMAT != _oldest_format(solution):
        raise InputError(f"the file says {FORMAT}, but holds what only {FORMAT_2} can")
    return solution


def require_within_limits(solution: Solution) -> None:
    """Refuse a record that would make its reader build something of size 2^m for a huge m."""
    m, certificate = solution.instance.m, solution.certificate
    if solution.information_set is not None:
        require_m(m, MAX_CODE_M, "explicit codes")
    if solution.design or (certificate and certificate.model != "orbit"):
        require_m(m, MAX_MODEL_M, "proofs over single monomials")


def _keys(record: Any) -> list[str]:
    return [item.name for item in fields(record)]


def _written(record: Any) -> dict[str, Any]:
    values = {key: getattr(record, key) for key in _keys(record)}
    return {key: v for key, v in values.items() if v is not None or key not in _ADDED_KEYS}


def _read(name: str, record: Any, keys: list[str]) -> dict[str, Any]:
    if isinstance(record, dict):
        record = {key: None for key in keys if key in _ADDED_KEYS} | record
    return require_keys(name, record, keys)


def _oldest_format(solution: Solution) -> str:
    """The first version that can hold this solution, so that the most releases can read it."""
    keys = [*_written(solution), *_written(solution.instance)]
    fits = (
        not any(key in _ADDED_KEYS for key in keys)
        and solution.instance.structure in _FIRST_STRUCTURES
        and fits_version_1(solution.certificate, solution.design)
    )
    return FORMAT if fits else FORMAT_2


def _certificate(record: Any) -> Certificate | None:
    if record is None:
        return None
    require_keys("certificate", record, _keys(Certificate))
    require_choice("the certificate's model", record["model"], (*MODELS, "chain"))
    bound = optional_int("the certificate's bound", record["bound"])
    return Certificate(record["model"], bound, read_steps(record["steps"]))


def _design(record: Any) -> Design | None:
    if record is None:
        return None
    require_keys("design", record, _keys(Design))
    return Design(
        require_int("max_projected", record["max_projected"], 0),
        optional_int("min_distance", record["min_distance"]),
        optional_int("min_weight_count", record["min_weight_count"]),
        None if record["no_better"] is None else read_steps(record["no_better"]),
        None if record["no_smaller"] is None else read_steps(record["no_smaller"]),
    )
