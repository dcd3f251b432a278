"""5G as it is sent: the published thresholds, and the time beside that of the mother code."""

import time
from math import log10

from measure import best_rates, report, simulation

from partsym_opt import crossings, load_code, simulate

# From robmaunder/polar-3gpp-matlab: the Es/N0 of QPSK at which a list of 8 fails once in 1000.
PUBLISHED = {
    "5g-ul:108,32": 1.595,
    "5g-ul:216,64": 0.718,
    "5g-ul:432,128": 0.065,
    "5g-dl:216,64": 1.551,
    "5g-dl:432,128": 0.475,
}
TIMED = ("5g-ul:200,100", "5g-ul:432,128", "5g-dl:576,100", "5g-dl:864,40", "5g-dl:1728,40")


def thresholds() -> None:
    for name, theirs in PUBLISHED.items():
        code = load_code(name)
        shift = 10 * log10(2 * code.k / code.n)
        points = [theirs - shift + step for step in (-0.2, 0, 0.2)]
        rates = simulate(name, channel="awgn", at=points, decoders="scl:8", max_errors=500)
        [found] = crossings(rates, 1e-3)
        ours, low, high = (x + shift for x in (found.point, found.ci_low, found.ci_high))
        report(name, f"{ours:.2f} dB ({low:.2f} to {high:.2f}), theirs {theirs}")


def costs() -> None:
    """At 2 dB. The mother code gets the same Eb/N0, so that a list has about as much to do."""
    for name in TIMED:
        code = load_code(name)
        for decoder, frames in (("sc", 200_000), ("scl:8", 30_000)):
            options = {"channel": "awgn", "at": 2, "decoders": decoder, "clock": time.process_time}
            codes = {"sent": code, "mother": code.mother}
            jobs = {key: simulation(frames, one, **options) for key, one in codes.items()}
            speeds = best_rates(jobs, 3)
            label = f"{name} under {decoder}, over its mother of {code.mother.n}"
            report(label, f"{speeds['mother'] / speeds['sent']:.2f}x the time")


if __name__ == "__main__":
    thresholds()
    costs()
