"""What a code is like, and how far its derivatives are from the proved bounds."""

import math
import time
from contextlib import suppress
from typing import Any

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import crc_of
from partsym_opt.codes.distance import Distance
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.projections import projection_dims
from partsym_opt.errors import InputError, require_int, require_real
from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike
from partsym_opt.reports.inspection_report import Inspection
from partsym_opt.reports.structure import sending, structure
from partsym_opt.sources import CodeLike, code_of, load, name_of
from partsym_opt.workers import worker_count

__all__ = ["Inspection", "InterruptedCount", "inspect"]


class InterruptedCount(KeyboardInterrupt):
    """Ctrl-C during a count. The `inspection` has what was counted until then."""

    inspection: Inspection


def inspect(
    source: CodeLike,
    *,
    projections: bool = False,
    plot: PathLike | None = None,
    weights: int | None = None,
    time_limit: float = math.inf,
    workers: int | None = None,
    progress: bool = False,
) -> Inspection:
    """Describe `source`, which is whatever `load_code` takes.

    With `projections`, add the dimension in each of the n - 1 directions. With `weights`, count the
    codewords of each weight up to that one. A long count is shared among `workers` processes, by
    default one for each core, shows its `progress` if asked, and ends after `time_limit` seconds.
    `plot` names a file for a picture of the rows, and of a solution's orbits.

    >>> found = inspect("rm:2,5")
    >>> found.min_weight_count, found.minimal_set
    (620, (7,))
    >>> inspect("5g:7,64", weights=16).weights
    {12: 6, 16: 1618}
    """
    deadline = time.monotonic() + require_real("the time limit", time_limit, 0, math.inf)
    most = None if weights is None else require_int("the largest weight", weights, 1)
    team = None if workers is None else worker_count(workers)
    loaded = load(source)
    with located(name_of(source)):
        code = code_of(loaded)
    if plot is not None:
        from partsym_opt.figures.code_picture import plot_code  # matplotlib is slow to load

        plot_code(loaded, plot)
    dims = projection_dims(code) if projections else None
    facts = structure(code, dims) if code.mother is code else sending(code)
    reason = code.distance.reason if hasattr(code, "distance") else "by its degree"
    known = Distance(code.min_distance_bound, code.min_distance is not None, reason)
    if most is None:
        return _inspection(code, _quickly_sharpened(code, known), facts)
    from partsym_opt.counting.count import Count  # these load numba
    from partsym_opt.counting.distance import sharpened
    from partsym_opt.counting.sharing import finish, require_printable

    count = Count(code, require_printable(code, most), known.low)

    def so_far() -> Inspection:
        counts, exact_up_to, at_least = count.weights
        distance = sharpened(known, count.weights)
        found = {"weights": counts, "weights_up_to": exact_up_to}
        found |= {"min_weight_count": counts[distance.low]} if counts else {}
        if not count.done:
            return _inspection(code, distance, facts | found | {"weights_at_least": at_least})
        return _inspection(code, _quickly_sharpened(code, distance), facts | found)

    try:
        finish(count, worker_count(team), deadline, progress)
    except KeyboardInterrupt:
        interruption = InterruptedCount()
        interruption.inspection = so_far()
        raise interruption from None
    return so_far()


def _quickly_sharpened(code: Code, known: Distance) -> Distance:
    if not known.exact:
        with suppress(ImportError, InputError):  # numba is missing or switched off
            from partsym_opt.counting.distance import counted_distance

            return counted_distance(code, known)
    return known


def _inspection(code: Code, distance: Distance, facts: dict[str, Any]) -> Inspection:
    return Inspection(
        n=code.n,
        k=code.k,
        min_distance=distance.low if distance.exact else None,
        min_distance_bound=distance.low,
        distance_proof=distance.reason,
        monomial=isinstance(code, MonomialCode),
        crc=crc_of(code),
        **facts,
    )
