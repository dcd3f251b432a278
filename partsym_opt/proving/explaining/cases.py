"""The cases of a refutation, and the arithmetic that closes each, as in docs/certificates.md.

A solver's multipliers are large, and cite more rows than a reader needs. So a case first draws
what its conditions imply, and then takes the simplest multipliers that still close it exactly.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from partsym_opt.proving.certificates.system import Box, System
from partsym_opt.proving.problem.certificate import Combination, Refutation, Split, Subproof

_MAX_SIMPLIFIED = 3000  # variables; past that, trying other multipliers takes seconds
_MAX_DROPPED = 60  # rows that are tried one by one
_MAX_SCALE = 32  # the largest value that is tried for the leading multiplier


class Case(NamedTuple):
    """`conditions` holds the range of each variable that the splits above it have narrowed."""

    system: System
    conditions: Box
    combination: Combination


class Sum(NamedTuple):
    """Rows added up: the `terms` must reach `demanded`, and within the box reach `most` at most.

    `step` is a number that divides each term that can vary, where the system allows that argument.
    """

    terms: dict[str, int]
    demanded: int
    most: int
    step: int

    @property
    def closes(self) -> bool:
        return self.most < self.demanded or bool(
            self.step and (self.most - self.demanded) % self.step
        )


def cases_of(
    system: System, box: Box, steps: Refutation, given: Box | None = None
) -> Iterator[Case]:
    """The leaves of a checked tree, without those that its splits alone leave empty."""
    waiting = [given or {}]
    for step in steps:
        conditions = waiting.pop()
        if isinstance(step, Split):
            name, at = step
            low, high = conditions.get(name) or box.get(name) or system.box[name]
            halves = (max(low, at + 1), high), (low, min(high, at))
            waiting += [
                conditions | ({} if half == (low, high) else {name: half}) for half in halves
            ]
        elif any(low > high for low, high in conditions.values()):
            continue
        elif isinstance(step, Subproof):
            yield from cases_of(system.coarser or system, box, step.steps, conditions)
        else:
            yield Case(system, conditions, step)


def add_up(system: System, box: Box, combination: Combination) -> Sum:
    total: dict[str, int] = defaultdict(int)
    for row, multiplier in combination.items():
        for name, c in system.rows[row][0].items():
            total[name] += multiplier * c
    terms = {name: c for name, c in total.items() if c}
    demanded = sum(multiplier * system.rows[row][2] for row, multiplier in combination.items())
    most = sum(c * box[name][c > 0] for name, c in terms.items())
    free = (c for name, c in terms.items() if box[name][0] < box[name][1])
    return Sum(terms, demanded, most, gcd(*free) if system.least_below else 0)


def order_pair(row: str) -> tuple[int, int] | None:
    """For a row which says that one monomial needs another, those two."""
    if "_" not in row:
        return None
    above, below = row[1:].split("_")
    return int(above), int(below)


def with_order(system: System, box: Box) -> Box:
    """What lies below a chosen monomial is chosen, and what lies above an excluded one is not."""
    box, pairs = dict(box), sorted(filter(None, map(order_pair, system.rows)))
    for above, below in pairs:  # a monomial's row comes before those of all below it
        if box[f"u{above}"][0]:
            box[f"u{below}"] = (1, box[f"u{below}"][1])
    for above, below in reversed(pairs):
        if not box[f"u{below}"][1]:
            box[f"u{above}"] = (box[f"u{above}"][0], 0)
    return box


def simplest(system: System, box: Box, combination: Combination) -> Combination:
    """A combination that closes the case too, with as few rows and as small numbers as we find."""

    def first_closing(candidates: list[Combination]) -> Combination:
        return next((one for one in candidates if add_up(system, box, one).closes), combination)

    combination = {row: multiplier for row, multiplier in combination.items() if multiplier}
    if len(box) > _MAX_SIMPLIFIED:
        return combination
    for kind in ("o", "n"):
        combination = first_closing([{r: c for r, c in combination.items() if r[0] != kind}])
    for row in list(combination) if len(combination) <= _MAX_DROPPED else ():
        combination = first_closing([{r: c for r, c in combination.items() if r != row}])
    return first_closing(_rounded(combination))


def _rounded(combination: Combination) -> list[Combination]:
    """Nearly the same proportions in smaller numbers, the smallest first."""
    sizes = [abs(multiplier) for multiplier in combination.values()]
    leads = {*sizes[:1], min(sizes, default=1)}
    scales = {Fraction(q, lead) for lead in leads for q in range(1, min(lead, _MAX_SCALE + 1))}
    return [
        {row: small for row, c in combination.items() if (small := round(c * scale))}
        for scale in sorted(scales)
    ]
