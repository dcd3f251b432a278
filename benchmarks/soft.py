"""Soft decoding at 2 dB on one core, noise included, beside peers that are already installed."""

import argparse
import sys
from pathlib import Path

import numpy as np
from aff3ct import FAST, SINGLE, ZEROS, Aff3ct, lists
from measure import best_rates, report, report_speeds, seconds, simulation

from partsym_opt import MonomialCode, SCDecoder, load_code, simulate
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.evaluation.transmission import Transmission

CODE = "5g:10,512,none"
AT = {"channel": "awgn", "at": 2}


def against_aff3ct(program: Path) -> None:
    peer = Aff3ct(program, CODE, AT["at"])
    for name, settings, frames, ours in [
        ("sc", SINGLE, 400_000, 600_000),
        ("scl:8", lists("SCL", 8), 6_000, 40_000),
        ("scl:32", lists("SCL", 32), 2_000, 10_000),
    ]:
        fastest = peer.race(name, name, settings, frames, ours)
        many = max(frames, 50_000)
        [rate] = simulate(CODE, decoders=name, max_frames=many, **AT)
        theirs = peer.run(many, f"{ZEROS} {FAST} {fastest}")
        spread = f"{rate.fer:.4f} ({rate.ci_low:.4f} to {rate.ci_high:.4f})"
        report(
            f"  error rates over {many:,} frames",
            f"{spread} and {theirs.errors / theirs.frames:.4f}",
        )
    other = MonomialCode(4, [3, 5, 6, 7, 9, 10, 12, 14, 15])
    theirs = Aff3ct(program, other, AT["at"]).run(200_000, "")
    [rate] = simulate(other, max_frames=200_000, **AT)
    rates = f"{rate.fer} and {theirs.errors / theirs.frames}"
    report("sc error rates of a code that is not weakly decreasing", rates)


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
    jobs = {"ours": ours, "peer": lambda: 2000 / seconds(lambda: frames(2000))}
    report_speeds(f"ae:8 on {code.parameters} against Polar_AED", *best_rates(jobs).values())


def against_ourselves() -> None:
    symmetric = "imin:8,31,57"
    for code, slow, fast, frames in [
        (CODE, "sc:exact", "sc", 50_000),
        (CODE, "scl:32", "scl:8", 5_000),
        *((symmetric, name, "scl:8", 50_000) for name in ("ae:4x2", "ae:2x4")),
        *((symmetric, name, "scl:32", 10_000) for name in ("ae:8x4", "ae:2x16")),
    ]:
        jobs = {name: simulation(frames, code, decoders=name, **AT) for name in (fast, slow)}
        a, b = best_rates(jobs).values()
        report(f"cost of {slow} over {fast}, on {code}", f"{a / b:.2f}x")
    for name in ("sc", "scl:8"):
        jobs = {c: simulation(20_000, c, decoders=name, **AT) for c in ("rm:4,9", "ebch:9,259")}
        a, b = best_rates(jobs).values()
        report(f"cost of {name} on ebch:9,259 over rm:4,9", f"{a / b:.2f}x")


def decode_against_its_kernel(frames: int = 4096) -> None:
    code = load_code(CODE)
    decoder, channel = SCDecoder(code), Transmission(code, "awgn", 0, 0)
    lanes = np.concatenate([channel.llrs(2).copy() for _ in channel.chunks(frames)])
    rows = np.ascontiguousarray(lanes.transpose(0, 2, 1).reshape(frames, code.n))
    jobs = {
        "kernel": lambda: frames / seconds(lambda: decoder._decode_lanes(lanes, frames)),
        "decode": lambda: frames / seconds(lambda: decoder.decode(rows)),
    }
    a, b = best_rates(jobs, rounds=50).values()
    report("cost of SCDecoder.decode over its kernel", f"{a / b:.2f}x, at {b:,.0f} frames/s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aff3ct", type=Path, help="an AFF3CT 3 program, for 8 and 32 bits")
    parser.add_argument("--polar-aed", metavar="FOLDER", help="a copy of MGeiselhart/Polar_AED")
    arguments = parser.parse_args()
    report("lanes", str(LANES))
    if arguments.aff3ct:
        against_aff3ct(arguments.aff3ct)
    if arguments.polar_aed:
        against_polar_aed(arguments.polar_aed)
    against_ourselves()
    decode_against_its_kernel()


if __name__ == "__main__":
    main()
