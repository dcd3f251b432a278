"""What a code is like, and how far its derivatives are from the proved bounds."""

import math
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import crc_of
from partsym_opt.codes.distance import Distance
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.projections import projection_dims
from partsym_opt.errors import InputError, require_int, require_real
from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike
from partsym_opt.reports.inspection_text import described
from partsym_opt.reports.structure import sending, structure
from partsym_opt.sources import CodeLike, code_of, load, name_of
from partsym_opt.workers import worker_count

_KEPT_IF_NONE = ("min_distance", "minimal_set")


@dataclass(frozen=True)
class Inspection:
    """The parameters of a code of length `n` and dimension `k`, inside RM(`degree`, m).

    `min_distance_bound` is proved, and `distance_proof` says how. `min_distance` is None unless
    that bound is exact. `derivative_dims` are the projected dimensions along x1, x2, ..., and
    `crc` names the code's CRC, if it has one.

    Only a `monomial` code can be `weakly_decreasing` or `decreasing`. Only a decreasing one has a
    `minimal_set` and a `block_profile`, which runs from xm to x1. Any other code has a
    `min_weight_count` only if its `weights` were counted that far.

    `linear_bounds[t-1]` holds for every linear code of this length, dimension and degree: among any
    t independent directions, one has at least that projected dimension. For a monomial code,
    `bounds[t-1]` is the certified optimum among t-symmetric monomial codes, or None if there is
    no such code. For any other code, `bounds` are the linear ones. `gaps` and `linear_gaps` say how
    far the derivatives, in ascending order, lie above each.

    On request, `projection_dims` maps each direction to its dimension. `independent_dims[t-1]` is
    then the least dimension that t independent directions all stay within, and `independent_gaps`
    is how far that lies above the linear bound.

    On request, `weights` maps each weight from 1 to `weights_up_to` that occurs to its exact count.
    If the count was cut short, that is less than was asked for, and `weights_at_least` has lower
    bounds on heavier counts. It is None otherwise.

    A code that is sent from a mother code of `mother_length` has no degree, derivatives or bounds.
    `punctured`, `shortened` and `repeated` list positions of that mother code.

    >>> found = inspect("ebch:5,21")
    >>> found.min_distance, found.monomial, found.linear_bounds
    (6, False, (6, 7, 8, 8, 8))
    """

    n: int
    k: int
    min_distance: int | None
    derivative_dims: tuple[int, ...] = ()
    weakly_decreasing: bool = False
    decreasing: bool = False
    min_weight_count: int | None = None
    block_profile: tuple[int, ...] | None = None
    bounds: tuple[int | None, ...] = ()
    gaps: tuple[int | None, ...] = ()
    projection_dims: dict[int, int] | None = None
    minimal_set: tuple[int, ...] | None = None
    min_distance_bound: int = 1
    distance_proof: str = ""
    degree: int | None = None
    monomial: bool = True
    crc: str | None = None
    linear_bounds: tuple[int, ...] = ()
    linear_gaps: tuple[int | None, ...] = ()
    independent_dims: tuple[int, ...] | None = None
    independent_gaps: tuple[int | None, ...] | None = None
    weights: dict[int, int] | None = None
    weights_up_to: int | None = None
    weights_at_least: dict[int, int] | None = None
    mother_length: int | None = None
    punctured: tuple[int, ...] | None = None
    shortened: tuple[int, ...] | None = None
    repeated: tuple[int, ...] | None = None

    def to_dict(self) -> dict[str, Any]:
        """What `inspect --json` prints. Only `min_distance` and `minimal_set` are kept if None."""
        pairs = asdict(self).items()
        return {key: value for key, value in pairs if value is not None or key in _KEPT_IF_NONE}

    def __str__(self) -> str:
        return described(self)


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
    known = getattr(code, "distance", Distance(code.min_distance_bound, True, "by its degree"))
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
