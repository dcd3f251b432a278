"""Counting light words on one core, beside PTPC if it is given as a shared library.

PTPC is github.com/andreaszunker/PTPC. Both sides start from the same generator matrix.
"""

import argparse
import ctypes
from functools import partial
from math import inf
from pathlib import Path

from measure import best_rates, report, seconds

from partsym_opt import linear_code, load_code
from partsym_opt.codes.binary import Bits
from partsym_opt.counting.count import count_weights

ROOT = Path(__file__).parent.parent
PAC = {"pac:8,93,133": 32, "pac:8,163,133": 16, "pac:9,256,133": 32}
OTHERS = {
    "pac:7,64,133": 20,
    "5g:7,64": 16,
    "5g:8,128": 20,
    "5g:10,512": 16,
    "ebch:6,36": 14,
    "ebch:7,64": 22,
    "rm:3,7": 24,
    "tests/data/v2/tuned/n128-3db-scl8.json": 16,
    "solutions/chains/n512-t3-d24.json": 24,
}


def by_ptpc(library: ctypes.CDLL, generator: Bits) -> dict[int, int]:
    weight, count = ctypes.c_uint64(), ctypes.c_uint64()
    library.enumerate_minimum_weight_codewords_wrapper(
        *map(ctypes.c_size_t, generator.shape),
        ctypes.c_void_p(generator.ctypes.data),
        ctypes.byref(weight),
        ctypes.byref(count),
    )
    return {weight.value: count.value}


def by_us(generator: Bits, most: int) -> dict[int, int]:
    return count_weights(linear_code(generator), most, inf).counts


def against_ptpc(library: ctypes.CDLL) -> None:
    for name, most in PAC.items():
        generator = load_code(name).generator_matrix()
        jobs = {"us": partial(by_us, generator, most), "PTPC": partial(by_ptpc, library, generator)}
        if jobs["us"]() != jobs["PTPC"]():
            raise SystemExit(f"the counts of {name} differ")
        rates = best_rates({side: lambda job=job: 1 / seconds(job) for side, job in jobs.items()})
        times = ", ".join(f"{side} {1e3 / rate:.1f} ms" for side, rate in rates.items())
        report(f"{name}, A{most}", f"{rates['us'] / rates['PTPC']:.2f} times as fast ({times})")


def alone() -> None:
    for name, most in OTHERS.items():
        job = partial(count_weights, load_code(ROOT / name if "/" in name else name), most, inf)
        counts = job().counts
        report(name, f"{1e3 * min(seconds(job) for _ in range(3)):.1f} ms for {counts}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ptpc", type=Path, metavar="LIBRARY.so")
    if path := parser.parse_args().ptpc:
        against_ptpc(ctypes.CDLL(path.resolve()))
    alone()
