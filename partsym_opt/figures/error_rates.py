"""Frame error rates against the channel's quality."""

from collections.abc import Mapping, Sequence
from pathlib import PurePath
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import InputError, require_choice, shown
from partsym_opt.evaluation.error_rate import ErrorRate, falls_short
from partsym_opt.evaluation.pooling import Results, rates
from partsym_opt.figures.canvas import (
    COLOURS,
    MARKERS,
    canvas,
    figure_of,
    plain,
    require_figure_path,
)
from partsym_opt.figures.pgfplots import add_bars
from partsym_opt.files.writing import PathLike

_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))

Curves = dict[tuple[str, str], list[ErrorRate]]  # by code and decoder
Labels = Mapping[str, str] | Sequence[str]


def plot(
    results: Results,
    output: PathLike | None = None,
    *,
    ml_bound: bool = False,
    title: str = "",
    ax: Axes | None = None,
    labels: Labels | None = None,
    legend: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
) -> Figure:
    """Draw `results`, which are results files, AFF3CT traces or rows from `simulate`.

    Bars are 95% Wilson intervals. An open triangle is the upper bound where there were no errors.
    `ml_bound` adds each curve's lower bound on the rate of ML.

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
    channel, curves = _curves(rates(results))
    codes, decoders = (list(dict.fromkeys(names)) for names in zip(*curves, strict=True))
    texts = _labels(curves, labels or {}, name_decoders=not title or len(decoders) > 1)
    x_label = CHANNELS[channel].axis if xlabel is None else plain(xlabel)
    y_label = "frame error rate" if ylabel is None else plain(ylabel)
    with canvas(output, x_label, y_label, ax=ax, legend=legend) as axes:
        drawn = len(axes.get_legend_handles_labels()[0])
        for ((code, decoder), curve), text in zip(curves.items(), texts, strict=True):
            at = drawn + (codes.index(code) if len(codes) > 1 else decoders.index(decoder))
            style = {
                "color": COLOURS[at % len(COLOURS)],
                "marker": MARKERS[at % len(MARKERS)],
                "linestyle": _DASHES[decoders.index(decoder) % len(_DASHES)],
            }
            _draw(axes, curve, plain(text), style, ml_bound)
        axes.set_yscale("log")
        axes.set_ylim(top=min(axes.get_ylim()[1], 1.15), auto=None)
        if title:
            axes.set_title(plain(title), usetex=False, parse_math=True)
        if ax is None:
            axes.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10]))
            note = "bars: 95% Wilson intervals"
            if not all(rate.errors for curve in curves.values() for rate in curve):
                note += "; open triangles: upper bounds, with no errors seen"
            axes.text(1, -0.19, note, transform=axes.transAxes, ha="right", size=9, color="0.35")
    return figure_of(axes)


def _curves(rows: list[ErrorRate]) -> tuple[str, Curves]:
    """The one channel, and its curves with those of each code together."""
    channels = sorted({rate.channel for rate in rows})
    if not channels:
        raise InputError("there are no results to draw")
    if len(channels) > 1:
        raise InputError(f"one figure cannot show several channels: {', '.join(channels)}")
    require_choice("the channel", channels[0], CHANNELS)
    codes = {code: at for at, code in enumerate(dict.fromkeys(rate.code for rate in rows))}
    curves: Curves = {}
    for rate in sorted(rows, key=lambda rate: codes[rate.code]):
        curves.setdefault((rate.code, rate.decoder), []).append(rate)
    return channels[0], curves


def _labels(curves: Curves, given: Labels, name_decoders: bool) -> list[str]:
    """The text for each curve. Whatever it is, it tells of an ensemble smaller than its name."""
    short = _short_names(list(dict.fromkeys(code for code, _ in curves)))
    if not isinstance(given, Mapping):
        texts = [given] if isinstance(given, str) else list(given)
        if len(texts) != len(curves):
            raise InputError(f"there are {len(curves)} curves, but {len(texts)} labels")
        given = {", ".join(curve): text for curve, text in zip(curves, texts, strict=True)}
    known, texts = set[str](), []
    for (code, decoder), curve in curves.items():
        whole = [f"{code}, {decoder}", f"{short[code]}, {decoder}"]
        known |= {code, short[code], decoder, *whole}
        text = str(given.get(code, given.get(short[code], short[code])))
        shortfall = _shortfall(curve)
        if name_decoders or shortfall or decoder in given:
            text += f", {given.get(decoder, decoder)}"
        texts.append(str(given.get(whole[0], given.get(whole[1], text))) + shortfall)
    if unknown := [name for name in given if name not in known]:
        names = "; ".join(", ".join(curve) for curve in curves)
        raise InputError(f"there is no {shown(unknown[0])} to label; the curves are {names}")
    return texts


def _shortfall(curve: list[ErrorRate]) -> str:
    """A code that is designed for each point can have another ensemble at each."""
    if not any(falls_short(rate.decoder, rate.ensemble_size) for rate in curve):
        return ""
    sizes = sorted({rate.ensemble_size for rate in curve if rate.ensemble_size})
    return f" ({sizes[0]}{f' to {sizes[-1]}' if sizes[1:] else ''} automorphisms)"


def _short_names(codes: list[str]) -> dict[str, str]:
    """Drop the folder and the .json, unless that makes two names alike."""
    short = {code: PurePath(code).stem if code.endswith(".json") else code for code in codes}
    return short if len(set(short.values())) == len(codes) else {code: code for code in codes}


def _draw(
    axes: Axes, curve: list[ErrorRate], label: str, style: dict[str, Any], ml_bound: bool
) -> None:
    colour, seen = style["color"], [rate for rate in curve if rate.errors]
    points = [rate.point for rate in seen]
    [line] = axes.plot(points, [rate.fer for rate in seen], label=label, ms=4, lw=1.2, **style)
    add_bars(axes, line, [(rate.ci_low, rate.ci_high) for rate in seen])
    clean = [rate for rate in curve if not rate.errors]
    if seen:  # further from the curve, an upper bound adds only clutter
        clean = sorted(clean, key=lambda rate: min(abs(rate.point - p) for p in points))[:1]
    if clean:
        points, bounds = [r.point for r in clean], [r.ci_high for r in clean]
        unlisted = f"_{label}: upper bounds, with no errors seen"
        axes.plot(points, bounds, "v", color=colour, mfc="white", label=unlisted)
    if ml_bound and (bounded := [rate for rate in curve if rate.ml_errors]):
        points, bounds = [r.point for r in bounded], [r.ml_bound for r in bounded]
        axes.plot(points, bounds, ":", color=colour, lw=1.2, label=f"{label}: ML bound")
