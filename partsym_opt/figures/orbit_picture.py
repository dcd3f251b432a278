"""How many monomials a solution takes from each orbit: l target variables and j others.

The paper's procedure removes whole orbits, from the most targets and the highest degree down.
Where it stops inside an orbit, the flow chooses which monomials stay.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from partsym_opt.errors import InputError
from partsym_opt.figures.canvas import COLOURS, figure_of
from partsym_opt.proving.problem.orbits import Counts, Orbit, orbit_sizes
from partsym_opt.proving.problem.solution import Solution, counts_of

WHOLE, PART, EMPTY = COLOURS[0], "#88CCEE", "#E8E8E8"
PANEL = (4.6, 4.2)  # inches across and up

_POINTS = 72  # to the inch
_FONT_SIZES = (5.5, 12.0)  # points: the least that is legible in print, and that of the labels
_DIGIT_WIDTH = 0.55  # of the font size, with some room to spare
_LINE_HEIGHT = 2.6  # of the font size, for a cell with two lines
_MAX_RULED = 40  # cells in a line; past that, the lines would hide them
_CORNER = 0.83  # of each axis; the note on the degree needs the space beyond
_LEGEND_DROP = 0.5  # inches, which clear the label of the axis
_LEGEND_LETTERS = 48  # that fit in one line of a legend


def partial_orbits(solution: Solution) -> set[Orbit]:
    """The orbits of which the solution takes some monomials, but not all."""
    one, counts = solution.instance, counts_of(solution)
    sizes = orbit_sizes(one.m, one.t, one.r)
    if not all(0 < count <= sizes.get(orbit, 0) for orbit, count in counts.items()):
        raise InputError("its monomials do not fit its instance; `partsym verify` names the fault")
    return {orbit for orbit, count in counts.items() if count < sizes[orbit]}


def draw_orbits(axes: Axes, solution: Solution) -> None:
    """A cell for each orbit of degree at most r. It holds the counts, where they can be read."""
    m, t, r = solution.instance.m, solution.instance.t, solution.instance.r
    sizes, counts = orbit_sizes(m, t, r), counts_of(solution)
    fills = dict.fromkeys(sizes, EMPTY)
    fills |= {orbit: WHOLE if count == sizes[orbit] else PART for orbit, count in counts.items()}
    across, up = min(m - t, r) + 1, min(t, r) + 1
    cells = np.ones((up, across, 3))
    for orbit, fill in fills.items():
        cells[orbit] = to_rgb(fill)
    axes.imshow(cells, origin="lower", aspect="auto", interpolation="none")
    if max(across, up) <= _MAX_RULED:
        rule_cells(axes, across, up)
    else:  # a single cell would be lost
        for l, j in (orbit for orbit, fill in fills.items() if fill == PART):
            axes.plot(j, l, "s", color=PART, markeredgecolor="black", clip_on=False)
    _write_counts(axes, sizes, counts, (across, up))
    if (int(_CORNER * up), int(_CORNER * across)) not in sizes:
        corner: Any = {"transform": axes.transAxes, "ha": "right", "va": "top", "color": "0.35"}
        axes.text(0.98, 0.98, f"degree\nabove {r}", fontsize="small", **corner)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5], min_n_ticks=1))
    axes.set(xlabel="other variables $j$", ylabel="target variables $l$")
    axes.set_title(f"Monomials from each orbit, $m = {m}$, $t = {t}$")
    # With a structure, the structure picks the monomials of an orbit, and no flow need run.
    part = "in part, by the flow" if solution.instance.structure == "any" else "in part"
    entries = [("taken whole", WHOLE), (part, PART), ("removed", EMPTY)]
    legend_below(axes, [(text, fill) for text, fill in entries if fill in fills.values()])


def rule_cells(axes: Axes, across: int, up: int) -> None:
    axes.hlines(np.arange(1, up) - 0.5, -0.5, across - 0.5, color="white", linewidth=0.6)
    axes.vlines(np.arange(1, across) - 0.5, -0.5, up - 0.5, color="white", linewidth=0.6)


def legend_below(axes: Axes, entries: Sequence[tuple[str, str]]) -> None:
    """A legend of colours, each given with its label."""
    handles = [Patch(facecolor=fill, edgecolor="0.5", lw=0.5, label=text) for text, fill in entries]
    fits = sum(len(text) for text, _ in entries) <= _LEGEND_LETTERS and len(entries) < 4
    drop = ScaledTranslation(0, -_LEGEND_DROP, figure_of(axes).dpi_scale_trans)
    axes.legend(
        handles=handles,
        ncols=len(entries) if fits else 2,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=axes.transAxes + drop,
        frameon=False,
        columnspacing=1.2,
        handlelength=1,
    )


def _write_counts(axes: Axes, sizes: Counts, counts: Counts, shape: tuple[int, int]) -> None:
    """Write each count, and the size of each orbit that is not whole, unless they would not fit."""
    width, height = (_POINTS * inches / cells for inches, cells in zip(PANEL, shape, strict=True))
    letters = len(f"of {max(sizes.values())}")
    font = min(_FONT_SIZES[1], width / (letters * _DIGIT_WIDTH), height / _LINE_HEIGHT)
    if font < _FONT_SIZES[0]:
        return
    for (l, j), size in sizes.items():
        count = counts.get((l, j), 0)
        text = str(count) if count == size else f"{count}\nof {size}"
        ink = "white" if count == size else "black" if count else "0.35"
        axes.text(j, l, text, color=ink, fontsize=font, ha="center", va="center", linespacing=1)
