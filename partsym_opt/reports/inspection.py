"""What a code is like, and how far its derivatives are from the proved bounds."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import echelon
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.linear import LinearCode
from partsym_opt.codes.minimal import minimal_set
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.projections import projection_dims
from partsym_opt.codes.symmetry import block_profile
from partsym_opt.exchange.conventions import Conventions, warn_if_reversed
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.solving.solve import solve
from partsym_opt.reports.summary import labelled, parameters, yes_no
from partsym_opt.sources import CodeLike, load_code

_KEPT_IF_NONE = ("min_distance", "minimal_set")
_MAX_SHOWN_ROWS = 40


@dataclass(frozen=True)
class Inspection:
    """The parameters of a code of length `n` and dimension `k`, inside RM(`degree`, m).

    `min_distance_bound` is proved, and `distance_proof` says how. `min_distance` is None unless
    that bound is exact. `derivative_dims` are the projected dimensions along x1, x2, ..., and
    `crc` names the code's CRC, if it has one.

    Only a `monomial` code can be `weakly_decreasing` or `decreasing`. Only a decreasing one has a
    `min_weight_count`, a `minimal_set` and a `block_profile`, which runs from xm to x1.

    `linear_bounds[t-1]` holds for every linear code of this length, dimension and degree: among any
    t independent directions, one has at least that projected dimension. For a monomial code,
    `bounds[t-1]` is the certified optimum among t-symmetric monomial codes, or None if there is
    no such code. For any other code, `bounds` are the linear ones. `gaps` and `linear_gaps` say how
    far the t-th smallest derivative lies above each.

    On request, `projection_dims` maps each direction to its dimension. `independent_dims[t-1]` is
    then the least dimension that t independent directions all stay within, and `independent_gaps`
    is how far that lies above the linear bound.

    >>> found = inspect("ebch:5,21")
    >>> found.min_distance, found.monomial, found.linear_bounds
    (6, False, (6, 7, 8, 8, 8))
    """

    n: int
    k: int
    min_distance: int | None
    derivative_dims: tuple[int, ...]
    weakly_decreasing: bool
    decreasing: bool
    min_weight_count: int | None
    block_profile: tuple[int, ...] | None
    bounds: tuple[int | None, ...]
    gaps: tuple[int | None, ...]
    projection_dims: dict[int, int] | None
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

    def to_dict(self) -> dict[str, Any]:
        """What `inspect --json` prints. Only `min_distance` and `minimal_set` are kept if None."""
        pairs = asdict(self).items()
        return {key: value for key, value in pairs if value is not None or key in _KEPT_IF_NONE}

    def __str__(self) -> str:
        lines = [*_description(self), *_table(self)]
        if self.projection_dims is not None:
            tally = sorted(Counter(self.projection_dims.values()).items())
            lines.append(("projections", ", ".join(f"{n} of dimension {d}" for d, n in tally)))
            m = len(self.derivative_dims)
            lines += [("", f"{b:0{m}b}  {dim}") for b, dim in self.projection_dims.items()]
        return labelled(lines)


def inspect(source: CodeLike, *, projections: bool = False) -> Inspection:
    """Describe `source`, which is whatever `load_code` takes.

    With `projections`, add the dimension in each of the n - 1 directions.

    >>> found = inspect("rm:2,5")
    >>> found.min_weight_count, found.minimal_set
    (620, (7,))
    """
    code = load_code(source)
    dims = projection_dims(code) if projections else None
    least = None if dims is None else _independent(dims)
    monomial = code if isinstance(code, MonomialCode) else None
    targets, derivatives = range(1, code.m + 1), sorted(code.derivative_dims)
    linear = tuple(-(-Curve(code.m, t, code.degree).least_total(code.k) // t) for t in targets)
    bounds = tuple(_optimum(code, t) for t in targets) if monomial else linear
    if monomial:
        warn_if_reversed(code.mask, Conventions())
    return Inspection(
        n=code.n,
        k=code.k,
        min_distance=code.min_distance,
        derivative_dims=code.derivative_dims,
        weakly_decreasing=monomial is not None and monomial.weakly_decreasing,
        decreasing=monomial is not None and monomial.decreasing,
        min_weight_count=monomial.min_weight_count if monomial else None,
        block_profile=block_profile(monomial) if monomial else None,
        bounds=bounds,
        gaps=_gaps(derivatives, bounds),
        projection_dims=dims,
        minimal_set=minimal_set(code),
        min_distance_bound=code.min_distance_bound,
        distance_proof=code.distance.reason if isinstance(code, LinearCode) else "by its degree",
        degree=code.degree,
        monomial=monomial is not None,
        crc=code.crc if isinstance(code, CrcCode) else None,
        linear_bounds=linear,
        linear_gaps=_gaps(derivatives, linear),
        independent_dims=least,
        independent_gaps=None if least is None else _gaps(least, linear),
    )


def _optimum(code: Code, t: int) -> int | None:
    optimum = solve(m=code.m, t=t, r=code.degree, k=code.k, method="exact", bound_only=True)
    return optimum.projected_dim


def _gaps(dims: Sequence[int], bounds: Sequence[int | None]) -> tuple[int | None, ...]:
    pairs = zip(dims, bounds, strict=True)
    return tuple(None if bound is None else dim - bound for dim, bound in pairs)


def _independent(dims: dict[int, int]) -> tuple[int, ...]:
    """The dimensions of the cheapest basis of directions, which a greedy choice finds."""
    basis: list[int] = []
    for direction in sorted(dims, key=dims.__getitem__):
        if len(echelon([*basis, direction])) > len(basis):
            basis.append(direction)
    return tuple(dims[direction] for direction in basis)


def _description(code: Inspection) -> Iterable[tuple[str, str]]:
    if code.min_distance is None:
        yield "code", f"[{code.n},{code.k},>={code.min_distance_bound}]"
    else:
        yield "code", parameters(code.n, code.k, code.min_distance, code.min_weight_count)
    if not code.monomial:
        how = "exactly" if code.min_distance else "at least"
        yield "distance", f"{how} {code.min_distance_bound}, {code.distance_proof}"
    yield "degree", str(code.degree)
    yield "derivatives", " ".join(map(str, code.derivative_dims))
    if code.monomial:
        weakly, fully = yes_no(code.weakly_decreasing), yes_no(code.decreasing)
        yield "properties", f"weakly decreasing: {weakly}, decreasing: {fully}"
    else:
        yield (
            "properties",
            "not monomial" + f"; k counts the bits before {code.crc}" * bool(code.crc),
        )
    if code.block_profile is not None:
        yield "blocks", f"{list(code.block_profile)}, from the last variable to x1"
    if rows := code.minimal_set:
        more = f" ... ({len(rows)} rows, all in --json)" * (len(rows) > _MAX_SHOWN_ROWS)
        yield "minimal set", " ".join(map(str, rows[:_MAX_SHOWN_ROWS])) + more


def _table(code: Inspection) -> Iterable[tuple[str, str]]:
    rows: dict[str, Sequence[int | None]] = {
        "t": range(1, len(code.bounds) + 1),
        "t-th least": sorted(code.derivative_dims),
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
