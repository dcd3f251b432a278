"""Error rates against the channel's quality."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import InputError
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
from partsym_opt.figures.marks import add_footnote, draw_curve, mark_of, ml_marks, with_bit_errors
from partsym_opt.figures.subjects import Theory
from partsym_opt.files.writing import PathLike

_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))
_BOUND_MARKERS = "osD^<>hP"  # one for each decoder. A triangle that points down means no errors.


def plot(
    results: Results,
    output: PathLike | None = None,
    *,
    ml_bound: bool = False,
    ber: bool = False,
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
    `ml_bound` adds each curve's lower bound on the rate of ML. `ber` draws bit error rates instead.

    `theory=True` adds the normal approximation and the converse for each size of code, and the
    union estimate of each code that its name leads to. Or it gives the codes to estimate: one, a
    list, or a mapping from the curves' names. `weights` is as for the function `theory`.

    The curves go on your own `ax`, or on a new figure, and the figure is returned. `output` is a
    file to write: .png, .pdf, .svg or .eps, or for pgfplots a .tex picture or a .dat table.

    `labels` maps a code, a decoder or a whole "code, decoder" to the text for the legend, or is a
    list with a text for each curve. `legend` is "outside", "none", "best", or a place such as
    "lower left". `title`, `xlabel` and `ylabel` name the figure and its axes. All text is shown
    as it is, and never read as mathematics.

    >>> from partsym_opt import ErrorRate
    >>> measured = [ErrorRate("a.json", "awgn", p, "sc", 1000, 90 // p, 0) for p in (1, 2, 3)]
    >>> figure = plot(measured, labels={"a.json": "ours"}, legend="lower left")
    >>> figure.axes[0].get_legend_handles_labels()[1]
    ['ours, sc']
    """
    if output is not None:
        require_figure_path(output)
    if weights is not None and not theory:
        raise InputError("--weights is for the union estimate, so it needs --theory")
    if ber and (theory or ml_bound):
        raise InputError("--theory and --ml-bound are for frame error rates, and not for --ber")
    rows = gather(results, channel, output)
    if ber:
        rows = with_bit_errors(rows)
    channel, curves = curves_of(rows)
    codes, decoders = (list(dict.fromkeys(names)) for names in zip(*curves, strict=True))
    name_decoders = not title or len(set(decoders) - {""}) > 1
    texts = curve_texts(curves, labels or {}, name_decoders)
    x_label = CHANNELS[channel].axis if xlabel is None else plain(xlabel)
    y_label = f"{'bit' if ber else 'frame'} error rate" if ylabel is None else plain(ylabel)
    with canvas(output, x_label, y_label, ax=ax, legend=legend) as axes:
        drawn, colours = len(axes.get_legend_handles_labels()[0]), dict[str, str]()
        for ((code, decoder), curve), text in zip(curves.items(), texts, strict=True):
            kind = decoders.index(decoder)
            at = drawn + (codes.index(code) if len(codes) > 1 else kind)
            style = {"color": COLOURS[at % len(COLOURS)], "marker": MARKERS[at % len(MARKERS)]}
            colours.setdefault(code, style["color"])
            dashes = {"linestyle": _DASHES[kind % len(_DASHES)]}
            draw_curve(axes, [mark_of(rate, ber) for rate in curve], plain(text), style | dashes)
            if ml_bound and (bounds := ml_marks(curve)):
                marker = _BOUND_MARKERS[kind % len(_BOUND_MARKERS)]
                style |= {"marker": marker, "linestyle": ":", "mfc": "white"}
                draw_curve(axes, bounds, f"{plain(text)}: ML bound", style)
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
            intervals = "intervals" if ber else "Wilson intervals"
            add_footnote(axes, [mark_of(rate, ber) for rate in rows], intervals)
    return figure_of(axes)
