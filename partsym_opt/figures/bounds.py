"""The paper's figure "Achievable projected code rates"."""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.figures.canvas import COLOURS, canvas
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import Instance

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


def plot_bounds(m: int, t: int | None = None, r: int | None = None, *, output: PathLike) -> None:
    """Draw the least projected rate against the rate, beside the BEC and BSC capacities.

    Without `t`, draw every t, or twelve spread out if there are more.
    """
    instance = Instance(m, 1 if t is None else t, m if r is None else r, 1)
    m, r = instance.m, instance.r
    spread = np.unique(np.geomspace(1, m, _MAX_CURVES).round().astype(int)).tolist()
    chosen = [instance.t] if t is not None else range(1, m + 1) if m <= _MAX_CURVES else spread
    with canvas(output, "code rate $k/n$", r"projected rate $\tilde{k}/(n/2)$") as axes:
        for at, targets in enumerate(chosen):
            curve = Curve(m, targets, r)
            ks = sorted({max(curve.max_k * i // _SAMPLES, 1) for i in range(_SAMPLES + 1)})
            dims = {k: dim for k in ks if (dim := curve.optimum(k)) is not None}
            rates, projected = [k / 2**m for k in dims], [d / 2 ** (m - 1) for d in dims.values()]
            colour = COLOURS[at % len(COLOURS)]
            axes.plot(rates, projected, color=colour, linewidth=1.1, label=f"$t = {targets}$")
        grid = np.linspace(0, 1, 201)
        for channel, dashes in (("bec", "--"), ("bsc", ":")):
            capacities = projected_capacity(channel, grid)
            axes.plot(grid, capacities, dashes, color="0.2", linewidth=2, label=channel.upper())
        length = 2**m if m <= 16 else f"2^{{{m}}}"
        degree = f", degree at most {r}" if r < m else ""
        axes.set(xlim=(0, 1), ylim=(0, 1), title=f"Least projected rate, $n = {length}${degree}")
