"""ML on the Gaussian channel on one core, noise included, beside a list of 32."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import best_rates, report, simulation

from partsym_opt import load_code, save_code

CODE, AT = "pac:7,64,133", {"channel": "awgn", "at": 3}
OTHERS = [("pac:7,64,133", 2, 20_000), ("rm:3,7", 3, 100_000), ("ebch:6,36", 3, 100_000)]

# It runs in another checkout, and times one round for each line that it reads.
RELEASED = f"""
import sys
from measure import simulation
job = simulation(20_000, sys.argv[1], decoders="scl:32", **{AT})
for _ in sys.stdin:
    print(job(), flush=True)
"""


def against_list(checkout: Path, folder: Path) -> None:
    save_code(load_code(CODE), folder / "code.json")
    paths = os.pathsep.join([str(checkout.resolve()), str(Path(__file__).resolve().parent)])
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, "-c", RELEASED, "code.json"]
    environment = os.environ | {"PYTHONPATH": paths}
    with subprocess.Popen(command, cwd=folder, env=environment, **pipes) as other:

        def listed() -> float:
            print(file=other.stdin, flush=True)
            return float(other.stdout.readline())

        rates = best_rates(
            {"ml": simulation(100_000, CODE, decoders="ml", **AT), "list": listed}, 5
        )
    speeds = f"{rates['ml']:,.0f} against {rates['list']:,.0f} frames/s"
    report(f"{CODE} at 3 dB, ml against scl:32", f"{rates['ml'] / rates['list']:.1f} ({speeds})")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    text = "the checkout whose list is timed, such as a release (default: this one)"
    parser.add_argument("--against", type=Path, default=Path(__file__).parent.parent, help=text)
    with tempfile.TemporaryDirectory() as scratch:
        against_list(parser.parse_args().against, Path(scratch))
    for name, point, frames in OTHERS:
        job = simulation(frames, name, channel="awgn", at=point, decoders="ml")
        report(f"{name} at {point} dB", f"{best_rates({name: job}, 3)[name]:,.0f} frames/s")
