"""What a proof consists of. docs/certificates.md is the specification."""

from dataclasses import dataclass
from typing import NamedTuple


class Split(NamedTuple):
    """Two cases: first variable <= at, then variable >= at + 1."""

    variable: str
    at: int


class Subproof(NamedTuple):
    """A refutation in another model that shares variables with this one. It closes one case."""

    model: str
    steps: "Refutation"


Combination = dict[str, int]  # a multiplier for each named row; it closes one case
Step = Split | Combination | Subproof
Refutation = tuple[Step, ...]  # a branching tree, in preorder


@dataclass(frozen=True)
class Certificate:
    """A proof in `model` that no code of the instance has a projected dimension below `bound`.

    A `bound` of None claims that the instance has no code at all.
    """

    model: str
    bound: int | None
    steps: Refutation


@dataclass(frozen=True)
class Design:
    """The claim that a code is the best with projected dimension at most `max_projected`.

    `no_better` refutes a larger minimum distance, and fewer minimum-weight codewords.
    `no_smaller` refutes an equally good code with a smaller projected dimension.
    """

    max_projected: int
    min_distance: int | None = None
    min_weight_count: int | None = None
    no_better: Refutation | None = None
    no_smaller: Refutation | None = None
