"""A picture of one code: the role of each row, and for a solution what it takes from each orbit."""

import os
from math import ceil
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import CrcCode
from partsym_opt.errors import InputError
from partsym_opt.figures.canvas import COLOURS, canvas, figure_of, require_figure_path
from partsym_opt.figures.orbit_picture import (
    EMPTY,
    PANEL,
    PART,
    WHOLE,
    draw_orbits,
    legend_below,
    partial_orbits,
    rule_cells,
)
from partsym_opt.files.text import located
from partsym_opt.files.writing import PathLike
from partsym_opt.proving.problem.orbits import Orbit, orbit_of
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.sources import CodeLike, code_of, load, name_of

# They differ in lightness too, so that a print in grey tells them apart.
_ROLES = {"information": WHOLE, "frozen": EMPTY, "dynamic": COLOURS[1], "CRC": "#EECC66"}
_INFORMATION, _FROZEN, _DYNAMIC, _CRC = range(len(_ROLES))
_MAX_NUMBERED_M = 6  # a cell has room for its row
_MAX_RULED_M = 10  # past that, the lines would hide the cells
_MAX_SHARP_M = 18  # past that, a cell is smaller than a pixel, and is blended so as not to be lost
_MAX_TICKS = 8
_ENDINGS = (".png", ".pdf", ".svg", ".eps")  # pgfplots takes curves alone
_GAP = 0.2  # between the panels, as a share of the width of one


def plot_code(source: CodeLike, output: PathLike | None = None) -> Figure:
    """Draw which rows of `source` are information, frozen, dynamic or a CRC's.

    `source` is whatever `load_code` takes. For a monomial solution, a second panel shows how many
    monomials it takes from each orbit. A solution from `bound_only` has that panel alone.
    `output` names a .png, .pdf, .svg or .eps file to save. The figure is returned.

    >>> [text.get_text() for text in plot_code("5g:6,20").axes[0].get_legend().get_texts()]
    ['information (20)', 'frozen (33)', 'CRC (11)']
    """
    if isinstance(output, str | os.PathLike) and Path(output).suffix.lower() not in _ENDINGS:
        raise InputError(f"cannot write {output}: a picture's name ends in {', '.join(_ENDINGS)}")
    if output is not None:
        require_figure_path(output)
    loaded = load(source)
    solution = loaded if isinstance(loaded, Solution) and loaded.chain is None else None
    with located(name_of(source)):
        code = None if solution and solution.orbit_counts is not None else code_of(loaded)
        partial = partial_orbits(solution) if solution else set()
    with canvas(output, "", "", legend="none") as axes:
        axes.grid(visible=False, which="both")
        width, height = PANEL
        if code is not None and solution is None:
            height = width / (1 + code.m % 2)  # square cells
        across, up = figure_of(axes).get_size_inches()
        axes.set_position((0, 0, width / across, height / up))
        if code is not None:
            _draw_rows(axes, code, _rows_in(partial, solution))
            axes.set_title(_title(code, loaded))
        if solution is not None:
            draw_orbits(axes if code is None else axes.inset_axes((1 + _GAP, 0, 1, 1)), solution)
    return figure_of(axes)


def _roles(code: Code) -> NDArray[np.int64]:
    """For each row of the mother code, the index of its role in _ROLES."""
    mother = code.mother
    roles = np.where(mother.mask, _INFORMATION, _FROZEN)
    roles[mother.precoder.rows] = _DYNAMIC
    if isinstance(mother, CrcCode):
        roles[mother.inner.mask & ~mother.mask] = _CRC
    return roles


def _rows_in(orbits: set[Orbit], solution: Solution | None) -> list[int]:
    if solution is None or not orbits:
        return []
    m, t = solution.instance.m, solution.instance.t
    return [row for row in solution.information_set or () if orbit_of(row, m, t) in orbits]


def _draw_rows(axes: Axes, code: Code, picked: list[int]) -> None:
    """Rows run like the letters of a page, so that a line is one node of the decoding tree.

    The rows in `picked` come from orbits that are taken in part, and get the colour of those.
    """
    m, roles = code.m, _roles(code)
    width, height = 2 ** ceil(m / 2), 2 ** (m // 2)
    cells = np.array([to_rgb(colour) for colour in _ROLES.values()])[roles]
    cells[picked] = to_rgb(PART)
    sampling = "none" if m <= _MAX_SHARP_M else "antialiased"
    axes.imshow(cells.reshape(height, width, 3), aspect="auto", interpolation=sampling)
    if m <= _MAX_RULED_M:
        rule_cells(axes, width, height)
    for row in range(len(roles)) if m <= _MAX_NUMBERED_M else ():
        ink = "white" if roles[row] == _INFORMATION and row not in picked else "black"
        axes.text(row % width, row // width, str(row), color=ink, ha="center", va="center")
    lines = range(0, height, ceil(height / _MAX_TICKS))
    axes.set_yticks(lines, [str(line * width) for line in lines])
    axes.set_xticks(range(0, width, ceil(width / _MAX_TICKS)))
    axes.set(xlabel=f"row mod {width}", ylabel="first row of the line")
    counts = zip(_ROLES.items(), np.bincount(roles, minlength=len(_ROLES)), strict=True)
    entries = [(f"{role} ({count})", fill) for (role, fill), count in counts if count]
    if picked:
        entries.insert(1, (f"of these, from orbits taken in part ({len(picked)})", PART))
    legend_below(axes, entries)


def _title(code: Code, source: Code | Solution) -> str:
    title = f"$({code.n}, {code.k})$ code"
    if isinstance(source, Solution):
        return f"{title}, projected dimension {source.projected_dim}"
    return title if code.mother is code else f"{title}: its mother of length {code.mother.n}"
