"""A solver-neutral integer program, and what a solver says about one."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from partsym_opt.errors import InputError

Values = dict[str, int]

_SMALL = 300  # variables
_MOMENT = 0.5  # seconds


class Row(NamedTuple):
    """The sum of coefficient * variable over `terms` is at least `rhs`, or equal to it."""

    terms: Mapping[str, int]
    sense: Literal[">=", "="]
    rhs: int


@dataclass(frozen=True)
class Model:
    """Minimise the variable `objective` over the integer points within `bounds` and `rows`."""

    name: str
    bounds: dict[str, tuple[int, int]]
    rows: dict[str, Row]
    objective: str = "D"

    def within(self, name: str, low: int | None = None, high: int | None = None) -> "Model":
        """The same model with one variable's range narrowed."""
        least, most = self.bounds[name]
        least = least if low is None else max(least, low)
        most = most if high is None else min(most, high)
        return replace(self, bounds={**self.bounds, name: (least, most)})

    def minimising(self, name: str) -> "Model":
        return replace(self, objective=name)

    @property
    def is_empty(self) -> bool:
        return any(low > high for low, high in self.bounds.values())

    @property
    def is_small(self) -> bool:
        """Whether a solver is likely to settle it in a moment, and surely minds the clock."""
        return len(self.bounds) <= _SMALL

    def require_below(self, limit: int, user: str, advice: str) -> None:
        """Refuse a model whose numbers `user` cannot be trusted with."""
        if (size := self.magnitude()) > limit:
            raise InputError(
                f"the {self.name} model has numbers up to {size:.1e}, and {user} is exact only"
                f" up to {limit:.1e}; {advice}"
            )

    def magnitude(self) -> int:
        """The largest absolute value that either side of a row can take."""
        reach = {name: max(-low, high, 1) for name, (low, high) in self.bounds.items()}
        return max(
            max(abs(row.rhs), sum(abs(c) * reach[name] for name, c in row.terms.items()))
            for row in self.rows.values()
        )

    def violation(self, values: Values) -> str | None:
        """The first bound or row that a point breaks, in exact arithmetic."""
        for name, (low, high) in self.bounds.items():
            if not low <= values[name] <= high:
                return f"the bounds of {name}"
        for name, row in self.rows.items():
            total = sum(c * values[variable] for variable, c in row.terms.items())
            if total < row.rhs or (row.sense == "=" and total != row.rhs):
                return f"the row {name}"
        return None


@dataclass(frozen=True)
class Answer:
    """A solver's word. On a time-out the status is "feasible" or "unknown", never "infeasible"."""

    status: Literal["optimal", "infeasible", "feasible", "unknown"]
    values: Values | None = None
    bound: int = 0

    @property
    def settled(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def finished(self) -> "Answer":
        """The same answer, once it is known that there is nothing better."""
        return replace(self, status="infeasible" if self.values is None else "optimal")


class Deadline:
    """A time limit shared by the steps of one job."""

    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(self._end - time.monotonic(), 0.0)

    def share(self, fraction: float) -> "Deadline":
        return Deadline(self.left * fraction)

    def moment(self) -> "Deadline":
        """A time so short that Ctrl-C can wait for it."""
        return Deadline(min(self.left, _MOMENT))
