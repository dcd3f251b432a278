"""Soft decoding at 2 dB on one core, noise included, beside peers that are already installed."""

import argparse
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import best_rates, report, seconds, simulation

from partsym_opt import MonomialCode, export, import_code, polar_awgn, simulate

# AFF3CT's fastest settings that we found.
FAST = "--src-implem FAST --chn-implem FAST --mdm-implem FAST --dec-implem FAST"
SETTINGS = {
    "sc": (f"{FAST} --dec-simd INTER -F 8", 100_000),
    "scl:8": (f"{FAST} --dec-simd INTRA -L 8", 10_000),
}


def run_aff3ct(program: str, printed: str, decoder: str, frames: int, extra: str) -> list[str]:
    """Run the command line that `export` printed, at 2 dB. Return the cells of its result."""
    command = shlex.split(printed)
    command[0], command[command.index("-D") + 1] = program, decoder
    command[command.index("-m") + 1] = command[command.index("-M") + 1] = "2"
    command += ["-t", "1", "-e", str(frames), "-n", str(frames), "--ter-freq", "0", *extra.split()]
    lines = subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL).splitlines()
    return [line for line in lines if "||" in line][-1].replace("|", " ").split()


def against_aff3ct(program: str, code: MonomialCode, folder: Path) -> None:
    printed = export(code, "aff3ct", folder / "code.pc")
    for name, (extra, frames) in SETTINGS.items():
        kind = name.partition(":")[0].upper()

        def peer(kind: str = kind, frames: int = frames, extra: str = extra) -> float:
            megabits = run_aff3ct(program, printed, kind, frames, extra)[7]  # its own clock
            return float(megabits) * 1e6 / code.k

        ours = simulation(frames, code, channel="awgn", at=2, decoders=name)
        compare(f"{name} on {code} against AFF3CT", ours, peer)
    for case in (code, MonomialCode(4, [3, 5, 6, 7, 9, 10, 12, 14, 15])):
        cells = run_aff3ct(program, export(case, "aff3ct", folder / "code.pc"), "SC", 200_000, "")
        [rate] = simulate(case, channel="awgn", at=2, max_frames=200_000, workers=1)
        rates = f"ours {rate.fer:.4f}, AFF3CT {int(cells[4]) / int(cells[2]):.4f}"
        report(f"SC error rate of {case}, 200,000 frames", rates)


def against_polar_aed(folder: str) -> None:
    sys.path.insert(0, folder)
    from ae_decoder import AE_SC_Decoder
    from polar_encoder import Polar_Encoder
    from polar_helpers import I_min_to_a_vector

    mask = I_min_to_a_vector([27], 7)
    code = MonomialCode(7, np.flatnonzero(mask))
    encoder, decoder = Polar_Encoder(mask), AE_SC_Decoder(mask, M=8, minsum=True)
    draw, sigma = np.random.default_rng(0), (2 * code.k / code.n * 10**0.2) ** -0.5

    def frames(count: int) -> None:
        for _ in range(count):
            sent = encoder.encode(draw.integers(0, 2, code.k, np.uint8))
            received = 1 - 2.0 * sent + sigma * draw.standard_normal(code.n)
            decoder.decode(2 * received / sigma**2)

    frames(2)  # compiles
    ours = simulation(300_000, code, channel="awgn", at=2, decoders="ae:8")
    compare(f"ae:8 on {code} against Polar_AED", ours, lambda: 2000 / seconds(lambda: frames(2000)))


def compare(name: str, ours: Callable[[], float], peer: Callable[[], float]) -> None:
    a, b = best_rates({"ours": ours, "peer": peer}, rounds=5).values()
    report(name, f"{a:,.0f} and {b:,.0f} frames/s, {a / b:.1f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aff3ct", metavar="PROGRAM", help="an AFF3CT 3 executable")
    parser.add_argument("--polar-aed", metavar="FOLDER", help="a copy of MGeiselhart/Polar_AED")
    parser.add_argument("--ranking", metavar="FILE", help="AFF3CT's N_1024.pc (default: GA)")
    arguments = parser.parse_args()
    if not (arguments.aff3ct or arguments.polar_aed):
        parser.error("give at least one peer")
    if arguments.aff3ct:
        ranking = arguments.ranking
        code = import_code(ranking, "aff3ct", k=512) if ranking else polar_awgn(10, 512, 2)
        with tempfile.TemporaryDirectory() as folder:
            against_aff3ct(arguments.aff3ct, code, Path(folder))
    if arguments.polar_aed:
        against_polar_aed(arguments.polar_aed)


if __name__ == "__main__":
    main()
