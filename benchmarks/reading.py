"""Importing a ranking, at two sizes, beside numpy.loadtxt."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from measure import report, seconds

from partsym_opt import import_code


def main() -> None:
    times = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ranking.txt")
        for m in (17, 20):
            np.savetxt(path, np.random.default_rng(0).permutation(2**m), "%d")
            job = partial(import_code, path, "ranking", k=2 ** (m - 1))
            times.append(min(seconds(job) for _ in range(3)))
            peer = seconds(partial(np.loadtxt, path, int))
            report(f"2^{m} indices", f"{times[-1]:.2f} s, numpy.loadtxt {peer:.2f} s")
    report("eight times the indices", f"{times[1] / times[0]:.1f}x the time")


if __name__ == "__main__":
    main()
