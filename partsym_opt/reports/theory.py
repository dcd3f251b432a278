"""`theory`: the limits for a code's size, and the estimate from its weights."""

import time
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from math import inf
from typing import Any

from partsym_opt.errors import require_int, require_real, warn
from partsym_opt.evaluation.laws import law_of
from partsym_opt.finite_length.converse import converse
from partsym_opt.finite_length.normal import normal_approximation
from partsym_opt.finite_length.union import light_weights, none_counted, union_estimate
from partsym_opt.points import designs_of, require_points
from partsym_opt.sources import CodeLike, name_of
from partsym_opt.workers import worker_count


@dataclass(frozen=True)
class Limits:
    """Frame error rates at a point, for a code that sends n bits for a payload of k."""

    point: float
    normal_approximation: float | None
    converse: float
    union_estimate: float | None
    weights_up_to: int
    n: int
    k: int

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def theory(
    code: CodeLike,
    *,
    channel: str,
    at: float | Iterable[float],
    weights: int | None = None,
    time_limit: float = inf,
    workers: int | None = None,
    progress: bool = False,
) -> list[Limits]:
    """What to expect of `code` on the `channel`, with a row for each point in `at`.

    These three are as for `simulate`. No code of the same `n` and `k` has a frame error rate below
    the row's `converse`, and the best come near its `normal_approximation`. Its `union_estimate` is
    for this code under ML, from the words up to `weights_up_to`. What does not apply is None.

    By default, words are counted for a fixed budget of work. `weights` counts up to that weight
    instead, or none at 0. `time_limit`, `workers` and `progress` are then as for `inspect`.

    >>> [row] = theory("pac:7,64,133", channel="awgn", at=3, weights=20)
    >>> [f"{rate:.2e}" for rate in (row.converse, row.normal_approximation, row.union_estimate)]
    ['2.97e-05', '6.17e-05', '4.06e-05']
    """
    deadline = time.monotonic() + require_real("the time limit", time_limit, 0, inf)
    most = None if weights is None else require_int("the largest weight", weights, 0)
    points, team = require_points(channel, at), worker_count(workers)
    designs = designs_of(code, channel, points)
    counted = {one: light_weights(one, most, team, deadline, progress) for one in set(designs)}
    rows = []
    for point, design in zip(points, designs, strict=True):
        n, k, words = design.n, design.k, counted[design]
        law = law_of(channel, point, k / n)
        limits = normal_approximation(law, n, k), converse(law, n, k)
        union = union_estimate(law, words.counts)
        rows.append(Limits(point, *limits, union, words.exact_up_to, n, k))
    asked = min(most or 0, designs[0].n)  # a count that ends before this ran out of time
    empty = [one for one in counted.values() if not one.counts and one.exact_up_to >= asked]
    if most != 0 and empty:
        warn(none_counted(name_of(code), empty[0]))
    return rows
