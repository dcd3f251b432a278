"""Soft decoding at 2 dB on one core, noise included, beside peers that are already installed."""

import argparse
import shlex
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from measure import best_rates, report, seconds, simulation

from partsym_opt import MonomialCode, SCDecoder, export, load_code, simulate
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.evaluation.channels import Transmission

CODE = "5g:10,512,none"
AT = {"channel": "awgn", "at": 2}

# AFF3CT at its best sends only the zero word, and so runs neither its source nor its encoder.
FAST = "--src-type AZCW --chn-implem FAST --mdm-implem FAST --dec-implem FAST"
PRECISIONS = {8: "-p 8 --qnt-implem FAST", 32: "-p 32"}
SINGLE = [f"-D SC --dec-simd INTER -F {32 * LANES // bits} {p}" for bits, p in PRECISIONS.items()]
LISTS = [
    f"-D {kind} --dec-simd INTRA {p}" for kind in ("SCL", "SCL_MEM") for p in PRECISIONS.values()
]
SETTINGS = {
    "sc": (400_000, SINGLE),
    "scl:8": (10_000, [f"{one} -L 8" for one in LISTS]),
    "scl:32": (3_000, [f"{one} -L 32" for one in LISTS]),
}


def run_aff3ct(program: Path, printed: str, frames: int, extra: str) -> tuple[float, float]:
    """Run the command line that `export` printed. Return its error rate, and its bits a second."""
    command = shlex.split(printed)
    command[command.index("-m") + 1] = command[command.index("-M") + 1] = "2"
    if "-D" in extra:
        del command[command.index("-D") : command.index("-D") + 2]
    command += f"-t 1 -e {frames} -n {frames} --ter-freq 0 {extra}".split()
    text = subprocess.check_output([program, *command[1:]], text=True, cwd=program.parent)
    cells = [line for line in text.splitlines() if "||" in line][-1].replace("|", " ").split()
    return int(cells[4]) / int(cells[2]), float(cells[7]) * 1e6  # by its own clock


def against_aff3ct(program: Path, folder: Path) -> None:
    code = load_code(CODE)
    run = partial(run_aff3ct, program, export(code, "aff3ct", folder / "code.pc"))

    def speed(frames: int, setting: str) -> float:
        return run(frames, f"{FAST} {setting}")[1] / code.k

    for name, (frames, settings) in SETTINGS.items():
        jobs = {setting: partial(speed, frames, setting) for setting in settings}
        speeds = best_rates(jobs | {"ours": simulation(frames, code, decoders=name, **AT)}, 5)
        fastest = max(settings, key=speeds.__getitem__)
        report_speeds(f"{name} against {fastest}", speeds["ours"], speeds[fastest])
        many = max(frames, 100_000)
        [ours] = simulate(code, decoders=name, max_frames=many, **AT)
        theirs = run(many, f"{FAST} {fastest}")[0]
        spread = f"{ours.fer:.4f} ({ours.ci_low:.4f} to {ours.ci_high:.4f})"
        report(f"  error rates over {many:,} frames", f"{spread} and {theirs:.4f}")
    other = MonomialCode(4, [3, 5, 6, 7, 9, 10, 12, 14, 15])
    theirs = run_aff3ct(program, export(other, "aff3ct", folder / "code.pc"), 200_000, "")[0]
    [ours] = simulate(other, max_frames=200_000, **AT)
    report("sc error rates of a code that is not weakly decreasing", f"{ours.fer} and {theirs}")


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


def report_speeds(name: str, ours: float, peer: float) -> None:
    report(name, f"{ours:,.0f} and {peer:,.0f} frames/s, {ours / peer:.2f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--aff3ct", type=Path, help="an AFF3CT 3 program, for 8 and 32 bits")
    parser.add_argument("--polar-aed", metavar="FOLDER", help="a copy of MGeiselhart/Polar_AED")
    arguments = parser.parse_args()
    report("lanes", str(LANES))
    if arguments.aff3ct:
        with tempfile.TemporaryDirectory() as folder:
            against_aff3ct(arguments.aff3ct.resolve(), Path(folder))
    if arguments.polar_aed:
        against_polar_aed(arguments.polar_aed)
    against_ourselves()
    decode_against_its_kernel()


if __name__ == "__main__":
    main()
