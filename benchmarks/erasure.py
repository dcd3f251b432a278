"""Erasure decoding, beside M4RI, mostly at n = 512, k = 256 and epsilon = 0.4."""

import os
import tracemalloc
from functools import partial
from statistics import median

import m4ri
import numpy as np
from measure import best_rates, report, seconds, simulation

from partsym_opt import ERASED, MLDecoder, load_code, polar, simulate, solve
from partsym_opt.codes.base import Code
from partsym_opt.codes.chain import chain_code
from partsym_opt.codes.linear import linear_code

CURVE = [0.30 + 0.01 * step for step in range(20)]
PEER_FRAMES = 2000


def errors(code: Code, frames: int, decoder: str = "ml") -> int:
    [rate] = simulate(code, channel="bec", at=0.4, decoders=decoder, max_frames=frames, workers=1)
    return rate.errors


def against_m4ri(code: Code) -> None:
    peers = {
        "the erased columns": m4ri.fastest(m4ri.erased_checks(code, 0.4, PEER_FRAMES)),
        "a systematic part": m4ri.fastest(m4ri.reduced_checks(code, 0.4, PEER_FRAMES)),
    }
    jobs = {
        "ml": simulation(400_000, code, channel="bec", at=0.4),
        "curve": simulation(50_000, code, channel="bec", at=CURVE),
    }
    rates = best_rates(jobs | {name: job for name, (_, job, _) in peers.items()})
    ml = rates["ml"]
    report("ml", f"{ml:,.0f} frames/s, {errors(code, PEER_FRAMES)} errors in {PEER_FRAMES}")
    for name, (routine, _, lost) in peers.items():
        speeds = f"{rates[name]:,.0f} frames/s, {lost} errors, {ml / rates[name]:.1f}x"
        report(f"M4RI on {name} ({routine})", speeds)
    report("a 20-point curve", f"{rates['curve']:,.0f} frames/s")


def kinds_of_code(monomial: Code) -> None:
    codes = {
        "(9,4,5,256)": monomial,
        "rm:4,9": load_code("rm:4,9"),
        "chain 57, 51, 15, 1": chain_code(9, [57, 51, 15, 1]),
        "5g:9,256": load_code("5g:9,256"),
        "ebch:9,259": load_code("ebch:9,259"),
        "random linear": linear_code(np.random.default_rng(0).integers(0, 2, (256, 512))),
    }
    for decoder, frames in (("ml", 100_000), ("pa:16", 20_000)):
        run = partial(simulation, frames, channel="bec", at=0.4, decoders=decoder)
        for name, rate in best_rates({name: run(code) for name, code in codes.items()}, 5).items():
            lost = f"{errors(codes[name], frames, decoder)} errors in {frames}"
            report(f"{decoder} on {name}", f"{rate:,.0f} frames/s, {lost}")


def long_polar_code(m: int, point: float, frames: int = 1024) -> None:
    """The times include building the decoders."""
    code, draw = polar(m, 2 ** (m - 1), point), np.random.default_rng(0)
    run = partial(simulate, code, channel="bec", at=point, max_frames=frames, workers=1)
    sent = code.encode(draw.integers(0, 2, (64, code.k)))
    received = np.where(draw.random(sent.shape) < point, ERASED, sent)
    MLDecoder(code).decode(received[0])  # compiles
    simulating = seconds(run) / frames
    decoding = seconds(lambda: MLDecoder(code).decode(received)) / len(received)
    times = f"{1e3 * simulating:.3f} and {1e3 * decoding:.2f} ms a frame"
    report(f"ml on polar, n = {code.n}, at {point}: simulate and decode", times)


def peak_bytes(code: Code, frames: int) -> int:
    tracemalloc.start()
    simulate(code, channel="bec", at=0.4, max_frames=frames, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scaling(code: Code, frames: int = 2 * 10**7) -> None:
    """A shared machine's speed drifts, so each round is a ratio of neighbouring runs.

    The workers' processor time does not drift with it, and shows whether they ever wait.
    """
    one, two = (simulation(frames, code, channel="bec", at=0.4, workers=n) for n in (1, 2))
    ratios, busy = [], []
    for _ in range(5):
        before, rate = sum(os.times()[2:4]), two()
        busy.append((sum(os.times()[2:4]) - before) * rate / frames)
        ratios.append(rate / one())
    spread = f"median {median(ratios):.2f}x, from {min(ratios):.2f}x to {max(ratios):.2f}x"
    report("two workers over one, start-up included", spread)
    report("cores that two workers keep busy", f"{median(busy):.2f}")


def main() -> None:
    code = solve(m=9, t=4, r=5, k=256).code
    against_m4ri(code)
    kinds_of_code(code)
    for m, point in ((14, 0.4), (14, 0.48), (16, 0.4), (16, 0.48)):
        long_polar_code(m, point)
    scaling(code)
    few, many = peak_bytes(code, 10**5), peak_bytes(code, 4 * 10**6)
    report("peak allocations, 1e5 and 4e6 frames", f"{few / 1e6:.2f} and {many / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
