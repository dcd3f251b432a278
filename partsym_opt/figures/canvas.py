"""The look that all figures share, and saving them. It leaves pyplot's global state alone."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import BboxTransformFrom

from partsym_opt.errors import InputError, require_choice, shown
from partsym_opt.figures import pgfplots
from partsym_opt.files.writing import PathLike, atomic, one_line, require_output, write_text

# Adapted from Paul Tol's muted scheme, which is made for colour-blind readers.
COLOURS = (
    *("#332288", "#CC6677", "#117733", "#DDAA33", "#3399CC"),
    *("#882255", "#44AA99", "#999933", "#AA4499", "#000000"),
)
MARKERS = "osD^vP<>Xh*"
LEGEND_PLACES = (
    *("outside", "best", "none", "upper left", "upper center", "upper right", "center left"),
    *("center", "center right", "lower left", "lower center", "lower right"),
)
_UNDATED = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}, ".eps": {}}
_LOOK: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 12,
    "mathtext.fontset": "stix",
    "legend.fontsize": 10.5,
}
_ALWAYS: dict[Any, Any] = {
    "text.usetex": False,  # users' text must never reach a TeX process
    "text.parse_math": True,  # `plain` relies on it
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.hashsalt": "partsym",
}
_MARGIN = 0.1  # inches


def require_figure_path(path: PathLike) -> Path:
    endings = [*_UNDATED, *pgfplots.WRITERS]
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"output must be a file name, not {shown(path)}; axes go in ax=")
    if Path(path).suffix.lower() not in endings:
        raise InputError(f"cannot write {path}: a figure's name must end in {', '.join(endings)}")
    return require_output(path, "figure")


@contextmanager
def canvas(
    path: PathLike | None,
    x_label: str,
    y_label: str,
    *,
    ax: Axes | None = None,
    legend: str | None = None,
) -> Iterator[Axes]:
    """Axes to draw on. When the block ends they get a legend, and are saved if there is a `path`.

    The caller's own `ax` keeps its style. `legend` is one of LEGEND_PLACES. By default it stands
    outside our own axes, and at the best place inside the caller's.
    """
    if path is not None:
        require_figure_path(path)
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {shown(ax)}")
    if legend is None:
        legend = "outside" if ax is None else "best"
    require_choice("legend", legend, LEGEND_PLACES)
    with matplotlib.rc_context():
        if ax is None:
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_LOOK)
        matplotlib.rcParams.update(_ALWAYS)
        axes = _new_axes() if ax is None else ax
        axes.set_xlabel(x_label, usetex=False, parse_math=True)
        axes.set_ylabel(y_label, usetex=False, parse_math=True)
        yield axes
        _add_legend(axes, legend)
        if ax is None:
            _enclose(axes)
        if path is not None:
            _save(axes, path, legend)


def figure_of(axes: Axes) -> Figure:
    """The whole figure, also for axes in a subfigure. It is what a plotting function returns."""
    return axes.figure.figure


def _new_axes() -> Axes:
    axes = Figure(figsize=(6.4, 4.6), dpi=160).add_subplot()
    axes.grid(which="major", color="0.85", linewidth=0.6)
    axes.grid(which="minor", color="0.94", linewidth=0.5)
    axes.set_axisbelow(True)
    return axes


def _add_legend(axes: Axes, place: str) -> None:
    if place == "none" or not axes.get_legend_handles_labels()[0]:
        return
    inside = {"loc": place, "framealpha": 1, "edgecolor": "0.85"}  # EPS has no transparency
    options: Any = {"loc": (1.02, 0), "frameon": False} if place == "outside" else inside
    axes.legend(handlelength=3.2, **options)


def _enclose(axes: Axes) -> None:
    """Fit the figure around its content, so that the caller's own savefig cuts nothing off."""
    figure = figure_of(axes)
    whole = figure.get_tightbbox().padded(_MARGIN)
    inches = axes.get_window_extent().transformed(figure.dpi_scale_trans.inverted())
    figure.set_size_inches(whole.width, whole.height)
    axes.set_position(inches.transformed(BboxTransformFrom(whole)))


def _save(axes: Axes, path: PathLike, legend: str) -> None:
    suffix = Path(path).suffix.lower()
    if suffix in pgfplots.WRITERS:
        write_text(path, pgfplots.WRITERS[suffix](axes, legend))
        return
    options: Any = {"format": suffix[1:], "metadata": _UNDATED[suffix], "bbox_inches": "tight"}
    with atomic(path, "figure") as stream:
        figure_of(axes).savefig(stream, **options)


def plain(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics, or hiding it from the legend."""
    text = one_line(text if len(text) <= 70 else "..." + text[-67:]).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text
