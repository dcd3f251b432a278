"""Every design that no other beats. See models/design.md."""

from collections.abc import Iterable

from partsym_opt.names import DEFAULT_TIME_LIMIT
from partsym_opt.progress import progress_bar
from partsym_opt.proving.problem.instance import pose
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.design import best_within, least_projection


def frontier(
    *,
    m: int,
    t: int | None = None,
    k: int,
    r: int | None = None,
    strict: bool = False,
    blocks: Iterable[int] | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: bool = False,
) -> tuple[Solution, ...]:
    """Every design that no other beats, by ascending projected dimension.

    Each is the best up to the next one's projected dimension, so their claims together show that
    none is missing. If there is no code, the one solution says so. `time_limit` is per point.
    """
    least = least_projection(pose(m, t, r, k, strict, "decreasing", blocks), time_limit)
    points = [best_within(least, least.instance.k, time_limit)]
    if least.projected_dim is not None:
        span = (points[0].projected_dim or 0) - least.projected_dim
        with progress_bar(progress, total=span, unit=" dimensions") as bar:
            while (dim := points[-1].projected_dim or 0) > least.projected_dim:
                points.append(best_within(least, dim - 1, time_limit))
                bar.update(dim - (points[-1].projected_dim or 0))
    return tuple(reversed(points))
