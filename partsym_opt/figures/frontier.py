"""The trade-off between projected dimension and minimum-weight codewords."""

from collections.abc import Iterable

from matplotlib.ticker import MaxNLocator

from partsym_opt.errors import InputError
from partsym_opt.figures.canvas import COLOURS, MARKERS, canvas
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.problem.solution import Solution


def plot_frontier(designs: Iterable[Solution], output: PathLike) -> None:
    """Draw designs from `frontier`, with a staircase for each t and minimum distance."""
    steps: dict[tuple[int, int], list[tuple[int, int]]] = {}
    sizes = set()
    for design in designs:
        if (code := design.code) is not None and code.min_weight_count is not None:
            point = (code.derivative_dims[0], code.min_weight_count)
            steps.setdefault((design.instance.t, code.min_distance), []).append(point)
            sizes.add(f"({code.n},{code.k})")
    if not steps:
        raise InputError("there is no decreasing code to draw")
    with canvas(output, "projected dimension", "minimum-weight codewords") as axes:
        for at, ((t, distance), points) in enumerate(sorted(steps.items())):
            axes.step(
                *zip(*sorted(points), strict=True),
                where="post",
                color=COLOURS[at % len(COLOURS)],
                marker=MARKERS[at % len(MARKERS)],
                markersize=4.5,
                linewidth=1.1,
                label=f"$t = {t}$, $d = {distance}$",
            )
        axes.set(yscale="log", title=f"Best decreasing {', '.join(sorted(sizes))} codes")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
