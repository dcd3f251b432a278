"""What `inspect` finds, as fields and in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import groupby
from typing import Any

from partsym_opt.reports.summary import labelled, parameters, yes_no

Lines = Iterator[tuple[str, str]]

_KEPT_IF_NONE = ("min_distance", "minimal_set")
_MAX_SHOWN_ROWS = 40
_MAX_SHOWN_RUNS = 12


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

    >>> from partsym_opt import inspect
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
        shape = _sending(self) if self.mother_length else _structure(self)
        return labelled([*_distance(self), *_weights(self), *shape, *_projections(self)])


def _distance(code: Inspection) -> Lines:
    if code.min_distance is None:
        yield "code", f"[{code.n},{code.k},>={code.min_distance_bound}]"
    else:
        yield "code", parameters(code.n, code.k, code.min_distance, code.min_weight_count)
    if not code.monomial:
        how = "exactly" if code.min_distance else "at least"
        yield "distance", f"{how} {code.min_distance_bound}, {code.distance_proof}"


def _weights(code: Inspection) -> Lines:
    if code.weights is None:
        return
    lines = [f"A{weight} = {count}" for weight, count in code.weights.items()]
    if code.weights_up_to:
        lines.append(f"no {'other ' * bool(lines)}weight from 1 to {code.weights_up_to} occurs")
    if code.weights_at_least is not None:
        lines += [f"A{weight} >= {count}" for weight, count in code.weights_at_least.items()]
        lines.append(f"cut short: a count above weight {code.weights_up_to} is only a lower bound")
    yield from (("" if place else "weights", line) for place, line in enumerate(lines))


def _sending(code: Inspection) -> Lines:
    yield "mother code", f"length {code.mother_length}" + _crc_note(code)
    kinds = {"punctured": code.punctured, "shortened": code.shortened, "repeated": code.repeated}
    for kind, positions in kinds.items():
        if positions:
            yield kind, f"{len(positions)} of its positions: {_runs(positions)}"
    if not any(kinds.values()):
        yield "order", "each position is sent once, in another order"


def _runs(positions: Sequence[int]) -> str:
    """Ascending positions in short.

    >>> _runs([0, 1, 2, 5, 7, 8])
    '0-2 5 7-8'
    """
    steps = groupby(enumerate(positions), lambda pair: pair[1] - pair[0])
    runs = [[position for _, position in run] for _, run in steps]
    shown = (f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_MAX_SHOWN_RUNS])
    return " ".join(shown) + " ... (all in --json)" * (len(runs) > _MAX_SHOWN_RUNS)


def _crc_note(code: Inspection) -> str:
    return f"; k counts the bits before {code.crc}" if code.crc else ""


def _structure(code: Inspection) -> Lines:
    yield "degree", str(code.degree)
    yield "derivatives", " ".join(map(str, code.derivative_dims))
    if code.monomial:
        weakly, fully = yes_no(code.weakly_decreasing), yes_no(code.decreasing)
        yield "properties", f"weakly decreasing: {weakly}, decreasing: {fully}"
    else:
        yield "properties", "not monomial" + _crc_note(code)
    if code.block_profile is not None:
        yield "blocks", f"{list(code.block_profile)}, from the last variable to x1"
    if rows := code.minimal_set:
        more = f" ... ({len(rows)} rows, all in --json)" * (len(rows) > _MAX_SHOWN_ROWS)
        yield "minimal set", " ".join(map(str, rows[:_MAX_SHOWN_ROWS])) + more
    yield from _table(code)


def _table(code: Inspection) -> Lines:
    """Column t has the largest dimension among the t smallest derivatives, and its bounds."""
    rows: dict[str, Sequence[int | None]] = {
        "t": range(1, len(code.bounds) + 1),
        "dimension": sorted(code.derivative_dims),
        "bound": code.bounds,
        "gap": code.gaps,
    }
    if code.linear_bounds != code.bounds:
        rows |= {"linear bound": code.linear_bounds, "linear gap": code.linear_gaps}
    if code.independent_dims and code.independent_gaps:
        rows |= {"independent": code.independent_dims, "their gap": code.independent_gaps}
    width = len(str(code.k)) + 2
    for label, cells in rows.items():
        yield label, "".join(f"{'-' if cell is None else cell:<{width}}" for cell in cells).rstrip()


def _projections(code: Inspection) -> Lines:
    if code.projection_dims is not None:
        tally = sorted(Counter(code.projection_dims.values()).items())
        yield "projections", ", ".join(f"{n} of dimension {d}" for d, n in tally)
        m = len(code.derivative_dims)
        yield from (("", f"{b:0{m}b}  {dim}") for b, dim in code.projection_dims.items())
