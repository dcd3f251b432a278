"""The marks and bars of a measured curve."""

from math import isnan, nan
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from partsym_opt.errors import InputError, warn
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.intervals import wilson
from partsym_opt.figures.pgfplots import add_bars


class Mark(NamedTuple):
    """A rate at a point, and the ends of its interval, which are nan if it has none."""

    point: float
    rate: float
    low: float
    high: float


def mark_of(rate: ErrorRate, ber: bool) -> Mark:
    values = (
        (rate.ber, rate.ber_low, rate.ber_high) if ber else (rate.fer, rate.ci_low, rate.ci_high)
    )
    return Mark(rate.point, *(nan if value is None else value for value in values))


def ml_marks(curve: list[ErrorRate]) -> list[Mark]:
    return [Mark(r.point, r.ml_bound, *wilson(r.ml_errors, r.frames)) for r in curve if r.ml_errors]


def with_bit_errors(rows: list[ErrorRate]) -> list[ErrorRate]:
    kept = [rate for rate in rows if rate.ber is not None]
    if rows and not kept:
        raise InputError("the results hold no bit error rates; `simulate --bit-errors` counts them")
    if lacking := dict.fromkeys(rate.code for rate in rows if rate.ber is None):
        warn(f"points without a bit error rate are left out, of {'; '.join(lacking)}")
    return kept


def draw_curve(axes: Axes, marks: list[Mark], label: str, style: dict[str, Any]) -> None:
    seen = [mark for mark in marks if mark.rate > 0]
    points = [mark.point for mark in seen]
    [line] = axes.plot(points, [mark.rate for mark in seen], label=label, ms=4, lw=1.2, **style)
    if not all(isnan(mark.high) for mark in seen):
        add_bars(axes, line, [(mark.low, mark.high) for mark in seen])
    clean = [mark for mark in marks if not mark.rate > 0 and mark.high > 0]
    if seen:  # further from the curve, an upper bound adds only clutter
        clean = sorted(clean, key=lambda mark: min(abs(mark.point - p) for p in points))[:1]
    if clean:
        points, bounds = [mark.point for mark in clean], [mark.high for mark in clean]
        unlisted = f"_{label}: upper bounds, with no errors seen"
        axes.plot(points, bounds, "v", color=style["color"], mfc="white", label=unlisted)


def add_footnote(axes: Axes, marks: list[Mark], intervals: str) -> None:
    counted = [mark for mark in marks if not isnan(mark.high)]
    if not counted:
        return
    note = f"bars: 95% {intervals}" + ", where there are counts" * (len(counted) < len(marks))
    if not all(mark.rate > 0 for mark in counted):
        note += "; open triangles: upper bounds, with no errors seen"
    axes.text(1, -0.19, note, transform=axes.transAxes, ha="right", size=9, color="0.35")
