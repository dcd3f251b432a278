"""What a larger projected dimension buys: fewer minimum-weight codewords, or a larger distance."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputError, shown
from partsym_opt.figures.canvas import COLOURS, MARKERS, canvas, figure_of
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.problem.frontier import Frontier
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution


class _Point(NamedTuple):
    label: str
    complete: bool  # of the staircase that it belongs to
    projected_dim: int
    height: int
    settled: bool


def plot_frontier(
    designs: Iterable[Solution],
    output: PathLike | None = None,
    *,
    ax: Axes | None = None,
    legend: str | None = None,
) -> Figure:
    """Draw the `designs` of one or more frontiers, and return the figure.

    Decreasing codes show their minimum-weight codewords, with a staircase for each t and minimum
    distance. Chains show their designed distance, beside the monomial codes' minimum distance. A
    frontier with a point missing or unsettled is dashed, and labelled as incomplete.

    The figure is saved if `output` names a file, such as a .png or .pdf. `ax` is matplotlib axes
    to draw on, and `legend` is "outside", "none", "best" or a place such as "lower left".

    >>> from partsym_opt import frontier
    >>> plot_frontier(frontier(m=9, t=6, r=5, k=256)[1:]).axes[0].get_title()
    'Best decreasing (512,256) codes (incomplete)'
    """
    frontiers = _by_question(designs)
    chains = any(one[0].instance.structure == "chain" for one in frontiers)
    points = [p for one in frontiers for p in (_distances(one) if chains else _word_counts(one))]
    if not points:
        raise InputError("there is no decreasing code or chain to draw")
    sizes = ", ".join(
        sorted({f"({2 ** one[0].instance.m},{one[0].instance.k})" for one in frontiers})
    )
    title = f"Best among these chains, {sizes}" if chains else f"Best decreasing {sizes} codes"
    y_label = "designed or minimum distance" if chains else "minimum-weight codewords"
    with canvas(output, "projected dimension", y_label, ax=ax, legend=legend) as axes:
        for at, series in enumerate(dict.fromkeys(point[:2] for point in points)):
            _staircase(axes, at, sorted(point for point in points if point[:2] == series))
        axes.set_title(_marked(title, all(one.complete for one in frontiers)))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if chains:
            axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        else:
            axes.set_yscale("log")
    return figure_of(axes)


def _by_question(designs: Iterable[Solution]) -> list[Frontier]:
    if isinstance(designs, Frontier) and designs:
        return [designs]
    groups: dict[Instance, list[Solution]] = {}
    for design in designs if isinstance(designs, Iterable) else [designs]:
        if not isinstance(design, Solution):
            raise InputError(f"expected the designs of a frontier, not {shown(design)}")
        groups.setdefault(design.instance, []).append(design)
    return [Frontier(groups[instance]) for instance in sorted(groups, key=lambda one: one.t)]


def _word_counts(frontier: Frontier) -> Iterator[_Point]:
    for point in frontier:
        if isinstance(code := point.code, MonomialCode) and (words := code.min_weight_count):
            label = f"{_symmetry(point.instance)}, $d = {code.min_distance}$"
            yield _Point(label, frontier.complete, code.derivative_dims[0], words, point.settled)


def _distances(frontier: Frontier) -> Iterator[_Point]:
    rivals_settled = all(one.settled for one in frontier.monomial)
    for part, complete in ((frontier, not frontier.gaps), (frontier.monomial, rivals_settled)):
        for point in part:
            if point.chain is not None:
                kind, distance = "chains", point.chain.designed_distance
            elif point.code is not None:
                kind, distance = "decreasing monomial", point.code.min_distance_bound
            else:
                continue
            label = f"{kind}, {_symmetry(point.instance)}"
            yield _Point(label, complete, point.projected_dim or 0, distance, point.settled)


def _symmetry(instance: Instance) -> str:
    return f"blocks {list(instance.blocks)}" if instance.blocks else f"$t = {instance.t}$"


def _marked(text: str, complete: bool) -> str:
    return text if complete else f"{text} (incomplete)"


def _staircase(axes: Axes, at: int, points: list[_Point]) -> None:
    """A point that is only the best found is drawn hollow."""
    look = {"color": COLOURS[at % len(COLOURS)], "marker": MARKERS[at % len(MARKERS)]}
    label, complete = points[0][:2]
    bold = label.startswith("chains")  # so that monomial codes at the same place do not hide them
    axes.step(
        [point.projected_dim for point in points],
        [point.height for point in points],
        where="post",
        markersize=8 if bold else 4.5,
        linewidth=2.6 if bold else 1.1,
        linestyle="-" if complete else "--",
        label=_marked(label, complete),
        **look,  # type: ignore[arg-type]
    )
    for point in points:
        if not point.settled:
            place = point.projected_dim, point.height
            axes.plot(*place, markersize=6, markerfacecolor="white", **look)  # type: ignore[arg-type]
