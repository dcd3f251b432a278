"""Fit the prices of partsym_opt/decoders/costs.py to this machine, and judge the present ones."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np
from measure import report, seconds
from scipy.optimize import nnls

from partsym_opt import ERASED, load_code
from partsym_opt.decoders import costs
from partsym_opt.decoders.dense import DenseElimination
from partsym_opt.decoders.inactivating import Inactivation
from partsym_opt.evaluation.transmission import Transmission

CODES = ["rm:2,5", "rm:3,7", "pac:7,64,133", "rm:4,9", "ebch:9,259", "rm:5,11"]
CODES += [f"polar:{m},{2 ** (m - 1)},0.4" for m in (6, 8, 10, 12)]
RATES = 0.3, 0.45
POINTS = 1, 16
FRAMES, WORDS = 256, 8

Timing = tuple[costs.Work, float]  # and its nanoseconds


def nanoseconds(job: Callable[[], object], count: int = 1) -> float:
    return min(seconds(job, time.thread_time) for _ in range(3)) * 1e9 / count


def contests(name: str) -> Iterator[list[Timing]]:
    """For each job on this code, the timing of each method."""
    code = load_code(name)
    yield [(costs.setting_up(code), nanoseconds(partial(DenseElimination, code)))]
    methods = Inactivation(code), DenseElimination(code)
    frames = Transmission(code, "bec", 0, 0)
    next(frames.chunks(FRAMES))
    for rate, points in product(RATES, POINTS):
        levels = np.array([frames.threshold(p) for p in np.linspace(rate, rate / 2, points)[::-1]])
        jobs = (partial(method.first_failures, frames.draws, levels) for method in methods)
        times = [nanoseconds(job, frames.count) for job in jobs]
        yield [*zip(costs.simulating(code, rate, points), times, strict=True)]
    for rate in RATES:
        words = np.uint8(ERASED * (np.random.default_rng(0).random((WORDS, code.n)) < rate))
        jobs = (lambda m=method, w=words: m.decode_in_place(w.copy()) for method in methods)
        times = [nanoseconds(job, WORDS) for job in jobs]
        yield [*zip(costs.decoding(code, rate), times, strict=True)]


def fit(timings: list[Timing]) -> costs.Work:
    """The prices, none negative, with the least squares of the relative errors."""
    shares = np.array([[work.get(name, 0) / t for name in costs.PRICES] for work, t in timings])
    scales = shares.max(axis=0)
    prices, _ = nnls(shares / scales, np.ones(len(timings)))
    return dict(zip(costs.PRICES, prices / scales, strict=True))


def report_losses(title: str, measured: list[list[Timing]]) -> None:
    losses = [
        min(pair, key=lambda timing: costs.cost(timing[0]))[1] / min(t for _, t in pair)
        for pair in measured
        if len(pair) == 2
    ]
    found = f"{np.mean(losses):.2f}x on average, {max(losses):.2f}x at worst"
    report(f"time of the chosen method over the faster, {title}", found)


def main() -> None:
    measured = [contest for name in CODES for contest in contests(name)]
    fitted = fit([timing for contest in measured for timing in contest])
    for name, price in fitted.items():
        report(name, f"{price:.3g} ns, in place of {costs.PRICES[name]:.3g}")
    report_losses("at present", measured)
    costs.PRICES.update(fitted)
    report_losses("as fitted", measured)


if __name__ == "__main__":
    main()
