"""What list decoders make of fixed frames. Run on a release, it prints tests/data/v2/lists.csv."""

import hashlib
import warnings
from itertools import product

import numpy as np

from partsym_opt import AEDecoder, SCLDecoder, load_code, simulate
from partsym_opt.decoders.kernels.layout import frames_of
from partsym_opt.evaluation.transmission import Transmission

CODES = ["5g:7,64", "5g:6,26,crc6", "rm:3,7", "ebch:6,36", "5g:9,300,none"]
POINTS = [("awgn", 1), ("awgn", 3.5), ("bsc", 0.03), ("bsc", 0.08), ("bec", 0.3), ("bec", 0.45)]
SIZES = [1, 2, 6, 8, 16, 24, 32, 64, 100, 300]
PATHS = 2**17  # frames times length times list size, for each row


def row(name, channel, point, size, members=1, only_counts=False):
    code = load_code(name)
    count = min(max(PATHS // (code.n * size), 12), 400)
    label = f"scl:{size}" if members == 1 else f"ae:{members}x{size}"
    job = {"channel": channel, "at": point, "max_frames": count, "seed": 5, "workers": 1}
    [rate] = simulate(code, decoders=label, **job)
    frames = Transmission(code, channel, 5, 0)
    llrs = [frames_of(frames.llrs(point))[: frames.count].copy() for _ in frames.chunks(count)]
    decoder = SCLDecoder(code, size) if members == 1 else AEDecoder(code, members, list_size=size)
    words = hashlib.sha256(decoder.decode(np.vstack(llrs)).tobytes()).hexdigest()[:12]
    counts = f'"{name}",{channel},{point},{label},{count},{rate.errors},{rate.ml_errors}'
    return f"{counts},{'' if only_counts else words}"


def rows():
    yield "code,channel,point,decoder,frames,errors,ml_errors,sha256_of_words"
    for name, point, size in product(CODES, POINTS, SIZES):
        yield row(name, *point, size)
    for point, size in product(POINTS[::2], [4, 40]):  # three bits of its CRC are always zero
        with warnings.catch_warnings(action="ignore"):
            found = row("5g:6,3", *point, size, only_counts=True)
        yield found
    for name, point, size in product(["rm:3,7", "5g:7,64"], POINTS[::2], [4, 40]):
        yield row(name, *point, size, members=2)


if __name__ == "__main__":
    print(*rows(), sep="\n")
