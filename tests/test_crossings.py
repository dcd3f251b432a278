"""Where a curve crosses a rate, and how often the interval holds the true point."""

import json

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr

from partsym_opt import ErrorRate, InputError, InputWarning, crossings, rates

CURVES = {  # the channel, the true rate, and the range of the points
    "waterfall": ("awgn", lambda x: ndtr(0.1 - 1.3 * x), 0, 4),
    "floor": ("awgn", lambda x: ndtr(0.5 - 2 * x) + 3e-3 * 10 ** (-x / 2.5), 0, 4),
    "erasures": ("bec", lambda p: ndtr(25 * (p - 0.5)), 0.32, 0.48),
}


def curve(errors, channel="awgn", frames=10**5):
    return [ErrorRate("c", channel, x, "d", frames, count, 0) for x, count in errors.items()]


def found(rows, fer):
    [row] = crossings(rows, fer)
    return row.ci_low, row.point, row.ci_high


def coverage(name, steps, errors, runs):
    """Each point is run until it has so many errors. The grid and the rate are drawn anew."""
    (channel, true, low, high), random, held = CURVES[name], np.random.default_rng(0), 0
    for _ in range(runs):
        points = low + (high - low) / steps * (np.arange(steps + 2) - random.random())
        frames = errors + random.negative_binomial(errors, true(points).clip(1e-13, 1))
        pairs = zip(points.tolist(), frames.tolist(), strict=True)
        rows = [ErrorRate("c", channel, x, "d", count, errors, 0) for x, count in pairs]
        fer = 10 ** random.uniform(-3.3, -2)
        first, point, last = found(rows, fer)
        exact = brentq(lambda x, fer=fer: true(x) - fer, low, high)
        held += point is not None and (first or -np.inf) <= exact <= (last or np.inf)
    return held / runs


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("errors", [10, 100, 10_000])
@pytest.mark.filterwarnings("ignore:the curve of")
def test_the_interval_holds_the_true_point(name, errors):
    assert coverage(name, 8, errors, runs=200) >= 0.95


def test_the_line_is_straight_on_a_log_axis_in_either_direction():
    low, point, high = found(curve({1: 10_000, 2: 1000, 3: 100}), 10**-2.5)
    assert (low, point, high) == pytest.approx((2.444, 2.5, 2.556), abs=0.005)
    low, point, high = found(curve({0.3: 100, 0.4: 1000, 0.5: 10_000}, "bec"), 10**-2.5)
    assert (low, point, high) == pytest.approx((0.3444, 0.35, 0.3556), abs=0.0005)


def test_nothing_is_extrapolated():
    rows = curve({1: 1000, 2: 100, 3: 0})
    assert found(rows, 0.1) == found(rows, 5e-4) == found(rows[:1], 0.02) == (None, None, None)
    assert found(rows[:2], 1e-3)[1:] == (2, None)
    assert found(rows, 1e-2)[:2] == (None, 1)
    assert 2 < found(rows, 1e-3)[2] < 2.1  # a point without errors still bounds the rate


def test_points_that_say_little_do_no_harm():
    rows = curve({1: 1000, 2: 100})
    short = curve({1.5: 0, 2: 1, 4: 0}, frames=10)
    assert found(rows + short[1:], 3e-3) == found(rows, 3e-3)
    low, point, high = found(rows + short, 3e-3)
    assert low <= point == found(rows, 3e-3)[1] < high


def test_the_interval_of_a_curve_that_wavers_spans_all_its_crossings():
    with pytest.warns(InputWarning, match="rises through"):
        low, point, high = found(curve({1: 1000, 2: 90, 3: 110, 4: 10}), 1e-3)
    assert low < 2 < 3 < point < high


def test_the_command(partsym, tmp_path):
    rates(curve({1: 1000, 2: 10}), tmp_path / "mine.csv")
    (tmp_path / "theirs.txt").write_text("1 1e-1\n3 1e-5")
    mine, theirs = json.loads(partsym("rates mine.csv theirs.txt --at-fer 1e-3 --json").out)
    assert mine["ci_low"] < mine["point"] == pytest.approx(1.5)
    assert (theirs["ci_low"], theirs["point"], theirs["ci_high"]) == (None, pytest.approx(2), None)
    partsym("rates mine.csv --at-fer 1e-9 -o at.csv")
    expected = "code,channel,decoder,fer,point,ci_low,ci_high\nc,awgn,d,1e-09,,,\n"
    assert (tmp_path / "at.csv").read_text() == expected
    for fer in (0, 1, float("nan"), "1e-3"):
        with pytest.raises(InputError, match="frame error rate must"):
            crossings(tmp_path / "mine.csv", fer)
