"""What a code is like, and how far its derivatives are from the certified bound."""

from collections import Counter
from dataclasses import asdict, dataclass
from typing import Any

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.projections import projection_dims
from partsym_opt.codes.symmetry import block_profile
from partsym_opt.exchange.importing import warn_if_reversed
from partsym_opt.proving.solving.solve import solve
from partsym_opt.reports.summary import labelled, parameters, yes_no
from partsym_opt.sources import CodeLike, load_code


@dataclass(frozen=True)
class Inspection:
    """A code's parameters. The block profile runs from xm to x1.

    `bounds[t-1]` is the certified least projected dimension of a t-symmetric code with the same
    length and dimension and at least the same distance, or None if there is no such code.
    `gaps[t-1]` is how far the code's t-th smallest derivative lies above that.
    """

    n: int
    k: int
    min_distance: int
    derivative_dims: tuple[int, ...]
    weakly_decreasing: bool
    decreasing: bool
    min_weight_count: int | None
    block_profile: tuple[int, ...] | None
    bounds: tuple[int | None, ...]
    gaps: tuple[int | None, ...]
    projection_dims: dict[int, int] | None

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}

    def __str__(self) -> str:
        lines = [
            ("code", parameters(self.n, self.k, self.min_distance, self.min_weight_count)),
            ("derivatives", " ".join(map(str, self.derivative_dims))),
            ("properties", _properties(self)),
        ]
        if self.block_profile is not None:
            lines.append(("blocks", f"{list(self.block_profile)}, from the last variable to x1"))
        rows = {
            "t": range(1, len(self.bounds) + 1),
            "t-th least": sorted(self.derivative_dims),
            "bound": self.bounds,
            "gap": self.gaps,
        }
        width = len(str(self.k)) + 2
        for label, cells in rows.items():
            text = "".join(f"{'-' if cell is None else cell:<{width}}" for cell in cells)
            lines.append((label, text.rstrip()))
        if self.projection_dims is not None:
            tally = sorted(Counter(self.projection_dims.values()).items())
            lines.append(("projections", ", ".join(f"{n} of dimension {d}" for d, n in tally)))
            m = len(self.derivative_dims)
            lines += [("", f"{b:0{m}b}  {dim}") for b, dim in self.projection_dims.items()]
        return labelled(lines)


def inspect(source: CodeLike, *, projections: bool = False) -> Inspection:
    """Describe a code. With `projections`, add the dimension in each of the n - 1 directions.

    >>> inspect("rm:2,5").min_weight_count
    620
    """
    code = load_code(source)
    dims = projection_dims(code) if projections else None
    warn_if_reversed(code)
    bounds = tuple(_bound(code, t) for t in range(1, code.m + 1))
    pairs = zip(sorted(code.derivative_dims), bounds, strict=True)
    return Inspection(
        n=code.n,
        k=code.k,
        min_distance=code.min_distance,
        derivative_dims=code.derivative_dims,
        weakly_decreasing=code.weakly_decreasing,
        decreasing=code.decreasing,
        min_weight_count=code.min_weight_count,
        block_profile=block_profile(code),
        bounds=bounds,
        gaps=tuple(None if bound is None else dim - bound for dim, bound in pairs),
        projection_dims=dims,
    )


def _bound(code: MonomialCode, t: int) -> int | None:
    optimum = solve(m=code.m, t=t, r=code.degree, k=code.k, method="exact", bound_only=True)
    return optimum.projected_dim


def _properties(code: Inspection) -> str:
    weakly, fully = yes_no(code.weakly_decreasing), yes_no(code.decreasing)
    return f"weakly decreasing: {weakly}, decreasing: {fully}"
