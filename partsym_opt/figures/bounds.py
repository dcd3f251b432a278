"""The paper's figure "Achievable projected code rates"."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from partsym_opt.figures.canvas import COLOURS, canvas, figure_of
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.solving.curves import bounds, first_instance

Floats = NDArray[np.float64]

_SAMPLES = 1024
_MAX_CURVES = 12


def projected_capacity(channel: str, rates: Floats) -> Floats:
    """The capacity of the XOR of two uses of a channel whose own capacity is the rate."""
    if channel == "bec":
        return rates**2

    def capacity(p: Floats) -> Floats:
        return np.asarray(1 + p * np.log2(p) + (1 - p) * np.log2(1 - p))

    crossovers = np.geomspace(0.5, 1e-9, 20_000)
    twice = 2 * crossovers * (1 - crossovers)
    return np.asarray(np.interp(rates, capacity(crossovers), capacity(twice)))


def plot_bounds(
    m: int,
    t: int | None = None,
    r: int | None = None,
    *,
    output: PathLike | None = None,
    blocks: Iterable[int] | None = None,
    ax: Axes | None = None,
    legend: str | None = None,
) -> Figure:
    """Draw the least projected rate against the rate, beside the BEC and BSC capacities.

    The codes have length 2^`m`, `t` symmetric variables, and degree at most `r`, which defaults
    to m. Without `t`, every t is drawn, or twelve spread out if there are more. With `blocks`, a
    dot marks the best decreasing code of each dimension that has one with this block profile.

    `output` names a file to save, whose ending gives the format. `ax` is the matplotlib axes to
    draw on, if you have your own. `legend` is "outside", "none", "best" or a place such as
    "lower left". The figure is returned.

    >>> [line.get_label() for line in plot_bounds(7, blocks=(3, 4)).axes[0].lines]
    ['$t = 4$', 'blocks [3, 4]', 'BEC', 'BSC']
    """
    first = first_instance(m, t, r, blocks)
    m, r = first.m, first.r
    labels = "code rate $k/n$", r"projected rate $\tilde{k}/(n/2)$"
    with canvas(output, *labels, ax=ax, legend=legend) as axes:
        for at, targets in enumerate(_spread(m) if t is None and blocks is None else [first.t]):
            curve = Curve(m, targets, r)
            ks = sorted({max(curve.max_k * i // _SAMPLES, 1) for i in range(_SAMPLES + 1)})
            rates = _rates(m, {k: curve.optimum(k) for k in ks})
            colour = COLOURS[at % len(COLOURS)]
            axes.plot(*rates, color=colour, linewidth=1.1, label=f"$t = {targets}$")
        if blocks is not None:
            rates = _rates(m, {p.k: p.projected_dim for p in bounds(m, r=r, blocks=first.profile)})
            label = f"blocks {list(first.profile)}"
            axes.plot(*rates, "o", color=COLOURS[1], markersize=3, label=label)
        grid = np.linspace(0, 1, 201)
        for channel, dashes in (("bec", "--"), ("bsc", ":")):
            capacities = projected_capacity(channel, grid)
            axes.plot(grid, capacities, dashes, color="0.2", linewidth=2, label=channel.upper())
        length = 2**m if m <= 16 else f"2^{{{m}}}"
        degree = f", degree at most {r}" if r < m else ""
        axes.set(xlim=(0, 1), ylim=(0, 1), title=f"Least projected rate, $n = {length}${degree}")
    return figure_of(axes)


def _spread(m: int) -> list[int]:
    if m <= _MAX_CURVES:
        return list(range(1, m + 1))
    return sorted({round(t) for t in np.geomspace(1, m, _MAX_CURVES).tolist()})


def _rates(m: int, dims: dict[int, int | None]) -> tuple[list[float], list[float]]:
    """The rate and the projected rate at each k that has a code."""
    found = {k: dim for k, dim in dims.items() if dim is not None}
    return [k / 2**m for k in found], [dim / 2 ** (m - 1) for dim in found.values()]
