"""The look that all figures share, and saving them. It leaves pyplot's global state alone."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from partsym_opt.errors import InputError
from partsym_opt.files.writing import PathLike, atomic, one_line, require_writable

# Adapted from Paul Tol's muted scheme, which is made for colour-blind readers.
COLOURS = (
    *("#332288", "#CC6677", "#117733", "#DDAA33", "#3399CC"),
    *("#882255", "#44AA99", "#999933", "#AA4499", "#000000"),
)
MARKERS = "osD^vP<>Xh*"
_UNDATED = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


def require_figure_path(path: PathLike) -> Path:
    if Path(path).suffix.lower() not in _UNDATED:
        raise InputError(f"cannot write {path}: a figure's name must end in {', '.join(_UNDATED)}")
    return require_writable(path)


@contextmanager
def canvas(path: PathLike, x_label: str, y_label: str) -> Iterator[Axes]:
    """Axes to draw on, saved atomically when the block ends."""
    suffix = require_figure_path(path).suffix.lower()
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # above all, users' text must never reach a TeX process
        matplotlib.rcParams["font.family"] = ["STIXGeneral", "DejaVu Sans"]
        matplotlib.rcParams["mathtext.fontset"] = "stix"
        matplotlib.rcParams["font.size"] = 12
        matplotlib.rcParams["pdf.fonttype"] = 42
        matplotlib.rcParams["svg.hashsalt"] = "partsym"
        figure = Figure(figsize=(6.4, 4.6), dpi=160)
        axes = figure.add_subplot(xlabel=x_label, ylabel=y_label)
        axes.grid(which="major", color="0.85", linewidth=0.6)
        axes.grid(which="minor", color="0.94", linewidth=0.5)
        axes.set_axisbelow(True)
        yield axes
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc=(1.02, 0), frameon=False, fontsize=10.5, handlelength=3.2)
        with atomic(path) as stream:
            options = {"format": suffix[1:], "metadata": _UNDATED[suffix], "bbox_inches": "tight"}
            figure.savefig(stream, **options)  # type: ignore[arg-type]


def plain(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics, or hiding it from the legend."""
    text = one_line(text if len(text) <= 70 else "..." + text[-67:]).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text
