"""Where a measured curve crosses a rate. docs/rates.md has the method and its coverage."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import groupby, pairwise
from math import log
from typing import Any

from partsym_opt.channels import channel_named
from partsym_opt.errors import InputError, require_real, warn
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.pooling import Results, gather, rates_csv
from partsym_opt.files.writing import PathLike, require_output, write_text

Line = list[tuple[float, float]]  # points and rates, from the worst channel to the best

_KNEE = 2  # where an error floor sets in, a curve strays about twice as far as the parabola


@dataclass(frozen=True)
class Crossing:
    """The `point` at which a curve has the rate `fer`, and its 95% interval.

    Whatever does not lie between two measured points is None.
    """

    code: str
    channel: str
    decoder: str
    fer: float
    point: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def crossings(
    results: Results, fer: float, output: PathLike | None = None, *, channel: str | None = None
) -> list[Crossing]:
    """For each curve, the `point` at which it has the frame error rate `fer`.

    A row has the curve's `code`, `channel` and `decoder`, and a 95% interval from `ci_low` to
    `ci_high`. Nothing is extrapolated, so any of the three numbers may be None. `results`, `output`
    and `channel` are as for `rates`.

    >>> mine = [ErrorRate("mine", "awgn", p, "sc", 10**p * 1000, 100, 0) for p in (1, 2)]
    >>> [row] = crossings(mine, 2e-3)
    >>> [round(point, 2) for point in (row.ci_low, row.point, row.ci_high)]
    [1.61, 1.7, 1.78]
    """
    if (fer := require_real("the frame error rate", fer, 0, 1)) in (0, 1):
        raise InputError(f"the frame error rate must lie strictly between 0 and 1, not {fer:g}")
    if output is not None:
        require_output(output, "table")
    rows = gather(results, channel, output)
    if not rows:
        raise InputError("there are no results")
    curves = groupby(rows, lambda rate: (rate.code, rate.channel, rate.decoder))
    found = [_crossing(list(curve), fer) for _, curve in curves]
    if output is not None:
        write_text(output, rates_csv([row.to_dict() for row in found]))
    return found


def _crossing(curve: Sequence[ErrorRate], fer: float) -> Crossing:
    """Of several rows at one point, the one with the most frames counts, as they may overlap."""
    code, channel, decoder = curve[0].code, curve[0].channel, curve[0].decoder
    sign = 1 if channel_named(channel).in_decibels else -1  # so that the rate falls to the right
    rows = sorted({sign * r.point: r for r in sorted(curve, key=lambda r: r.frames)}.items())
    measured = [(x, rate.fer) for x, rate in rows if rate.fer > 0]
    falls = _falls(measured, fer)
    if len(falls) > 1 or any(a < fer < b for (_, a), (_, b) in pairwise(measured)):
        name = ", ".join(filter(None, (code, decoder)))
        warn(f"the curve of {name} rises through {fer:g} as the channel gets better")
    if not falls:
        return Crossing(code, channel, decoder, fer)
    point = falls[-1]
    ends: list[float | None] = [None, None]
    if all(rate.frames for _, rate in rows):
        lows = [(x, rate.ci_low) for x, rate in rows]
        highs = [(x, rate.ci_high) for x, rate in rows]
        ends = _interval(lows, highs, fer, falls, _bends(measured, point))
    low, high = [None if end is None else sign * end + 0.0 for end in ends][::sign]
    return Crossing(code, channel, decoder, fer, sign * point + 0.0, low, high)


def _falls(line: Line, fer: float) -> list[float]:
    """Where the line comes down to `fer`, if it is straight between its points on a log axis."""
    found = [x for x, rate in line[:1] if rate == fer]
    for (left, above), (right, below) in pairwise(line):
        if above > fer >= below:
            share = log(above / fer) / log(above / below) if below else 0
            found.append(left * (1 - share) + right * share)
    return found


def _bends(line: Line, point: float) -> list[float]:
    """How far the crossing moves if its segment bends like a parabola through a neighbour."""
    logs = [(x, log(rate)) for x, rate in line]
    at = sum(x < point for x, _ in logs)
    if point in dict(logs):
        return [0.0]
    (left, above), (right, below) = logs[at - 1 : at + 1]
    slope, moves = (below - above) / (right - left), [0.0]
    for x, y in logs[max(at - 2, 0) : at - 1] + logs[at + 1 : at + 2]:
        bend = ((y - above) / (x - left) - slope) / (x - right)
        move = _KNEE * bend * (point - left) * (right - point) / slope
        moves.append(min(max(move, left - point), right - point))
    return moves


def _interval(
    lows: Line, highs: Line, fer: float, falls: list[float], moves: list[float]
) -> list[float | None]:
    """From where the intervals' lower ends cross to where their upper ends do, and the bends.

    A bend never takes an end past a point whose own interval lies wholly on one side of `fer`.
    """
    first = max((x for x in _falls(lows, fer) if x <= falls[0]), default=None)
    last = min((x for x in _falls(highs, fer) if x >= falls[-1]), default=None)
    if first is not None:
        first = max(first + min(moves), *(x for x, _ in lows if x <= first))
    if last is not None:
        last = min(last + max(moves), *(x for x, _ in highs if x >= last))
    return [first, last]
