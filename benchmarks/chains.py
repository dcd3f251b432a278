"""Chain codes: the time to solve, and what the rules for filling and for ties are worth.

Run it as `python benchmarks/chains.py`. It takes about half a minute on one core.
"""

import subprocess
import sys
from functools import partial

from measure import report, seconds

from partsym_opt import Code, simulate, solve, verify
from partsym_opt.codes.chain import chain_code, sparse_chain_code

COMMAND = "solve -m 9 -t 3 -k 256 --structure chain --min-distance 24"
FRAMES = 200_000
SEED = 5  # not that of the experiments which chose the rules

# The length's m, the dimensions and the erasure rate.
CHAINS = [(9, (57, 51, 15, 1), 0.42), (8, (57, 35, 1), 0.36), (9, (113, 71, 1), 0.4)]
TIES = [
    (8, (57, 35, 1), (56, 36, 0), 0.4),
    (8, (31, 26, 6, 2), (30, 26, 7, 0), 0.36),
    (9, (57, 51, 14, 2), (56, 51, 15, 0), 0.42),
    (9, (30, 26, 20, 1, 0), (28, 26, 21, 0, 0), 0.4),
]


def error_rate(code: Code, erasure: float) -> str:
    job = {"channel": "bec", "at": erasure, "decoders": "pa:16", "seed": SEED, "workers": 1}
    [rate] = simulate([code], max_frames=FRAMES, **job)
    return f"{rate.fer:.5f} ({rate.ci_low:.5f} to {rate.ci_high:.5f})"


def main() -> None:
    command = [sys.executable, "-m", "partsym_opt", *COMMAND.split()]
    run = partial(subprocess.run, command, check=True, capture_output=True)
    report(f"partsym {COMMAND}", f"{min(seconds(run) for _ in range(3)):.2f} s")
    longest = partial(solve, m=14, t=4, k=8192, structure="chain", min_distance=256)
    report("solve, inner length 1024", f"{seconds(longest):.2f} s")
    report("verify, inner length 1024", f"{seconds(partial(verify, longest())):.2f} s")
    for m, dims, erasure in CHAINS:
        for build in (chain_code, sparse_chain_code):
            report(f"{dims} at {erasure}, {build.__name__}", error_rate(build(m, dims), erasure))
    for m, *tied, erasure in TIES:
        for dims in tied:
            report(f"tie {dims} at {erasure}", error_rate(chain_code(m, dims), erasure))


if __name__ == "__main__":
    main()
