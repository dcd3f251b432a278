"""The lines of `plot --theory`."""

from collections.abc import Iterable, Iterator, Mapping
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from partsym_opt.channels import CHANNELS
from partsym_opt.errors import require_int, warn
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.laws import law_of
from partsym_opt.figures.canvas import plain
from partsym_opt.figures.subjects import Theory, subjects
from partsym_opt.finite_length.converse import converse
from partsym_opt.finite_length.normal import gap_to_normal, normal_approximation
from partsym_opt.finite_length.union import light_weights, none_counted, union_estimate
from partsym_opt.limits import MAX_DECIBELS

_STEPS = 40  # along the axis, which is enough for a smooth line
_AROUND_DECIBELS, _AROUND_SHARE = 0.5, 0.1  # on each side of a lone point
_BELOW = 1e-3  # of the axis' lower end; TeX's numbers overflow on a line that runs far outside it


class LimitLine(NamedTuple):
    """`code` is the name of the curve whose colour it takes, if any."""

    label: str
    code: str | None
    style: dict[str, Any]
    points: list[float]
    rates: list[float | None]


def limit_lines(
    rows: list[ErrorRate], theory: Theory, weights: int | None, texts: Mapping[str, str]
) -> Iterator[LimitLine]:
    """The union estimates, and then the limits for each size."""
    most = None if weights is None else require_int("the largest weight", weights, 0)
    channel, (sizes, codes) = rows[0].channel, subjects(rows, theory, with_codes=most != 0)
    points = _points(rows, list(sizes))
    for name, code in codes.items():
        words = light_weights(code, most, progress=True)
        if not words.counts:
            warn(none_counted(name, words))
            continue
        laws = [law_of(channel, point, code.k / code.n) for point in points]
        label = f"{plain(texts.get(name, name))}: union estimate to weight {words.exact_up_to}"
        rates = [union_estimate(law, words.counts) for law in laws]
        yield LimitLine(label, name, {"linestyle": "-.", "linewidth": 0.8}, points, rates)
    for (n, k), name in sizes.items():
        laws = [law_of(channel, point, k / n) for point in points]
        owner = name if len(sizes) > 1 else None
        for kind, limit, dashes in (
            ("normal approximation", normal_approximation, "--"),
            ("converse", converse, "-"),
        ):
            rates = [limit(law, n, k) for law in laws]
            style = {"linestyle": dashes, "linewidth": 1.0}
            yield LimitLine(f"{kind}, ({n},{k})", owner, style, points, rates)


def draw_limits(axes: Axes, lines: Iterable[LimitLine], colours: Mapping[str, str]) -> None:
    """The measured rates alone set the vertical axis, as a limit falls without end."""
    bottom = min(axes.get_ylim())
    for label, code, style, points, rates in lines:
        kept = [(x, y) for x, y in zip(points, rates, strict=True) if y and y > bottom * _BELOW]
        if not any(y > bottom for _, y in kept):
            warn(f'the line "{label}" has no point in the figure, and is left out')
            continue
        colour = "black" if code is None else colours.get(code, "0.45")
        axes.add_artist(Line2D(*np.array(kept).T, color=colour, label=label, zorder=1.9, **style))
        axes.update_datalim([point for point in kept if point[1] > bottom], updatey=False)
    axes.autoscale_view(scaley=False)


def _points(rows: list[ErrorRate], sizes: list[tuple[int, int]]) -> list[float]:
    """The measured range, widened until each size's limits come up to the middle of the rates."""
    channel, measured = rows[0].channel, {rate.point for rate in rows}
    in_decibels, ends = CHANNELS[channel].in_decibels, list(measured)
    if rates := [rate for row in rows if (rate := row.fer or row.ci_high) > 0]:
        for n, k in sizes:
            gap = gap_to_normal(channel, 0, sqrt(min(rates) * max(rates)), n, k)
            ends += [] if gap is None else [-gap if in_decibels else gap]
    low, high = min(ends), max(ends)
    if len(measured) == 1:
        around = _AROUND_DECIBELS if in_decibels else _AROUND_SHARE * high
        low, high = low - around, high + around
    limits = (-MAX_DECIBELS, MAX_DECIBELS) if in_decibels else (0, 1)
    even = np.linspace(low, high, _STEPS + 1).clip(*limits).round(12)
    return sorted({*even.tolist(), *measured})
