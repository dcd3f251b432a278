"""How much stopping at 100 errors raises the expected error rate: computed, and then measured."""

import numpy as np
from measure import report
from scipy.stats import binom

from partsym_opt import load_code, simulate
from partsym_opt.evaluation.stopping import Stops
from partsym_opt.evaluation.task import DEFAULT_ERRORS, DEFAULT_FRAMES, make_tasks

RUNS = 4000


def stops_of(name: str, decoder: str) -> Stops:
    return Stops(make_tasks([(name, load_code(name), 0.5)], "bec", decoder)[0])


def exact_bias(stops: Stops, rate: float) -> float:
    """Follow the distribution of the errors, among the runs that go on, from stop to stop."""
    going, counts = np.eye(DEFAULT_ERRORS)[0], np.arange(DEFAULT_ERRORS)
    frames, expected = 0, 0.0
    while frames < DEFAULT_FRAMES and going.sum() > 1e-9:
        step = min(stops.after(frames), DEFAULT_FRAMES) - frames
        all_errors = going @ counts + going.sum() * step * rate
        going = np.convolve(going, binom.pmf(counts, step, rate))[:DEFAULT_ERRORS]
        frames += step
        expected += (all_errors - going @ counts) / frames
    return (expected + going @ counts / frames) / rate - 1


def main() -> None:
    for name, decoder, least in (("rm:2,5", "ml", 1e-4), ("rm:4,9", "scl:128", 1e-2)):
        stops = stops_of(name, decoder)
        biases = [exact_bias(stops, rate) for rate in np.geomspace(least, 0.2, 100)]
        title = f"{name} {decoder}, stride {stops.stride}, rates {least:g} to 0.2: computed"
        report(title, f"{np.mean(biases):+.2%} on average, at most {max(biases):+.2%}")

    job = {"channel": "bec", "at": [0.24, 0.26, 0.28, 0.3], "workers": 1}
    stops = stops_of("rm:2,5", "ml")
    truths = simulate("rm:2,5", max_frames=10**8, seed=RUNS, **job)
    runs = [simulate("rm:2,5", seed=seed, **job) for seed in range(RUNS)]
    for truth, rates in zip(truths, zip(*runs, strict=True), strict=True):
        ratios = np.array([rate.fer for rate in rates]) / truth.fer
        margin = 1.96 * np.sqrt(ratios.var() / RUNS + 1 / truth.errors)
        computed = exact_bias(stops, truth.fer)
        covered = np.mean([rate.ci_low <= truth.fer <= rate.ci_high for rate in rates])
        report(
            f"rm:2,5 ml at a rate of {truth.fer:.2g}, {RUNS} seeds",
            f"{ratios.mean() - 1:+.2%} ± {margin:.2%}, computed {computed:+.2%};"
            f" {covered:.1%} of the intervals hold the rate",
        )


if __name__ == "__main__":
    main()
