"""Erasure decoding, beside M4RI (Debian's libm4ri-dev), at n = 512, k = 256, epsilon = 0.4."""

import ctypes
import ctypes.util
import os
import sys
import tracemalloc
from collections.abc import Callable
from statistics import median

import numpy as np
from measure import best_rates, report, seconds, simulation

from partsym_opt import MonomialCode, polar, simulate, solve

CURVE = [0.30 + 0.01 * step for step in range(20)]


def m4ri(code: MonomialCode, routine: str, frames: int = 1000) -> Callable[[], float]:
    """Only the rank is timed. Drawing the erasures and building the matrix are free for M4RI."""
    name = ctypes.util.find_library("m4ri") or sys.exit("M4RI is not installed")
    library = ctypes.CDLL(name)
    library.mzd_from_str.restype = ctypes.c_void_p
    rank, checks = getattr(library, routine), code.parity_check_matrix() + ord("0")
    draw = np.random.default_rng(0)

    def job() -> float:
        erased = [checks[:, draw.random(code.n) < 0.4] for _ in range(frames)]
        matrices = [ctypes.c_void_p(library.mzd_from_str(*a.shape, a.tobytes())) for a in erased]
        elapsed = seconds(lambda: [rank(matrix, 0) for matrix in matrices])
        for matrix in matrices:
            library.mzd_free(matrix)
        return frames / elapsed

    return job


def peak_bytes(code: MonomialCode, frames: int) -> int:
    tracemalloc.start()
    simulate(code, channel="bec", at=0.4, max_frames=frames, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scaling(code: MonomialCode, frames: int = 8 * 10**6) -> None:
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
    rates = best_rates(
        {
            "ml": simulation(100_000, code, channel="bec", at=0.4),
            "pa:16": simulation(50_000, code, channel="bec", at=0.4, decoders="pa:16"),
            "curve": simulation(50_000, code, channel="bec", at=CURVE),
            "mzd_echelonize": m4ri(code, "mzd_echelonize"),
            "mzd_echelonize_naive": m4ri(code, "mzd_echelonize_naive"),
        }
    )
    ml = rates["ml"]
    for routine in ("mzd_echelonize", "mzd_echelonize_naive"):
        peer = rates[routine]
        report(f"ml against {routine}", f"{ml:,.0f} and {peer:,.0f} frames/s, {ml / peer:.1f}x")
    report("cost of pa:16 over ml", f"{ml / rates['pa:16']:.2f}x")
    report("cost of a 20-point curve over one point", f"{ml / rates['curve']:.2f}x")

    scaling(code)
    few, many = peak_bytes(code, 10**5), peak_bytes(code, 4 * 10**6)
    report("peak allocations, 1e5 and 4e6 frames", f"{few / 1e6:.2f} and {many / 1e6:.2f} MB")
    for m, frames in ((12, 1024), (14, 16)):
        job = simulation(frames, polar(m, 2 ** (m - 1), 0.4), channel="bec", at=0.4)
        report(f"ml on polar, n = {2**m}", f"{job():,.0f} frames/s")


if __name__ == "__main__":
    main()
