"""Error rates against the channel's quality."""

from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import InputError
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.pooling import Results, gather
from partsym_opt.figures.canvas import (
    COLOURS,
    MARKERS,
    canvas,
    figure_of,
    plain,
    require_figure_path,
)
from partsym_opt.figures.curve_names import Labels, code_texts, curve_texts, curves_of
from partsym_opt.figures.pgfplots import add_bars
from partsym_opt.figures.subjects import Theory
from partsym_opt.files.writing import PathLike

_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_BOUND_MARKERS = "osD^<>hP"  # one for each decoder. A triangle that points down means no errors.


def plot(
    results: Results,
    output: PathLike | None = None,
    *,
    ml_bound: bool = False,
    theory: Theory = False,
    weights: int | None = None,
    channel: str | None = None,
    title: str = "",
    ax: Axes | None = None,
    labels: Labels | None = None,
    legend: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
) -> Figure:
    """Draw `results`. They and the `channel` are as for `rates`.

    Bars are 95% Wilson intervals. An open triangle is the upper bound where there were no errors.
    `ml_bound` adds each curve's lower bound on the rate of ML.

    `theory=True` adds the normal approximation and the converse for each size of code, and the
    union estimate of each code that its name leads to. Or it gives the codes to estimate: one, a
    list, or a mapping from the curves' names. `weights` is as for the function `theory`.

    The curves go on your own `ax`, or on a new figure, and the figure is returned. `output` is a
    file to write: .png, .pdf, .svg or .eps, or for pgfplots a .tex picture or a .dat table.

    `labels` maps a code, a decoder or a whole "code, decoder" to the text for the legend, or is a
    list with a text for each curve. `legend` is "outside", "none", "best", or a place such as
    "lower left". `title`, `xlabel` and `ylabel` name the figure and its axes. All text is shown
    as it is, and never read as mathematics.

    >>> measured = [ErrorRate("a.json", "awgn", p, "sc", 1000, 90 // p, 0) for p in (1, 2, 3)]
    >>> figure = plot(measured, labels={"a.json": "ours"}, legend="lower left")
    >>> figure.axes[0].get_legend_handles_labels()[1]
    ['ours, sc']
    """
    if output is not None:
        require_figure_path(output)
    if weights is not None and not theory:
        raise InputError("--weights is for the union estimate, so it needs --theory")
    rows = gather(results, channel, output)
    channel, curves = curves_of(rows)
    codes, decoders = (list(dict.fromkeys(names)) for names in zip(*curves, strict=True))
    name_decoders = not title or len(set(decoders) - {""}) > 1
    texts = curve_texts(curves, labels or {}, name_decoders)
    x_label = CHANNELS[channel].axis if xlabel is None else plain(xlabel)
    y_label = "frame error rate" if ylabel is None else plain(ylabel)
    with canvas(output, x_label, y_label, ax=ax, legend=legend) as axes:
        drawn, colours = len(axes.get_legend_handles_labels()[0]), dict[str, str]()
        for ((code, decoder), curve), text in zip(curves.items(), texts, strict=True):
            kind = decoders.index(decoder)
            at = drawn + (codes.index(code) if len(codes) > 1 else kind)
            style = {"color": COLOURS[at % len(COLOURS)], "marker": MARKERS[at % len(MARKERS)]}
            colours.setdefault(code, style["color"])
            _draw(axes, curve, plain(text), style | {"linestyle": _DASHES[kind % len(_DASHES)]})
            if ml_bound:
                style["marker"] = _BOUND_MARKERS[kind % len(_BOUND_MARKERS)]
                _draw_ml_bound(axes, curve, f"{plain(text)}: ML bound", style)
        axes.set_yscale("log")
        axes.set_ylim(top=min(axes.get_ylim()[1], 1.15), auto=None)
        if theory:
            from partsym_opt.figures.limit_lines import draw_limits, limit_lines  # it loads numba

            names = code_texts(curves, labels or {})
            draw_limits(axes, limit_lines(rows, theory, weights, names), colours)
        if title:
            axes.set_title(plain(title), usetex=False, parse_math=True)
        if ax is None:
            axes.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10]))
            _add_footnote(axes, rows)
    return figure_of(axes)


def _draw(axes: Axes, curve: list[ErrorRate], label: str, style: dict[str, Any]) -> None:
    seen = [rate for rate in curve if rate.fer > 0]
    points = [rate.point for rate in seen]
    [line] = axes.plot(points, [rate.fer for rate in seen], label=label, ms=4, lw=1.2, **style)
    if any(rate.frames for rate in seen):
        add_bars(axes, line, [(rate.ci_low, rate.ci_high) for rate in seen])
    clean = [rate for rate in curve if not rate.fer > 0 and rate.ci_high > 0]
    if seen:  # further from the curve, an upper bound adds only clutter
        clean = sorted(clean, key=lambda rate: min(abs(rate.point - p) for p in points))[:1]
    if clean:
        points, bounds = [r.point for r in clean], [r.ci_high for r in clean]
        unlisted = f"_{label}: upper bounds, with no errors seen"
        axes.plot(points, bounds, "v", color=style["color"], mfc="white", label=unlisted)


def _draw_ml_bound(axes: Axes, curve: list[ErrorRate], label: str, style: dict[str, Any]) -> None:
    if bounds := [replace(rate, errors=rate.ml_errors) for rate in curve if rate.ml_errors]:
        _draw(axes, bounds, label, style | {"linestyle": ":", "mfc": "white"})


def _add_footnote(axes: Axes, rows: list[ErrorRate]) -> None:
    counted = [rate for rate in rows if rate.frames]
    notes = ["bars: 95% Wilson intervals"] if counted else []
    if counted and len(counted) < len(rows):
        notes[0] += ", where there are counts"
    if not all(rate.errors for rate in counted):
        notes.append("open triangles: upper bounds, with no errors seen")
    if notes:
        place: Any = {"transform": axes.transAxes, "ha": "right"}
        axes.text(1, -0.19, "; ".join(notes), size=9, color="0.35", **place)
