"""Frame error rates against the channel's quality."""

import os
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from partsym_opt.errors import InputError
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.pooling import load_results
from partsym_opt.figures.canvas import COLOURS, MARKERS, canvas, plain
from partsym_opt.files.writing import PathLike

_AXES = {
    "bec": r"erasure probability $\varepsilon$",
    "bsc": "crossover probability $p$",
    "awgn": "$E_b/N_0$ (dB)",
}
_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)))


def plot(
    results: PathLike | Iterable[PathLike | ErrorRate],
    output: PathLike,
    *,
    ml_bound: bool = False,
    title: str = "",
) -> None:
    """Draw results files, AFF3CT traces or the rows from `simulate`, as PNG, PDF or SVG.

    Bars are 95% Wilson intervals. An open triangle is the upper bound where there were no errors.
    """
    given = [results] if isinstance(results, str | os.PathLike) else list(results)
    rates = [one for one in given if isinstance(one, ErrorRate)]
    rates += load_results(*(one for one in given if not isinstance(one, ErrorRate)))
    channels = sorted({rate.channel for rate in rates})
    if not channels:
        raise InputError("there are no results to draw")
    if len(channels) > 1:
        raise InputError(f"one figure cannot show several channels: {', '.join(channels)}")
    curves: dict[tuple[str, str], list[ErrorRate]] = {}
    for rate in rates:
        curves.setdefault((rate.code, rate.decoder), []).append(rate)
    codes, decoders = (list(dict.fromkeys(names)) for names in zip(*curves, strict=True))
    names = _short_names(codes)
    with canvas(output, _AXES[channels[0]], "frame error rate") as axes:
        for (code, decoder), curve in sorted(curves.items(), key=lambda c: codes.index(c[0][0])):
            at = codes.index(code) if len(codes) > 1 else decoders.index(decoder)
            style = {
                "color": COLOURS[at % len(COLOURS)],
                "marker": MARKERS[at % len(MARKERS)],
                "linestyle": _DASHES[decoders.index(decoder) % len(_DASHES)],
            }
            curve.sort(key=lambda rate: rate.point)
            label = names[code] if title and len(decoders) == 1 else f"{names[code]}, {decoder}"
            _draw(axes, curve, plain(label), style, ml_bound)
        axes.set(yscale="log", title=plain(title))
        axes.set_ylim(top=min(axes.get_ylim()[1], 1.15))
        axes.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10]))
        note = "bars: 95% Wilson intervals"
        if not all(rate.errors for rate in rates):
            note += "; open triangles: upper bounds, with no errors seen"
        axes.text(1, -0.19, note, transform=axes.transAxes, ha="right", size=9, color="0.35")


def _short_names(codes: list[str]) -> dict[str, str]:
    """Drop the folder and the .json, unless that makes two names alike."""
    short = {code: PurePath(code).stem if code.endswith(".json") else code for code in codes}
    return short if len(set(short.values())) == len(codes) else {code: code for code in codes}


def _draw(
    axes: Axes, curve: list[ErrorRate], label: str, style: dict[str, Any], ml_bound: bool
) -> None:
    colour, seen = style["color"], [rate for rate in curve if rate.errors]
    points = [rate.point for rate in seen]
    axes.plot(points, [rate.fer for rate in seen], label=label, ms=4, lw=1.2, **style)
    axes.vlines(points, [r.ci_low for r in seen], [r.ci_high for r in seen], color=colour, lw=0.8)
    clean = [rate for rate in curve if not rate.errors]
    if seen:  # further from the curve, an upper bound adds only clutter
        clean = sorted(clean, key=lambda rate: min(abs(rate.point - p) for p in points))[:1]
    axes.plot([r.point for r in clean], [r.ci_high for r in clean], "v", c=colour, mfc="white")
    if ml_bound and (bounded := [rate for rate in curve if rate.ml_errors]):
        points, bounds = [r.point for r in bounded], [r.ml_bound for r in bounded]
        axes.plot(points, bounds, ":", color=colour, lw=1.2, label=f"{label}: ML bound")
